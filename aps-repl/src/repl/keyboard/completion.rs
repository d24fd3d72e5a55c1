//! What Tab does. Not every terminal tells a paste from typing, so it completes only a word that
//! is unfinished, and anywhere else it is a tab.

use aps::TokenKind;
use rustyline::completion::{FilenameCompleter, Pair};

use crate::repl::command::{self, Argument};
use crate::repl::kernel::Kernel;

/// The words after which a name is being defined, in any of the languages.
const BINDERS: [&str; 9] =
    ["CONST", "VAR", "FUN", "PROC", "REC", "PROCREC", "FIXFUN", "FIX", "LET"];

/// What may replace the end of `line`, which follows the lines of `form`, and from where.
pub fn complete<K: Kernel>(
    kernel: &K,
    form: &str,
    line: &str,
) -> rustyline::Result<(usize, Vec<Pair>)> {
    let takes_file = |word| {
        command::find(K::usages(), word, "")
            .is_ok_and(|it| matches!(it.argument, Argument::File(_)))
    };
    let (word, mut candidates) = match command::split(line) {
        Some((word, "")) => (word, commands::<K>()),
        Some((word, _)) if takes_file(word) => {
            return FilenameCompleter::new().complete_path(line, line.len());
        }
        _ => {
            let is_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
            let (before, word) = line.split_at(line.trim_end_matches(is_name).len());
            (word, words(kernel, &format!("{form}{before}"), word))
        }
    };
    candidates.retain(|candidate| candidate.starts_with(word));
    candidates.sort();
    candidates.dedup();
    if candidates.is_empty() {
        candidates.push(format!("{word}\t"));
    }
    let pairs = candidates.into_iter().map(|it| Pair { display: it.clone(), replacement: it });
    Ok((line.len() - word.len(), pairs.collect()))
}

fn commands<K: Kernel>() -> Vec<String> {
    let names = K::usages().into_iter().map(|usage| match usage.argument {
        Argument::None(_) => usage.name.to_owned(),
        _ => format!("{} ", usage.name),
    });
    names.collect()
}

/// The words that can follow `before`, unless `word` needs no completing.
fn words<K: Kernel>(kernel: &K, before: &str, word: &str) -> Vec<String> {
    let text = format!("{before}{word}");
    let tokens: Vec<_> = K::LANGUAGE.tokens(&text).collect();
    let Some((last, earlier)) = tokens.split_last() else { return Vec::new() };
    if word.is_empty() || last.kind() != TokenKind::Name {
        return Vec::new();
    }
    let keywords = K::LANGUAGE.keywords();
    let previous = earlier.last().map_or("", |token| &text[token.span().range()]);
    let is_keyword = |word| keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(word));
    if is_keyword(word) || BINDERS.contains(&previous.to_uppercase().as_str()) {
        return Vec::new();
    }
    let mut words: Vec<_> = keywords.iter().map(|&keyword| keyword.to_owned()).collect();
    if matches!(previous, "[" | "," | ";") {
        // A command starts here, or else a parameter is being named.
        words.retain(|keyword| keyword.starts_with(char::is_uppercase));
        return words;
    }
    let names = earlier.iter().filter(|token| token.kind() == TokenKind::Name);
    words.extend(names.map(|token| text[token.span().range()].to_owned()));
    words.extend(kernel.names());
    if words.iter().any(|known| known == word) { Vec::new() } else { words }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_tab(form: &str, line: &str) -> String {
        let mut kernel = aps::Interpreter::new();
        kernel.eval("CONST width 1; CONST xs 2").unwrap();
        let (start, pairs) = complete(&kernel, form, line).unwrap();
        let lines = pairs.iter().map(|pair| format!("{}{}", &line[..start], pair.replacement));
        lines.collect::<Vec<_>>().join("|")
    }

    #[test]
    fn an_unfinished_word_is_completed() {
        assert_eq!(after_tab("", "(add wi"), "(add width");
        assert_eq!(after_tab("", "[ EC"), "[ ECHO");
        assert_eq!(after_tab("", "(mul (a"), "(mul (add|(mul (adr|(mul (alloc|(mul (and");
        assert_eq!(after_tab("FUN f int [count:int]\n", "cou"), "count");
        assert_eq!(after_tab("", ":ty"), ":type ");
    }

    #[test]
    fn anywhere_else_it_is_a_tab() {
        for (form, line) in [
            ("", ""),
            ("", "CONST w"),
            ("", "var w"),
            ("", "ECHO"),
            ("", "ECHO 1"),
            ("", "ECHO 1;"),
            ("", "ECHO width"),
            ("", "ECHO unknown"),
            ("", "ECHO 1 // wi"),
            ("", "FUN f int [s"),
            ("(* a comment\n", "wi"),
            ("FUN f int [x:int]\n", "(add x"),
        ] {
            assert_eq!(after_tab(form, line), format!("{line}\t"));
        }
    }
}
