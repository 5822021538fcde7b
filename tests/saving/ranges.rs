//! Diagnostics point at the exact range in the source.

use harelkit_import::locator::Locator;
use harelkit_model::*;

use super::File;

/// The text at which each problem of a file points.
fn pointed_at(name: &'static str, text: &'static str) -> Vec<&'static str> {
    let document = File::new(name, text).document;
    let (locator, problems) =
        (Locator::new(&document), check::run(&document, &Chart::new(&document, None)));
    problems.iter().filter_map(|it| locator.span(it)).map(|it| &text[it]).collect()
}

#[test]
fn a_problem_points_at_its_words() {
    let files = [
        (
            "m.puml",
            "@startuml\n[*] --> A\nA --> A : go / lost = 1\nA : hold\nA : exit / gone = 2\n@enduml",
        ),
        ("m.mmd", "stateDiagram\n[*] --> A\nA --> A : go / lost = 1\nA : A\nA : exit / gone = 2"),
        (
            "m.md",
            "# M\n```mermaid\nstateDiagram\n[*] --> A\nA --> A : go / lost = 1\nA : A\nA : exit / gone = 2\n```",
        ),
        (
            "m.dot",
            "digraph { s [shape=point]; s -> A; A -> A [label=\"go / lost = 1\"]; A [label=\"A\\nexit / gone = 2\"] }",
        ),
        (
            "m.harel",
            "format = 1\n[[node]]\nid = 'a'\nname = 'A'\nstarts = true\nbody = 'exit / gone = 2'\n\n[[arrow]]\nid = 'e'\nfrom = 'a'\nto = 'a'\nlabel = 'go / lost = 1'",
        ),
    ];
    for (name, text) in files {
        let mut found = pointed_at(name, text);
        found.sort_unstable();
        assert_eq!(found, ["gone", "lost"], "{name}");
    }
}

#[test]
fn a_problem_of_a_state_points_at_its_declaration_or_its_first_mention() {
    let text = "@startuml\n[*] --> A\nA --> A : go\n  state Far #red\nFar --> A : go\nOther --> A : go\n@enduml";
    assert_eq!(pointed_at("m.puml", text), ["state Far #red", "Other"]);
}
