//! Random machines keep their structure, positions and behaviour through each diagram format.

use harelkit_export::{Category, Request, TARGETS, Target};
use harelkit_model::*;

use crate::random;

/// Gives each node a box of its own. They need not be nested to survive.
fn placed(mut document: Document) -> Document {
    for (index, node) in document.clone().nodes().enumerate() {
        let corner = ((index % 7 * 150) as f64 + 0.5, (index / 7 * 90) as f64);
        document
            .apply(Edit::Resize {
                node: node.id,
                bounds: kurbo::Rect::from_origin_size(corner, (100.0, 40.25)),
            })
            .unwrap();
    }
    document
}

fn through(target: &Target, document: &Document) -> (Document, String) {
    let file = target.export(&Request::new(document, "machine.harel")).unwrap().files.remove(0);
    let text = String::from_utf8_lossy(&file.bytes).into_owned();
    let imported = harelkit_import::read(&file.name, file.bytes, Default::default())
        .unwrap_or_else(|it| panic!("{it:?} in\n{text}"));
    let complaints: Vec<_> =
        imported.diagnostics.iter().filter(|it| it.severity < Severity::Note).collect();
    assert!(complaints.is_empty(), "{complaints:?} in\n{text}");
    (imported.document, text)
}

/// A line for each node and arrow, in which a node is known by its box, since ids may change.
fn structure(document: &Document) -> Vec<String> {
    let place = |id: NodeId| format!("{:.1}", document[id].bounds);
    let text = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let nodes = document.nodes().map(|it| {
        let name = if it.kind.is_container() { it.name.as_str() } else { "" };
        format!(
            "{} {:?} {name:?} {:?} in {:?}",
            place(it.id),
            it.kind,
            text(&it.body),
            it.parent.map(place)
        )
    });
    let arrows = document.arrows().map(|it| {
        format!("{} to {}: {:?} {:?}", place(it.source), place(it.target), it.kind, text(&it.label))
    });
    let mut lines: Vec<String> = nodes.chain(arrows).collect();
    lines.sort();
    lines
}

#[track_caller]
fn assert_same_structure(before: &Document, after: &Document, context: &str) {
    let (old, new) = (structure(before), structure(after));
    let only_in = |one: &[String], other: &[String]| {
        one.iter().filter(|it| !other.contains(it)).cloned().collect::<Vec<_>>()
    };
    assert!(
        old == new,
        "lost {:#?}\ngained {:#?}\n{context}",
        only_in(&old, &new),
        only_in(&new, &old)
    );
    assert_eq!(before.settings(), after.settings(), "{context}");
}

fn drawing_formats() -> impl Iterator<Item = &'static Target> {
    let holds_any_drawing =
        |it: &&Target| ["harel", "graphml", "dot", "plantuml", "mermaid"].contains(&it.name);
    TARGETS.iter().filter(|it| it.category == Category::Diagram).filter(holds_any_drawing)
}

#[test]
fn structure_and_behaviour_survive() {
    for seed in random::seeds(24) {
        let document =
            placed(if seed % 6 == 2 { random::cycle_machine(seed) } else { random::machine(seed) });
        let steps = random::scenario(&Chart::new(&document, None), seed, 20);
        for target in drawing_formats() {
            let (copy, text) = through(target, &document);
            let context = format!("seed {seed} through {}:\n{text}", target.name);
            assert_same_structure(&document, &copy, &context);
            random::assert_plays(&Chart::new(&copy, None), &steps, &context);
            assert_same_structure(
                &document,
                &through(target, &copy).0,
                &format!("the second time, {context}"),
            );
        }
    }
}

#[test]
fn any_text_stays_text() {
    let texts = [
        "a \"quoted\" <b>name</b> & more",
        "two\nlines",
        "back\\slash \\n",
        "!include secret",
        "%date() $x",
        "50% #1; {x} | y: z",
        "**bold** __under__ //slant// ~~wave~~",
        "[*]",
        "H",
        "end note",
        "state",
        "--> -- ->",
        "' /' */ // %%",
        "待機 состояние 🙂",
        "<html>x",
        "&lt; #59; <U+41>",
    ];
    let id = |index: usize| NodeId::new(&format!("n{}", index % texts.len()));
    let nodes = texts.iter().enumerate().map(|(index, text)| Node {
        body: texts[(index + 1) % texts.len()].to_owned(),
        parent: (index % 4 == 1).then(|| id(index - 1)),
        ..Node::new(id(index), NodeKind::State, *text)
    });
    let arrows = texts.iter().enumerate().map(|(index, text)| {
        Arrow::new(ArrowId::new(&format!("e{index}")), id(index), id(index + 3), *text)
    });
    let document = placed(Document::assemble(Settings::default(), nodes, arrows).unwrap());
    for target in drawing_formats() {
        let (copy, text) = through(target, &document);
        assert_same_structure(&document, &copy, &format!("through {}:\n{text}", target.name));
    }
}
