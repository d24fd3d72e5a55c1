//! What it costs to cross between Rust and a script, beside `mlua` with Lua 5.4 in the same run.

use std::hint::black_box;
use std::time::Instant;

use aps::vm::{self, Vm};
use mlua::Lua;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Crosses many times, and gives a sum of the results.
type Job = Box<dyn FnMut() -> Result<i64>>;

const ROUNDS: usize = 9;
const CALLS: i64 = 1_000_000;
const LENGTH: i64 = 100_000;
const PASSES: i64 = 200;

fn main() -> Result<()> {
    println!("| crossing | `Vm` | peer | its time | ratio |\n| --- | --- | --- | --- | --- |");
    let call = "Rust calls a script's two-argument function";
    row(call, CALLS, typed_calls()?, ("`mlua`", lua_calls()?))?;
    row("A script calls a host function", CALLS, host_calls()?, ("`mlua`", lua_host_calls()?))?;
    let slice = "Passing 100,000 integers";
    row(slice, PASSES, slices()?, ("`mlua`", lua_tables()?))?;
    row(slice, PASSES, slices()?, ("`memcpy`", copies()))
}

/// The two jobs take turns, and each one's median counts.
fn row(title: &str, crossings: i64, mut ours: Job, (peer, mut theirs): (&str, Job)) -> Result<()> {
    let mut our_times = Vec::new();
    let mut their_times = Vec::new();
    for _ in 0..ROUNDS {
        if timed(&mut ours, &mut our_times)? != timed(&mut theirs, &mut their_times)? {
            return Err(format!("the results disagree: {title}").into());
        }
    }
    let [ours, theirs] = [our_times, their_times].map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2] / crossings as f64
    });
    println!("| {title} | {} | {peer} | {} | {:.2} |", shown(ours), shown(theirs), ours / theirs);
    Ok(())
}

fn timed(job: &mut Job, times: &mut Vec<f64>) -> Result<i64> {
    let start = Instant::now();
    let sum = job()?;
    times.push(start.elapsed().as_secs_f64());
    Ok(sum)
}

fn shown(seconds: f64) -> String {
    if seconds < 1e-6 {
        format!("{:.0} ns", seconds * 1e9)
    } else {
        format!("{:.3} ms", seconds * 1e3)
    }
}

/// A job that adds up what `cross` gives for each of its turns.
fn repeated<E: std::error::Error + 'static>(
    turns: i64,
    mut cross: impl FnMut(i64) -> std::result::Result<i64, E> + 'static,
) -> Job {
    Box::new(move || {
        let mut sum = 0;
        for turn in 0..turns {
            sum += cross(black_box(turn))?;
        }
        Ok(sum)
    })
}

fn load(mut vm: Vm, script: &str) -> Result<Vm> {
    vm.run(&vm::compile(&vm.typecheck(&vm.parse(script)?)?))?;
    Ok(vm)
}

fn typed_calls() -> Result<Job> {
    let mut vm = load(Vm::new(), "FUN plus int [a:int, b:int] (add a b)")?;
    let plus = vm.function("plus")?.typed::<(i64, i64), i64>()?;
    Ok(repeated(CALLS, move |turn| plus.call(&mut vm, (turn, 1))))
}

/// A function of Lua, with the state that it lives in.
struct Script(mlua::Function, #[expect(dead_code)] Lua);

impl Script {
    fn new(lua: Lua, text: &str) -> Result<Self> {
        Ok(Self(lua.load(text).eval()?, lua))
    }

    fn call(&self, arguments: impl mlua::IntoLuaMulti) -> mlua::Result<i64> {
        self.0.call(arguments)
    }
}

fn lua_calls() -> Result<Job> {
    let plus = Script::new(Lua::new(), "function(a, b) return a + b end")?;
    Ok(repeated(CALLS, move |turn| plus.call((turn, 1))))
}

fn host_calls() -> Result<Job> {
    let mut vm = Vm::new();
    vm.register("plus", |a: i64, b: i64| a + b);
    let script = "FUN total int [n:int] [
      VAR s int; SET s 0; VAR i int; SET i 0;
      WHILE (lt i n) [ SET s (plus s i); SET i (add i 1) ];
      RETURN s ]";
    let mut vm = load(vm, script)?;
    Ok(repeated(1, move |_| vm.call("total", (CALLS,))?.get()))
}

fn lua_host_calls() -> Result<Job> {
    let lua = Lua::new();
    lua.globals().set("plus", lua.create_function(|_, (a, b): (i64, i64)| Ok(a + b))?)?;
    let script = "function(n)
      local s, plus = 0, plus
      for i = 0, n - 1 do s = plus(s, i) end
      return s end";
    let total = Script::new(lua, script)?;
    Ok(repeated(1, move |_| total.call(CALLS)))
}

fn integers() -> Vec<i64> {
    (0..LENGTH).collect()
}

fn slices() -> Result<Job> {
    let mut vm = load(Vm::new(), "FUN at int [v:(vec int), i:int] (nth v i)")?;
    let at = vm.function("at")?.typed::<(&[i64], i64), i64>()?;
    let integers = integers();
    Ok(repeated(PASSES, move |turn| at.call(&mut vm, (&integers, turn))))
}

fn lua_tables() -> Result<Job> {
    let at = Script::new(Lua::new(), "function(v, i) return v[i + 1] end")?;
    let integers = integers();
    Ok(repeated(PASSES, move |turn| at.call((&integers[..], turn))))
}

/// Into a buffer that is there already.
fn copies() -> Job {
    let integers = integers();
    let mut copy = integers.clone();
    repeated(PASSES, move |turn| {
        copy.copy_from_slice(black_box(&integers));
        Ok::<_, std::convert::Infallible>(black_box(&copy)[turn as usize])
    })
}
