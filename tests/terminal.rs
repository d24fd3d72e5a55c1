//! A session on a real pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::{BINARY, folder, root, with_default_signals};

struct Terminal(PtySession);

impl Terminal {
    fn start(history: &Path) -> Self {
        let mut command = with_default_signals(BINARY);
        command.env("TERM", "xterm").env("NO_COLOR", "1").env("APS_HISTORY", history);
        Self::of(command)
    }

    /// Starts a shell's command, in which `$0` is the binary.
    fn in_shell(term: &str, script: &str, folder: &Path) -> Self {
        let mut command = with_default_signals("sh");
        command.args(["-c", script, BINARY]).current_dir(folder).env_remove("NO_COLOR");
        command.env("TERM", term).env("APS_HISTORY", "/dev/null");
        Self::of(command)
    }

    fn of(command: Command) -> Self {
        let mut terminal = Self(spawn_command(command, Some(60_000)).unwrap());
        terminal.0.exp_string("aps> ").unwrap();
        terminal
    }

    fn press(&mut self, keys: &str, answer: &str) {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self.0.exp_string(answer).unwrap();
    }

    /// Also waits for the next prompt: keys that come before it may be lost to a Ctrl-C.
    fn enter(&mut self, keys: &str, answer: &str) {
        self.press(keys, answer);
        self.0.exp_string("aps> ").unwrap();
    }

    fn leave(mut self) {
        self.0.send_control('d').unwrap();
        self.0.exp_eof().unwrap();
    }
}

#[test]
fn several_lines_completion_ctrl_c_paste_and_history() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("new/history");
    let mut terminal = Terminal::start(&history);
    terminal.enter("FUN twofold int [n:int]\r(mul n\r2)\r", "twofold : (int -> int)");
    terminal.enter("(twof\t 21)\r", "42 : int");
    terminal.enter(":ty\ttwofold\r", "(int -> int)");

    terminal.press("(add 1", "1");
    terminal.enter("\x03", "\n");
    terminal.press("EC\t (mul 111 111); WHILE true []\r", "12321");
    terminal.enter("\x03", "interrupted");
    terminal.enter("\x1b[200~CONST a 5\nCONST b\n  (twofold a)\nb\x1b[201~\r", "10 : int");
    terminal.enter("(sub 1000 1)\r", "999 : int");
    terminal.leave();

    let mut terminal = Terminal::start(&history);
    terminal.enter("\x1b[A\r", "999 : int");
    terminal.leave();
}

#[test]
fn an_unwritable_history_is_only_a_warning() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut terminal = Terminal::start(&file.path().join("history"));
    terminal.enter("1\r", "warning: the history is not kept");
    terminal.enter("(add 1 2)\r", "3 : int");
    terminal.leave();
}

#[test]
fn the_history_of_an_earlier_release_still_opens() {
    let copy = tempfile::NamedTempFile::new().unwrap();
    std::fs::copy(root().join("tests/stored/aps.history"), &copy).unwrap();
    let mut terminal = Terminal::start(copy.path());
    terminal.enter("\x1b[A\r", "42 : int");
    terminal.leave();
}

#[test]
fn a_file_that_is_no_history_is_left_alone() {
    let folder = folder(&[("notes.txt", "my notes\n\nmy notes\n")]);
    let notes = folder.path().join("notes.txt");
    let mut terminal = Terminal::start(&notes);
    terminal.enter("(add 1 2)\r", "3 : int");
    terminal.leave();
    assert_eq!(std::fs::read_to_string(notes).unwrap(), "my notes\n\nmy notes\n");
}

#[test]
fn a_paste_does_what_a_pipe_does_but_a_file_is_one_input() {
    let mut terminal = Terminal::start(Path::new("/dev/null"));
    terminal.enter("VAR n int; SET n 0; PROC inc [d:int] [SET n (add n d)]\r", "inc : ");
    terminal.enter("\x1b[200~CALL inc 5\nn\x1b[201~\r", "5 : int");
    terminal.enter("\x1b[200~CALL inc 1;\nCALL inc\n  2;\nECHO (div 1 0)\x1b[201~\r", "zero");
    terminal.enter("n\r", "5 : int");
    terminal.leave();
}

#[test]
fn a_paste_that_comes_as_keys_keeps_its_tabs_and_is_not_redrawn_whole() {
    let folder = folder(&[]);
    let mut terminal = Terminal::in_shell("xterm", r#"exec "$0""#, folder.path());
    terminal.enter("CONST w\tint 1\r", "w : int");
    terminal.press("[ VAR n int; SET n 0;\r", "...> ");
    let mut written = 0;
    for _ in 0..100 {
        terminal.0.send("\tSET n\t(add n w);\r").and_then(|_| terminal.0.flush()).unwrap();
        written += terminal.0.exp_string("\x1b[?2004l").unwrap().len();
    }
    terminal.enter("\tECHO (mul n 111) ]\r", "11100");
    terminal.leave();
    assert!(written < 500_000, "{written}");
}

#[test]
fn ctrl_c_drops_an_unfinished_form_in_any_terminal() {
    for term in ["xterm", "dumb", "emacs"] {
        let folder = folder(&[]);
        let mut terminal = Terminal::in_shell(term, r#"exec "$0""#, folder.path());
        terminal.press("(add 1\r", "...> ");
        terminal.press("\x03", "aps> ");
        terminal.enter("(mul 6\r7)\r", "42 : int");
        terminal.press("(add 1\r", "...> ");
        terminal.enter("\x04", "never closed");
        terminal.leave();
    }
}

#[test]
fn a_redirected_output_holds_only_results() {
    for term in ["xterm", "dumb"] {
        let folder = folder(&[("a.aps", "CONST x int 6")]);
        let mut terminal = Terminal::in_shell(term, r#"exec "$0" -i a.aps > log"#, folder.path());
        terminal.press("(mul x 7)\rnope\r", "is not defined");
        terminal.0.exp_string("aps> ").unwrap();
        terminal.leave();
        let log = std::fs::read_to_string(folder.path().join("log")).unwrap();
        assert_eq!(log, "x : int\n42 : int\n");
    }
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    let folder = folder(&[]);
    let script = r#"sh -c 'echo $$ > pid; exec "$0"' "$0"; stty -a"#;
    let mut terminal = Terminal::in_shell("xterm", script, folder.path());
    let pid = std::fs::read_to_string(folder.path().join("pid")).unwrap().trim().parse().unwrap();
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(pid), nix::sys::signal::SIGTERM).unwrap();
    let rest = terminal.0.exp_eof().unwrap();
    assert!(rest.contains("\x1b[?2004l") && rest.contains(" icanon"), "{rest:?}");
}

#[test]
fn the_debugger_outlives_ctrl_c_and_gives_the_session_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(&folder.path().join("history"));
    for (keys, answer) in [
        (":debug VAR i int; SET i 6; ECHO (mul i 7); WHILE true []\r", "rule VAR"),
        ("step\r", "rule SET"),
        ("\r", "rule ECHO"),
    ] {
        terminal.press(keys, answer);
        terminal.0.exp_string("debug> ").unwrap();
    }
    terminal.press("continue\r", "42");
    terminal.press("\x03", "interrupted");
    terminal.0.exp_string("debug> ").unwrap();
    terminal.press("print i\r", "6 : int");
    terminal.0.exp_string("debug> ").unwrap();
    terminal.enter("quit\r", "\n");
    terminal.leave();
}

#[test]
fn the_language_server_tells_a_person_what_it_waits_for() {
    let mut command = with_default_signals(BINARY);
    command.arg("lsp");
    let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
    terminal.0.exp_string("this waits for an editor's messages").unwrap();
    terminal.leave();
}
