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
        let is_recursive = function.itself.is_some();
        let is_procedure = function.ty.is_procedure();
        match function.body {
            Body::Expr(_) if is_recursive => Self::FunRec,
            Body::Expr(_) => Self::Fun,
            Body::Block(_) if is_procedure && is_recursive => Self::ProcRec,
            Body::Block(_) if is_procedure => Self::Proc,
            Body::Block(_) if is_recursive => Self::FunRecP,
            Body::Block(_) => Self::FunP,
        }
    }

    pub(crate) fn of_call(function: &Function) -> Self {
        match Self::of_definition(function) {
            Self::Fun => Self::App,
            Self::FunRec => Self::AppR,
            Self::Proc => Self::Call,
            Self::ProcRec => Self::CallR,
            Self::FunP => Self::Afp,
            Self::FunRecP => Self::AfpR,
            _ => unreachable!("no other rule defines a function"),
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
