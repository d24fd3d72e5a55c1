use crate::syntax::Level;

/// The typing rules, as APS3 divides them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Prog,
    Bloc,
    Decs,
    Stats0,
    Stats1,
    Stats2,
    Ret,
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
    If0,
    If1,
    If2,
    While,
    Call,
    LVar,
    LNth,
    Ref,
    Num,
    IdV,
    IdR,
    If,
    App,
    Abs,
    Alloc,
    Len,
    Nth,
    // The sheet has neither of these.
    Vset,
    Group,
}

impl Rule {
    /// The rule's name in a section of the sheet.
    pub(crate) fn name(self, level: Level) -> &'static str {
        match self {
            Self::Stats0 if level == Level::Aps0 => "STAT",
            Self::Stats0 if level < Level::Aps3 => "STATS",
            Self::If0 if level < Level::Aps3 => "IF",
            Self::IdV | Self::IdR if level < Level::Aps1a => "ID",
            Self::Prog => "PROG",
            Self::Bloc => "BLOC",
            Self::Decs => "DECS",
            Self::Stats0 => "STATS0",
            Self::Stats1 => "STATS1",
            Self::Stats2 => "STATS2",
            Self::Ret => "RET",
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
            Self::Num => "NUM",
            Self::IdV => "IDV",
            Self::IdR => "IDR",
            Self::If => "IF",
            Self::App => "APP",
            Self::Abs => "ABS",
            Self::Alloc => "ALLOC",
            Self::Len => "LEN",
            Self::Nth => "NTH",
            Self::Vset => "VSET",
            Self::Group => "GROUP",
        }
    }
}

/// Whether commands return: the sheet's types `void`, `t + void` and `t`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Returns {
    Never,
    Maybe,
    Always,
}
