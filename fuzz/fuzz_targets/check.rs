//! Programs that parse. Each has a derivation or an error to show, well typed or not.
#![no_main]

use aps_fuzz::{derive, rendered, sketched};

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let program = sketched(choices);
    rendered(aps::typecheck(&program));
    derive(&program);
});
