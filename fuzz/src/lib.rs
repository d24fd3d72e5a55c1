//! What the fuzz targets share.

#[path = "../../tests/engines/compare.rs"]
pub mod compare;
#[path = "../../tests/engines/mutate.rs"]
pub mod mutate;
#[path = "../../tests/engines/sketch.rs"]
pub mod sketch;

use aps::{Error, Interpreter, Limits, Program, Source, Suggestion, derivation};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};

/// Small enough for every run to be quick.
pub fn limits() -> Limits {
    Limits::new().with_steps(300).with_depth(50).with_memory(1 << 18).with_derivation_size(300)
}

/// Gives the value, or else shows the error as a user would see it.
pub fn rendered<T>(result: Result<T, Error>) -> Option<T> {
    result.inspect_err(render).ok()
}

fn render(error: &Error) {
    assert_renders(error);
    for error in error.all() {
        assert_renders(&error.in_context());
        for suggestion in error.suggestions() {
            assert_applies(suggestion, error.source_text().expect("a suggestion has a source"));
        }
    }
}

fn assert_renders(error: &dyn Diagnostic) {
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none());
    let mut text = String::new();
    handler.render_report(&mut text, error).expect("a report can always be rendered");
    assert!(!text.contains("Failed to read contents"), "a label is lost:\n{text}");
    assert!(
        !text.contains(|c: char| c.is_control() && c != '\n'),
        "a control character gets through"
    );
}

/// An editor that makes the edits one by one gets the text that was tried.
fn assert_applies(suggestion: &Suggestion, source: &Source) {
    let mut text = source.text().to_owned();
    for edit in suggestion.edits().iter().rev() {
        text.replace_range(edit.span().range(), edit.replacement());
    }
    assert_eq!(text, suggestion.apply(source));
    assert_ne!(text, source.text(), "a suggestion changes nothing");
}

/// Whatever is well typed must run the same on every engine, and anything can be derived.
pub fn check_and_run(program: &Program) {
    if let Some(checked) = rendered(aps::typecheck(program)) {
        compare::assert_same(&checked, limits());
    }
    if let Some(tree) =
        rendered(derivation::evaluation(&Interpreter::new().with_limits(limits()), program))
    {
        tree.error().into_iter().for_each(render);
        assert!(tree.to_latex().is_ascii());
        drop((tree.to_text(60), tree.to_html(), tree.to_json()));
    }
}
