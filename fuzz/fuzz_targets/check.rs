//! Programs that parse. Whatever the checker accepts must run without a panic.
#![no_main]

use aps_fuzz::check_and_run;
use aps_fuzz::sketch::sketch;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    check_and_run(&aps::parse(sketch(&choices[..choices.len().min(80)])).expect("a sketch parses"));
});
