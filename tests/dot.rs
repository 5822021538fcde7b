//! DOT, in and out.

use std::process::Command;

use harelkit_export::{Request, Target};
use harelkit_import::Imported;
use harelkit_model::*;

const KILN: &str = include_str!("fixtures/dot/kiln.dot");

fn open(text: &str) -> Imported {
    harelkit_import::read("machine.dot", text.into(), Default::default()).unwrap()
}

/// Writes the whole file anew.
fn save(document: &Document) -> (String, Vec<Diagnostic>) {
    let mut request = Request::new(document, "machine.dot");
    request.rewrites = true;
    let mut output = Target::named("dot").unwrap().export(&request).unwrap();
    (String::from_utf8(output.files.remove(0).bytes).unwrap(), output.diagnostics)
}

fn nodes(document: &Document) -> Vec<String> {
    let line = |node: &Node| {
        let path = document
            .ancestors(node.id)
            .fold(node.title(), |path, it| format!("{}/{path}", it.title()));
        let start = if node.starts { " starts" } else { "" };
        format!("{path}: {}{start} {}", node.kind.keyword(), node.body).trim().to_owned()
    };
    document.tree().descendants(None).map(line).collect()
}

fn arrows(document: &Document) -> Vec<String> {
    let line = |it: &Arrow| format!("{} {}", document.describe(it.id.into()).unwrap(), it.label);
    document.arrows().map(|it| line(it).trim().to_owned()).collect()
}

fn node<'a>(document: &'a Document, id: &str) -> &'a Node {
    &document[NodeId::new(id)]
}

fn error_lines(imported: &Imported) -> Vec<u32> {
    let errors = imported.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    errors.map(|it| it.place.line.unwrap()).collect()
}

#[track_caller]
fn assert_graphviz_draws(text: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let ran = Command::new("dot")
        .arg("-Tplain")
        .arg(file.path())
        .output()
        .expect("Graphviz is installed");
    assert!(
        ran.status.success() && ran.stderr.is_empty(),
        "{}\n{text}",
        String::from_utf8_lossy(&ran.stderr)
    );
}

#[test]
fn clusters_anchors_and_labels_make_a_statechart() {
    let Imported { document, diagnostics } = open(KILN);
    assert_eq!(
        nodes(&document),
        [
            "initial: initial",
            "Cold: state entry / unlock door",
            "Firing: state exit / heater off",
            "Firing/initial: initial",
            "Firing/Ramp: state entry / heater on",
            "Firing/Soak: state",
            "Broken: final",
        ]
    );
    assert_eq!(
        arrows(&document),
        [
            "initial → Ramp",
            "Ramp → Soak hot",
            "initial → Cold",
            "Cold → Firing fire [door shut]",
            "Firing → Cold stop",
            "Ramp → Broken overheat",
            "Soak → Broken overheat",
        ]
    );
    assert_eq!(node(&document, "Soak").style.fill, Some(Color::rgb(255, 255, 240)));
    let broken = Some(NodeId::new("Broken").into());
    assert_eq!(
        diagnostics.iter().find(|it| it.place.element == broken).unwrap().place.line,
        Some(17)
    );
}

#[test]
fn defaults_hold_from_a_nodes_first_mention_and_within_their_braces() {
    let document = open("digraph { a; { node [label=x] a; b } c }").document;
    assert_eq!(nodes(&document), ["a: state", "x: state", "c: state"]);
}

#[test]
fn a_strict_graph_merges_edges() {
    let document =
        open("STRICT DiGraph { a -> b -> a; a:n, c -> b:p:s [label=go][color=red] }").document;
    assert_eq!(arrows(&document), ["a → b go", "b → a", "c → b go"]);
}

#[test]
fn an_accepting_state_with_exits_is_not_final() {
    let text =
        r#"digraph { "" [shape=none]; node [shape=doublecircle]; "" -> a; a -> b [label=1] }"#;
    assert_eq!(nodes(&open(text).document), ["initial: initial", "a: state", "b: final"]);
}

#[test]
fn a_loop_through_an_invisible_node_is_one_arrow() {
    let text =
        "digraph { subgraph cluster_On { label=On; On [style=invis]; Dim } bend [style=invis]
        On -> bend [ltail=cluster_On, label=reset]; bend -> On [lhead=cluster_On]; On -> Dim }";
    let document = open(text).document;
    assert_eq!(nodes(&document), ["On: state", "On/Dim: state starts"]);
    assert_eq!(arrows(&document), ["On → On reset"]);
    assert!(save(&document).1[0].message.contains("invisible nodes"));
}

#[test]
fn dashed_clusters_are_the_regions_of_a_parallel_state() {
    let text = "digraph { legend; subgraph cluster_p { label=P
        subgraph cluster_a { label=A; style=dashed; x } subgraph cluster_b { label=B; style=dashed; y } } }";
    let document = open(text).document;
    assert_eq!(nodes(&document)[..3], ["legend: note", "P: parallel", "P/A: state"]);
    let without_source = Document::assemble(Settings::default(), document.nodes().cloned(), []);
    assert_eq!(save(&without_source.unwrap()).0.matches("style=dashed").count(), 2);
}

#[test]
fn positions_are_points_or_inches_with_y_upwards() {
    for (far, expected) in [("3,2!", (216.0, -144.0)), ("300,200", (300.0, -200.0))] {
        let document = open(&format!(r#"digraph {{ a [pos="0,0"]; b [pos="{far}"] }}"#)).document;
        assert!(node(&document, "b").bounds.center().distance(expected.into()) < 0.1);
    }
}

#[test]
fn a_syntax_error_has_its_line_and_the_rest_is_read() {
    for fault in ["b -> ;", "b [label=\"open]", "b [label=<open]", "b ? c", "b [color]"] {
        let imported = open(&format!("digraph {{\na -> b\n{fault}\nb -> z [label=\"go\"]\n}}"));
        assert_eq!(error_lines(&imported), [3], "{fault}");
        assert_eq!(arrows(&imported.document), ["a → b", "b → z go"], "{fault}");
    }
}

#[test]
fn no_part_of_a_file_and_no_depth_is_fatal() {
    for end in KILN.find('{').unwrap()..KILN.len() - 2 {
        assert!(!error_lines(&open(&KILN[..end])).is_empty(), "{end}");
    }
}

#[test]
fn rewriting_keeps_comments_and_styling_and_then_changes_nothing() {
    let document = open(KILN).document;
    let (text, losses) = save(&document);
    assert_eq!(losses, []);
    for kept in [
        "// The controller of a pottery kiln.\ndigraph Kiln {",
        "/* Clay cracks if this is rushed. */\n        Ramp [",
        "// at any time\n    firing -> Cold",
        "<b>Ramp</b>",
        "tooltip=\"call the potter\"",
        "fillcolor=ivory",
        "tailport=top",
        "{ rank=same; Cold; Broken; }",
    ] {
        assert!(text.contains(kept), "{kept} in\n{text}");
    }
    assert_graphviz_draws(&text);
    let copy = open(&text);
    assert_eq!(copy.diagnostics, []);
    assert_eq!(copy.document, document);
    assert_eq!(save(&copy.document).0, text);
}

fn every_kind() -> Document {
    use NodeKind::*;
    let kinds = [&crate::samples::KINDS[..], &[State]].concat();
    let texts = ["", "node", "a \"b\" \\N\\", " two\nlines\n", "&lt; <b> {x|y}", "H", "待機"];
    let id = |index: usize| NodeId::new(&format!("n{index}"));
    let text = |index: usize| texts[index % texts.len()];
    let nodes = kinds.iter().enumerate().map(|(index, &kind)| Node {
        parent: (index > 0).then(|| id(index.min(3) - 1)),
        body: text(index / 2).to_owned(),
        starts: index == 15,
        bounds: kurbo::Rect::from_origin_size((index as f64 * 90.5, -7.25), (81.0, 33.5)),
        style: NodeStyle {
            shape: Some(Shape::Diamond),
            fill: Some(Color::rgb(200, 220, 9)),
            ..NodeStyle::default()
        },
        ..Node::new(id(index), kind, text(index))
    });
    let arrows = (0..36).map(|index| Arrow {
        kind: [ArrowKind::External, ArrowKind::Local, ArrowKind::Link][index % 5 % 3],
        ..Arrow::new(ArrowId::new(&format!("e{index}")), id(index % 6), id(index / 6), text(index))
    });
    let settings = Settings::default().with(|it| {
        it.name = "a \"b\"\\".into();
        it.notation = Notation::Prose;
        it.events = vec!["x > 1".into()];
    });
    Document::assemble(settings, nodes, arrows).unwrap()
}

#[test]
fn every_kind_and_any_text_come_back_exactly() {
    let document = every_kind();
    let text = save(&document).0;
    assert_graphviz_draws(&text);
    let Imported { document: copy, diagnostics } = open(&text);
    assert_eq!(diagnostics, []);
    assert_eq!(copy.settings(), document.settings());
    assert_eq!(
        (copy.nodes().len(), copy.arrows().len()),
        (document.nodes().len(), document.arrows().len())
    );
    let ids: std::collections::HashMap<_, _> =
        copy.nodes().zip(document.nodes()).map(|(new, old)| (new.id, old.id)).collect();
    for (new, old) in copy.nodes().zip(document.nodes()) {
        assert_eq!(&Node { id: old.id, parent: new.parent.map(|it| ids[&it]), ..new.clone() }, old);
    }
    for (new, old) in copy.arrows().zip(document.arrows()) {
        assert_eq!(
            &Arrow {
                id: old.id,
                source: ids[&new.source],
                target: ids[&new.target],
                ..new.clone()
            },
            old
        );
    }
}

#[test]
fn a_file_of_ours_can_be_edited_by_hand() {
    let text =
        save(&open(KILN).document).0.replace("Soak", "Rest").replace("color=red", "color=blue");
    let lines: Vec<&str> = text.lines().filter(|it| !it.contains("Broken") && *it != "}").collect();
    let text = lines.join("\n") + "\nRest -> Done [label=cool]; Done [shape=doublecircle] }";
    let Imported { document, diagnostics } = open(&text);
    assert_eq!(diagnostics, []);
    assert_eq!(nodes(&document)[5..], ["Firing/Rest: state", "Done: final"]);
    assert_eq!(document.arrows().nth(1).unwrap().style.line.color, Some(Color::rgb(0, 0, 255)));
}

#[test]
fn rewriting_names_what_changes_its_form() {
    for (statements, loss) in [
        ("subgraph side { color=red; a }", "subgraphs that are no clusters"),
        ("a -> b [dir=both]", "two heads"),
        ("a -> b [pos=\"0,0 1,1 2,2 3,3\"]", "`pos` of edges"),
        ("s [shape=none, label=\"\"]; s -> a", "Harelkit's symbols"),
    ] {
        let document = open(&format!("digraph {{ {statements} }}")).document;
        assert!(save(&document).1.iter().any(|it| it.message.contains(loss)), "{statements}");
    }
}
