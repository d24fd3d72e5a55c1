#![cfg_attr(not(feature = "derivation"), allow(dead_code))]

use crate::syntax::Level;
use crate::typing::tree::{Body, Function};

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
    pub(super) fn of_definition(function: &Function) -> Self {
        Self::of(function).0
    }

    pub(crate) fn of_call(function: &Function) -> Self {
        Self::of(function).1
    }

    /// The rule that defines a function, and the one that calls it.
    fn of(function: &Function) -> (Self, Self) {
        match (&function.body, function.ty.is_procedure(), &function.itself) {
            (Body::Expr(_), _, None) => (Self::Fun, Self::App),
            (Body::Expr(_), _, Some(_)) => (Self::FunRec, Self::AppR),
            (Body::Block(_), true, None) => (Self::Proc, Self::Call),
            (Body::Block(_), true, Some(_)) => (Self::ProcRec, Self::CallR),
            (Body::Block(_), false, None) => (Self::FunP, Self::Afp),
            (Body::Block(_), false, Some(_)) => (Self::FunRecP, Self::AfpR),
        }
    }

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
