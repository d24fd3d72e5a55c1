//! Words the checker's record as one level of the sheet does.

use super::Derivation;
use super::builder::{Builder, Wording};
use super::legend::{Names, extended};
use super::terms::Terms;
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
    let mentioned = inferences.iter().flat_map(|inference| match inference.judgement.verdict {
        Some(Verdict::Context(after)) => [inference.judgement.context, after],
        _ => [inference.judgement.context; 2],
    });
    let contexts = Names::new('Γ', mentioned);
    // Before APS1a, a context gives a variable the type of its content.
    let shown = |ty: &Type| if level < Level::Aps1a { ty.content().short() } else { ty.short() };

    let mut terms = Terms::default();
    let mut builder = Builder::new(&trace.proof, program.source_text(), level, |inference| {
        let (judgement, subject) = (&inference.judgement, terms.subject(inference));
        let context = contexts.of(judgement.context);
        let lookup = judgement
            .lookup
            .iter()
            .map(|(name, ty)| format!("{context}({}) = {}", name.short(), shown(ty)));
        Wording {
            rule: judgement.rule.name(level).to_owned(),
            conditions: lookup.collect(),
            left: match inference.form {
                Form::Program => format!("{subject} :"),
                // The typing rules have no judgement of their own for arguments.
                _ => format!("{context} {} :", subject.replacen("⊢EXPAR", "⊢EXPR", 1)),
            },
            result: judgement.verdict.as_ref().map(|verdict| match verdict {
                Verdict::Type(ty) => ty.short(),
                Verdict::MayReturn(ty) => format!("{} + void", ty.short()),
                Verdict::Context(after) => contexts.of(*after),
            }),
        }
    });
    // Only APS1a's section has a typing rule VAL.
    for index in (0..inferences.len())
        .filter(|&it| level == Level::Aps1a && inferences[it].judgement.rule == Rule::Call)
    {
        builder.pass_by_value(
            index,
            |premise| inferences[premise].form == Form::Expression,
            "⊢EXPR",
        );
    }

    let legend = contexts.define(&trace.contexts, "the initial context", |base, bindings| {
        extended(
            base,
            bindings.into_iter().map(|(name, ty)| format!("{} : {}", name.short(), shown(ty))),
        )
    });
    Derivation {
        nodes: builder.0,
        legend,
        subject: "Typing",
        level,
        source: program.source_text().clone(),
        error,
    }
}
