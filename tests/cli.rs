//! The command line, as a script would use it.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// A folder with the turnstile in it, in which commands are run.
pub(crate) struct Shell(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) output: String,
    pub(crate) errors: String,
}

impl Ran {
    /// Asserts that the command has failed, and for this reason.
    #[track_caller]
    pub(crate) fn assert_fails_with(&self, reason: &str) {
        assert!(self.status == 1 && self.errors.contains(reason), "{self:?}");
    }
}

impl Shell {
    pub(crate) fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        shell.write("t.harel", include_str!("fixtures/code/turnstile.harel"));
        shell
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path().join(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        self.pipe(arguments, "")
    }

    pub(crate) fn pipe(&self, arguments: &str, input: &str) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_harelkit"));
        command.args(arguments.split_whitespace()).current_dir(self.path()).env_remove("DISPLAY");
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let done = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: done.status.code().unwrap(),
            output: text(done.stdout),
            errors: text(done.stderr),
        }
    }
}

#[test]
fn table_and_check_rank_the_gap_that_has_a_reason() {
    let shell = Shell::new();
    let arrows =
        "[*] --> Menu\nMenu --> Sound : sound\nMenu --> Light : light\nSound --> Menu : back";
    shell.write("m.puml", &format!("@startuml\n{arrows}\n@enduml"));
    let json =
        |command| serde_json::from_str::<serde_json::Value>(&shell.run(command).output).unwrap();
    let table = json("table m.puml --json");
    let first = table["cells"].as_array().unwrap().iter().find(|it| it["rank"] == 1).unwrap();
    assert_eq!([&first["state"], &first["event"]], ["Light", "back"]);
    assert!(first["reason"].as_str().unwrap().starts_with("nothing leaves this state"));
    assert_eq!(
        json("check m.puml --json")["files"][0]["ranked_cells"][0]["reason"],
        first["reason"]
    );
    assert!(shell.run("check m.puml").errors.contains("probably forgotten: `back` in `Light`"));
}

#[test]
fn table_prints_the_matrix() {
    let shell = Shell::new();
    assert_eq!(
        shell.run("table t.harel").output,
        "      Locked     Open\ncoin  partial    forbidden\npush  UNDEFINED  handled\n\n1 of 4 cells undefined\n"
    );
    assert!(
        shell
            .run("table t.harel --json")
            .output
            .starts_with(r#"{"cells":[{"state":"Locked","event":"coin","status":"partial"},"#)
    );
}

#[test]
fn check_is_strict_only_when_asked() {
    let shell = Shell::new();
    assert_eq!(
        (shell.run("check t.harel").status, shell.run("check t.harel --strict").status),
        (0, 1)
    );
    shell.write("bad.harel", &shell.read("t.harel").replace("[paid up]", "[paid up"));
    let ran = shell.run("check bad.harel");
    assert!(ran.errors.contains("bad.harel:9") && ran.errors.contains("label-syntax"), "{ran:?}");
    let json: serde_json::Value =
        serde_json::from_str(&shell.run("check bad.harel --json").output).unwrap();
    assert_eq!(json["files"][0]["diagnostics"][0]["arrow"], "e2");
}

#[test]
fn a_bad_file_is_named_with_place_and_cause() {
    let shell = Shell::new();
    shell.write("cut.harel", "format = 1\n[[node]]\nid = ");
    shell.write("new.harel", "format = 999\n");
    shell.write("loose.harel", &shell.read("t.harel").replace("to = \"open\"", "to = \"ajar\""));
    shell.write("poem.txt", "roses are red");
    for (file, expected) in [
        ("cut.harel", "cut.harel:3:"),
        ("new.harel", "install a newer Harelkit"),
        ("loose.harel", "loose.harel:9:"),
        ("poem.txt", "none of the formats"),
        ("gone.harel", "gone.harel: error[file]: cannot read the file: it does not exist"),
    ] {
        let ran = shell.run(&format!("inspect {file}"));
        assert!(
            ran.status == 1 && ran.output.is_empty() && ran.errors.contains(expected),
            "{ran:?}"
        );
    }
    assert_eq!(shell.run("export t.harel --to cobol").status, 2);
}

#[test]
fn simulate_fails_on_a_missed_expectation() {
    let shell = Shell::new();
    let steps = r#"{"start": true}
        {"send": "coin", "true": ["is real?", "paid up"], "expect": {"active": ["Open"]}}"#;
    shell.write("good.jsonl", steps);
    shell.write("bad.jsonl", &steps.replace("Open", "Locked"));
    let ran = shell.run("simulate t.harel --scenario good.jsonl");
    let last = r#"{"active":["Open"],"actions":["bank","chime","open"],"vars":{},"done":false,"next":null}"#;
    assert_eq!((ran.status, ran.output.lines().last()), (0, Some(last)));
    assert_eq!(
        shell.pipe("simulate t.harel", "coin [is real?, paid up]\n").output.lines().last(),
        Some(last)
    );
    let ran = shell.run("simulate t.harel --scenario bad.jsonl");
    assert!(ran.status == 1 && ran.errors.starts_with("bad.jsonl:2:"), "{ran:?}");
}

#[test]
fn inspect_places_what_has_no_position() {
    let json: serde_json::Value =
        serde_json::from_str(&Shell::new().run("inspect t.harel").output).unwrap();
    assert!(
        json["nodes"].as_array().unwrap().iter().all(|node| node["box"][2].as_f64().unwrap() > 0.0)
    );
    assert!(
        json["edges"].as_array().unwrap().iter().all(|edge| edge["points"]
            .as_array()
            .unwrap()
            .len()
            > 1)
    );
}

#[test]
fn export_replaces_only_what_it_wrote() {
    let shell = Shell::new();
    assert_eq!(shell.run("export t.harel --to c -o out/c").output, "out/c/t.h\nout/c/t.c\n");
    assert_eq!(shell.run("export t.harel --to c -o out/c").status, 0);
    shell.write("t.c", "int main(void) {}");
    shell
        .run("export t.harel --to c")
        .assert_fails_with("t.c: error[file]: this file was not generated");
    assert_eq!(
        (shell.read("t.c").as_str(), shell.path().join("t.h").exists()),
        ("int main(void) {}", false)
    );
    shell.run("export t.harel --to harel").assert_fails_with("would replace the file itself");
}

#[test]
fn export_keeps_a_copy_of_a_diagram_that_it_replaces_unasked() {
    let shell = Shell::new();
    shell.write("t.dot", "digraph { mine }");
    let ran = shell.run("export t.harel --to dot");
    assert!(ran.status == 0 && ran.errors.contains("t.dot.bak"), "{ran:?}");
    assert_eq!(shell.read("t.dot.bak"), "digraph { mine }");
    assert!(shell.read("t.dot").contains("Locked"));
    assert_eq!(shell.run("export t.harel --to dot").errors, "");
    assert_eq!(shell.read("t.dot.bak"), "digraph { mine }");
}

#[test]
fn export_writes_no_other_format_over_its_input() {
    let shell = Shell::new();
    let before = shell.read("t.harel");
    let ran = shell.run("export t.harel --to svg -o t.harel");
    assert!(ran.status == 1 && ran.errors.contains("another format"), "{ran:?}");
    assert_eq!(shell.read("t.harel"), before);
}

#[test]
fn export_repeats_the_warnings_that_bear_on_behaviour() {
    let shell = Shell::new();
    shell.write("m.puml", "@startuml\n[*] --> A\nA --> B : go\nA --> C : go\n@enduml\n");
    for target in ["c", "kingly", "scxml", "mermaid", "csv"] {
        let ran = shell.run(&format!("export m.puml --to {target}"));
        assert_eq!(ran.errors.matches("[never-fires]").count(), 1, "{target}: {ran:?}");
    }
}

#[test]
fn graphml_ids_are_name_tokens() {
    let shell = Shell::new();
    shell.write("m.dot", "digraph { start [shape=point]; start -> \"a b\" -> \"a/b\" [label=go] }");
    let text = shell.run("export m.dot --to graphml -o -").output;
    let ids: Vec<_> = text.split(" id=\"").skip(1).filter_map(|it| it.split('"').next()).collect();
    let is_token = |id: &&str| id.chars().all(|it| it.is_alphanumeric() || "._-:".contains(it));
    assert!(ids.len() > 5 && ids.iter().all(is_token), "{ids:?}");
    assert_eq!(ids.iter().collect::<std::collections::HashSet<_>>().len(), ids.len());
}
