//! Generated programs, edited so that they fail or meet a limit, on every engine.
#![no_main]

use aps_fuzz::compare::assert_same;
use aps_fuzz::limits;
use aps_fuzz::mutate::generated;

libfuzzer_sys::fuzz_target!(|input: (u64, u16, u8, Vec<(u16, u8)>)| {
    let (seed, steps, depth, edits) = input;
    let text = generated(seed, &edits[..edits.len().min(8)]);
    if let Ok(checked) = aps::parse(text).and_then(|program| aps::typecheck(&program)) {
        assert_same(
            &checked,
            limits().with_steps(u64::from(steps % 2048)).with_depth(depth.into()),
        );
    }
});
