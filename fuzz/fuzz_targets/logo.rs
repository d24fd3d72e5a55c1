//! Any bytes, as a Logo program under either scope.
#![no_main]

use aps::Source;
use aps::logo::{self, Interpreter, Scope};
use aps_fuzz::{limits, rendered};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(program) = rendered(Source::from_bytes("fuzz.logo", bytes).and_then(logo::parse))
    else {
        return;
    };
    for scope in [Scope::Static, Scope::Dynamic] {
        if let Some(outcome) =
            rendered(Interpreter::new().with_limits(limits()).with_scope(scope).run(&program))
        {
            let picture = logo::svg(outcome.states());
            assert!(!picture.contains("NaN") && !picture.contains("inf"));
        }
    }
});
