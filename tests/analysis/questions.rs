use aps::analysis::{Analysis, Options, Role, Symbol};
use aps::{Dialect, Edition, Language};

use super::at_cursor;

#[test]
fn hover_gives_the_type_and_the_rule() {
    for (case, expected) in [
        ("ECHO (if (|lt 1 2) 3 4)", "lt : (int * int -> bool) by ID"),
        ("ECHO (if |(lt 1 2) 3 4)", "(lt 1 2) : bool by APP"),
        ("VAR |x int; ECHO true", "x : (ref int) by VAR"),
        ("VAR x int; PROC p [var y:int] []; ECHO x|", "x : int by IDR"),
        ("VAR x int; SET |x 1", "x : (ref int) by SET"),
        ("CONST v (vec bool) (al|loc 2)", "(alloc 2) : (vec bool) by ALLOC"),
        ("FU|N REC f int [n:int] (f n)", "f : (int -> int) by FUNREC"),
        (
            "FUN f int [] [ I|F true [RETURN 1] []; RETURN 2 ]",
            "IF true [RETURN 1] [] : int + void by IF2",
        ),
        ("PROC p [] []; CALL |p", "p : (void -> void) by CALL"),
        ("CONST b true; ECHO = ; ECHO (add |b", "b : bool by ID"),
        ("ECHO |nothing", "nothing by ID"),
    ] {
        let (analysis, offset) = at_cursor(case);
        let hover = analysis.hover(offset).unwrap();
        assert_eq!(format!("{hover} by {}", hover.rule()), expected, "{case}");
    }
    for case in ["ECHO | 1", "[ (* a |comment *) ECHO 1 ]", "ECHO 1 = |junk"] {
        let (analysis, offset) = at_cursor(case);
        assert!(analysis.hover(offset).is_none(), "{case}");
    }
}

#[test]
fn hover_draws_the_rule_of_the_edition() {
    let options = Options::new().with_dialect(Dialect::Aps0).with_edition(Edition::Of2022);
    let analysis = Analysis::new("[ ECHO (if (and true true) 1 0) ]", options);
    let hover = analysis.hover(11).unwrap();
    assert_eq!(analysis.type_at(11), Some(aps::Type::BOOL));
    assert!(hover.figure().contains("─ (AND)"), "{}", hover.figure());
}

#[test]
fn references_follow_scope() {
    for (case, expected) in [
        ("CONST x 1; FUN f int [x:int] x; ECHO |x", "CONST X 1; FUN f int [x:int] x; ECHO X"),
        ("FUN REC |f int [] (f); ECHO (f)", "FUN REC F int [] (F); ECHO (F)"),
        ("CONST x 1; CONST x| x; ECHO x", "CONST x 1; CONST X x; ECHO X"),
        ("VAR |v int; SET v (add v); CALL q (adr v)", "VAR V int; SET V (add V); CALL q (adr V)"),
        ("CONST |x 1; ECO; ECHO (add x", "CONST X 1; ECO; ECHO (add X"),
        ("ECHO (|add 1 2)", "ECHO (add 1 2)"),
    ] {
        let (analysis, offset) = at_cursor(case);
        let mut marked = case.replace('|', "");
        for span in analysis.references(offset) {
            marked[span.range()].make_ascii_uppercase();
        }
        assert_eq!(marked, expected);
    }
}

#[test]
fn a_rename_changes_no_meaning() {
    for (case, name, expected) in [
        ("CONST |a 1; FUN f int [b:int] b; ECHO a", "b", "CONST b 1; FUN f int [b:int] b; ECHO b"),
        ("CONST |é 1; ECO; ECHO e\u{301}", "e", "CONST e 1; ECO; ECHO e"),
        ("CONST |a 1; FUN f int [b:int] a", "b", "on line 1, `a` would be captured by another `b`"),
        ("CONST b 1;\nFUN f int [|a:int] b", "b", "the new name would capture the `b` of line 2"),
        ("CONST |a 1; ECHO (add a 1)", "add", "the new name would capture the `add` of line 1"),
        ("CONST |a 1; ECHO typo", "typo", "the new name would capture the `typo` of line 1"),
        (
            "FUN |g int [x:int] x; ECHO (g 1)",
            "adr",
            "the grammar would not take `adr` for a name here",
        ),
        ("CONST |a 1", "int", "`int` cannot be a name: it is a reserved word"),
        ("CONST |a 1; ECO a", "b", "a syntax error may hide a use of `a`: mend it first"),
        ("ECHO (|add 1 2)", "b", "only a name that the program defines can be renamed"),
    ] {
        let (analysis, offset) = at_cursor(case);
        let answer =
            analysis.rename(offset, name).map_or_else(|it| it.to_string(), |it| it.apply());
        assert_eq!(answer, expected, "{case}");
    }
}

#[test]
fn a_broken_text_still_has_its_names_in_scope_and_its_types() {
    let (analysis, offset) = at_cursor("VAR v bool; ECO; FUN f int [n:int] (add |n true");
    let names = analysis.names_in_scope(offset);
    let typed = names.iter().map(|it| format!("{} : {}", it.word(), it.ty().unwrap()));
    assert_eq!(typed.take(2).collect::<Vec<_>>(), ["n : int", "v : (ref bool)"]);
    assert!(names.iter().any(|it| it.word() == "add" && it.role() == Role::Primitive));
    assert_eq!(analysis.type_at(offset).unwrap().to_string(), "int");
}

#[test]
fn completion_offers_what_can_stand_there() {
    for (case, expected) in [
        ("CONST a 1; FUN f int [x:int] (add x |", "x a"),
        ("CONST a 1; FUN f int [x:int] |\nECHO 1", "x a"),
        ("[ CONST a 1; ECHO ([z:int] (add z|) 1); CONST late 1 ]", "z a"),
        ("IF true [ CONST inner 1 ] []; CONST a 1; CONST a 2; ECHO |", "a"),
        ("PROC REC p [n:int] [ WHILE true [ VAR i int; ECHO (|", "i p n if adr"),
        ("VAR v int; CONST c 1; SET |", "v"),
        ("VAR i int; CONST v (vec int) (alloc 1); SET (nth |", "v"),
        ("PROC p [] []; CONST c 1; ECO; CALL |", "p"),
        ("VAR v (|", "int bool vec"),
        ("FUN |", "REC"),
        ("CONST a 1; VAR |", ""),
        ("CONST a 1; ECHO 1 // |", ""),
        ("CONST a 1; ECHO (add 1|", ""),
        ("[ CONST a 1; EC| ]", "CONST FUN VAR PROC ECHO SET IF WHILE CALL RETURN"),
    ] {
        let (analysis, offset) = at_cursor(case);
        let offered = analysis.completions(offset);
        let words = offered.iter().filter(|it| it.role() != Role::Primitive).map(|it| it.word());
        assert_eq!(words.collect::<Vec<_>>().join(" "), expected, "{case}");
    }
}

#[test]
fn completion_keeps_to_the_level() {
    let offered = |text: &str| {
        let analysis = Analysis::new(text, Options::new().with_dialect(Dialect::Aps0));
        analysis.completions(text.len()).iter().map(|it| it.word()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(offered("[ CONST x int 1; "), "CONST FUN ECHO");
    assert_eq!(offered("[ ECHO ("), "add and div eq false lt mul not or sub true if");
}

#[test]
fn a_signature_marks_the_argument_being_written() {
    for (case, expected) in [
        ("ECHO (add |", "add : («int» * int -> int)"),
        ("ECHO (add 1|)", "add : («int» * int -> int)"),
        ("ECHO (lt (add 1 2) |", "lt : (int * «int» -> bool)"),
        ("ECHO (lt (add 1 2)|", "lt : («int» * int -> bool)"),
        ("ECHO (lt 1 (ad|", "lt : (int * «int» -> bool)"),
        (
            "PROC p [n:int, var r:bool] []; CALL p 1 | ; ECHO 1",
            "p : (n:int * «var r:bool» -> void)",
        ),
        ("ECHO ([x:bool] 1 |", "[x:bool] 1 : («bool» -> int)"),
        ("ECHO (add 1 2) |", ""),
        ("PROC p [] []; CALL p; |", ""),
    ] {
        let (analysis, offset) = at_cursor(case);
        let marked = analysis.signature(offset).map(|signature| {
            let mut label = signature.to_string();
            let active = &signature.parameters()[signature.argument()];
            label.insert(active.end, '»');
            label.insert(active.start, '«');
            label
        });
        assert_eq!(marked.unwrap_or_default(), expected, "{case}");
    }
}

#[test]
fn symbols_nest_as_definitions_do() {
    fn outline(symbols: &[Symbol]) -> String {
        let lines = symbols.iter().map(|it| {
            let (role, detail) = (it.role().as_str(), it.detail().unwrap_or("?"));
            format!("{role} {} {detail} {{{}}}", it.name(), outline(it.children()))
        });
        lines.collect::<Vec<_>>().join(", ")
    }
    let text = "PROC p [] [ WHILE true [ VAR i int ] ]; FUN f [x:int] x; CONST 3; CONST k true";
    assert_eq!(
        outline(&Analysis::new(text, Options::new()).symbols()),
        "procedure p (void -> void) {variable i (ref int) {}}, function f ? {}, constant k bool {}"
    );
}

#[test]
fn colours_tell_what_each_word_is() {
    let colours = |language, text: &str| {
        let colours = Analysis::new(text, Options::new().with_language(language)).colours();
        let words =
            colours.iter().map(|(span, role)| format!("{}={}", &text[span.range()], role.as_str()));
        words.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        colours(Language::Aps, "proc p [var vec:(vec int)] [ ECHO (len vec) ]; junk; CALL p typo"),
        "proc=keyword p=procedure var=keyword vec=parameter vec=type int=type ECHO=keyword \
         len=primitive vec=parameter CALL=keyword p=procedure"
    );
    assert_eq!(
        colours(Language::Logo, "call p a + 1.5 // go"),
        "call=keyword p=procedure a=parameter +=operator 1.5=number // go=comment"
    );
    assert_eq!(
        colours(Language::Pcf, "fun x -> (* "),
        "fun=keyword x=constant ->=operator (* =comment"
    );
}
