//! The engines answer alike for the names that Rust gives, reads and sets.

use aps::vm::{self, Vm};
use aps::{Code, Interpreter};

use super::{code, load};

on_each_engine!(rust_sets_every_kind_of_variable, |engine, run| {
    engine.define("given", 1).unwrap();
    assert_eq!(code(engine.set("given", 2)), Some(Code::NotAVariable));
    let program = "VAR plain int; SET plain 0; VAR late bool; VAR boxed int; VAR rows (vec (vec int)); CONST k 1;
                   FUN sum int [] (add (add plain boxed) (nth (nth rows 1) 0))";
    run(&mut engine, program).unwrap();
    engine.set("plain", 1).unwrap();
    engine.set("late", true).unwrap();
    engine.set("boxed", 20).unwrap();
    engine.set("rows", vec![vec![], vec![300]]).unwrap();
    assert_eq!(engine.call("sum", ()).unwrap().get::<i64>().unwrap(), 321);
    assert!(engine.get::<bool>("late").unwrap());

    assert_eq!(code(engine.set("plain", true)), Some(Code::Mismatch));
    assert_eq!(code(engine.set("nope", 1)), Some(Code::UnboundName));
    for name in ["k", "sum", "given"] {
        assert_eq!(code(engine.set(name, 1)), Some(Code::NotAVariable));
    }
});

on_each_engine!(get_and_call_find_what_rust_gave, |engine, run| {
    engine.define("v", vec![1, 2]).unwrap();
    engine.register("double", |n: i64| 2 * n);
    for program in [None, Some("ECHO 1"), Some("ECHO (double (len v))")] {
        if let Some(program) = program {
            run(&mut engine, program).unwrap();
        }
        assert_eq!(engine.get::<Vec<i64>>("v").unwrap(), [1, 2]);
        assert_eq!(engine.call("double", (4,)).unwrap().get::<i64>().unwrap(), 8);
        assert_eq!(engine.function("double").unwrap().name(), Some("double"));
        assert_eq!(code(engine.get::<i64>("double")), Some(Code::Mismatch));
        assert_eq!(code(engine.call("v", ())), Some(Code::NotAFunction));
        assert_eq!(code(engine.function("nope")), Some(Code::UnboundName));
    }
});

on_each_engine!(a_later_definition_does_not_change_what_was_captured, |engine, run| {
    engine.define("v", vec![1, 2]).unwrap();
    engine.register("h", || 10);
    run(&mut engine, "SET (nth v 0) 5; FUN f int [] (add (h) (nth v 0))").unwrap();
    assert_eq!(engine.get::<Vec<i64>>("v").unwrap(), [5, 2]);
    engine.define("v", vec![7]).unwrap();
    engine.register("h", || 20);
    assert_eq!(engine.get::<Vec<i64>>("v").unwrap(), [7]);
    assert_eq!(engine.call("h", ()).unwrap().get::<i64>().unwrap(), 20);
    assert_eq!(engine.call("f", ()).unwrap().get::<i64>().unwrap(), 15);
});

on_each_engine!(a_name_that_no_program_can_write_is_caught, |engine, run| {
    for name in ["get-x", "get-1", "player.x", "2d", "int", "é!"] {
        assert!(engine.try_register(name, || 1).is_err(), "{name}");
        assert_eq!(code(engine.call(name, ())), Some(Code::UnboundName));

        engine.register(name, || 1);
        assert_eq!(engine.call(name, ()).unwrap().get::<i64>().unwrap(), 1);
        let error = run(&mut engine, &format!("ECHO (add 1 ({name}))")).unwrap_err();
        let help = format!("the host defines `{name}`, but no program can write that");
        assert!(error.help().unwrap().starts_with(&help), "{error:?}");
    }
    for name in ["", "a b", " a", "a // b"] {
        assert_eq!(code(engine.try_register(name, || 1)), Some(Code::UnexpectedCharacter));
    }
    engine.try_register("e\u{301}t\u{e9}_2'", || 2).unwrap();
    assert_eq!(run(&mut engine, "ECHO (été_2')").unwrap().output(), [2]);
});

#[test]
fn a_reload_that_fails_keeps_the_working_script() {
    let compiled = |text: &str| vm::compile(&aps::typecheck(&aps::parse(text).unwrap()).unwrap());
    let mut vm = Vm::new();
    vm.run(&compiled("VAR n int; SET n 1; FUN f int [] n")).unwrap();
    vm.set("n", 2).unwrap();
    let f = vm.function("f").unwrap().typed::<(), i64>().unwrap();

    let broken = compiled("FUN f int [] 0; ECHO (div 1 0)");
    assert_eq!(code(vm.reload(&broken)), Some(Code::DivisionByZero));
    assert_eq!(f.call(&mut vm, ()).unwrap(), 2);

    vm.reload(&compiled("FUN f int [] 3")).unwrap();
    assert_eq!(vm.call("f", ()).unwrap().get::<i64>().unwrap(), 3);
    assert_eq!(code(f.call(&mut vm, ())), Some(Code::NotStorable));
    vm.run(&broken).unwrap_err();
    assert_eq!(code(vm.call("f", ())), Some(Code::UnboundName));
}

/// Each of these must go on compiling, since programs written for earlier releases use them.
#[test]
fn the_type_of_a_host_function_is_inferred_in_every_way() {
    fn unary<T: aps::Storable>(it: &mut Interpreter, f: impl Fn(T) -> T + Send + Sync + 'static) {
        it.register("a", f);
    }
    fn spelt(it: &mut Interpreter, f: impl aps::HostFunction<fn(i64) -> i64>) {
        it.register("b", f);
    }
    fn call<T: Into<aps::Value>>(it: &mut Interpreter, a: T) -> aps::Result<i64> {
        it.call("all", (a,))?.get()
    }
    let mut session = Interpreter::new();
    unary(&mut session, |n: i64| n + 1);
    spelt(&mut session, |n| n);
    session.register("c", |n| i64::abs(n) + 1);
    session.register("d", i64::max);
    session.register("e", Box::new(|n: i64| 2 * n) as Box<dyn Fn(i64) -> i64 + Send + Sync>);
    session.eval("FUN all int [n:int] (a (b (c (d 0 (e n)))))").unwrap();
    assert_eq!(call(&mut session, 3).unwrap(), 8);
}
