//! `harelkit check`, and the manual's list of codes.

use std::collections::BTreeSet;

use harelkit_model::codes;

use crate::cli::Shell;
use crate::source::modules;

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

#[test]
fn the_manual_has_one_row_for_each_code() {
    let pages = [include_str!("../docs/checks.md"), include_str!("../docs/informal.md")];
    let rows = pages.into_iter().flat_map(str::lines).filter_map(|it| it.strip_prefix("| `"));
    let mut listed: Vec<&str> = rows.filter_map(|it| it.split('`').next()).collect();
    listed.sort_unstable();
    assert_eq!(listed, codes::ALL);
}

#[test]
fn every_code_comes_from_the_table_and_is_used() {
    let folders = ["app", "model/src", "diagram/src", "import/src", "export/src"];
    let modules: Vec<_> = folders.into_iter().flat_map(modules).collect();
    for module in &modules {
        let mut literals = module.literal_arguments.iter();
        assert_eq!(literals.find(|it| it.0.starts_with("Diagnostic::")), None, "{:?}", module.path);
    }
    let used: BTreeSet<_> =
        modules.iter().flat_map(|it| &it.uses).map(|it| it.join("::")).collect();
    for code in codes::ALL {
        assert!(
            used.contains(&format!("codes::{}", code.to_uppercase().replace('-', "_"))),
            "{code}"
        );
    }
}
