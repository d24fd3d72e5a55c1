//! Help for a token that the grammar merely did not expect.

use super::scene::{Scene, starts_operand};
use crate::error::closest;
use crate::lexer::{Expected, Tokens};
use crate::source::Span;
use crate::syntax::keyword::Keyword;

impl Scene<'_> {
    pub(super) fn advice(&self) -> Option<String> {
        let wants_a_command = self.dead_end.expects(Expected::Command);
        if wants_a_command && self.tokens.is_name(self.index) {
            return Some(self.command_meant(self.index));
        }
        if self.is_after_a_bare_name() {
            return Some(self.command_meant(0));
        }
        if self.dead_end.expects(Expected::Type) && self.text() != "(" {
            return type_meant(self.text()).or_else(|| self.shape());
        }
        if let Some(reminder) = self.reminder() {
            return Some(reminder.to_owned());
        }
        if wants_a_command && self.text() == "(" {
            let head = self.next_text();
            return Some(format!(
                "an expression is not a command: use `ECHO ({head} …)` or `RETURN ({head} …)`, \
                 or `CALL {head} …` for a procedure"
            ));
        }
        self.foreign_symbol().or_else(|| self.shape())
    }

    /// How the form that was attempted is written.
    fn reminder(&self) -> Option<&'static str> {
        let text = self.text();
        let head = self.word(0);
        if text == "REC" && self.forms.is_empty() {
            return Some("`REC` comes second: `FUN REC …` or `PROC REC …`");
        }
        if self.is_in_a_subscript() {
            return Some("an element is written `(nth vector index)`");
        }
        if text == "," && matches!(head, "int" | "bool") {
            return Some("the parameters of a function type are separated by `*`");
        }
        if self.command() == Some(Keyword::Set) && self.tokens.text(self.forms[0] + 1) == "nth" {
            return Some("an element is in parentheses: `SET (nth vector index) value`");
        }
        if self.dead_end.expects_token(":") || self.is_type_before_name() {
            return Some("each parameter is written `name:type`");
        }
        if text == "," && (self.in_parentheses() || self.command() == Some(Keyword::Call)) {
            return Some("arguments are separated by spaces, not commas");
        }
        if matches!(head, "if" | "IF") && self.in_parentheses() {
            return Some("a conditional has three parts: `(if condition then otherwise)`");
        }
        if head == "if" && self.dead_end.expects_token("[") {
            return Some(
                "to choose between two values, use parentheses: `(if condition then otherwise)`",
            );
        }
        None
    }

    /// Help for a symbol that other languages have.
    pub(super) fn foreign_symbol(&self) -> Option<String> {
        let help = match self.text() {
            "{" | "}" => "blocks are written in square brackets: `[ … ]`",
            "/" if self.next_text() == "*" => "comments are written `(* like this *)`",
            "." => "APS has only integers",
            _ if self.is_a_product() => {
                "`(*` always opens a comment: to multiply, write `(mul a b)`"
            }
            _ => return self.assignment_meant().or_else(|| self.operation_meant()),
        };
        Some(help.to_owned())
    }

    /// `(* 2 3)`
    fn is_a_product(&self) -> bool {
        self.text().starts_with("(* ")
            && self.text().contains(')')
            && self.dead_end.expects(Expected::Expression)
    }

    fn assignment_meant(&self) -> Option<String> {
        if self.text() != "=" {
            return None;
        }
        let before = self.quote(*self.forms.first()?, self.index);
        let wants_a_value = self.dead_end.expects(Expected::Expression);
        match self.command() {
            Some(Keyword::Const | Keyword::Set | Keyword::Fun) if wants_a_value => {
                Some(format!("the value follows with no `=`: `{before} …`"))
            }
            Some(Keyword::Var) => {
                Some("`VAR` gives no value: write `VAR name type; SET name value`".to_owned())
            }
            None if self.forms.len() == 1 && !self.in_parentheses() && self.next_text() != "=" => {
                Some(format!("to assign, write `SET {before} …`"))
            }
            _ => None,
        }
    }

    fn operation_meant(&self) -> Option<String> {
        let operator = self.text();
        if self.in_parentheses()
            && self.forms.is_empty()
            && let Some(primitive) = primitive_for(operator)
        {
            return Some(format!("the primitives have names: write `({primitive} …)`"));
        }
        let is_a_sign = self.touches(self.index) && !self.touches(self.index.wrapping_sub(1));
        if operator == "-" && is_a_sign {
            let operand = self.quote(self.index + 1, self.tokens.after_form(self.index + 1));
            return Some(format!("only a literal can have a sign: write `(sub 0 {operand})`"));
        }
        let follows_an_operation =
            self.forms.len() == 3 && !starts_operand(self.tokens, self.forms[1]);
        if matches!(operator, "+" | "-" | "*" | "/")
            && follows_an_operation
            && self.in_parentheses()
        {
            let help = "each operation needs its own parentheses, and is written `(add a b)`";
            return Some(help.to_owned());
        }
        as_application(self.tokens, *self.forms.last()?)
    }

    /// `v[0]` or `v[i]`
    fn is_in_a_subscript(&self) -> bool {
        let Some(vector) = self.opener.and_then(|opener| opener.checked_sub(1)) else {
            return false;
        };
        let is_short = self.tokens.text(vector + 1) == "[" && self.tokens.text(vector + 3) == "]";
        self.tokens.is_name(vector) && is_short && self.touches(vector)
    }

    /// `[int x]`
    fn is_type_before_name(&self) -> bool {
        matches!(self.text(), "int" | "bool")
            && self.dead_end.expects(Expected::Name)
            && self.command().is_none()
    }

    /// In a session, a first word that starts no command is read as an expression.
    fn is_after_a_bare_name(&self) -> bool {
        let goes_on = starts_operand(self.tokens, 1) || self.text() == ":";
        self.index == 1 && self.opener.is_none() && self.command().is_none() && goes_on
    }

    fn command_meant(&self, index: usize) -> String {
        let word = self.quote(index, index + 1);
        if matches!(self.tokens.text(index + 1), "=" | ":") {
            return format!("to assign, write `SET {word} …`");
        }
        if let Some(help) = foreign_command(&word) {
            return help.to_owned();
        }
        if let Some(keyword) = closest(&word, Keyword::ALL.map(Keyword::as_str)) {
            return format!("did you mean `{keyword}`?");
        }
        let call = self.quote(index, self.after_operands(index + 1, Keyword::Call));
        format!("a procedure is called as `CALL {call}`, and a function applied as `({call})`")
    }

    /// The shape of the command that the dead end is in.
    fn shape(&self) -> Option<String> {
        let shape = match self.command()? {
            Keyword::Const => "CONST name type value",
            Keyword::Var => "VAR name type",
            Keyword::Fun => "FUN name type [x:type, y:type] body",
            Keyword::Proc => "PROC name [x:type, var y:type] [ commands ]",
            Keyword::Set => "SET place value",
            Keyword::If => "IF condition [ commands ] [ commands ]",
            Keyword::While => "WHILE condition [ commands ]",
            Keyword::Call => "CALL name arguments",
            Keyword::Echo => "ECHO value",
            Keyword::Return => "RETURN value",
        };
        Some(format!("this command is written `{shape}`"))
    }
}

fn foreign_command(word: &str) -> Option<&'static str> {
    match word.to_lowercase().as_str() {
        "print" | "println" | "write" => Some("to print an integer, use `ECHO`"),
        "let" | "def" => Some("definitions start with `CONST`, `VAR`, `FUN` or `PROC`"),
        "for" => Some("the only loop is `WHILE condition [ … ]`"),
        _ => None,
    }
}

/// There is no case for `*`, because `(*` opens a comment.
fn primitive_for(operator: &str) -> Option<&'static str> {
    match operator {
        "+" => Some("add"),
        "-" => Some("sub"),
        "/" => Some("div"),
        "<" => Some("lt"),
        "=" => Some("eq"),
        _ => None,
    }
}

pub(super) fn type_meant(word: &str) -> Option<String> {
    let meant = match word.to_lowercase().as_str() {
        "integer" | "entier" | "nat" | "float" | "number" => "int",
        "boolean" | "booleen" | "booléen" => "bool",
        "vec" | "vector" | "array" => "(vec int)",
        _ => closest(word, ["int", "bool"])?,
    };
    Some(format!(
        "did you mean `{meant}`? The types are `int`, `bool`, `(vec t)` and `(t * t -> t)`"
    ))
}

/// How to write the infix expression at `span` as an application.
pub(crate) fn prefix_form(tokens: &Tokens, span: Span) -> String {
    as_application(tokens, tokens.index(span) + 1).unwrap_or_default()
}

/// Rewrites `left operator right`, which starts at token `left`.
fn as_application(tokens: &Tokens, left: usize) -> Option<String> {
    let operator = tokens.after_form(left);
    let right = operator + 1 + usize::from(tokens.text(operator + 1) == "=");
    let quote = |start| tokens.source().quote(tokens.span(start, tokens.after_form(start)));
    let a = quote(left);
    let b = quote(right);
    let application = match tokens.source().slice(tokens.span(operator, right)) {
        "+" => format!("(add {a} {b})"),
        "-" => format!("(sub {a} {b})"),
        "*" => format!("(mul {a} {b})"),
        "/" => format!("(div {a} {b})"),
        "=" | "==" => format!("(eq {a} {b})"),
        "!=" => format!("(not (eq {a} {b}))"),
        "<" => format!("(lt {a} {b})"),
        ">" => format!("(lt {b} {a})"),
        "<=" => format!("(not (lt {b} {a}))"),
        ">=" => format!("(not (lt {a} {b}))"),
        _ => return None,
    };
    if !starts_operand(tokens, left) || !starts_operand(tokens, right) {
        return None;
    }
    Some(format!("the function comes first: write `{application}`"))
}
