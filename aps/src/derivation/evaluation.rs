//! Words the reference engine's record as one level of the sheet does.

use std::sync::Arc;

use super::builder::{Builder, Wording};
use super::conclusion::{Conclusion, Relation};
use super::legend::{Names, extended, subscripted};
use super::terms::Terms;
use super::tree::Derivation;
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
        Builder::new(&trace.proof, program.source_text(), level, |it| writer.wording(it));
    let inferences = &trace.proof.inferences;
    for (index, inference) in inferences.iter().enumerate() {
        let premises = &inference.premises;
        match writer.rule(inference) {
            // APS2 lists the place first, although it too evaluates the value first.
            Rule::Set if level == Level::Aps2 => builder.steps[index].premises.reverse(),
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
                    builder.pass_by_value(index, is_value);
                }
            }
            _ => {}
        }
    }
    let legend = writer.legend(!program.main().captures.is_empty());
    let source = program.source_text().clone();
    Derivation { nodes: builder.steps, legend, level, source, error }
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
        let mut states = Vec::new();
        for Inference { judgement, .. } in &trace.proof.inferences {
            states.push(judgement.before);
            if let Some((_, after)) = judgement.after {
                states.push(after);
            }
        }
        Self {
            trace,
            level,
            terms: Terms::default(),
            environments: Names::new('ρ', states.iter().map(|state| state.environment)),
            stores: Names::new('σ', states.iter().map(|state| state.store)),
            outputs: Names::new('ω', states.iter().map(|state| state.output)),
        }
    }

    /// The engine names a call's rule as it enters the body. If it never does, the function tells.
    fn rule(&self, inference: &Inference<Judgement>) -> Rule {
        let rule = inference.judgement.rule;
        if matches!(rule, Rule::App | Rule::Call)
            && let Some(&callee) = inference.premises.first()
            && let Some((value, _)) = &self.trace.proof.inferences[callee].judgement.after
            && let Some(Value::Closure(closure)) = value
        {
            return Rule::of_call(&closure.function);
        }
        rule
    }

    fn wording(&mut self, inference: &Inference<Judgement>) -> Wording {
        let form = inference.form;
        let Judgement { before, facts, after, .. } = &inference.judgement;
        let mut result = None;
        if let Some((value, state)) = after {
            result = Some(self.result(form, value.as_ref(), *state));
        }
        let conclusion = Conclusion {
            context: self.context(form, *before),
            form,
            term: self.terms.subject(inference),
            relation: Relation::EvaluatesTo,
            result,
        };
        let conditions = facts.iter().map(|fact| self.fact(fact, *before)).collect();
        Wording { rule: self.rule(inference).name(self.level), conclusion, conditions }
    }

    /// `ρ, σ, ω`, or as much of it as the level has.
    fn context(&self, form: Form, state: State) -> Option<String> {
        if form == Form::Program {
            return None;
        }
        let mut parts = vec![self.environments.of(state.environment)];
        if self.level >= Level::Aps1 {
            parts.push(self.stores.of(state.store));
        }
        if self.threads_output(form) {
            parts.push(self.outputs.of(state.output));
        }
        Some(parts.join(", "))
    }

    /// `(v, σ, ω)`, or as much of it as the level has.
    fn result(&mut self, form: Form, value: Option<&Value>, state: State) -> String {
        let mut parts = Vec::new();
        match (form, value) {
            (Form::Definition, _) => parts.push(self.environments.of(state.environment)),
            (Form::Place, Some(Value::Address(cell))) => parts.push(location(*cell)),
            (Form::Place, Some(Value::Vector(vector))) => {
                parts.push(format!("{}+1", address(*vector)))
            }
            (_, Some(value)) => parts.push(self.value(value)),
            (_, None) if self.level == Level::Aps3 && form != Form::Program => {
                parts.push("ε".to_owned())
            }
            (_, None) => {}
        }
        if self.gives_store(form) {
            parts.push(self.stores.of(state.store));
        }
        if self.threads_output(form) {
            parts.push(self.outputs.of(state.output));
        }
        let tuple = parts.join(", ");
        if parts.len() == 1 { tuple } else { format!("({tuple})") }
    }

    fn gives_store(&self, form: Form) -> bool {
        match form {
            Form::Expression | Form::Argument => self.level >= Level::Aps2,
            Form::Place => self.level == Level::Aps3,
            _ => self.level >= Level::Aps1,
        }
    }

    fn threads_output(&self, form: Form) -> bool {
        let is_command =
            matches!(form, Form::Program | Form::Block | Form::Commands | Form::Statement);
        is_command || self.level == Level::Aps3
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
        let environments = self.environments.clone();
        let mut legend = environments.define(&trace.environments, "ε", |base, bindings| {
            extended(base, bindings, |(name, value)| {
                format!("{} = {}", name.short(), self.value(value))
            })
        });
        if self.level >= Level::Aps1 {
            let first = if in_session { "the store of the session" } else { "ε" };
            legend.extend(self.stores.clone().define(&trace.stores, first, |base, changes| {
                extended(base, changes, |change| self.change(change))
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
