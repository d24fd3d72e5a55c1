//! Which typing rules each sheet has, and what it calls them.

use super::sheet::Relation::HasType;
use super::sheet::Sheet::{self, Notes, Of2021, Of2022};
use crate::syntax::Level::{Aps0, Aps1, Aps1a, Aps2, Aps3};

/// The typing rules, as finely as any sheet divides them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typing {
    Prog,
    Bloc,
    Decs,
    Stats0,
    Stats1,
    Stats2,
    Ret,
    /// A sequence of one statement, where that ends it.
    Last,
    /// The empty sequence.
    End,
    Const,
    Fun,
    FunRec,
    Var,
    Proc,
    ProcRec,
    FunP,
    FunRecP,
    Echo,
    Set,
    /// The statement, as are the next two.
    If0,
    If1,
    If2,
    While,
    Call,
    LVar,
    LNth,
    Ref,
    Val,
    Num,
    IdV,
    IdR,
    /// The expression.
    If,
    And,
    Or,
    App,
    /// The notes' `(a + b)`.
    Infix,
    Abs,
    Alloc,
    Len,
    Nth,
    Vset,
    Group,
}

impl Typing {
    pub(crate) const ALL: &[Self] = &[
        Self::Prog,
        Self::Bloc,
        Self::Decs,
        Self::Stats0,
        Self::Stats1,
        Self::Stats2,
        Self::Ret,
        Self::Last,
        Self::End,
        Self::Const,
        Self::Fun,
        Self::FunRec,
        Self::Var,
        Self::Proc,
        Self::ProcRec,
        Self::FunP,
        Self::FunRecP,
        Self::Echo,
        Self::Set,
        Self::If0,
        Self::If1,
        Self::If2,
        Self::While,
        Self::Call,
        Self::LVar,
        Self::LNth,
        Self::Ref,
        Self::Val,
        Self::Num,
        Self::IdV,
        Self::IdR,
        Self::If,
        Self::And,
        Self::Or,
        Self::App,
        Self::Infix,
        Self::Abs,
        Self::Alloc,
        Self::Len,
        Self::Nth,
        Self::Vset,
        Self::Group,
    ];

    pub(crate) fn is_in(self, sheet: Sheet) -> bool {
        use Typing::*;
        let level = sheet.level();
        match self {
            Prog | End | Const | Fun | FunRec | Echo | Num | IdV | If | App | Abs | Group => true,
            Infix => sheet == Notes,
            Decs => sheet != Notes,
            Stats0 => sheet != Of2022(Aps0),
            Stats2 => matches!(sheet, Of2021(Aps3) | Notes),
            Last => sheet.ends_on_a_statement(HasType),
            And | Or => sheet.has_connectives(),
            Val => sheet.has_val(HasType),
            LVar => level >= Aps2 && sheet != Notes,
            Bloc | Var | Proc | ProcRec | Set | If0 | While | Call => level >= Aps1,
            Ref | IdR => level >= Aps1a,
            LNth | Alloc | Len | Nth | Vset => level >= Aps2,
            Stats1 | Ret | FunP | FunRecP | If1 | If2 => level == Aps3,
        }
    }

    /// The rule that `sheet` has for what the checker does by this one.
    pub(crate) fn in_sheet(self, sheet: Sheet) -> Self {
        match self {
            Self::IdR if !self.is_in(sheet) => Self::IdV,
            Self::And | Self::Or if !self.is_in(sheet) => Self::App,
            Self::Stats2 if !self.is_in(sheet) => Self::Last,
            _ => self,
        }
    }

    pub(crate) fn name(self, sheet: Sheet) -> &'static str {
        let level = sheet.level();
        match self {
            Self::Bloc if sheet == Of2022(Aps1) => "BLOCK",
            Self::Decs if sheet == Of2022(Aps0) => "DEFS",
            Self::Decs if sheet == Of2022(Aps3) => "DEF",
            Self::Stats0 if level == Aps0 => "STAT",
            Self::Stats0 if level < Aps3 => "STATS",
            Self::Stats0 if sheet == Of2022(Aps3) => "STAT0",
            Self::Stats1 if sheet == Of2022(Aps3) => "STAT1",
            Self::End if sheet.ends_on_a_statement(HasType) => "EMPTY",
            Self::If0 if level < Aps3 => "IF",
            Self::IdV if level < Aps1a => "ID",

            Self::Prog => "PROG",
            Self::Bloc => "BLOC",
            Self::Decs => "DECS",
            Self::Stats0 => "STATS0",
            Self::Stats1 => "STATS1",
            Self::Stats2 => "STATS2",
            Self::Ret => "RET",
            Self::Last => "END",
            Self::End => "END",
            Self::Const => "CONST",
            Self::Fun => "FUN",
            Self::FunRec => "FUNREC",
            Self::Var => "VAR",
            Self::Proc => "PROC",
            Self::ProcRec => "PROCREC",
            Self::FunP => "FUNP",
            Self::FunRecP => "FUNRECP",
            Self::Echo => "ECHO",
            Self::Set => "SET",
            Self::If0 => "IF0",
            Self::If1 => "IF1",
            Self::If2 => "IF2",
            Self::While => "WHILE",
            Self::Call => "CALL",
            Self::LVar => "LVAR",
            Self::LNth => "LNTH",
            Self::Ref => "REF",
            Self::Val => "VAL",
            Self::Num => "NUM",
            Self::IdV => "IDV",
            Self::IdR => "IDR",
            Self::If => "IF",
            Self::And => "AND",
            Self::Or => "OR",
            Self::App | Self::Infix => "APP",
            Self::Abs => "ABS",
            Self::Alloc => "ALLOC",
            Self::Len => "LEN",
            Self::Nth => "NTH",
            Self::Vset => "VSET",
            Self::Group => "GROUP",
        }
    }
}
