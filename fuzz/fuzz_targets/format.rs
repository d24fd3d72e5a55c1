//! What parses is printed as a text that parses to a like tree, and prints as itself.
#![no_main]

use aps::{Dialect, Limits, Program};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for &dialect in Dialect::ALL {
        let Ok(program) = aps::parse_with(text, dialect, Limits::new()) else { continue };
        let formatted = aps::format(&program);
        let again = aps::parse_with(&formatted, dialect, Limits::new()).expect("it parses");
        assert_eq!(aps::format(&again), formatted);
        assert_eq!(shape(&again), shape(&program));
        assert_eq!(comments(&again), comments(&program));
        assert_eq!(outcome(&again), outcome(&program));
    }
});

fn shape(program: &Program) -> Vec<usize> {
    program.walk().map(|node| node.children().count()).collect()
}

fn comments(program: &Program) -> Vec<Vec<&str>> {
    let words = |&span| program.source_text().slice(span).split_whitespace().collect();
    program.comments().iter().map(words).collect()
}

fn outcome(program: &Program) -> Result<Vec<i64>, aps::Code> {
    let limits = Limits::new().with_steps(200).with_memory(1 << 20);
    let run = |checked| aps::Interpreter::new().with_limits(limits).run(&checked);
    let result = aps::typecheck(program).and_then(run);
    result.map(|outcome| outcome.output().to_vec()).map_err(|error| error.code())
}
