//! The grades of a class.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use aps::testing::{Feature, ToolKind};
use aps::{Dialect, Edition};

use crate::judge::ladder::{Ladder, Score};

pub const TOOL_KINDS: [ToolKind; 2] = [ToolKind::Evaluator, ToolKind::Checker];

pub struct Class {
    pub edition: Edition,
    pub levels: Vec<Dialect>,
    pub rows: Vec<Row>,
}

/// One project. It has a mark for each of the class's [columns](Class::columns).
pub struct Row {
    pub name: String,
    pub marks: Vec<Mark>,
}

/// One tool of one level.
pub struct Mark {
    pub level: Dialect,
    pub kind: ToolKind,
    /// If there is a problem, nothing of it is tested.
    pub ladder: Ladder,
    /// The flags of `test` that would set what the probes found.
    pub found: Vec<String>,
    pub problem: Option<Problem>,
}

#[derive(Clone, PartialEq)]
pub enum Problem {
    Missing,
    /// With the end of what the build printed.
    NotBuilt(String),
    NotStarted(String),
    OutOfTime,
}

/// A feature that some projects got wrong in one tool, at one level or more.
pub struct Miss {
    pub feature: Feature,
    pub kind: ToolKind,
    pub projects: usize,
}

impl Class {
    pub fn columns(&self) -> impl Iterator<Item = (Dialect, ToolKind)> {
        self.levels.iter().flat_map(|&level| TOOL_KINDS.map(|kind| (level, kind)))
    }

    /// The features that count, the most often missed first.
    pub fn misses(&self) -> Vec<Miss> {
        let mut misses = Vec::new();
        for kind in TOOL_KINDS {
            let mut counts = BTreeMap::new();
            for row in &self.rows {
                let marks = row.marks.iter().filter(|mark| mark.kind == kind);
                let steps = marks.flat_map(|mark| &mark.ladder.0);
                let mut missed: Vec<_> =
                    steps.filter_map(|it| it.failure().and(Some(it.feature))).collect();
                missed.sort();
                missed.dedup();
                for feature in
                    missed.into_iter().filter(|feature| !feature.is_optional(self.edition))
                {
                    *counts.entry(feature).or_default() += 1;
                }
            }
            misses.extend(counts.into_iter().map(|(feature, projects)| Miss {
                feature,
                kind,
                projects,
            }));
        }
        misses.sort_by_key(|miss| (Reverse(miss.projects), miss.feature));
        misses
    }
}

impl Row {
    pub fn total(&self) -> Score {
        self.marks.iter().map(|mark| mark.ladder.score()).sum()
    }
}

impl Mark {
    pub fn untested(level: Dialect, edition: Edition, kind: ToolKind, problem: Problem) -> Self {
        let ladder = Ladder::new(level, edition, kind);
        Self { level, kind, ladder, found: Vec::new(), problem: Some(problem) }
    }
}

impl Problem {
    /// It fits a cell of the table.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::NotBuilt(_) => "no build",
            Self::NotStarted(_) => "no start",
            Self::OutOfTime => "no time",
        }
    }

    pub fn description(&self) -> String {
        match self {
            Self::Missing => "there is no folder for the level".to_owned(),
            Self::NotBuilt(output) => format!("it does not build: {output}"),
            Self::NotStarted(cause) => cause.clone(),
            Self::OutOfTime => "the project had used up its time limit".to_owned(),
        }
    }
}
