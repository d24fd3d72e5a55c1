//! Guesses what a program meant, and words the fix in the program's own names.

use super::{Callee, Checker, Need};
use crate::error::{Error, Guess, Help, closest};
use crate::lexer::{Language, Name};
use crate::source::Span;
use crate::syntax::ast::{self, Node};
use crate::typing::prelude::Builtin;
use crate::typing::scope::Meaning;
use crate::typing::tree::{Binding, Origin};
use crate::typing::{PRELUDE, Rule, Type, TypeKind};

/// A search costs time in the size of the program, so only the first errors get one.
const SEARCHES: usize = 20;
/// The longest argument list in which missing parentheses are looked for.
const REGROUPED: usize = 32;

impl Checker<'_> {
    /// `f a b`, without brackets.
    pub(super) fn applied(&self, callee: Span, arguments: &[ast::Argument]) -> String {
        self.quote(callee.to(arguments.last().map_or(callee, ast::Argument::span)))
    }

    pub(super) fn name_meant(
        &self,
        name: &Name,
        span: Span,
        arguments: &[ast::Argument],
        error: Error,
    ) -> Error {
        let text = name.short();
        if let Some((routine, _)) =
            self.routines.iter().rfind(|(routine, _)| routine.name.name == *name)
        {
            let keyword = if routine.result.is_some() { "FUN" } else { "PROC" };
            return error
                .with_label(routine.name.span, "without `REC`, a definition cannot use itself")
                .with_help(format!("write `{keyword} REC {text} …`"));
        }
        if PRELUDE.contains_key(name.as_str()) {
            return error.with_help("vectors arrive in APS2".to_owned());
        }
        if self.errors.len() >= SEARCHES {
            return error;
        }
        if let Some(help) = Language::Aps.twin_of(self.source(), span, self.scope.names()) {
            return error.helped(help);
        }
        let definitions =
            self.all_definitions.get_or_init(|| self.program.walk().filter_map(defined).collect());
        let namesakes = || definitions.iter().filter(|ident| ident.name == *name);
        if let Some(later) = namesakes().find(|ident| ident.span > span) {
            let help = "a name is in scope only after its definition, and within its block";
            return error
                .with_label(later.span, "defined here, too late")
                .with_help(help.to_owned());
        }
        if let Some(help) = self.primitive_meant(name, arguments) {
            return error.with_help(help);
        }
        if let Some(earlier) = namesakes().next_back() {
            return error.with_label(earlier.span, "this definition is not in scope there");
        }
        if let Some(meant) = closest(name.as_str(), self.scope.names()) {
            return error.helped(Help::default().guessing([Guess::spelling(
                self.source(),
                span,
                meant,
            )]));
        }
        error.with_help(match self.rules.last() {
            Some(Rule::LVar) => format!("declare it first, as in `VAR {text} int`"),
            Some(Rule::Call) => format!("define it first: `PROC {text} [ … ] [ … ]`"),
            _ if arguments.is_empty() => format!("define it first, as in `CONST {text} int 0`"),
            _ => format!("define it first: `FUN {text} type [ … ] …`"),
        })
    }

    /// What other languages call a primitive, and the operations that APS lacks.
    fn primitive_meant(&self, name: &Name, arguments: &[ast::Argument]) -> Option<String> {
        let first = arguments.first()?;
        let a = self.quote(first.span());
        let b = arguments.get(1).map_or("…".to_owned(), |second| self.quote(second.span()));
        let fix = match name.as_str().to_lowercase().as_str() {
            "mult" | "times" | "multiply" | "prod" => format!("(mul {a} {b})"),
            "plus" | "sum" => format!("(add {a} {b})"),
            "minus" | "subtract" | "moins" => format!("(sub {a} {b})"),
            "divide" | "quot" => format!("(div {a} {b})"),
            "mod" | "rem" | "modulo" => format!("(sub {a} (mul {b} (div {a} {b})))"),
            "neg" => format!("(sub 0 {a})"),
            "succ" => format!("(add {a} 1)"),
            "pred" => format!("(sub {a} 1)"),
            "equal" | "equals" => format!("(eq {a} {b})"),
            "ne" | "neq" => format!("(not (eq {a} {b}))"),
            "less" | "inf" => format!("(lt {a} {b})"),
            "gt" | "sup" | "greater" => format!("(lt {b} {a})"),
            "le" | "leq" | "lte" => format!("(not (lt {b} {a}))"),
            "ge" | "geq" | "gte" => format!("(not (lt {a} {b}))"),
            "length" | "size" => format!("(len {a})"),
            "get" | "vget" => format!("(nth {a} {b})"),
            "if" => format!("(if {a} {b} …)"),
            _ => return None,
        };
        Some(format!("there is no such primitive: write `{fix}`"))
    }

    /// How to get a value of the expected type from the one that is there.
    pub(super) fn conversion(
        &self,
        span: Span,
        expected: &Type,
        found: &Type,
        need: Need<'_>,
    ) -> Option<String> {
        let text = self.quote(span);
        Some(match (expected.kind(), found.kind(), need) {
            (TypeKind::Unknown, TypeKind::Function(..), _) => {
                "a vector cannot hold a function".to_owned()
            }
            (_, TypeKind::Bool, Need::Echo) => {
                format!("print a boolean as a number: `ECHO (if {text} 1 0)`")
            }
            (TypeKind::Bool, TypeKind::Int, Need::Condition(_)) => {
                format!("an integer is not a condition: compare it, as in `(not (eq {text} 0))`")
            }
            (TypeKind::Int, TypeKind::Bool, Need::Argument(callee, _))
                if matches!(self.source().slice(callee.span), "eq" | "lt") =>
            {
                format!(
                    "only integers can be compared: test `{text}` itself, or use `(if {text} 1 0)`"
                )
            }
            (_, TypeKind::Function(parameters, result), _) if result == expected => {
                let arguments = if parameters.is_empty() { "" } else { " …" };
                format!("this is a function: to get its result, apply it, as `({text}{arguments})`")
            }
            (_, TypeKind::Vec(element), _) if element == expected => {
                format!("this is a whole vector: take one element, as in `(nth {text} 0)`")
            }
            _ => return None,
        })
    }

    /// What a name that is not a variable is instead, and how to make it one.
    pub(super) fn variable_meant(
        &self,
        name: &Name,
        ty: &Type,
        binding: Option<&Binding>,
    ) -> (&'static str, Option<String>) {
        let Some(binding) = binding else { return ("a primitive", None) };
        if ty.is_procedure() {
            return ("a procedure", None);
        }
        if let TypeKind::Function(..) = ty.kind() {
            return ("a function", None);
        }
        let name = name.short();
        let ty = ty.short();
        if binding.origin == Origin::Parameter {
            let help = format!(
                "to change the caller's variable, write `var {name}:{ty}` and pass `(adr …)`; \
                 or change a copy: `VAR copy {ty}; SET copy {name}`"
            );
            return ("a value parameter", Some(help));
        }
        ("a constant", Some(format!("make it a variable: `VAR {name} {ty}; SET {name} …`")))
    }

    /// `n-1` is a name, then a negative literal.
    pub(super) fn subtraction_meant(
        &self,
        callee: Span,
        arguments: &[ast::Argument],
    ) -> Option<String> {
        let mut previous = callee;
        for span in arguments.iter().map(ast::Argument::span) {
            if previous.end() == span.start() && self.source().slice(span).starts_with('-') {
                let left = self.quote(previous);
                let right = self.quote(span);
                let fix = format!("(sub {left} {})", &right[1..]);
                return Some(format!(
                    "`{left}{right}` is `{left}` and then `{right}`: to subtract, write `{fix}`"
                ));
            }
            previous = span;
        }
        None
    }

    /// The call with the right number of arguments.
    pub(super) fn arguments_meant(
        &mut self,
        callee: &Callee,
        given: &[ast::Argument],
    ) -> Option<String> {
        let TypeKind::Function(parameters, result) = callee.ty.kind() else { return None };
        if given.len().max(parameters.len()) > REGROUPED {
            return None;
        }
        if let Some(help) = self.subtraction_meant(callee.span, given) {
            return Some(help);
        }
        let name = self.quote(callee.span);
        let call = |arguments: Vec<String>| {
            let words = [vec![name.clone()], arguments].concat().join(" ");
            if result.kind() == TypeKind::Void {
                format!("CALL {words}")
            } else {
                format!("({words})")
            }
        };
        if let [ast::Argument::Value(only)] = given
            && let ast::ExprKind::Application(first, others) = &only.kind
            && let ast::ExprKind::Number(_) = first.kind
            && others.len() + 1 == parameters.len()
        {
            let fix = call(vec![self.applied(first.span, others)]);
            return Some(format!("the arguments have no parentheses of their own: `{fix}`"));
        }
        let mut rest = given;
        if let Some(regrouped) = self.regroup(parameters, &mut rest)
            && rest.is_empty()
        {
            let fix = call(regrouped);
            return Some(format!("each application needs its own parentheses: `{fix}`"));
        }
        let mut arguments: Vec<_> =
            given.iter().map(|argument| self.quote(argument.span())).collect();
        let extra = arguments.split_off(parameters.len().min(given.len()));
        for missing in &parameters[arguments.len()..] {
            arguments.push(format!("<{}>", missing.short()));
        }
        let fix = call(arguments);
        if let TypeKind::Function(next, _) = result.kind()
            && !extra.is_empty()
            && next.len() == extra.len()
        {
            let extra = extra.join(" ");
            return Some(format!("its result is a function, to apply in turn: `({fix} {extra})`"));
        }
        Some(format!("write `{fix}`"))
    }

    /// Takes an argument for each parameter from `rest`, applying functions where values are due.
    fn regroup(&mut self, parameters: &[Type], rest: &mut &[ast::Argument]) -> Option<Vec<String>> {
        let mut arguments = Vec::new();
        for parameter in parameters {
            let first = rest.split_off_first()?;
            let text = self.quote(first.span());
            if text == "adr" && parameter.is_reference() {
                let place = rest.split_off_first()?;
                arguments.push(format!("(adr {})", self.quote(place.span())));
            } else if let Some(ty) = self.type_of_name(first)
                && ty != *parameter
                && let TypeKind::Function(inner @ [_, ..], _) = ty.kind()
            {
                let operands = self.regroup(inner, rest)?;
                arguments.push(format!("({text} {})", operands.join(" ")));
            } else {
                arguments.push(text);
            }
        }
        Some(arguments)
    }

    fn type_of_name(&mut self, argument: &ast::Argument) -> Option<Type> {
        let ast::Argument::Value(ast::Expr { kind: ast::ExprKind::Name(name), .. }) = argument
        else {
            return None;
        };
        Some(match self.meaning(name)? {
            Meaning::Bound(used) => used.binding.ty.clone(),
            Meaning::Builtin(Builtin::Boolean(_)) => Type::BOOL,
            Meaning::Builtin(Builtin::Primitive(primitive)) => primitive.ty().clone(),
            Meaning::Builtin(Builtin::Vector(primitive)) => primitive.ty(Type::hole()),
        })
    }
}

fn defined(node: Node<'_>) -> Option<&ast::Ident> {
    match node {
        Node::Command(command) => command.defines(),
        _ => None,
    }
}
