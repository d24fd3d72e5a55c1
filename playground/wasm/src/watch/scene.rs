//! What one step shows, in each language.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::memory::Memory;
use crate::place::{Place, Places};
use crate::problem::Problem;

/// How many steps of a run can be watched.
pub const MOST_STEPS: usize = 50_000;

pub trait Film {
    fn length(&self) -> Length;

    /// `step` is at most the last one.
    fn scene(&mut self, step: usize, places: &Places) -> Scene;

    /// Only APS has more than one grain.
    fn recut(&mut self, _: Grain, step: usize) -> usize {
        step
    }
}

/// How far one step goes.
#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Grain {
    Command,
    Rule,
}

#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Length {
    /// Step 0 is the start.
    pub last: usize,
    /// Whether the run ends there, or goes on unseen.
    pub is_whole: bool,
}

#[derive(Serialize, Tsify)]
pub struct Scene {
    /// The current form.
    pub place: Option<Place>,
    /// Why the run fails here, if it does.
    pub problems: Vec<Problem>,
    pub state: State,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "language", rename_all = "lowercase")]
pub enum State {
    Aps(ApsState),
    Logo(LogoState),
    Pcf(PcfState),
}

#[derive(Serialize, Tsify)]
pub struct ApsState {
    /// The rules that may apply to the current form, in HTML.
    pub rules: Vec<String>,
    pub memory: Memory,
    pub output: Echoes,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Echoes {
    /// The latest last.
    pub latest: Excerpt,
    pub has_grown: bool,
}

/// The state after a command.
#[derive(Serialize, Tsify)]
pub struct LogoState {
    pub svg: String,
    pub turtle: Vec<(String, String)>,
    pub names: Vec<(String, String)>,
}

#[derive(Serialize, Tsify)]
pub struct PcfState {
    pub now: Registers,
    pub before: Option<Registers>,
    /// What the next instruction does.
    pub transition: Option<&'static str>,
    /// The code that closures call by a name.
    pub names: Vec<(String, String)>,
}

/// Each list starts where the machine works on it.
#[derive(Serialize, Tsify)]
pub struct Registers {
    pub accumulator: Excerpt,
    pub stack: Excerpt,
    pub environment: Excerpt,
    pub code: Excerpt,
}

/// One end of a list.
#[derive(Serialize, Tsify)]
pub struct Excerpt {
    pub items: Vec<String>,
    /// The length of the whole list.
    pub count: usize,
}
