//! Any bytes, as an APS file in any dialect and as the input of a session.
#![no_main]

use aps::{Dialect, Interpreter, Source};
use aps_fuzz::compare::assert_same;
use aps_fuzz::{derive, limits, rendered};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = rendered(Source::from_bytes("fuzz.aps", bytes)) else { return };
    let dialect = Dialect::ALL[bytes.len() % Dialect::ALL.len()];
    let as_file = rendered(aps::parse_with(&source, dialect, limits()));
    let as_input = rendered(Interpreter::new().parse(&source));
    let Some(program) = as_file.or(as_input) else { return };
    if let Some(checked) = rendered(aps::typecheck(&program)) {
        assert_same(&checked, limits());
    }
    derive(&program);
});
