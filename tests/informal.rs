//! Diagrams as people really draw them: what is read without a fix, and what `fix` does.

use std::fs;
use std::process::{Command, Output};

use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::*;

use crate::samples::open;

/// Runs `fix` on a file, and returns what it says and the file afterwards.
fn fix(name: &str, text: &str, arguments: &[&str]) -> (Output, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_harelkit"));
    let output = command.current_dir(&folder).args(["fix", name]).args(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    (output, fs::read_to_string(folder.path().join(name)).unwrap())
}

fn active_after(document: &Document, events: &[&str]) -> Vec<String> {
    let chart = Chart::new(document, None);
    let mut simulator = Simulator::new(&chart);
    let inputs = [Input::Start].into_iter().chain(events.iter().map(|&it| Input::Send(it.into())));
    let last = inputs.map(|it| simulator.play(&chart, &ScenarioStep::new(it))).last().unwrap();
    simulator.observe(&chart, &last).active
}

#[test]
fn fix_rewrites_only_the_labels_in_each_format() {
    let files = [
        ("a.puml", "@startuml\n' Fan\n[*] --> A\nA -> B: @\n@enduml\n"),
        ("a.mmd", "stateDiagram-v2\n  %% Fan\n  [*] --> A\n  A --> B: @\n"),
        ("a.mmd", "graph TD\n  A[Off] -->|\"@\"| B(On)\n"),
        ("a.dot", "digraph { // Fan\n  A -> B [color=red, label=\"@\"]\n}\n"),
    ];
    for (name, text) in files {
        for (label, meant) in
            [("POLL && n > 2", "POLL [n > 2]"), ("spin (by hand)", "spin /* by hand */")]
        {
            let with = |label| {
                text.replace(" @\n", &format!(" {label}\n"))
                    .replace("\"@\"", &format!("\"{label}\""))
            };
            assert_eq!(fix(name, &with(label), &[]).1, with(meant));
        }
    }
}

#[test]
fn diff_leaves_the_file_and_lists_what_needs_a_decision() {
    let text = "@startuml\n[*] --> A\nA --> B : 2s\nB --> A : after(3)\n@enduml\n";
    let (output, after) = fix("a.puml", text, &["--diff"]);
    let [diff, said] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(diff.contains("-A --> B : 2s\n+A --> B : after 2s\n"), "{diff}");
    assert!(said.contains("a.puml:4:11") && said.contains("`after 3s` or `after 3ms`"), "{said}");
    assert_eq!(after, text);
}

#[test]
fn other_tools_files_and_plain_words_in_ours_are_copied_unchanged() {
    let files = [
        (
            "a.scxml",
            "<scxml><state id='a'><transition target='b'/><transition event='x' target='a'/></state><state id='b'/></scxml>",
        ),
        (
            "a.harel",
            "format = 1\nnode = [{ id = 'a' }]\narrow = [{ id = 'e', from = 'a', to = 'a', label = 'rain or shine' }]\n",
        ),
    ];
    for (name, text) in files {
        assert_eq!(fix(name, text, &["-o", "-"]).0.stdout, text.as_bytes());
    }
}

#[test]
fn a_flowchart_is_a_machine() {
    let text = "flowchart LR\n  s(( )) --> Off\n  Off -- push --> c{Warm?}\n  c -->|\"[warm]\"| a & b\n  c -.->|else| Low\n\
                subgraph On [\"Running\"]\n    Low[Slow<hr>entry / hum]:::cool ==>|push| High\n  end\n  High --> e(((x))); a --- b\n";
    let imported = open("fan.mmd", text).unwrap();
    assert!(
        imported.diagnostics.iter().all(|it| it.severity == Severity::Note),
        "{:?}",
        imported.diagnostics
    );
    let document = imported.document;
    assert_eq!(active_after(&document, &["push"]), ["Running/Slow"]);
    assert_eq!(document[NodeId::new("Low")].body, "entry / hum");
    assert_eq!(document[NodeId::new("e")].kind, NodeKind::Final);
    assert_eq!(document.arrows().map(|it| it.kind).filter(|&it| it == ArrowKind::Link).count(), 1);
    let broken = open("fan.mmd", "graph TD\nA --> B\nB -> C\nC[open\n").unwrap();
    assert_eq!(
        broken.diagnostics.iter().map(|it| it.place.line).collect::<Vec<_>>(),
        [Some(3), Some(4)]
    );
}

#[test]
fn a_dot_graph_starts_where_nothing_leads_or_else_at_its_first_state() {
    for (statements, start) in [
        (
            "off -> off [label=a]; off -> init [label=b]; init -> run [label=c]; run -> init [label=d]",
            "off",
        ),
        (
            "subgraph cluster_a { label=Up; x -> y [label=a] } y -> z [label=b]; z -> x [label=c]",
            "Up/x",
        ),
    ] {
        assert_eq!(
            active_after(
                &open("a.dot", format!("digraph {{ {statements} }}")).unwrap().document,
                &[]
            ),
            [start]
        );
    }
}

#[test]
fn a_machine_is_chosen_by_its_number() {
    let text = "@startuml\n[*] --> A\n@enduml\n@startuml\n[*] --> B\n@enduml\n";
    let document = open("a.puml", text).unwrap().document;
    assert_eq!(document.machine_named(Some("2")), Ok(Some(document.machines()[1].id)));
    assert!(document.machine_named(Some("3")).is_err());
}

#[test]
fn a_circled_x_is_final_and_a_loop_that_yed_hides_is_no_transition() {
    let imported = open("a.graphml", include_str!("fixtures/yed/crossed-circle.graphml")).unwrap();
    assert!(
        imported.diagnostics.iter().all(|it| it.severity == Severity::Note),
        "{:?}",
        imported.diagnostics
    );
    assert_eq!(imported.document[NodeId::new("n1")].kind, NodeKind::Final);
    assert_eq!(imported.document[ArrowId::new("e0")].kind, ArrowKind::Link);
}

const QT: &str = r#"<scxml xmlns="http://www.w3.org/2005/07/scxml" xmlns:qt="http://www.qt.io/2015/02/scxml-ext" initial="Low">
    <qt:editorinfo initialGeometry="-100;0;-20;-20;40;40"/>
    <state id="Low">
        <qt:editorinfo geometry="0;0;-50;-20;100;40"/>
        <transition type="external" event="up" target="High">
            <qt:editorinfo startTargetFactors="75;50" localGeometry="0;100"/>
            <send event="moved"><param name="to" expr="2"/></send>
        </transition>
    </state>
    <state id="High"><qt:editorinfo geometry="200;100;-50;-20;100;40"/></state>
</scxml>
"#;

#[test]
fn qt_creators_places_and_a_send_with_parameters_are_read() {
    let document = open("a.scxml", QT).unwrap().document;
    let (start, arrow) = (
        document.nodes().find(|it| it.kind == NodeKind::Initial).unwrap(),
        document.arrows().last().unwrap(),
    );
    assert_eq!(start.bounds.center(), (-100.0, 0.0).into());
    assert_eq!(
        (arrow.route.source_offset, &arrow.route.bends[..]),
        ((25.0, 0.0).into(), &[(25.0, 100.0).into()][..])
    );
    assert_eq!(arrow.label, "up / `send moved(to: 2)`");
}

#[test]
fn a_relabel_keeps_qt_creators_data() {
    let mut document = open("a.scxml", QT).unwrap().document;
    let arrow = document.arrows().last().unwrap();
    document
        .apply(Edit::Relabel { arrow: arrow.id, label: arrow.label.replace("up", "rise") })
        .unwrap();
    let saved = harelkit_export::Target::named("scxml")
        .unwrap()
        .export(&harelkit_export::Request::new(&document, "a.scxml"))
        .unwrap();
    assert_eq!(str::from_utf8(&saved.files[0].bytes).unwrap(), QT.replace("\"up\"", "\"rise\""));
}
