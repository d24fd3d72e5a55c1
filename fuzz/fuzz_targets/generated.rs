//! A generated program is in its dialect, and checks and runs, or has its one type error.
#![no_main]

use aps::testing::Generator;
use aps::{Dialect, ErrorKind, Interpreter, Limits};

libfuzzer_sys::fuzz_target!(|input: (u8, bool, u64)| {
    let (rank, is_well_typed, seed) = input;
    let dialect = Dialect::ALL[usize::from(rank) % Dialect::ALL.len()];
    let generator = Generator::new(dialect);
    let limits = Limits::new().with_steps(2_000);

    let text = if is_well_typed { generator.well_typed(seed) } else { generator.ill_typed(seed) };
    let program = aps::parse_with(&text, dialect, limits).expect("it parses");
    if is_well_typed {
        assert_eq!(aps::format(&program), text);
        let checked = aps::typecheck(&program).expect("it is well typed");
        Interpreter::new().with_limits(limits).run(&checked).expect("it runs");
    } else {
        let error = aps::typecheck(&program).expect_err("it is ill typed");
        assert_eq!((error.kind(), error.all().count()), (ErrorKind::Type, 1));
    }
});
