//! A file that parses is rewritten as one that parses to a like tree, and is rewritten as itself.
#![no_main]

use aps::{Dialect, Limits, Program, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for &dialect in Dialect::ALL {
        let format = |bytes: &[u8]| aps::format_bytes("fuzz.aps", bytes, dialect, Limits::new());
        let Ok(program) = parse(bytes, dialect) else {
            assert!(format(bytes).is_err());
            continue;
        };
        let formatted = format(bytes).expect("it parsed");
        let again = parse(&formatted, dialect).expect("it still parses");
        assert_eq!(format(&formatted).expect("it parsed again"), formatted);
        assert_eq!(shape(&again), shape(&program));
        assert_eq!(outcome(&again), outcome(&program));
        if has_wide_space(&program) {
            // It is dropped, and with it perhaps what told the encoding.
            assert_eq!(again.comments().len(), program.comments().len());
        } else {
            assert_eq!(comments(&again), comments(&program));
            assert_eq!(high_bytes(&formatted), high_bytes(bytes));
        }
    }
});

fn parse(bytes: &[u8], dialect: Dialect) -> aps::Result<Program> {
    aps::parse_with(Source::from_bytes("fuzz.aps", bytes)?, dialect, Limits::new())
}

fn has_wide_space(program: &Program) -> bool {
    program.source_text().text().contains(|c: char| c.is_whitespace() && !c.is_ascii())
}

/// Layout is ASCII in every encoding, so all of these are the author's.
fn high_bytes(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().copied().filter(|byte| !byte.is_ascii()).collect()
}

fn shape(program: &Program) -> Vec<usize> {
    program.walk().map(|node| node.children().count()).collect()
}

/// The lines of each comment, without their indentation.
fn comments(program: &Program) -> Vec<Vec<String>> {
    let lines = |&span| {
        let text = program.source_text().slice(span).replace("\r\n", "\n");
        text.split(['\n', '\r'])
            .map(|line| line.trim_start_matches([' ', '\t']).to_owned())
            .collect()
    };
    program.comments().iter().map(lines).collect()
}

fn outcome(program: &Program) -> Result<Vec<i64>, aps::Code> {
    let limits = Limits::new().with_steps(200).with_memory(1 << 20);
    let run = |checked| aps::Interpreter::new().with_limits(limits).run(&checked);
    let result = aps::typecheck(program).and_then(run);
    result.map(|outcome| outcome.output().to_vec()).map_err(|error| error.code())
}
