//! A run from start to end, which prints what the command line does.

use std::sync::mpsc;

use aps::vm::{self, Vm};
use aps::{logo, pcf};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::problem::Problem;
use crate::program::{Draft, Language, Program, limits, make_room};

/// How many of the turtle's states are drawn.
const DRAWN: usize = 500_000;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "{ print(line: string): void }")]
    pub type Printer;

    #[wasm_bindgen(method)]
    fn print(this: &Printer, line: &str);
}

#[derive(Default, Serialize, Tsify)]
pub struct Ending {
    problems: Vec<Problem>,
    /// The turtle's path, even up to an error.
    picture: Option<Picture>,
    /// What a term of PCF compiles to.
    code: Option<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Picture {
    svg: String,
    states: usize,
    is_whole: bool,
}

#[wasm_bindgen]
pub fn run(draft: &Ts<Draft>, printer: Printer) -> Result<Ts<Ending>, JsError> {
    let program = Program::new(draft)?;
    make_room();
    let mut ending = Ending::default();
    let result = match program.language {
        Language::Aps => run_aps(&program, printer),
        Language::Logo => run_logo(&program, printer, &mut ending),
        Language::Pcf => run_pcf(&program, &printer, &mut ending),
    };
    if let Err(error) = result {
        ending.problems = Problem::all(&error, &program.places);
    }
    Ok(ending.into_ts()?)
}

fn run_aps(program: &Program, printer: Printer) -> aps::Result<()> {
    let bytecode = vm::compile(&program.checked()?);
    let sink = move |integer: i64| printer.print(&integer.to_string());
    Vm::new().with_limits(limits()).with_sink(sink).run(&bytecode)?;
    Ok(())
}

fn run_logo(program: &Program, printer: Printer, ending: &mut Ending) -> aps::Result<()> {
    let (interpreter, parsed) = program.logo()?;
    // One state more than is drawn tells that the picture is not whole.
    let (sender, receiver) = mpsc::sync_channel(DRAWN + 1);
    let sink = move |state: logo::State| {
        printer.print(&state.to_string());
        sender.try_send(state).ok();
    };
    let result = interpreter.with_sink(sink).run(&parsed);
    let states: Vec<_> = receiver.try_iter().take(DRAWN).collect();
    let is_whole = receiver.try_recv().is_err();
    ending.picture = Some(Picture { svg: logo::svg(&states), states: states.len(), is_whole });
    result?;
    Ok(())
}

fn run_pcf(program: &Program, printer: &Printer, ending: &mut Ending) -> aps::Result<()> {
    let bytecode = program.pcf()?;
    ending.code = Some(bytecode.to_string());
    let value = pcf::Machine::new(&bytecode).with_limits(limits()).run()?;
    printer.print(&value.to_string());
    Ok(())
}
