//! How the bytes of a file are read, in all three languages.

use aps::{Code, Dialect, Language, Limits, Source, TokenKind};

use crate::support::aps_repl;

const MARK: &[u8] = b"\xef\xbb\xbf";

fn read(bytes: &[u8]) -> Result<String, Code> {
    let source = Source::from_bytes("file", bytes).map_err(|error| error.code())?;
    Ok(source.text().to_owned())
}

/// What a program prints, if it succeeds.
fn run(language: &str, bytes: &[u8]) -> String {
    let run = aps_repl(&["run", "--lang", language, "-"], bytes);
    assert_eq!((run.exit, &*run.stderr), (0, ""), "{}", bytes.escape_ascii());
    run.stdout
}

#[test]
fn a_stray_byte_in_a_comment_changes_nothing_else() {
    let codes = ["été", "fête", "voilà", "e\u{301}", "λ", "cœur", "变量", "a\u{a0}b", "a → b"];
    let comments: [(&[u8], &str); 6] = [
        (b"// d\xe9j\xe0", "// d\u{fffd}j\u{fffd}"),
        (b"(* \xff (* \x80 *) \xc3*)", "(* \u{fffd} (* \u{fffd} *) \u{fffd}*)"),
        (b"// \xc3\xa9\xe9", "// é\u{fffd}"),
        (b"// cut \xe2\x82", "// cut \u{fffd}"),
        (b"// \x1b \xe9", "// \x1b \u{fffd}"),
        (b"(* open \xe9", "(* open \u{fffd}"),
    ];
    for mark in [b"", MARK] {
        for code in codes {
            for (bytes, text) in comments {
                let file = [mark, code.as_bytes(), b" ", bytes].concat();
                assert_eq!(read(&file), Ok(format!("{code} {text}")));
            }
        }
    }
    assert_eq!(read(b"1 // caf\xc3\xa9 \xe9").unwrap(), "1 // café \u{fffd}");
}

#[test]
fn each_language_runs_despite_a_stray_byte() {
    for (language, program, output) in [
        ("aps", "CONST été 7; ECHO e\u{301}té", "7\n"),
        ("logo", "PROC côté = [ MOVE 7 ]; CALL côté", "90 0 0\n90 7 0\n"),
        ("pcf", "let été = 7 in été", "7\n"),
    ] {
        assert_eq!(run(language, &[b"(* \xe9 *)", program.as_bytes()].concat()), output);
    }
}

#[test]
fn windows_1252_is_not_taken_for_utf8() {
    let files: [(&[u8], &str); 8] = [
        (b"CONST \xe9t\xe9 1", "CONST été 1"),
        (b"ECHO 1 // d\xe9j\xe0 \x80", "ECHO 1 // déjà €"),
        (b"ECHO\xa01", "ECHO\u{a0}1"),
        (b"\xe9 // \xc3\xa9", "é // Ã©"),
        // Each of these holds valid UTF-8 by chance.
        (b"1 // \xab\xa0caf\xe9\xa0\xbb", "1 // «\u{a0}café\u{a0}»"),
        (b"CONST CAF\xc9\xa01 // \xe9", "CONST CAFÉ\u{a0}1 // é"),
        (b"CONST \xc9\xa01 // \xc3\xa9 \xe9", "CONST É\u{a0}1 // Ã© é"),
        (b"CONST \xcd\x9a 1 // \xe9", "CONST Íš 1 // é"),
    ];
    for (bytes, text) in files {
        assert_eq!(read(bytes).unwrap(), text);
    }
}

#[test]
fn a_stray_byte_in_the_code_of_a_marked_file_is_shown() {
    let source = Source::from_bytes("file", &[MARK, b"ECHO 1;\nECHO \xe9"].concat()).unwrap();
    let error = aps::parse(source).unwrap_err();
    assert_eq!(error.to_string(), "file:2:6: unexpected character U+FFFD");
    assert!(error.help().unwrap().contains("not UTF-8"));
}

#[test]
fn a_doubled_mark_is_dropped() {
    assert_eq!(read(&[MARK, MARK, b"1"].concat()).unwrap(), "1");
    assert_eq!(read(b"\xff\xfe\xff\xfe1\0").unwrap(), "1");
}

#[test]
fn half_a_utf16_pair_may_stand_in_a_comment() {
    assert_eq!(read(b"\xff\xfe\xe9\0/\0/\0\x3d\xd8!\0").unwrap(), "é//\u{fffd}!");
    assert_eq!(read(b"\xfe\xff\0\xe9\0/\0/\xdc\0").unwrap(), "é//\u{fffd}");
}

#[test]
fn what_is_not_text_is_refused() {
    let files: [&[u8]; 6] = [
        b"// \0",
        b"// \xe9\0",
        b"\x89PNG\r\n\x1a\n",
        b"\xef\xbb\xbf\x01\xff",
        b"\xff\xfe\x3d\xd8!\0",
        b"\xff\xfe/\0/\0!",
    ];
    for bytes in files {
        assert_eq!(read(bytes), Err(Code::BinaryFile), "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_first_line_that_starts_with_a_shebang_is_a_comment() {
    for (language, program, output) in
        [("aps", "[ ECHO 7 ]", "7\n"), ("logo", "MOVE 7", "90 0 0\n90 7 0\n"), ("pcf", "7", "7\n")]
    {
        for (mark, line_end) in [(&b""[..], "\n"), (MARK, "\r\n"), (b"", "\r")] {
            let rest = format!("{line_end}{program} // é");
            let file = [mark, b"#!/caf\xe9/aps-repl (* [", rest.as_bytes()].concat();
            assert_eq!(run(language, &file), output);
        }
    }
}

#[test]
fn an_editor_gets_the_shebang_as_one_comment() {
    for language in [Language::Aps, Language::Logo, Language::Pcf] {
        for text in ["#!a b\r\n#!c", "\u{feff}#!a b\n#!c"] {
            let comments = language.tokens(text).filter(|token| token.kind() == TokenKind::Comment);
            let comments: Vec<_> = comments.map(|token| &text[token.span().range()]).collect();
            assert_eq!(comments, ["#!a b"]);
        }
    }
}

#[test]
fn a_shebang_anywhere_else_is_an_error() {
    let later_part = Source::from("#!a\nECHO 1").with_first_line(2);
    let texts = [" #!a\nECHO 1", "\n#!a\nECHO 1", "#!a\n#!b\nECHO 1", "ECHO 1 #!a", "# !a\nECHO 1"];
    for source in texts.map(Source::from).into_iter().chain([later_part]) {
        let code = aps::parse(&source).unwrap_err().code();
        assert_eq!(code, Code::UnexpectedCharacter, "{}", source.text());
    }
    assert_eq!(aps::parse("#!a").unwrap_err().code(), Code::EmptyProgram);
}

#[test]
fn no_level_takes_a_shebang() {
    let text = "#!a\n[ ECHO 1 ]";
    for &level in Dialect::LEVELS {
        let error = aps::parse_with(text, level, Limits::new()).unwrap_err();
        assert_eq!(error.to_string(), "<input>:1:1: comments are in no level of the sheet");
    }
    assert_eq!(aps::lowest_level(&aps::parse(text).unwrap()), None);
}
