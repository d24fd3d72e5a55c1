//! Every example of the README and of `docs/` is run. Those in Rust are the library's doctests.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{BINARY, aps_repl, files, root};

/// A fenced block, with its info string and the heading above it.
struct Block {
    heading: String,
    info: String,
    text: String,
}

fn pages() -> impl Iterator<Item = PathBuf> {
    files("docs", &["md"]).into_iter().chain([root().join("README.md")])
}

fn blocks(page: &Path) -> Vec<Block> {
    let (page, mut heading, mut blocks) = (fs::read_to_string(page).unwrap(), "", Vec::new());
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if let Some(info) = line.strip_prefix("```") {
            let text = lines
                .by_ref()
                .take_while(|&line| line != "```")
                .map(|line| format!("{line}\n"))
                .collect();
            blocks.push(Block { heading: heading.to_owned(), info: info.to_owned(), text });
        } else if line.starts_with('#') {
            heading = line.trim_matches(['#', ' ', '`']);
        }
    }
    blocks
}

/// Whether the lines match, where `...` stands for any lines.
fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        [line, rest @ ..] => {
            found.first().is_some_and(|it| it.trim_end() == *line) && matches(rest, &found[1..])
        }
    }
}

fn assert_matches(command: &str, expected: &str, found: &str) {
    let same = matches(&expected.lines().collect::<Vec<_>>(), &found.lines().collect::<Vec<_>>());
    assert!(same, "{command}\nshould print\n{expected}\nbut prints\n{found}");
}

fn shell(script: &str, folder: &Path) -> String {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("exec 2>&1; {script}")).current_dir(folder).env("PATH", path);
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

/// A command that opens a session is followed by its prompts. Any other is followed by its output.
fn console(block: &str, folder: &Path) {
    for example in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, rest) = example.split_once('\n').unwrap_or((example, ""));
        let typed = |line: &'_ str| {
            ["aps> ", "logo> ", "pcf> ", "debug> "].into_iter().find(|&it| line.starts_with(it))
        };
        let inputs: String = rest
            .lines()
            .filter_map(|line| Some(format!("{}\n", &line[typed(line)?.len()..])))
            .collect();
        let expected: Vec<_> = rest.lines().filter(|line| typed(line).is_none()).collect();
        fs::write(folder.join(".typed"), inputs).unwrap();
        assert_matches(
            command,
            &expected.join("\n"),
            &shell(&format!("exec <.typed; {command}"), folder),
        );
    }
}

#[test]
fn examples_do_what_they_show() {
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        Command::new("cp")
            .arg("-R")
            .arg(root().join("examples"))
            .arg(folder.path())
            .status()
            .unwrap();
        for Block { heading, info, text } in blocks(&page) {
            match &info.split(' ').collect::<Vec<_>>()[..] {
                ["console"] => console(&text, folder.path()),
                [lang @ ("aps" | "logo" | "pcf"), "fails", flags @ ..] => {
                    let run = aps_repl(&[&["-", "--lang", lang], flags].concat(), &text);
                    assert!(
                        run.stderr.starts_with(&heading),
                        "{text} should give {heading}:\n{}",
                        run.stderr
                    );
                }
                [lang @ ("aps" | "logo" | "pcf"), flags @ ..] => {
                    let run = aps_repl(&[&["-", "--lang", lang], flags].concat(), &text);
                    assert_eq!(run.exit, 0, "{text}{}", run.stderr);
                    let promised: String = text
                        .lines()
                        .filter_map(|line| Some(format!("{}\n", line.split_once("// prints ")?.1)))
                        .collect();
                    assert!(
                        promised.is_empty() || promised == run.stdout,
                        "{text}prints\n{}",
                        run.stdout
                    );
                }
                ["rust"] => {
                    let name = page.file_name().unwrap().to_str().unwrap();
                    assert!(
                        include_str!("manual/lib.rs").contains(name),
                        "{name} is not a doctest"
                    );
                }
                // Commands that build the project, settings, a grammar, and a link.
                ["sh" | "toml" | "lua" | "elisp" | "ebnf" | "text"] => {}
                _ => panic!("{} has a block that nothing runs: {info}", page.display()),
            }
        }
    }
}

#[test]
fn every_code_can_be_looked_up_and_has_an_example() {
    let examples = blocks(&root().join("docs/diagnostics.md"));
    for code in aps::Code::ALL.iter().map(|code| code.as_str()) {
        let example =
            examples.iter().find(|block| block.heading == code).unwrap_or_else(|| panic!("{code}"));
        assert!(
            aps_repl(&["explain", code], "").stdout.contains(example.text.lines().next().unwrap()),
            "{code}"
        );
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|it| it.contains('.') && !it.contains([' ', ':'])) {
            assert!(page.with_file_name(target).exists(), "{} links to {target}", page.display());
        }
    }
}
