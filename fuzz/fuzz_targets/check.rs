//! Programs that parse. Whatever the checker accepts must run without a panic.
#![no_main]

use aps_fuzz::check_and_run;
use aps_fuzz::sketch::sketch;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    check_and_run(&aps::parse(sketch(choices)).expect("a sketch parses"));
});
