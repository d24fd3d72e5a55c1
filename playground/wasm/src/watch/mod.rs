//! A run as a film: it is gone through once, and then any of its steps can be shown.

mod aps_film;
mod logo_film;
mod memory;
mod pcf_film;
mod scene;
mod sketch;

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::problem::Problem;
use crate::program::{Draft, Language, Program, make_room};
use aps_film::ApsFilm;
use logo_film::LogoFilm;
use pcf_film::PcfFilm;
use scene::{Film, Grain, Length, Scene};

#[wasm_bindgen]
pub struct Watch {
    program: Program,
    film: aps::Result<Box<dyn Film>>,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Showing {
    Step {
        step: usize,
        length: Length,
        scene: Box<Scene>,
    },
    /// The program cannot start.
    Refusal {
        problems: Vec<Problem>,
    },
}

#[wasm_bindgen]
impl Watch {
    #[wasm_bindgen(constructor)]
    pub fn new(draft: &Ts<Draft>, grain: &Ts<Grain>) -> Result<Self, JsError> {
        let program = Program::new(draft)?;
        make_room();
        let film = film(&program, grain.to_rust()?);
        Ok(Self { program, film })
    }

    /// Shows a step, or the last one if there are fewer.
    pub fn show(&mut self, step: usize) -> Result<Ts<Showing>, JsError> {
        let places = &self.program.places;
        let showing = match &mut self.film {
            Ok(film) => {
                let length = film.length();
                let step = step.min(length.last);
                Showing::Step { step, length, scene: Box::new(film.scene(step, places)) }
            }
            Err(error) => Showing::Refusal { problems: Problem::all(error, places) },
        };
        Ok(showing.into_ts()?)
    }

    /// Cuts the run into other steps, and tells which of them `step` has become.
    pub fn recut(&mut self, grain: &Ts<Grain>, step: usize) -> Result<usize, JsError> {
        let Ok(film) = &mut self.film else { return Ok(step) };
        Ok(film.recut(grain.to_rust()?, step.min(film.length().last)))
    }
}

fn film(program: &Program, grain: Grain) -> aps::Result<Box<dyn Film>> {
    Ok(match program.language {
        Language::Aps => Box::new(ApsFilm::new(program, grain)?),
        Language::Logo => Box::new(LogoFilm::new(program)?),
        Language::Pcf => Box::new(PcfFilm::new(program)?),
    })
}
