#![cfg_attr(not(feature = "derivation"), allow(dead_code))]

use crate::syntax::Level;

/// The evaluation rules, as APS3 divides them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Prog,
    Block,
    Decs,
    Stats0,
    Stats1,
    End0,
    End1,
    Const,
    Fun,
    FunRec,
    Var,
    Proc,
    ProcRec,
    FunP,
    FunRecP,
    Set,
    If1,
    If0,
    Loop0,
    Loop1A,
    Loop1B,
    Call,
    CallR,
    Echo,
    LId0,
    LId1,
    LNth1,
    LNth2,
    Ref,
    True,
    False,
    Num,
    Id1,
    Id2,
    Prim1,
    Prim2,
    And0,
    And1,
    Or0,
    Or1,
    Abs,
    App,
    AppR,
    Alloc,
    Len,
    Nth,
    Afp,
    AfpR,
    // The sheet has none of these.
    Vset,
    Group,
    Prim,
    AppPrim,
    Host,
}

impl Rule {
    /// The rule's name in a section of the sheet.
    pub(crate) fn name(self, level: Level) -> String {
        match self {
            Self::Id2 if level == Level::Aps0 => "ID".to_owned(),
            Self::Stats0 if level < Level::Aps3 => "STATS".to_owned(),
            Self::End0 if level < Level::Aps3 => "END".to_owned(),
            Self::Loop1A if level < Level::Aps3 => "LOOP1".to_owned(),
            _ => format!("{self:?}").to_uppercase(),
        }
    }
}
