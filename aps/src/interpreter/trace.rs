//! What the reference engine writes down when a derivation is asked for.
#![cfg_attr(not(feature = "derivation"), allow(dead_code))]

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cell::{Address, Cell, Location};
use super::rule::Rule;
use super::value::{Closure, Value};
use crate::lexer::Name;
use crate::proof::{Form, History, Proof, Version};
use crate::source::{Source, Span};
use crate::typing::Primitive;
use crate::typing::tree::Binding;

pub(crate) struct Trace {
    pub proof: Proof<Judgement>,
    pub environments: History<(Name, Value)>,
    pub stores: History<Change>,
    pub outputs: History<i64>,
    /// The environment that each closure was made in. Holding the closure keeps its address unique.
    closures: FxHashMap<*const Closure, (Arc<Closure>, Version)>,
}

/// `before ⊢ term ⇝ after`
pub(crate) struct Judgement {
    pub rule: Rule,
    pub before: State,
    pub facts: Vec<Fact>,
    /// There is none if the run stopped before the end of the term.
    pub after: Option<(Option<Value>, State)>,
}

/// ρ, σ and ω.
#[derive(Clone, Copy)]
pub(crate) struct State {
    pub environment: Version,
    pub store: Version,
    pub output: Version,
}

/// A side condition.
pub(crate) enum Fact {
    /// `ρ(x) = v`
    Lookup(Name, Value),
    /// `σ(a) = v`
    Read(Version, Location, Cell),
    /// `π(x)(a, b) = n`
    Primitive(Primitive, i64, i64, i64),
}

pub(crate) enum Change {
    Variable(Address),
    Vector(Address, usize),
    Write(Location, Cell),
}

impl Trace {
    pub(crate) fn new(capacity: usize) -> Self {
        Self {
            proof: Proof::new(capacity),
            environments: History::default(),
            stores: History::default(),
            outputs: History::default(),
            closures: FxHashMap::default(),
        }
    }

    fn state(&self) -> State {
        State {
            environment: self.environments.current,
            store: self.stores.current,
            output: self.outputs.current,
        }
    }

    pub(super) fn open(&mut self, rule: Rule, form: Form, source: &Source, span: Span) {
        let judgement = Judgement { rule, before: self.state(), facts: Vec::new(), after: None };
        self.proof.open(form, source, span, judgement);
    }

    pub(super) fn current(&mut self) -> Option<&mut Judgement> {
        Some(&mut self.proof.current()?.judgement)
    }

    pub(super) fn note(&mut self, fact: Fact) {
        if let Some(judgement) = self.current() {
            judgement.facts.push(fact);
        }
    }

    /// Concludes with the value just computed or, for commands, the one being returned.
    pub(super) fn close(&mut self, computed: Option<&Value>, returned: Option<&Value>) {
        let form = self.proof.current().map(|inference| inference.form);
        let state = self.state();
        let Some(judgement) = self.proof.close() else { return };
        let value = match form {
            Some(Form::Expression | Form::Argument | Form::Place) => computed,
            _ => returned,
        };
        judgement.after = Some((value.cloned(), state));
        if form != Some(Form::Definition) {
            self.environments.current = judgement.before.environment;
        }
    }

    pub(super) fn closed(&mut self, closure: &Arc<Closure>) {
        self.closures.insert(Arc::as_ptr(closure), (closure.clone(), self.environments.current));
    }

    /// The environment of a closure, unless an earlier input made it.
    pub(crate) fn environment_of(&self, closure: &Arc<Closure>) -> Option<Version> {
        self.closures.get(&Arc::as_ptr(closure)).map(|(_, environment)| *environment)
    }

    /// `ρ' = r(v₁, …, vₙ)`
    pub(super) fn enter(&mut self, closure: &Arc<Closure>, arguments: &[Value]) {
        let Closure { function, captured } = &**closure;
        let known = self.environment_of(closure);
        self.environments.current = known.unwrap_or_default();
        if known.is_none() {
            for (used, value) in function.captures.iter().zip(captured) {
                self.bind(&used.binding, value.clone());
            }
        }
        for (parameter, value) in function.parameters.iter().zip(arguments) {
            self.bind(parameter, value.clone());
        }
        if let Some(itself) = &function.itself {
            self.bind(itself, Value::Closure(closure.clone()));
        }
    }

    /// `ρ[x = v]`
    pub(super) fn bind(&mut self, binding: &Binding, value: Value) {
        self.environments.extend((binding.name.clone(), value));
    }
}
