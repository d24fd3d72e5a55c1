//! Words the reference engine's record as one level of the sheet does.

use std::sync::Arc;

use super::Derivation;
use super::builder::{Builder, Wording};
use super::legend::{Names, extended, subscripted};
use super::terms::Terms;
use crate::error::Error;
use crate::interpreter::Rule;
use crate::interpreter::store::{Address, Cell, Location};
use crate::interpreter::trace::{Change, Fact, Judgement, State, Trace};
use crate::interpreter::value::{Closure, Value};
use crate::proof::{Form, Inference};
use crate::source::abridged;
use crate::syntax::Level;
use crate::typing::tree::Body;
use crate::typing::{CheckedProgram, Primitive};

pub(super) fn word(trace: &Trace, program: &CheckedProgram, error: Option<Error>) -> Derivation {
    let level = program.level();
    let mut writer = Writer::new(trace, level);
    let mut builder =
        Builder::new(&trace.proof, program.source_text(), level, |it| writer.judgement(it));
    let inferences = &trace.proof.inferences;
    for (index, inference) in inferences.iter().enumerate() {
        let premises = &inference.premises;
        match writer.rule(inference) {
            // APS2 lists the place first, although it too evaluates the value first.
            Rule::Set if level == Level::Aps2 => builder.0[index].premises.reverse(),
            Rule::Call | Rule::CallR | Rule::Afp | Rule::AfpR | Rule::Host
                if !premises.is_empty() =>
            {
                if inferences[premises[0]].judgement.rule == Rule::Id2 {
                    builder.absorb(index, 0);
                }
                let is_value = |premise: usize| {
                    premise != premises[0] && inferences[premise].form == Form::Expression
                };
                if level >= Level::Aps1a {
                    builder.pass_by_value(index, is_value, "⊢EXPAR");
                }
            }
            _ => {}
        }
    }
    let (legend, source) =
        (writer.legend(!program.main().captures.is_empty()), program.source_text().clone());
    Derivation { nodes: builder.0, legend, subject: "Evaluation", level, source, error }
}

struct Writer<'a> {
    trace: &'a Trace,
    level: Level,
    terms: Terms,
    environments: Names,
    stores: Names,
    outputs: Names,
}

impl<'a> Writer<'a> {
    fn new(trace: &'a Trace, level: Level) -> Self {
        let judgements = trace.proof.inferences.iter().map(|inference| &inference.judgement);
        let before = judgements.clone().map(|judgement| judgement.before);
        let states =
            before.chain(judgements.filter_map(|judgement| Some(judgement.after.as_ref()?.1)));
        Self {
            trace,
            level,
            terms: Terms::default(),
            environments: Names::new('ρ', states.clone().map(|state| state.environment)),
            stores: Names::new('σ', states.clone().map(|state| state.store)),
            outputs: Names::new('ω', states.map(|state| state.output)),
        }
    }

    /// The engine names a call's rule as it enters the body. If it never does, the function tells.
    fn rule(&self, Inference { judgement, premises, .. }: &Inference<Judgement>) -> Rule {
        let callee =
            || self.trace.proof.inferences[*premises.first()?].judgement.after.as_ref()?.0.as_ref();
        match (judgement.rule, callee()) {
            (Rule::App | Rule::Call, Some(Value::Closure(closure))) => {
                Rule::of_call(&closure.function)
            }
            (rule, _) => rule,
        }
    }

    fn judgement(&mut self, inference: &Inference<Judgement>) -> Wording {
        let (form, Judgement { before, facts, after, .. }) = (inference.form, &inference.judgement);
        let is_command =
            matches!(form, Form::Program | Form::Block | Form::Commands | Form::Statement);
        let (takes_store, threads_output) =
            (self.level >= Level::Aps1, is_command || self.level == Level::Aps3);
        let gives_store = match form {
            Form::Expression | Form::Argument => self.level >= Level::Aps2,
            Form::Place => self.level == Level::Aps3,
            _ => takes_store,
        };
        let subject = self.terms.subject(inference);
        let left = match form {
            Form::Program => format!("{subject} ⇝"),
            _ => {
                let environment = Some(self.environments.of(before.environment));
                format!(
                    "{} {subject} ⇝",
                    self.tuple(environment, *before, takes_store, threads_output).join(", ")
                )
            }
        };
        let result = after.as_ref().map(|(value, state)| {
            let first = match (form, value) {
                (Form::Definition, _) => Some(self.environments.of(state.environment)),
                (Form::Place, Some(Value::Address(cell))) => Some(self::location(*cell)),
                (Form::Place, Some(Value::Vector(vector))) => {
                    Some(format!("{}+1", address(*vector)))
                }
                (_, Some(value)) => Some(self.value(value)),
                (_, None) => {
                    (self.level == Level::Aps3 && form != Form::Program).then(|| "ε".to_owned())
                }
            };
            match &self.tuple(first, *state, gives_store, threads_output)[..] {
                [alone] => alone.clone(),
                parts => format!("({})", parts.join(", ")),
            }
        });
        let conditions = facts.iter().map(|fact| self.fact(fact, *before)).collect();
        Wording { rule: self.rule(inference).name(self.level), left, result, conditions }
    }

    fn tuple(&self, first: Option<String>, state: State, store: bool, output: bool) -> Vec<String> {
        let (store, output) = (
            store.then(|| self.stores.of(state.store)),
            output.then(|| self.outputs.of(state.output)),
        );
        [first, store, output].into_iter().flatten().collect()
    }

    fn fact(&mut self, fact: &Fact, before: State) -> String {
        match fact {
            Fact::Lookup(name, value) => {
                format!(
                    "{}({}) = {}",
                    self.environments.of(before.environment),
                    name.short(),
                    self.value(value)
                )
            }
            Fact::Read(store, location, cell) => {
                format!(
                    "{}({}) = {}",
                    self.stores.of(*store),
                    self::location(*location),
                    self.cell(*cell)
                )
            }
            Fact::Primitive(Primitive::Not, a, _, n) => format!("π₁(not)({a}) = {n}"),
            Fact::Primitive(primitive, a, b, n) => {
                format!("π₂({})({a}, {b}) = {n}", primitive.name())
            }
        }
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Int(n) => format!("inZ({n})"),
            Value::Bool(b) => format!("inZ({})", u8::from(*b)),
            Value::Address(location) => format!("inA({})", self::location(*location)),
            Value::Vector(vector) => format!("inB({})", address(*vector)),
            Value::Closure(closure) => self.closure(closure),
            Value::Primitive(primitive) => format!("inPrim({})", primitive.name()),
            Value::Host(host) => format!("inHost({})", host.name.short()),
        }
    }

    fn closure(&mut self, closure: &Arc<Closure>) -> String {
        let function = &closure.function;
        let (tag, body) = match &function.body {
            Body::Expr(body) => ("inF", body.span),
            Body::Block(body) => ("inP", body.span),
        };
        let body = self.terms.of(&function.source, body, 14);
        let names: Vec<_> = function.parameters.iter().take(8).map(|it| it.name.short()).collect();
        let environment = self
            .trace
            .environment_of(closure)
            .map_or("ρ".to_owned(), |it| self.environments.of(it));
        let plain = format!("{tag}({body}, λ{}.{environment})", abridged(&names.join(","), 12));
        match &function.itself {
            Some(itself) => format!("{tag}R(λ{}.{plain})", abridged(itself.name.as_str(), 12)),
            None => plain,
        }
    }

    fn cell(&mut self, cell: Cell) -> String {
        cell.value().map_or("any".to_owned(), |value| self.value(&value))
    }

    fn legend(mut self, in_session: bool) -> Vec<(String, String)> {
        let trace = self.trace;
        let mut legend =
            self.environments.clone().define(&trace.environments, "ε", |base, bindings| {
                extended(
                    base,
                    bindings
                        .into_iter()
                        .map(|(name, value)| format!("{} = {}", name.short(), self.value(value))),
                )
            });
        if self.level >= Level::Aps1 {
            let first = if in_session { "the store of the session" } else { "ε" };
            legend.extend(self.stores.clone().define(&trace.stores, first, |base, changes| {
                extended(base, changes.into_iter().map(|change| self.change(change)))
            }));
        }
        legend.extend(self.outputs.define(&trace.outputs, "ε", |base, echoed| {
            echoed.into_iter().fold(base, |rest, n| format!("({n}·{rest})"))
        }));
        legend
    }

    fn change(&mut self, change: &Change) -> String {
        match *change {
            Change::Variable(variable) => format!("{} = any", address(variable)),
            Change::Vector(vector, 1) => format!("{0} = inZ(1); {0}+1 = any", address(vector)),
            Change::Vector(vector, length) => {
                let a = address(vector);
                format!("{a} = inZ({length}); {a}+1…{a}+{length} = any")
            }
            Change::Write(location, cell) => {
                format!("{} := {}", self::location(location), self.cell(cell))
            }
        }
    }
}

fn location(Location { address, shift }: Location) -> String {
    if shift == 0 { self::address(address) } else { format!("{}+{shift}", self::address(address)) }
}

fn address(Address(number): Address) -> String {
    subscripted('a', number)
}
