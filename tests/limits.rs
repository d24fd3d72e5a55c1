//! Large programs work, and those past a limit get an error. Tests run on threads of 2 MiB.

use aps::vm::{self, Vm};
use aps::{Code, Dialect, ErrorKind, Interpreter, Limits, derivation, logo, pcf};

use crate::support::{aps_repl, echoes, echoes_within};

/// Programs that nest `n` deep, each in another way.
fn nests(n: usize) -> [String; 9] {
    let nest = |open: &str, core: &str, close: &str, n| {
        format!("{}{core}{}", open.repeat(n), close.repeat(n))
    };
    [
        format!("ECHO {}", nest("(add 1 ", "1", ")", n)),
        format!("ECHO (if {} 1 0)", nest("(and true ", "true", ")", n - 1)),
        format!("FUN f int [x:int] x; ECHO {}", nest("(f ", "1", ")", n)),
        nest("IF true [", "ECHO 1", "] []", n),
        nest("PROC p [] [", "ECHO 1", "]; CALL p", n),
        format!("CONST f {}1", "[x:int]".repeat(n)),
        format!("FUN f int [g:{}int] 1", "int -> ".repeat(n)),
        format!("FUN f int [g:{}] 1", nest("(int -> ", "int", ")", n - 1)),
        format!(
            "VAR v {}; IF false [ SET {} 1 ] []",
            nest("(vec ", "int", ")", n - 1),
            nest("(nth ", "v", " 0)", n - 1)
        ),
    ]
}

#[test]
fn nesting_holds_up_to_its_limit_and_no_further() {
    for limit in [Limits::new().nesting(), Limits::MAX_NESTING] {
        let limits = Limits::new().with_nesting(limit);
        for text in nests(limit) {
            assert!(echoes_within(&text, limits).is_ok(), "{text:.40}");
            let program = aps::parse_with(&text, Dialect::Default, limits).unwrap();
            assert!(aps::format(&program).len() > limit);
            let tree = derivation::evaluation(&Interpreter::new(), &program).unwrap();
            assert!(
                [tree.to_text(80), tree.to_latex(), tree.to_html(), tree.to_json()]
                    .iter()
                    .all(|it| it.contains("PROG"))
            );
        }
        for text in nests(limit + 1).into_iter().chain(nests(100_000)) {
            assert_eq!(echoes_within(&text, limits), Err(Code::NestingLimit), "{text:.40}");
        }
    }
    assert_eq!(echoes(&"[".repeat(100_000)), Err(Code::NestingLimit));
}

#[test]
fn nesting_holds_in_logo_and_pcf() {
    let limits = Limits::new().with_nesting(Limits::MAX_NESTING);
    for (n, expected) in
        [(Limits::MAX_NESTING, None), (Limits::MAX_NESTING + 1, Some(Code::NestingLimit))]
    {
        let logo = [
            format!("MOVE {}1{}", "0 or 1 and 1 = 1 + 1 * (".repeat(n), ")".repeat(n)),
            format!("MOVE {}1", "- ".repeat(n)),
            format!("MOVE {}1", "not ".repeat(n)),
            format!("{}{}", "IF 1 [".repeat(n), "] []".repeat(n)),
        ];
        for text in logo {
            let result = logo::Interpreter::new().with_limits(limits).eval(text);
            assert_eq!(result.err().map(|error| error.code()), expected);
        }
        for form in ["fun x -> ", "let x = 1 in ", "1 + 1 * ifz 1 then 1 else "] {
            match pcf::parse_with(form.repeat(n) + "1", limits) {
                Ok(program) => {
                    assert_eq!(expected, None);
                    let code = pcf::compile(&program).unwrap();
                    pcf::Machine::new(&code).run().unwrap();
                    assert!(code.to_string().len() > n);
                }
                Err(error) => assert_eq!(Some(error.code()), expected),
            }
        }
    }
}

#[test]
fn an_inferred_type_is_held_to_the_nesting_limit() {
    for step in ["CONST f [x:int] f;", "CONST f (vset (alloc 1) 0 f);"] {
        assert_eq!(echoes(&format!("CONST f 1; {}", step.repeat(256))), Ok(vec![]));
        assert_eq!(echoes(&format!("CONST f 1; {}", step.repeat(5_000))), Err(Code::NestingLimit));
    }
}

#[test]
fn the_deepest_values_and_trees_can_be_copied_and_printed() {
    let limits = Limits::new().with_nesting(Limits::MAX_NESTING);
    let text = format!(
        "CONST v 1; {} FUN f int [] 0",
        "CONST v (vset (alloc 1) 0 v);".repeat(Limits::MAX_NESTING)
    );
    let mut interpreter = Interpreter::new().with_limits(limits);
    interpreter.eval(text).unwrap();
    let value = interpreter.definition("v").unwrap().value().unwrap().clone();
    let mut vm = Vm::new().with_limits(limits);
    vm.define("v", value.clone()).unwrap();
    let copy = vm.run(&vm::compile(&vm.typecheck(&vm.parse("v").unwrap()).unwrap())).unwrap();
    interpreter.define("copy", copy.value().unwrap().clone()).unwrap();
    assert!(copy.value() == Some(&value));
    assert_eq!(format!("{value:.5000}").len(), 2 * Limits::MAX_NESTING + 1);
    for text in nests(Limits::MAX_NESTING) {
        let program = aps::parse_with(text, Dialect::Default, limits).unwrap();
        assert!(format!("{:?}", program.commands()).len() > Limits::MAX_NESTING);
    }
}

#[test]
fn recursion_goes_a_million_deep_and_endless_recursion_is_a_limit() {
    let count =
        "FUN REC count int [n:int] (if (eq n 0) 0 (add 1 (count (sub n 1)))); ECHO (count 1000000)";
    assert_eq!(echoes(count), Ok(vec![1_000_000]));
    assert_eq!(echoes("PROC REC p [] [ CALL p ]; CALL p"), Err(Code::DepthLimit));
}

#[test]
fn steps_and_depth_are_counted_exactly() {
    // Three calls, and two iterations.
    let program = "FUN REC f int [n:int] (if (eq n 0) 0 (f (sub n 1))); VAR i int; SET i (f 2); WHILE (lt i 2) [ SET i (add i 1) ]";
    assert_eq!(echoes_within(program, Limits::new().with_steps(5).with_depth(3)), Ok(vec![]));
    assert_eq!(echoes_within(program, Limits::new().with_steps(4)), Err(Code::StepLimit));
    assert_eq!(echoes_within(program, Limits::new().with_depth(2)), Err(Code::DepthLimit));
}

#[test]
fn a_long_chain_of_closures_is_built_called_and_dropped() {
    let program = "FUN REC chain (int -> int) [n:int, f:(int -> int)] (if (eq n 0) f (chain (sub n 1) [x:int] (add 1 (f x))));
                   CONST f (chain 500000 [x:int] x); ECHO (f 0)";
    assert_eq!(echoes(program), Ok(vec![500_000]));
}

#[test]
fn a_long_flat_program_is_no_nesting() {
    assert_eq!(
        echoes(&format!("CONST x 0; {} ECHO x", "CONST x (add x 1);".repeat(30_000))),
        Ok(vec![30_000])
    );
    assert_eq!(
        echoes(&format!("FUN f int [] 0; {} ECHO (f)", "FUN f int [] (add (f) 1);".repeat(30_000))),
        Ok(vec![30_000])
    );
}

#[test]
fn memory_counts_what_is_alive_and_only_that() {
    let small = Limits::new().with_memory(1 << 20);
    let repeat = |body| {
        format!(
            "CONST m (vec (vec int)) (alloc 9000); VAR i int; SET i 0; WHILE (lt i 9000) [ {body}; SET i (add i 1) ]"
        )
    };
    for forgetful in [
        repeat("CONST v (vec int) (alloc 1000); VAR x int; FUN f int [] (add x (len v))"),
        repeat("SET (nth m 0) (alloc 1000)"),
        "CONST v (vec int) (alloc 20000);".repeat(100),
    ] {
        assert_eq!(echoes_within(&forgetful, small), Ok(vec![]), "{forgetful:.150}");
    }
    for greedy in [
        &repeat("SET (nth m i) (alloc 1000)"),
        "WHILE true [ ECHO 1 ]",
        "PROC REC p [] [ CALL p ]; CALL p",
        "FUN REC t (int -> int) [n:int, f:(int -> int)] (if (eq n 0) [x:int] (f x) (t (sub n 1) (t (sub n 1) f))); CONST f (t 40 [x:int] x)",
    ] {
        assert_eq!(echoes_within(greedy, small), Err(Code::MemoryLimit), "{greedy}");
    }
    assert_eq!(
        echoes_within(
            "ECHO (len (alloc 9223372036854775807))",
            Limits::new().with_memory(usize::MAX)
        ),
        Err(Code::MemoryLimit)
    );
}

#[test]
fn each_limit_has_a_flag_that_its_error_names() {
    let program = "[ FUN f int [n:int] (len (vset (alloc n) 0 0)); ECHO (f 9000) ]";
    for (flag, value) in [
        ("--max-source-size", "10"),
        ("--max-nesting", "2"),
        ("--max-depth", "0"),
        ("--max-memory", "1K"),
        ("--max-steps", "0"),
        ("--max-nodes", "3"),
    ] {
        let run = aps_repl(&["derive", "--evaluation", "-", flag, value], program);
        assert_eq!(run.exit, 5, "{flag}");
        assert!(run.stderr.contains(flag), "{}", run.stderr);
    }
}

#[test]
fn a_syntax_error_deep_inside_is_found_without_backtracking() {
    for form in ["let x = fun y -> f ", "let x = fun y -> 1 + ", "ifz fun y -> 2 * ("] {
        assert_eq!(pcf::parse(form.repeat(80) + "then ]").unwrap_err().kind(), ErrorKind::Syntax);
    }
    for form in ["(1 + not ", "(- 1 - (2 and "] {
        let text = format!("CALL f {}]", form.repeat(80));
        assert_eq!(logo::parse(text).unwrap_err().kind(), ErrorKind::Syntax);
    }
    for form in ["(f [x:int] (if (1 + ", "(f (adr (nth v ", "(vec (int -> "] {
        let text = format!("FUN rec f int [] [ CONST x {}; ]", form.repeat(50));
        assert_eq!(Interpreter::new().parse(text).unwrap_err().kind(), ErrorKind::Syntax);
    }
}

/// The system has less memory than the limit allows.
#[cfg(target_os = "linux")]
mod refusals {
    use std::process::{Command, Output};
    use std::sync::LazyLock;

    use aps::vm::{self, Vm};
    use aps::{Code, Interpreter};

    use crate::support::BINARY;

    const ENGINES: [&str; 3] = ["auto", "vm", "reference"];
    const REFUSED: &str = "the system refused";

    /// The MiB of address space that the binary needs to start, which grow with its code.
    static FOOTPRINT: LazyLock<usize> = LazyLock::new(|| {
        let starts = |&size: &usize| {
            within(size).args([BINARY, "--version"]).output().unwrap().status.success()
        };
        (1..1_024).find(starts).unwrap()
    });

    /// A command that has this many MiB of address space for its data.
    fn confined(mebibytes: usize) -> Command {
        within(*FOOTPRINT + mebibytes)
    }

    fn within(mebibytes: usize) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("ulimit -v {} && exec \"$@\"", mebibytes << 10), "sh"]);
        shell
    }

    fn run(name: &str, program: &str, flags: &[&str]) -> Output {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), program).unwrap();
        let mut command = confined(40);
        command.args([BINARY, "run", name, "--max-depth", "100000000"]).args(flags);
        command.current_dir(folder.path()).output().unwrap()
    }

    fn assert_refused(ended: &Output, printed: &str) {
        let stderr = String::from_utf8_lossy(&ended.stderr);
        assert_eq!(ended.status.code(), Some(5), "{stderr}");
        assert!(stderr.contains("limit::memory") && stderr.contains(REFUSED), "{stderr}");
        assert!(!stderr.contains("--max-memory"), "{stderr}");
        assert_eq!(String::from_utf8_lossy(&ended.stdout), printed);
    }

    fn repeat(times: usize, body: &str) -> String {
        format!("VAR i int; SET i 0; WHILE (lt i {times}) [ {body}; SET i (add i 1) ]")
    }

    #[test]
    fn a_refusal_is_a_limit_on_both_engines() {
        let rows = "CONST m (vec (vec int)) (alloc 1000000)";
        for program in [
            format!("CONST v (vec int) (alloc 50000000); {}", repeat(90_000, "SET (nth v (mul i 512)) 1")),
            format!("{rows}; {}", repeat(1_000_000, "SET (nth m i) (alloc 1)")),
            format!("{rows}; {}", repeat(1_000_000, "SET (nth m i) (alloc 500)")),
            "PROC REC p [] [ CALL p ]; CALL p".to_owned(),
            "FUN REC f int [n:int] (add n (f n)); ECHO (f 1)".to_owned(),
            "PROC REC p [var x:int] [ VAR y int; CALL p (adr y) ]; VAR x int; CALL p (adr x)".to_owned(),
            "FUN REC t (int -> int) [n:int, f:(int -> int)] (if (eq n 0) [x:int] (f x) (t (sub n 1) (t (sub n 1) f))); CONST f (t 40 [x:int] x)".to_owned(),
        ] {
            for engine in ENGINES {
                println!("{engine}: {program}");
                assert_refused(&run("a.aps", &format!("ECHO 7; {program}"), &["--engine", engine]), "7\n");
            }
        }
    }

    #[test]
    fn a_source_whose_trees_would_not_fit_is_refused() {
        assert_refused(&run("a.aps", &"ECHO 1;".repeat(1_000_000), &[]), "");
    }

    #[test]
    fn a_refusal_is_a_limit_in_logo_and_pcf() {
        for program in [
            "PROCREC p n = [ CALL p n ]; CALL p 1",
            "PROCREC p = [ PROC a = []; PROC b = []; CALL p ]; CALL p",
        ] {
            assert_refused(&run("a.logo", program, &[]), "90 0 0\n");
        }
        for program in [
            "(fixfun f x -> 1 + f x) 0",
            "(fixfun t n -> fun f -> ifz n then fun x -> f x else t (n - 1) (t (n - 1) f)) 40 0",
        ] {
            assert_refused(&run("a.pcf", program, &[]), "");
        }
    }

    #[test]
    fn a_program_that_fits_still_runs() {
        // It holds more than half of the room, so its garbage must be collected early.
        let churn = |cells: usize| {
            let fill = repeat(cells / 512, "SET (nth v (mul i 512)) 1");
            let garbage = repeat(20_000, "CONST w (vec int) (alloc 500)");
            format!("CONST v (vec int) (alloc {cells}); {fill}; {garbage}; ECHO 1")
        };
        for (engine, program) in [
            ("vm", churn(3_400_000)),
            ("reference", churn(1_700_000)),
            ("reference", "ECHO (nth (vset (alloc 50000000) 9 1) 9)".to_owned()),
        ] {
            let ended = run("a.aps", &program, &["--engine", engine]);
            assert_eq!(
                ended.stdout,
                b"1\n",
                "{engine}: {}",
                String::from_utf8_lossy(&ended.stderr)
            );
        }
    }

    /// Only Rust collects output and copies values, so these tests start themselves again, confined.
    /// Each has its own process, since the allocator may keep the address space that one has freed.
    fn run_confined(name: &str, test: fn()) {
        const MARK: &str = "APS_TEST_IS_CONFINED";
        if std::env::var_os(MARK).is_some() {
            return test();
        }
        let name = format!("limits::refusals::{name}");
        let mut command = confined(100);
        command.arg(std::env::current_exe().unwrap()).args(["--exact", &name]).env(MARK, "1");
        // Otherwise glibc sets 64 MiB of the address space aside for the test's thread.
        let ended = command.env("MALLOC_ARENA_MAX", "1").output().unwrap();
        assert!(String::from_utf8_lossy(&ended.stdout).contains("1 passed"), "{ended:?}");
    }

    #[test]
    fn a_refusal_is_a_limit_for_what_a_host_function_exchanges() {
        run_confined("a_refusal_is_a_limit_for_what_a_host_function_exchanges", exchange_too_much);
    }

    #[test]
    fn a_refusal_is_a_limit_for_what_rust_collects() {
        run_confined("a_refusal_is_a_limit_for_what_rust_collects", collect_too_much);
    }

    fn refused<T>(result: aps::Result<T>) -> aps::Error {
        let error = result.err().expect("it does not fit");
        assert!(error.code() == Code::MemoryLimit && error.message().contains(REFUSED), "{error}");
        error
    }

    fn exchange_too_much() {
        let shared_rows = format!(
            "CONST row (vec int) (alloc 100000); {}; CONST m (vec (vec int)) (alloc 1000); {}",
            repeat(100_000, "SET (nth row i) i"),
            repeat(1_000, "SET (nth m i) row")
        );
        for program in ["ECHO (len (large))", &format!("{shared_rows}; ECHO (rows m)")] {
            let large = || vec![vec![0_i64; 8_000_000]];
            let rows = |matrix: Vec<Vec<i64>>| matrix.len() as i64;
            let mut interpreter = Interpreter::new();
            interpreter.register("large", large);
            interpreter.register("rows", rows);
            refused(interpreter.eval(program));
            let mut vm = Vm::new();
            vm.register("large", large);
            vm.register("rows", rows);
            refused(vm.run(&vm::compile(&vm.typecheck(&vm.parse(program).unwrap()).unwrap())));
        }
    }

    fn collect_too_much() {
        let compiled = |text| vm::compile(&aps::typecheck(&aps::parse(text).unwrap()).unwrap());
        let mut vm = Vm::new();
        vm.run(&compiled("CONST v (vec int) (alloc 8000000); FUN get (vec int) [] v")).unwrap();
        refused(vm.get::<Vec<i64>>("v"));
        refused(vm.call("get", ()));

        // The loaded vector leaves little room for the output.
        let endless = "WHILE true [ ECHO 1 ]";
        assert!(refused(Vm::new().run(&compiled(endless))).output().len() > 100_000);
        assert!(refused(Interpreter::new().eval(endless)).output().len() > 100_000);
        let walk = "PROCREC p n = [ IF n [ MOVE 1; CALL p n - 1; CALL p n - 1 ] [] ]; CALL p 40";
        assert!(refused(aps::logo::Interpreter::new().eval(walk)).states().len() > 100_000);
        drop(vm);

        // A run writes to a copy of the session's cells.
        let fill = repeat(8_000, "SET (nth v (mul i 512)) 1");
        let mut session = Interpreter::new();
        session.eval(format!("CONST v (vec int) (alloc 4096000); {fill}")).unwrap();
        refused(session.eval(fill));
        assert_eq!(session.eval("(nth v 512)").unwrap().get::<i64>().unwrap(), 1);
    }
}
