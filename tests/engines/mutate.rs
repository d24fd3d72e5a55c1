//! Makes a generated program fail at run time.

use aps::Dialect;
use aps::ast::{CommandKind, ExprKind, Node};
use aps::testing::Generator;

/// The edges of the integers, of a 32-bit operand, and the word with which the VM marks unset cells.
const NUMBERS: [i64; 12] =
    [0, -1, 1, 2, 7, 1000, i64::MAX, i64::MIN, 1 << 31, (1 << 31) - 1, -(1 << 31), -0x6b1d_3a5f];

/// A generated program with some edits. Only functions and loops become machine code, so two times
/// in three all of it is put in one.
pub fn generated(seed: u64, edits: &[(u16, u8)]) -> String {
    let text = mutated(&Generator::new(Dialect::Aps3).well_typed(seed), edits);
    match seed % 3 {
        0 => text,
        1 => format!("PROC all [] {text}; CALL all"),
        _ => format!(
            "VAR turn int; SET turn 0; WHILE (lt turn 2) [ SET turn (add turn 1); IF true {text} [] ]"
        ),
    }
}

/// Applies each edit, which picks a node and what to do with it. Most of them keep the types.
fn mutated(text: &str, edits: &[(u16, u8)]) -> String {
    let mut text = text.to_owned();
    for &(node, choice) in edits {
        let Ok(program) = aps::parse(&text) else { break };
        let mut options: Vec<_> = program
            .walk()
            .filter_map(|node| Some((node.span(), replacement(node, choice.into())?)))
            .collect();
        if !options.is_empty() {
            let (span, new) = options.swap_remove(usize::from(node) % options.len());
            text.replace_range(span.range(), &new);
        }
    }
    text
}

fn replacement(node: Node<'_>, choice: usize) -> Option<String> {
    let among = |words: &[&str], word: &str| {
        words.contains(&word).then(|| words[choice % words.len()].to_owned())
    };
    match node {
        Node::Command(command) if matches!(command.kind, CommandKind::Set(..)) => {
            Some("ECHO 0".to_owned())
        }
        Node::Expr(expression) => match &expression.kind {
            ExprKind::Number(_) => Some(NUMBERS[choice % NUMBERS.len()].to_string()),
            ExprKind::Name(name) => [
                &["add", "sub", "mul", "div"][..],
                &["eq", "lt"],
                &["and", "or"],
                &["true", "false"],
            ]
            .into_iter()
            .find_map(|words| among(words, name.as_str())),
            _ => None,
        },
        _ => None,
    }
}
