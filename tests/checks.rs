//! `harelkit check`, and the manual's list of codes.

use std::collections::BTreeSet;
use std::path::Path;

use crate::cli::Shell;

const LAMP: &str = "@startuml\n[*] --> Dark\nDark --> Lit : press [plugged]\n@enduml\n";

#[test]
fn a_problem_is_shown_over_its_line_with_its_fix() {
    let shell = Shell::new();
    shell.write("lamp.puml", LAMP);
    let errors = shell.run("check lamp.puml").errors;
    for part in ["warning[dead-end]", "lamp.puml:3", "3 | Dark --> Lit", "Make it final"] {
        assert!(errors.contains(part), "{errors}");
    }
    assert!(shell.run("check lamp.puml --json").output.contains(r#""fix":"Make it final""#));
}

#[test]
fn strict_names_the_open_cells() {
    let shell = Shell::new();
    shell.write("lamp.puml", LAMP);
    let errors = shell.run("check lamp.puml --strict").errors;
    assert!(errors.contains("undefined: `press` in `Lit`"), "{errors}");
    assert!(errors.contains("partial: `press` in `Dark` does nothing when `plugged` is false"));
}

#[test]
fn the_examples_and_a_forced_transition_raise_no_alarm() {
    let shell = Shell::new();
    shell.write("kettle.fcstm", include_str!("fixtures/fcstm/kettle.fcstm"));
    shell.write("player.harel", include_str!("../assets/examples/music-player.harel"));
    shell.write("routing.harel", include_str!("../assets/examples/web-routing.harel"));
    let ran = shell.run("check kettle.fcstm player.harel routing.harel");
    assert_eq!(ran.output.matches("0 errors, 0 warnings").count(), 3, "{ran:?}");
    assert!(!shell.run("table kettle.fcstm --json").output.contains("conflict"));
}

/// A code is the literal that a function named after a severity is given before its message,
/// or that names a guess.
fn collect_codes(path: &Path, codes: &mut BTreeSet<String>) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|it| collect_codes(&it.unwrap().path(), codes));
    }
    let text: String = std::fs::read_to_string(path).unwrap().split_whitespace().collect();
    let guesses = text.split("\"guessed-").skip(1).filter_map(|it| it.split_once("\","));
    let is_word = |it: &&str| !it.is_empty() && it.bytes().all(|it| it.is_ascii_lowercase());
    codes.extend(guesses.map(|it| it.0).filter(is_word).map(|it| format!("guessed-{it}")));
    for start in ["error(\"", "warning(\"", "note(\"", "(severity,\""] {
        let literals = text.split(start).skip(1).filter_map(|it| it.split_once("\","));
        let is_code = |it: &&str| it.bytes().all(|it| it.is_ascii_lowercase() || it == b'-');
        codes.extend(literals.map(|it| it.0).filter(is_code).map(str::to_owned));
    }
}

#[test]
fn the_manual_lists_every_code() {
    let mut codes = BTreeSet::new();
    for folder in ["model/src", "import/src"] {
        collect_codes(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut codes);
    }
    assert!(codes.contains("trap") && codes.contains("syntax"));
    codes.retain(|code| !include_str!("../docs/checks.md").contains(&format!("| `{code}` |")));
    assert!(codes.is_empty(), "docs/checks.md needs a row for each of {codes:?}");
}
