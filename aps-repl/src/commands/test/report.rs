//! Telling what a comparison found, as text or as JSON.

use std::fmt::{self, Display};

use aps::Dialect;
use aps::testing::Rules;
use serde_json::{Value, json};

use super::against::{Disagreement, Provenance};
use super::answer::{Answer, Question, Status, Symptom};
use super::groups::Group;
use super::process::Mishap;
use crate::terminal::plain;

const SHRUNK_LINES: usize = 200;
/// A program that is not shrunk can be read in full where it comes from.
const UNSHRUNK_LINES: usize = 12;
/// How many lines of a message are shown at each end: Python puts its exception last.
const MESSAGE_LINES: usize = 3;
const COLUMNS: usize = 200;
/// How many integers, or origins, a line of text lists.
const LISTED: usize = 12;

pub struct Report {
    pub question: Question,
    pub dialect: Dialect,
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
    pub groups: Vec<Group>,
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.groups.iter().try_for_each(|group| self.group(group, f))?;
        let skipped = also(&[(self.skipped, "skipped for passing a limit")]);
        writeln!(f, "{} passed, {} failed{skipped}", self.passed, self.failed)
    }
}

impl Report {
    fn group(&self, group: &Group, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Group { example: case, is_shrunk, others, .. } = group;
        let shrunk = if *is_shrunk { ", shrunk" } else { "" };
        writeln!(f, "FAILED {}{shrunk}: {}", case.origin, self.symptom(case.symptom).1)?;
        if let Some(text) = case.program.as_ref().map(|it| it.source_text().text()) {
            write!(
                f,
                "\n{}\n",
                quoted(text, if *is_shrunk { SHRUNK_LINES } else { UNSHRUNK_LINES })
            )?;
        }
        let first = case.common_integers();
        let from = if first < LISTED { 0 } else { first - 2 };
        for (side, answer) in [("ours:", &case.ours), ("theirs:", &case.theirs)] {
            writeln!(f, "  {side:<12}{}", self.answer(answer, from))?;
            let is_plain = answer.message.lines().all(|line| line.parse::<i128>().is_ok());
            if !is_plain {
                for line in quoted(&both_ends(&answer.message), 2 * MESSAGE_LINES + 1).lines() {
                    writeln!(f, "  {:<12}| {}", "", line.strip_prefix("  ").unwrap_or(line))?;
                }
            }
        }
        let [typing, evaluation] = self.rules(group).map(|rules| rules.join(" "));
        let original = match case.origin {
            Provenance::File(_) => String::new(),
            Provenance::Seed { seed, ill_typed } => {
                let flag = if ill_typed { " --ill-typed" } else { "" };
                format!("aps-repl gen --dialect {} --seed {seed}{flag}", self.dialect)
            }
        };
        let others = listed(others, ", ");
        let lines = [
            ("hint:", hint(case).to_owned()),
            ("typing:", typing),
            ("evaluation:", evaluation),
            ("original:", original),
            ("alike:", others),
        ];
        for (label, text) in lines.iter().filter(|(_, text)| !text.is_empty()) {
            writeln!(f, "  {label:<12}{text}")?;
        }
        writeln!(f)
    }

    /// An answer on one line, without its integers before the rank `from`.
    fn answer(&self, answer: &Answer, from: usize) -> String {
        let integers = match (listed(answer.integers.get(from..).unwrap_or_default(), " "), from) {
            (integers, 0) => integers,
            (integers, _) => format!("({from} alike) {integers}"),
        };
        match (answer.status, self.question, integers.is_empty()) {
            (Status::Mishap(mishap), ..) => mishap.to_string(),
            (Status::Success, Question::Check, _) => "accepts".to_owned(),
            (Status::Failure, Question::Check, _) => "refuses".to_owned(),
            (Status::Success, _, true) => "prints no integer".to_owned(),
            (Status::Success, _, false) => integers,
            (Status::Failure, _, true) => "fails".to_owned(),
            (Status::Failure, _, false) => format!("{integers}, then fails"),
        }
    }

    /// Its name in JSON, and its description.
    fn symptom(&self, symptom: Symptom) -> (&'static str, &'static str) {
        match (symptom, self.question) {
            (Symptom::Output, _) => ("output", "it prints other integers"),
            (Symptom::Fails, Question::Run) => ("fails", "it fails on a program that runs"),
            (Symptom::Fails, Question::Check) => ("fails", "it refuses a well-typed program"),
            (Symptom::Succeeds, Question::Run) => ("succeeds", "it runs a program that must fail"),
            (Symptom::Succeeds, Question::Check) => ("succeeds", "it accepts a wrong program"),
            (Symptom::Mishap(Mishap::Hang), _) => ("hang", "it hangs"),
            (Symptom::Mishap(Mishap::Flood), _) => ("flood", "it floods its output"),
            (Symptom::Mishap(Mishap::Crash(_)), _) => ("crash", "it crashes"),
        }
    }

    /// The typing rules, then the evaluation rules.
    fn rules(&self, group: &Group) -> [Vec<String>; 2] {
        let Some(rules) = group.example.program.as_ref().map(Rules::of) else {
            return Default::default();
        };
        let evaluation = rules.evaluation().filter(|_| self.question == Question::Run);
        [rules.typing().map(str::to_owned).collect(), evaluation.map(str::to_owned).collect()]
    }

    pub fn as_json(&self) -> Value {
        let group = |group: &Group| {
            let (case, [typing, evaluation]) = (&group.example, self.rules(group));
            json!({
                "symptom": self.symptom(case.symptom).0,
                "origin": origin_as_json(&case.origin),
                "shrunk": group.is_shrunk,
                "program": case.program.as_ref().map(|program| program.source_text().text()),
                "ours": answer_as_json(&case.ours),
                "theirs": answer_as_json(&case.theirs),
                "rules": { "typing": typing, "evaluation": evaluation },
                "alike": group.others.iter().map(origin_as_json).collect::<Vec<_>>(),
            })
        };
        json!({
            "dialect": self.dialect.as_str(),
            "passed": self.passed,
            "failed": self.failed,
            "skipped": self.skipped,
            "groups": self.groups.iter().map(group).collect::<Vec<_>>(),
        })
    }
}

fn origin_as_json(origin: &Provenance) -> Value {
    match origin {
        Provenance::File(path) => json!({ "file": path.to_string_lossy() }),
        Provenance::Seed { seed, ill_typed } => json!({ "seed": seed, "ill_typed": ill_typed }),
    }
}

fn answer_as_json(Answer { status, integers, message }: &Answer) -> Value {
    let integer =
        |&it: &i128| i64::try_from(it).map_or_else(|_| json!(it.to_string()), Value::from);
    json!({
        "ok": *status == Status::Success,
        "integers": integers.iter().map(integer).collect::<Vec<_>>(),
        "message": message,
    })
}

impl Display for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => f.write_str(&plain(path.display())),
            Self::Seed { seed, .. } => write!(f, "seed {seed}"),
        }
    }
}

/// The first lines of someone else's text, indented and safe for a terminal.
pub fn quoted(text: &str, most: usize) -> String {
    let shown = text.lines().take(most).map(|line| {
        let mut rest = line.chars();
        let start: String = rest.by_ref().take(COLUMNS).collect();
        plain(start.replace('\t', "    ")) + if rest.next().is_some() { "…" } else { "" }
    });
    let hidden = text.lines().count().saturating_sub(most);
    let lines = shown.chain((hidden > 0).then(|| format!("… and {hidden} more")));
    lines.map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect()
}

/// The end of a total, with the counts that are not zero.
pub fn also(counts: &[(usize, &str)]) -> String {
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    counts.map(|(count, what)| format!(", {count} {what}")).collect()
}

fn listed(items: &[impl Display], separator: &str) -> String {
    let shown: Vec<_> = items.iter().take(LISTED).map(ToString::to_string).collect();
    match items.len() - shown.len() {
        0 => shown.join(separator),
        hidden => format!("{} and {hidden} more", shown.join(separator)),
    }
}

/// What to try when a disagreement looks like a habit of the tool, not a bug.
fn hint(Disagreement { program, symptom, ours, theirs, .. }: &Disagreement) -> &'static str {
    let is_trivial = program.as_ref().is_some_and(|it| it.source_text().text() == "[ ECHO 0 ]\n");
    match symptom {
        Symptom::Output if ours.integers.iter().rev().eq(&theirs.integers) => {
            "if it prints its output in reverse, add `--reversed`"
        }
        Symptom::Output if is_trivial => "if its text holds other integers, add `--numbers REGEX`",
        Symptom::Fails if is_trivial => "if it takes a file, the command needs `{}` for its path",
        _ => "",
    }
}

fn both_ends(message: &str) -> String {
    let mut lines: Vec<_> = message.lines().collect();
    if lines.len() > 2 * MESSAGE_LINES + 1 {
        lines.splice(MESSAGE_LINES..lines.len() - MESSAGE_LINES, ["…"]);
    }
    lines.join("\n")
}
