//! A run of APS, on the debugger.

use aps::debug::{Debugger, Moment, Motion, Reason};
use aps::derivation::{self, Rule};

use super::scene::{ApsState, Echoes, Excerpt, Film, Grain, Length, MOST_STEPS, Scene, State};
use super::sketch::sketch;
use crate::place::Places;
use crate::problem::Problem;
use crate::program::Program;

const MOST_ECHOES: usize = 24;

pub struct ApsFilm {
    debugger: Debugger,
    /// One for each step. The first is the start.
    moments: Vec<Moment>,
    is_whole: bool,
}

impl ApsFilm {
    pub fn new(program: &Program, grain: Grain) -> aps::Result<Self> {
        let debugger = Debugger::new(&program.interpreter(), &program.checked()?)?;
        let mut film = Self { moments: vec![debugger.moment()], debugger, is_whole: false };
        film.cut(grain);
        Ok(film)
    }

    fn cut(&mut self, grain: Grain) {
        let motion = match grain {
            Grain::Command => Motion::Step,
            Grain::Rule => Motion::Rule,
        };
        self.moments.truncate(1);
        self.debugger.jump(self.moments[0]);
        self.is_whole = false;
        while !self.is_whole && self.moments.len() <= MOST_STEPS {
            self.is_whole = !matches!(self.debugger.skim(motion), Reason::Arrived);
            self.moments.push(self.debugger.moment());
        }
        // A step that fails at once goes nowhere.
        self.moments.dedup();
    }
}

impl Film for ApsFilm {
    fn length(&self) -> Length {
        Length { last: self.moments.len() - 1, is_whole: self.is_whole }
    }

    fn scene(&mut self, step: usize, places: &Places) -> Scene {
        let debugger = &mut self.debugger;
        debugger.jump(self.moments[step.saturating_sub(1)]);
        let (before, (echoed_before, _)) = (debugger.run().clone(), debugger.echoed(0));
        debugger.jump(self.moments[step]);

        let run = debugger.run();
        let (count, latest) = debugger.echoed(MOST_ECHOES);
        let latest = Excerpt { items: latest.iter().map(i64::to_string).collect(), count };
        let state = ApsState {
            rules: derivation::rules(run).into_iter().map(Rule::to_html_fragment).collect(),
            memory: sketch(run, &before, places),
            output: Echoes { latest, has_grown: count > echoed_before },
        };
        Scene {
            place: run.site().map(|site| places.of(site.span())),
            problems: Problem::each(debugger.error().into_iter(), places),
            state: State::Aps(state),
        }
    }

    fn recut(&mut self, grain: Grain, step: usize) -> usize {
        let moment = self.moments[step];
        self.cut(grain);
        match grain {
            // The command that the rule is part of, or the first rule of the command.
            Grain::Command => self.moments.partition_point(|&earlier| earlier <= moment) - 1,
            Grain::Rule => self.moments.partition_point(|&earlier| earlier < moment),
        }
    }
}
