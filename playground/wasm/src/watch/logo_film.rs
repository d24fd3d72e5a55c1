//! A run of Logo, from the rows of its trace.

use aps::trace::{Listing, Row, Trace};
use aps::{Error, logo};

use super::scene::{Film, Length, LogoState, MOST_STEPS, Scene, State};
use crate::place::Places;
use crate::problem::Problem;
use crate::program::Program;

pub struct LogoFilm {
    /// Step `n` shows the state that row `n - 1` leaves.
    rows: Vec<Row>,
    start: logo::State,
    /// It has a step of its own, after the rows.
    error: Option<Error>,
    is_whole: bool,
}

impl LogoFilm {
    pub fn new(program: &Program) -> aps::Result<Self> {
        let (interpreter, parsed) = program.logo()?;
        let mut trace = Trace::of_logo(&interpreter, &parsed);
        let (mut rows, mut error) = (Vec::new(), None);
        for row in trace.by_ref().take(MOST_STEPS) {
            match row {
                Ok(row) => rows.push(row),
                Err(last) => error = Some(last),
            }
        }
        Ok(Self { rows, start: interpreter.turtle(), error, is_whole: trace.next().is_none() })
    }
}

impl Film for LogoFilm {
    fn length(&self) -> Length {
        let last = self.rows.len() + usize::from(self.error.is_some());
        Length { last, is_whole: self.is_whole }
    }

    fn scene(&mut self, step: usize, places: &Places) -> Scene {
        let done = &self.rows[..step.min(self.rows.len())];
        let error = self.error.as_ref().filter(|_| step > done.len());
        let span = match error {
            Some(error) => error.span(),
            None => done.last().map(|row| row.site().span()),
        };
        let mut path = vec![self.start];
        path.extend(self.rows.iter().filter_map(Row::state));
        let state = LogoState {
            svg: logo::svg_at(&path, done.iter().filter_map(Row::state).count()),
            turtle: entries(done.last().map(Row::store)),
            names: entries(done.last().map(Row::environment)),
        };
        Scene {
            place: span.map(|span| places.of(span)),
            problems: Problem::each(error.into_iter(), places),
            state: State::Logo(state),
        }
    }
}

fn entries(listing: Option<&Listing>) -> Vec<(String, String)> {
    let entries = listing.into_iter().flat_map(Listing::entries);
    entries.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}
