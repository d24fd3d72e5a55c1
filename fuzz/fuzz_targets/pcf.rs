//! Any bytes, as a PCF term.
#![no_main]

use aps::Source;
use aps::pcf::{self, Machine};
use aps_fuzz::{limits, rendered};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let program = Source::from_bytes("fuzz.pcf", bytes).and_then(pcf::parse);
    if let Some(bytecode) = rendered(program.and_then(|program| pcf::compile(&program))) {
        assert!(!bytecode.to_string().is_empty());
        rendered(Machine::new(&bytecode).with_limits(limits()).run());
    }
});
