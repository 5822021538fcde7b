//! PlantUML files, read and written back.

use std::io;

use harelkit_export::{Output, Request, Target};
use harelkit_import::{Imported, Options};
use harelkit_model::{
    Arrow, ArrowId, ArrowKind, Color, Document, Node, NodeId, NodeKind, Notation, Settings,
    Severity,
};
use kurbo::Rect;

const KETTLE: &str = include_str!("fixtures/plantuml/kettle.puml");
const GATE: &str = include_str!("fixtures/plantuml/gate.txt");

fn read_with(text: &str, files: &[(&str, &str)]) -> Imported {
    let read = |name: &str| match files.iter().find(|it| it.0 == name) {
        Some(file) => Ok(file.1.as_bytes().to_vec()),
        None => Err(io::Error::from(io::ErrorKind::NotFound)),
    };
    let options = Options::with_neighbours(&read);
    harelkit_import::read("machine.puml", text.into(), options).unwrap()
}

fn read(text: &str) -> Document {
    let imported = read_with(text, &[]);
    assert_eq!(imported.diagnostics, [], "{text}");
    imported.document
}

fn wrapped(lines: &str) -> String {
    format!("@startuml\n{lines}\n@enduml\n")
}

/// Writes the whole file anew.
fn export(document: &Document, destination: &str) -> (String, Vec<String>) {
    let mut request = Request::new(document, "machine");
    (request.destination, request.rewrites) = (Some(destination), true);
    let Output { mut files, diagnostics, .. } =
        Target::named("plantuml").unwrap().export(&request).unwrap();
    (
        String::from_utf8(files.remove(0).bytes).unwrap(),
        diagnostics.into_iter().map(|it| it.message).collect(),
    )
}

fn write(document: &Document) -> String {
    export(document, "machine.puml").0
}

fn id(text: &str) -> NodeId {
    NodeId::new(text)
}

fn arrows(document: &Document) -> Vec<String> {
    document.arrows().map(|it| format!("{} > {}: {}", it.source, it.target, it.label)).collect()
}

fn node(name: &str, kind: NodeKind, parent: Option<&str>) -> Node {
    Node { parent: parent.map(id), ..Node::new(id(name), kind, name) }
}

fn drawing(nodes: Vec<Node>, arrows: &[(&str, &str, &str)]) -> Document {
    let arrow = |(index, it): (usize, &(&str, &str, &str))| {
        Arrow::new(ArrowId::new(&index.to_string()), id(it.0), id(it.1), it.2)
    };
    Document::assemble(Settings::default(), nodes, arrows.iter().enumerate().map(arrow)).unwrap()
}

#[test]
fn reads_nesting_regions_and_looks() {
    let kettle = read(KETTLE);
    assert_eq!(kettle.settings().name, "Kettle");
    assert_eq!(kettle[id("Heating")].parent, Some(id("On[1]")));
    assert_eq!(kettle[id("Lit")].parent, Some(id("On[2]")));
    assert_eq!(kettle[id("Heating")].body, "entry / element on");
    assert_eq!(kettle[id("Off")].name, "Switched\noff");
    assert_eq!(kettle[id("Off")].style.fill, Some(Color::rgb(255, 192, 203)));
    assert_eq!(kettle[id("Off[note1]")].name, "Safe to lift.\n--\nA --> B is no arrow here.");
    assert_eq!(kettle[id("Check")].kind, NodeKind::Choice);
    assert!(arrows(&kettle).contains(&"On > Off: lift".to_owned()));
    assert_eq!(kettle.source().unwrap().lines[&id("Check").into()], 8);
}

#[test]
fn reads_every_spelling_of_an_arrow() {
    for arrow in [
        "A->B",
        "A ---> B",
        "A -u-> B",
        "A -left[#red]-> B",
        "A -[dotted]do-> B",
        "B <-- A",
        "B <-ri- A",
    ] {
        assert_eq!(arrows(&read(&wrapped(&format!("{arrow} : at 10:30")))), ["A > B: at 10:30"]);
    }
    assert_eq!(read(&wrapped("A -[hidden]-> B")).arrows().len(), 0);
}

#[test]
fn a_declaration_places_a_state_and_a_later_description_does_not() {
    let document = read(&wrapped("A --> B\nstate P {\nstate B\nC --> A\n}\nC : idle\nstate P.D"));
    let parents = ["A", "B", "C", "D"].map(|it| document[id(it)].parent);
    assert_eq!(parents, [None, Some(id("P")), Some(id("P")), Some(id("P"))]);
}

#[test]
fn a_syntax_error_has_its_line_and_the_rest_is_drawn() {
    let imported = read_with(&wrapped("A --> B\nB ==> ?\nstate C {\nB --> D"), &[]);
    let faults: Vec<_> =
        imported.diagnostics.iter().map(|it| (it.severity, it.place.line)).collect();
    assert_eq!(faults, [(Severity::Error, Some(3)), (Severity::Error, Some(4))]);
    assert_eq!(arrows(&imported.document), ["A > B: ", "B > D: "]);
}

#[test]
fn includes_local_files_only_and_reports_cycles() {
    let text =
        wrapped("!$limit = 2 + 3\n!include parts/a.iuml\n!include https://example.invalid/b.puml");
    let a = "!if $limit > 4\nA --> B : after $limit s\n!else\nA --> C\n!endif\n!include ../parts/a.iuml";
    let imported = read_with(&text, &[("parts/a.iuml", a)]);
    assert_eq!(arrows(&imported.document), ["A > B: after 5 s"]);
    let codes: Vec<_> = imported.diagnostics.iter().map(|it| it.code).collect();
    assert_eq!(codes, ["include", "skipped-include"]);
    let (written, losses) = export(&imported.document, "machine.puml");
    assert!(written.contains("!include https://example.invalid/b.puml"));
    assert_eq!(losses.len(), 2, "{losses:?}");
}

#[test]
fn procedures_functions_macros_and_loops_are_carried_out() {
    for (lines, expected) in [
        (
            "!define GO(a, b, on) a --> b##_2 : on\nGO(A, B, it's \"up, up\")",
            &["A > B_2: it's \"up, up\""][..],
        ),
        ("!definelong BOTH\nA --> B\nB --> A\n!enddefinelong\nBOTH", &["A > B: ", "B > A: "]),
        (
            "!procedure $go($from, $to = \"Off\", $on = \"stop\")\n$from --> $to : $on\n!end procedure\n\
             $go(\"A\")\n$go(\"B\", $on = \"x\" + 1)",
            &["A > Off: stop", "B > Off: x1"],
        ),
        (
            "!function $sum($n)\n!if $n == 0\n!return 0\n!endif\n!return $n + $sum($n - 1)\n!endfunction\n\
             !unquoted function $loud($it) !return %upper($it)\nA --> B : $loud(after) $sum(10 * 2 / 4)",
            &["A > B: AFTER 15"],
        ),
        (
            "!$i = 1\n!while $i < 3\n!$next = $i + 1\nS$i --> S$next\n!$i = $next\n!endwhile",
            &["S1 > S2: ", "S2 > S3: "],
        ),
        (
            "!$rows = [\n{\"from\": \"A\", \"on\": [\"x\", \"y\"]}\n]\n!foreach $row in $rows\n\
             !foreach $to in %splitstr(\"B C\", \" \")\n$row.from --> $to : $row.on[1]\n!endfor\n!endfor",
            &["A > B: y", "A > C: y"],
        ),
    ] {
        assert_eq!(arrows(&read(&wrapped(lines))), expected, "{lines}");
    }
}

#[test]
fn rewriting_names_each_thing_that_it_loses() {
    for (lines, loss) in [
        ("A --> B : **go**", "formatting"),
        ("A : <color:red>hot</color>", "formatting"),
        ("state A #red/blue", "gradients"),
        ("A -[norank]-> B", "arrows keep only"),
        ("A -->o B", "arrows keep only"),
        ("state A {\nstate p <<inputPin>>\n}", "pins"),
        ("note as N\n' private\ntext\nend note", "comments inside"),
        ("A --> B\nnote on link #pink : why", "colours of those"),
    ] {
        let (written, losses) = export(&read(&wrapped(lines)), "machine.puml");
        assert!(losses.len() == 1 && losses[0].contains(loss), "{lines}: {losses:?}");
        assert_eq!(export(&read(&written), "machine.puml").1, [""; 0]);
    }
}

#[test]
fn a_loop_that_changes_nothing_is_left_after_one_round() {
    let found =
        read_with(&wrapped("!$i = 0\n!while $i < 2\n!$i = $i + 0\nA --> B\n!endwhile"), &[]);
    assert!(found.diagnostics[0].message.contains("never end"));
    assert_eq!(arrows(&found.document), ["A > B: "]);
}

#[test]
fn a_variable_without_a_name_replaces_nothing() {
    for directive in ["!define", "!global = 1", "!foreach in [1]\n!endfor"] {
        assert_eq!(
            arrows(&read_with(&wrapped(&format!("{directive}\nA --> B")), &[]).document),
            ["A > B: "]
        );
    }
}

#[test]
fn endless_growth_is_an_error() {
    let doubling = format!("!define A x\n{}A --> B", "!define A A A\n".repeat(60));
    let (circle, recursion) = (
        "!$i = 0\n!while 1\n!$i = $i + 1\n!endwhile",
        "!procedure p()\np()\np()\n!endprocedure\np()",
    );
    for lines in [&doubling, circle, recursion, "!function f() !return 1 + f()\nA : f()"] {
        let found = read_with(&wrapped(lines), &[]).diagnostics;
        assert!(
            found[0].code == "preprocessor" && found[0].message.contains("limit of"),
            "{found:?}"
        );
    }
}

#[test]
fn several_diagrams_are_machines() {
    let text =
        "Notes\n@startuml One\n[*] --> A\n@enduml\n@startuml\ntitle The other\n[*] --> A\n@enduml";
    let (written, losses) = export(&read(text), "machine.puml");
    assert!(losses[0].starts_with("text outside"));
    let again = read(&written);
    assert_eq!(
        again.machines().iter().map(|it| it.title()).collect::<Vec<_>>(),
        ["One", "The other"]
    );
    assert_eq!(arrows(&again), ["[start] > A: ", "[start]@2 > A@2: "]);
}

#[test]
fn flohsm_is_translated_and_written_back() {
    let gate = read(GATE);
    assert_eq!(gate.source().unwrap().dialect, Some("flohsm"));
    assert_eq!(gate[id("Shut")].body, "entry [Dark] / Light(true)\nKnock / Say(\"Who\\n\")");
    assert_eq!(arrows(&gate)[0], "[start] > Shut: / Reset");
    assert_eq!(gate.arrows().last().unwrap().kind, ArrowKind::Local);
    let sorted = |text: &str| {
        let mut lines: Vec<_> =
            text.lines().map(|it| it.trim().to_owned()).filter(|it| !it.is_empty()).collect();
        lines.sort();
        lines
    };
    assert_eq!(sorted(&export(&gate, "gate.txt").0), sorted(GATE));
    assert_eq!(arrows(&read(&write(&gate))), arrows(&gate));
}

#[test]
fn keeps_comments_and_styling() {
    let written = write(&read(KETTLE));
    for part in [
        "skinparam state {\n  BackgroundColor<<hot>> Orange\n}",
        "state Heating <<hot>>",
        "' The base has a contact.\nOn -left-> Off",
        "note left of Off",
    ] {
        assert!(written.contains(part), "{part} is not in {written}");
    }
    assert_eq!(write(&read(&written)), written);
}

#[test]
fn any_text_stays_text() {
    let pieces = [
        "a",
        "n",
        " ",
        "\n",
        "\\",
        "\"",
        "'",
        "/",
        "*",
        "**",
        "--",
        "__",
        "~",
        "<",
        ">",
        "<b>",
        "<<entry>>",
        "%date()",
        "%n()",
        "!include x",
        "@enduml",
        "end note",
        "[[",
        "]]",
        "&#65;",
        "<U+0041>",
        "{",
        "}",
        ":",
        "é",
        "待",
        "\t",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..400 {
        let text: String =
            (0..random.usize(1..7)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let state =
            Node { name: text.clone(), body: text.clone(), ..node("A", NodeKind::State, None) };
        let note = Node { name: text.clone(), ..node("N", NodeKind::Note, None) };
        let written = write(&drawing(vec![state, note], &[("A", "A", &text)]));
        assert!(
            !written.contains("%date(") && !written.lines().any(|it| it.trim().starts_with('!')),
            "{written}"
        );
        let again = read(&written);
        let nodes: Vec<_> = again.nodes().collect();
        let texts =
            [&nodes[0].name, &nodes[0].body, &nodes[1].name, &again.arrows().next().unwrap().label];
        assert_eq!(texts, [&text; 4], "{written}");
    }
}

#[test]
fn holds_every_kind_of_node() {
    use NodeKind::*;
    // The second of these cannot be written as a symbol.
    let kinds = [&crate::samples::KINDS[1..], &[Initial, Final, ShallowHistory]].concat();
    let mut nodes = vec![Node { starts: true, ..node("P", State, None) }];
    let inner =
        kinds.iter().enumerate().map(|(index, &kind)| node(&format!("k{index}"), kind, Some("P")));
    nodes.extend(inner.map(|it| Node { name: String::new(), ..it }));
    let settings = Settings::default().with(|it| {
        it.name = "a/b".into();
        it.notation = Notation::Prose;
    });
    let local =
        Arrow { kind: ArrowKind::Local, ..Arrow::new(ArrowId::new("e"), id("P"), id("k0"), "go") };
    let again = read(&write(&Document::assemble(settings.clone(), nodes, [local]).unwrap()));
    let children = again.nodes().filter(|it| it.parent == Some(id("P")) && it.name.is_empty());
    assert_eq!(children.map(|it| it.kind).collect::<Vec<_>>(), kinds);
    assert!(again[id("P")].starts);
    assert_eq!(again.settings(), &settings);
    assert_eq!(again.arrows().map(|it| it.kind).collect::<Vec<_>>(), [ArrowKind::Local]);
}

#[test]
fn keeps_the_order_in_which_arrows_are_tried() {
    let document = read(&wrapped("state P {\nstate A\nstate B\n}\nA --> C : go [x]\nA --> B : go"));
    assert_eq!(arrows(&read(&write(&document))), arrows(&document));
}

#[test]
fn regions_that_an_arrow_crosses_are_written_as_states() {
    let written = write(&read(&wrapped("state P {\nstate A\n--\nstate B\n}\nB --> C")));
    assert!(!written.lines().any(|it| it.trim() == "--"));
    assert_eq!(read(&written).nodes().filter(|it| it.kind == NodeKind::Region).count(), 2);
}

#[test]
fn positions_survive_edits_by_hand() {
    let place = Rect::new(10.0, 20.0, 110.0, 60.0);
    let placed = |name| Node { bounds: place, ..node(name, NodeKind::State, None) };
    let parallel = Node { kind: NodeKind::Parallel, ..placed("B") };
    let written = write(&drawing(vec![placed("A"), parallel, placed("C")], &[]));
    let edited =
        read(&written.replace("state B", "state New\nstate Renamed").replace("state C\n", ""));
    let nodes: Vec<_> = edited.nodes().map(|it| (it.name.as_str(), it.kind, it.bounds)).collect();
    let (state, unplaced) = (NodeKind::State, Rect::ZERO);
    assert_eq!(
        nodes,
        [("A", state, place), ("New", state, unplaced), ("Renamed", NodeKind::Parallel, unplaced)]
    );
}

#[test]
fn avoids_spellings_that_plantuml_refuses() {
    let document =
        read(&wrapped("state P #line:red;text:blue {\nstate A\n}\nstate X <<exitPoint>>"));
    let written = write(&document);
    assert!(
        written.contains("state P ##ff0000 {") && !written.contains("<<exitPoint>>"),
        "{written}"
    );
    assert_eq!(read(&written), document);
}

#[test]
fn a_state_moved_by_hand_is_placed_anew() {
    let boxes = "' harelkit P/A {\"box\":[0,0,9,9]}\n' harelkit B {\"box\":[0,0,9,9]}";
    let document = read(&wrapped(&format!("state P {{\nstate A\nstate B\n}}\n{boxes}")));
    assert_eq!(["A", "B"].map(|it| document[id(it)].is_placed()), [true, false]);
}
