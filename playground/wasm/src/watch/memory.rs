//! The environment, the calls and the store of APS, as boxes and arrows.

use serde::Serialize;
use tsify::Tsify;

use crate::place::Place;

#[derive(Serialize, Tsify)]
pub struct Memory {
    /// The program first, and the current call last.
    pub frames: Vec<Frame>,
    pub things: Vec<Thing>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Frame {
    /// How many calls it is inside, itself included. The program is in none.
    pub depth: usize,
    pub name: String,
    pub call: Option<Place>,
    /// Where it finds the names that are not its own.
    pub closure: Option<Pointer>,
    pub names: Names,
    /// The latest values that wait for the rest of their form.
    pub operands: Vec<Content>,
    pub result: Option<Content>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Names {
    pub left_out: usize,
    pub rows: Vec<Row>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Row {
    pub name: String,
    pub ty: String,
    pub content: Content,
    pub is_new: bool,
    /// Whether a later row has the same name.
    pub is_hidden: bool,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Content {
    Unset,
    Scalar {
        text: String,
    },
    /// A function that keeps nothing worth a box.
    Function {
        text: String,
    },
    Pointer(Pointer),
}

/// What it points at may be left out of a crowded picture.
#[derive(Serialize, Tsify)]
pub struct Pointer {
    pub to: String,
    pub sort: Sort,
    /// The element, if it points inside a vector.
    pub index: Option<usize>,
}

#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Cell,
    Vector,
    Closure,
}

/// What a pointer points at. The id of a variable or a vector is its address.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase", rename_all_fields = "camelCase")]
pub enum Thing {
    Variable {
        id: String,
        cells: Vec<Cell>,
        is_new: bool,
    },
    /// Only some cells of a long vector are there.
    Vector {
        id: String,
        length: usize,
        cells: Vec<Cell>,
        is_new: bool,
    },
    Closure {
        id: String,
        title: String,
        body: Place,
        names: Names,
    },
}

#[derive(Serialize, Tsify)]
pub struct Cell {
    pub index: usize,
    pub content: Content,
    /// What it held one step before, if that was something else.
    pub was: Option<Content>,
}
