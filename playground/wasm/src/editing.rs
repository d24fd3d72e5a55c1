//! What the editor asks as one types. None of it runs the program.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::place::Place;
use crate::problem::Problem;
use crate::program::{Draft, Program};

#[derive(Serialize, Tsify)]
pub struct Problems(Vec<Problem>);

#[wasm_bindgen]
pub fn problems(draft: &Ts<Draft>) -> Result<Ts<Problems>, JsError> {
    let program = Program::new(draft)?;
    Ok(Problems(Problem::each(program.analysis().errors().iter(), &program.places)).into_ts()?)
}

/// Each token, with the name of its role.
#[derive(Serialize, Tsify)]
pub struct Colours(Vec<(Place, &'static str)>);

/// The colours of the part of the text that is `in_sight`.
#[wasm_bindgen]
pub fn colours(draft: &Ts<Draft>, in_sight: &Ts<Place>) -> Result<Ts<Colours>, JsError> {
    let (program, in_sight) = (Program::new(draft)?, in_sight.to_rust()?);
    let mut colours = Vec::new();
    for (span, role) in program.analysis().colours() {
        let place = program.places.of(span);
        if place.overlaps(in_sight) {
            colours.push((place, role.as_str()));
        }
    }
    Ok(Colours(colours).into_ts()?)
}

#[derive(Serialize, Tsify)]
pub struct Hint {
    place: Place,
    /// The term and its type.
    judgement: String,
    figure: String,
    summary: String,
}

#[wasm_bindgen]
pub fn hint(draft: &Ts<Draft>, index: usize) -> Result<Option<Ts<Hint>>, JsError> {
    let program = Program::new(draft)?;
    let Some(hover) = program.analysis().hover(program.places.offset(index)) else {
        return Ok(None);
    };
    let hint = Hint {
        place: program.places.of(hover.span()),
        judgement: hover.to_string(),
        figure: hover.figure(),
        summary: hover.summary().to_owned(),
    };
    Ok(Some(hint.into_ts()?))
}

#[derive(Serialize, Tsify)]
pub struct Completions {
    /// The word that is being typed.
    place: Place,
    words: Vec<Word>,
}

#[derive(Serialize, Tsify)]
struct Word {
    text: String,
    role: &'static str,
    ty: Option<String>,
}

#[wasm_bindgen]
pub fn completions(draft: &Ts<Draft>, index: usize) -> Result<Ts<Completions>, JsError> {
    let program = Program::new(draft)?;
    let (analysis, offset) = (program.analysis(), program.places.offset(index));
    let mut words = Vec::new();
    for it in analysis.completions(offset) {
        words.push(Word { text: it.word().to_owned(), role: it.role().as_str(), ty: it.detail() });
    }
    Ok(Completions { place: program.places.of(analysis.word_at(offset)), words }.into_ts()?)
}

/// The text in the canonical layout, unless it cannot be parsed.
#[wasm_bindgen]
pub fn format(draft: &Ts<Draft>) -> Result<Option<String>, JsError> {
    Ok(Program::new(draft)?.parsed().ok().map(|parsed| aps::format(&parsed)))
}
