//! Words the checker's record as one level of the sheet does.

use super::builder::{Builder, Wording};
use super::conclusion::{Conclusion, Relation};
use super::legend::{Names, extended};
use super::terms::Terms;
use super::tree::Derivation;
use crate::error::Error;
use crate::proof::Form;
use crate::syntax::{Level, Program};
use crate::typing::trace::{Trace, Verdict};
use crate::typing::{Rule, Type};

pub(super) fn word(
    trace: &Trace,
    program: &Program,
    level: Level,
    error: Option<Error>,
) -> Derivation {
    let inferences = &trace.proof.inferences;
    let mut mentioned = Vec::new();
    for inference in inferences {
        mentioned.push(inference.judgement.context);
        if let Some(Verdict::Context(after)) = inference.judgement.verdict {
            mentioned.push(after);
        }
    }
    let contexts = Names::new('Γ', mentioned);
    // Before APS1a, a context gives a variable the type of its content.
    let shown = |ty: &Type| if level < Level::Aps1a { ty.content().short() } else { ty.short() };

    let mut terms = Terms::default();
    let mut builder = Builder::new(&trace.proof, program.source_text(), level, |inference| {
        let judgement = &inference.judgement;
        let context = contexts.of(judgement.context);
        let mut conditions = Vec::new();
        if let Some((name, ty)) = &judgement.lookup {
            conditions.push(format!("{context}({}) = {}", name.short(), shown(ty)));
        }
        let result = judgement.verdict.as_ref().map(|verdict| match verdict {
            Verdict::Type(ty) => ty.short(),
            Verdict::MayReturn(ty) => format!("{} + void", ty.short()),
            Verdict::Context(after) => contexts.of(*after),
        });
        let conclusion = Conclusion {
            context: (inference.form != Form::Program).then_some(context),
            form: inference.form,
            term: terms.subject(inference),
            relation: Relation::HasType,
            result,
        };
        Wording { rule: judgement.rule.name(level).to_owned(), conclusion, conditions }
    });
    for (index, inference) in inferences.iter().enumerate() {
        // Only APS1a's section has a typing rule VAL.
        if level == Level::Aps1a && inference.judgement.rule == Rule::Call {
            builder.pass_by_value(index, |premise| inferences[premise].form == Form::Expression);
        }
    }

    let legend = contexts.define(&trace.contexts, "the initial context", |base, bindings| {
        extended(base, bindings, |(name, ty)| format!("{} : {}", name.short(), shown(ty)))
    });
    let source = program.source_text().clone();
    Derivation { nodes: builder.steps, legend, level, source, error }
}
