//! Import details that affect behaviour: the machine does what the file's text says, even where the
//! format's syntax makes that easy to misread.

use harelkit_model::{Chart, Document, NodeKind, check};

use crate::samples::{open, plantuml};
use crate::traces::assert_calls;

fn state_names(document: &Document) -> Vec<&str> {
    document.nodes().filter(|it| it.kind == NodeKind::State).map(|it| it.name.as_str()).collect()
}

/// The message of each problem with this code.
fn messages(document: &Document, code: &str) -> Vec<String> {
    let found = check::run(document, &Chart::new(document, None));
    found.into_iter().filter(|it| it.code == code).map(|it| it.message).collect()
}

#[test]
fn no_action_is_lost_at_a_line_break() {
    for line_break in ["\\n", "\\l"] {
        let lines = "[*] --> A\nA : entry / one()|two()\nA --> B : go / three()|four()";
        assert_calls(&plantuml(&lines.replace('|', line_break)), "go", "one two | three four");
    }
}

#[test]
fn plantuml_removes_states_and_only_hides_others() {
    let lines = "[*] --> A\nstate Debug $tools {\nstate Trace\n}\nstate Spare <<old>>\n\
                 A --> Debug : go\nA --> B : go\nA --> Spare : stop\n";
    let after =
        |command: &str| open("a.puml", format!("@startuml\n{lines}{command}\n@enduml")).unwrap();
    assert_eq!(state_names(&after("remove $tools\nremove <<old>>").document), ["A", "B"]);
    assert_eq!(state_names(&after("remove *\nrestore A\nrestore B").document), ["A", "B"]);
    let hidden = after("hide Spare");
    assert!(state_names(&hidden.document).contains(&"Spare"));
    assert_eq!(
        hidden.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(),
        ["invisible-arrow"]
    );
}

#[test]
fn a_semicolon_ends_a_mermaid_statement() {
    let text = "stateDiagram-v2\n[*] --> A; A --> B : go / one; B --> accTitleShown;\n";
    let document = open("a.mmd", text).unwrap().document;
    assert_eq!(state_names(&document), ["A", "B", "accTitleShown"]);
    assert_calls(&document, "go", "| one");
}

#[test]
fn dotted_clusters_are_regions() {
    let text = "digraph { subgraph cluster_on { label=On
                subgraph cluster_a { style=dotted; A1 -> A2 [label=\"go / a\"] }
                subgraph cluster_b { style=dotted; B1 -> B2 [label=\"go / b\"] } } }";
    assert_calls(&open("a.dot", text).unwrap().document, "go", "| a b");
}

#[test]
fn a_called_condition_has_one_name() {
    let document = plantuml("[*] --> A\nA : go [door.isShut()] / drive");
    assert_calls(&document, "go go+door.isShut() go+door.isShut", "| | drive | drive");
}

#[test]
fn a_delay_may_have_several_units() {
    let document = plantuml("[*] --> A\nA --> B : after 1min 30s / ring");
    assert_calls(&document, "89999 1", "| | ring");
}

#[test]
fn never_fires_names_the_trigger_that_is_covered() {
    let document = plantuml("[*] --> A\nA --> B : push\nA --> C : pull, push");
    let [message] = &messages(&document, "never-fires")[..] else { panic!("not one problem") };
    assert!(message.contains("never fire on `push`"), "{message}");
}

#[test]
fn conflict_markers_are_an_error_that_names_the_merge() {
    let conflict = |one: &str| format!("<<<<<<< HEAD\n{one}\n=======\n{one}\n>>>>>>> theirs\n");
    let body =
        format!("format = 1\n[[node]]\nid = 'a'\nbody = \'\'\'\n{}\'\'\'", conflict("entry / a"));
    for (name, text) in [
        ("a.harel", body),
        ("a.harel", format!("format = 1\n[[node]]\n{}", conflict("id = 'a'"))),
        ("a.puml", format!("@startuml\n{}@enduml", conflict("A --> B"))),
        ("a.mmd", format!("stateDiagram-v2\n{}", conflict("A --> B"))),
        ("a.dot", format!("digraph {{\n{}}}", conflict("A -> B"))),
        ("a.scxml", format!("<scxml>\n{}</scxml>", conflict("<state id='a'/>"))),
    ] {
        let found = open(name, text).map_or_else(|error| vec![error], |it| it.diagnostics);
        assert!(found.iter().any(|it| it.code == "merge-conflict"), "{name}: {found:?}");
    }
}

#[test]
fn a_wrong_value_is_explained_in_plain_words() {
    for wrong in [
        "[machine.properties]\nborn = 1979-05-27T07:32:00Z\nlist = [1, {}]\n[machine.rules]\nhistory = 3",
        "[machine]\nvariables = 3",
        "[machine]\nnotation = 'morse'",
        "[[node]]\nid = 'a'\n[layout.nodes]\na = { box = 'wide' }",
        "[[node]]\nid = 'a'\n[layout.nodes]\na = { style = { fill = 3 } }",
        "[[node]]\nname = 'a'",
        "node = 3",
    ] {
        let read = open("a.harel", format!("format = 2\n{wrong}"));
        let found = read.map_or_else(|error| vec![error], |it| it.diagnostics);
        let is_jargon =
            |it: &str| ["untagged", "enum", "struct", "f64"].iter().any(|word| it.contains(word));
        assert!(!found.is_empty() && !is_jargon(&found[0].message), "{wrong}: {found:?}");
    }
}
