//! The compiler and the machine, against a direct evaluator of terms.

use std::rc::Rc;

use aps::pcf::{self, Machine};
use aps::{Code, Limits};
use proptest::prelude::*;

use crate::support::{assert_snapshot, seeded, transcript};

const NAMES: [char; 3] = ['f', 'x', 'y'];
const STEPS: u64 = 100;

#[derive(Clone, Debug)]
enum Term {
    Variable(char),
    Number(i64),
    Function(Option<char>, char, Rc<Term>),
    /// An operator, or a space for an application.
    Binary(Rc<Term>, char, Rc<Term>),
    Ifz(Rc<[Term; 3]>),
    Let(char, Rc<Term>, Rc<Term>),
}

#[derive(Clone)]
enum Value {
    Int(i64),
    Closure(Option<char>, char, Rc<Term>, Vec<(char, Value)>),
}

fn terms() -> impl Strategy<Value = Term> {
    let name = || proptest::sample::select(&NAMES[..]);
    let leaves = prop_oneof![4 => name().prop_map(Term::Variable), 4 => (0..4_i64).prop_map(Term::Number), 1 => Just(Term::Number(i64::MAX))];
    leaves.prop_recursive(5, 40, 3, move |term| {
        let inner = || term.clone().prop_map(Rc::new);
        prop_oneof![
            1 => (proptest::option::of(name()), name(), inner()).prop_map(|(f, x, t)| Term::Function(f, x, t)),
            4 => (inner(), proptest::sample::select(&[' ', '+', '-', '*', '/'][..]), inner()).prop_map(|(t, o, u)| Term::Binary(t, o, u)),
            1 => (proptest::option::of(name()), name(), inner(), inner())
                .prop_map(|(f, x, t, u)| Term::Binary(Term::Function(f, x, t).into(), ' ', u)),
            1 => [term.clone(), term.clone(), term.clone()].prop_map(|parts| Term::Ifz(parts.into())),
            1 => (name(), inner(), inner()).prop_map(|(x, t, u)| Term::Let(x, t, u)),
        ]
    })
}

/// A term with only the parentheses that operators need, where `level` is the precedence around it.
fn text(term: &Term, level: u8) -> String {
    let (own, text) = match term {
        Term::Variable(x) => (4, x.to_string()),
        Term::Number(n) => (4, n.to_string()),
        Term::Function(None, x, t) => (0, format!("fun {x} -> {}", text(t, 0))),
        Term::Function(Some(f), x, t) => (0, format!("fixfun {f} {x} -> {}", text(t, 0))),
        Term::Ifz(parts) => (
            0,
            format!(
                "ifz {} then {} else {}",
                text(&parts[0], 0),
                text(&parts[1], 0),
                text(&parts[2], 0)
            ),
        ),
        Term::Let(x, t, u) => (0, format!("let {x} = {} in {}", text(t, 0), text(u, 0))),
        Term::Binary(t, operator, u) => {
            let own = 1 + u8::from("*/ ".contains(*operator)) + u8::from(*operator == ' ');
            (own, format!("{} {operator} {}", text(t, own), text(u, own + 1)))
        }
    };
    if own < level { format!("({text})") } else { text }
}

fn evaluate(term: &Term, environment: &[(char, Value)], steps: &mut u64) -> Result<Value, Code> {
    let number = |value| if let Value::Int(n) = value { Ok(n) } else { Err(Code::Stuck) };
    Ok(match term {
        Term::Variable(x) => environment.iter().rfind(|(name, _)| name == x).unwrap().1.clone(),
        Term::Number(n) => Value::Int(*n),
        Term::Function(f, x, t) => Value::Closure(*f, *x, t.clone(), environment.to_vec()),
        Term::Ifz(parts) => {
            let zero = number(evaluate(&parts[0], environment, steps)?)? == 0;
            evaluate(&parts[if zero { 1 } else { 2 }], environment, steps)?
        }
        Term::Let(x, t, u) => {
            evaluate(u, &[environment, &[(*x, evaluate(t, environment, steps)?)]].concat(), steps)?
        }
        Term::Binary(t, ' ', u) => {
            let (argument, function) =
                (evaluate(u, environment, steps)?, evaluate(t, environment, steps)?);
            let Value::Closure(f, x, body, mut inner) = function.clone() else {
                return Err(Code::Stuck);
            };
            *steps = steps.checked_sub(1).ok_or(Code::StepLimit)?;
            inner.extend(f.map(|f| (f, function)).into_iter().chain([(x, argument)]));
            evaluate(&body, &inner, steps)?
        }
        Term::Binary(t, operator, u) => {
            let (right, left) =
                (evaluate(u, environment, steps)?, evaluate(t, environment, steps)?);
            let result = match (number(left)?, operator, number(right)?) {
                (_, '/', 0) => return Err(Code::DivisionByZero),
                (n, '/', m) => n.checked_div(m),
                (n, '*', m) => n.checked_mul(m),
                (n, '+', m) => n.checked_add(m),
                (n, _, m) => n.checked_sub(m),
            };
            Value::Int(result.ok_or(Code::Overflow)?)
        }
    })
}

fn run(text: &str, limits: Limits) -> Result<String, Code> {
    let code = pcf::parse(text).and_then(|program| pcf::compile(&program));
    let value = code.and_then(|code| Machine::new(&code).with_limits(limits).run());
    value.map(|value| value.to_string()).map_err(|error| error.code())
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn the_machine_agrees_with_a_direct_evaluator(body in terms()) {
        let double = Term::Function(None, 'x', Term::Binary(Term::Variable('x').into(), '*', Term::Number(2).into()).into());
        let closed = (NAMES.into_iter().zip([double, Term::Number(5), Term::Number(0)]))
            .fold(body, |inner, (name, value)| Term::Let(name, value.into(), inner.into()));
        let expected = evaluate(&closed, &[], &mut { STEPS }).map(|value| match value {
            Value::Int(n) => n.to_string(),
            Value::Closure(..) => "<closure>".to_owned(),
        });
        prop_assert_eq!(run(&text(&closed, 0), Limits::new().with_steps(STEPS)), expected);
    }
}

#[test]
fn long_and_deep_programs_stay_off_the_stack() {
    assert_eq!(run(&format!("0{}", " + 1".repeat(50_000)), Limits::new()).as_deref(), Ok("50000"));
    let chain = "(fixfun c n -> fun f -> ifz n then f else c (n - 1) (fun x -> 1 + f x)) 50000 (fun x -> x) 0";
    assert_eq!(run(chain, Limits::new()).as_deref(), Ok("50000"));
    assert_eq!(run(chain, Limits::new().with_depth(1_000)), Err(Code::DepthLimit));
    assert_eq!(run(chain, Limits::new().with_memory(1 << 20)), Err(Code::MemoryLimit));
    let forgetful = "(fixfun f n -> ifz n then 1 else f (n - 1) + f (n - 1)) 14";
    assert_eq!(run(forgetful, Limits::new().with_memory(1 << 16)).as_deref(), Ok("16384"));
}

#[test]
fn code_and_states_are_in_the_documents_notation() {
    assert_snapshot!(transcript(&[
        ("compile --lang pcf -", "let x = 1 in ifz x then fun y -> x else fixfun f y -> f y"),
        ("trace -", "let x = 4 in (fun y -> ifz y then x else 0) 0"),
        ("trace -", "1 2"),
    ]));
}

#[test]
fn fix_is_fixfun_unless_it_is_bound() {
    let code = |text: &str| pcf::compile(&pcf::parse(text)?).map(|code| code.to_string());
    for term in
        ["FIX x -> f x", "1 + (fun g -> g) FIX x -> FIX y -> f x", "let fix = FIX x -> f in fix"]
    {
        let [fix, fixfun] =
            ["fix f fun", "fixfun f"].map(|it| code(&term.replace("FIX", it)).unwrap());
        assert_eq!(fix, fixfun, "{term}");
    }
    for term in ["fun fix -> fix f fun x -> x", "fix f (fun x -> x)", "(fix) f fun x -> x"] {
        assert_eq!(code(term).unwrap_err().code(), Code::UnboundName, "{term}");
    }
}

#[test]
fn the_machine_tells_the_term_and_the_transition_that_come_next() {
    let text = "1 + 22";
    let mut machine = Machine::new(&pcf::compile(&pcf::parse(text).unwrap()).unwrap());
    assert_eq!(&text[machine.span().unwrap().range()], "22");
    let transition = machine.code().next().unwrap().transition();
    assert_eq!(transition, "(a, s, e, (Ldi n, c)) → (n, s, e, c)");
    machine.run().unwrap();
    assert_eq!(machine.span(), None);
}
