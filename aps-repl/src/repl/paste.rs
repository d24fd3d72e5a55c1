//! Several lines that come at once. A pasted file is one input; other lines are cut as a pipe's are.

use aps::TokenKind;

use super::forms::Form;
use super::kernel::Kernel;

/// The inputs that `text` ends. What it leaves unfinished stays in `form`.
pub fn inputs<K: Kernel>(kernel: &K, form: &mut Form, text: &str) -> Vec<String> {
    let whole = if text.contains('\n') { Some(format!("{}{text}", form.text())) } else { None };
    let pieces: Vec<_> = text.split('\n').filter_map(|line| form.push(kernel, line)).collect();
    let Some(whole) = whole else { return pieces };
    // `CALL p 1`, then `x`, also reads as `CALL p 1 x`. Only the types tell which is meant.
    let is_one_input = kernel.check_syntax(whole.as_str().into()).is_ok()
        && (!has_a_loose_piece::<K>(&pieces) || kernel.makes_sense(whole.as_str().into()));
    if is_one_input {
        form.take();
        return vec![whole];
    }
    pieces
}

/// Whether a piece looks like an input of its own: it starts at the margin, is no command, and no
/// `;` ties it to the one before.
fn has_a_loose_piece<K: Kernel>(pieces: &[String]) -> bool {
    let mut is_tied = true;
    for piece in pieces {
        let tokens = K::LANGUAGE.tokens(piece).filter(|token| token.kind() != TokenKind::Comment);
        let words: Vec<_> = tokens.map(|token| &piece[token.span().range()]).collect();
        let Some(&first) = words.first() else { continue };
        let is_command =
            first.starts_with(char::is_uppercase) && K::LANGUAGE.keywords().contains(&first);
        if !(is_tied || is_command || first == ";" || piece.starts_with(char::is_whitespace)) {
            return true;
        }
        is_tied = words.last() == Some(&";");
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::repl::kernels::Pcf;

    fn count(kernel: &impl Kernel, text: &str) -> usize {
        inputs(kernel, &mut Form::default(), text).len()
    }

    #[test]
    fn a_file_is_one_input_and_a_transcript_is_several() {
        let mut aps = aps::Interpreter::new();
        aps.eval("CONST n 0; PROC inc [d:int] []").unwrap();
        for (text, expected) in [
            ("CALL inc 5\nn", 2),
            ("CALL inc 5\n(add n 1)\n7", 3),
            ("CONST a 5\nCONST b\n  a\nb", 3),
            ("CALL inc\n5", 1),
            ("// why\nVAR x int;\nSET x 1;\n\nECHO x\n", 1),
            ("VAR x int;\nSET x true;\nCALL inc\n  x", 1),
            ("[\n  CALL inc 5\n  n\n]", 1),
        ] {
            assert_eq!(count(&aps, text), expected, "{text}");
        }
        let pcf = Pcf(aps::Limits::new());
        assert_eq!(count(&pcf, "1 + 2\n3 * 4"), 2);
        assert_eq!(count(&pcf, "(fun x -> x + 1)\n41"), 1);
    }
}
