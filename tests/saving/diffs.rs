//! What one edit changes in a hand-written file.

use harelkit_model::*;

use super::{DOORS, File, MERMAID, PLANTUML};

/// Compares the diffs of one edit in all formats with a snapshot.
fn check(title: &str, edit: impl Fn(&File) -> Vec<Edit>) {
    let diff = |(name, text)| {
        let mut file = File::new(name, text);
        edit(&file).into_iter().for_each(|it| file.apply(it));
        format!("{name}\n{}", file.diff())
    };
    insta::assert_snapshot!(title, DOORS.map(diff).join("\n"));
}

#[test]
fn an_unedited_file_is_the_same_bytes() {
    for (name, text) in DOORS {
        let wide = text
            .replace("UTF-8", "UTF-16")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>();
        for bytes in
            [text.into(), text.replace('\n', "\r\n").into(), [&[0xff, 0xfe], &wide[..]].concat()]
        {
            let mut file = File::new(name, bytes);
            harelkit_diagram::place_unplaced(&file.document)
                .into_iter()
                .for_each(|it| file.apply(it));
            assert_eq!(file.save(), (file.bytes.clone(), Vec::new()), "{name}");
        }
    }
}

#[test]
fn an_edit_keeps_the_line_ends_and_the_byte_order_mark() {
    for (name, text) in DOORS {
        let dressed = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let [plain, windows] = [text.to_owned(), dressed(text)].map(|text| {
            let mut file = File::new(name, text);
            let (source, target) = (file.node("Falling").id, file.node("Rising").id);
            file.apply(Edit::AddArrow(Box::new(Arrow::new(
                ArrowId::new("new"),
                source,
                target,
                "undo",
            ))));
            String::from_utf8(file.save().0).unwrap()
        });
        assert_eq!(windows, dressed(&plain));
    }
}

#[test]
fn an_edit_keeps_the_code_page() {
    let mut file = File::new("door.puml", *b"@startuml\n' T\xfcr\nShut --> Open : push\n@enduml\n");
    file.apply(Edit::Relabel { arrow: file.arrow("push").id, label: "drücken".into() });
    assert_eq!(file.save().0, b"@startuml\n' T\xfcr\nShut --> Open : dr\xfccken\n@enduml\n");
}

#[test]
fn a_rename_changes_the_mentions() {
    check("rename", |file| {
        vec![Edit::Rename { node: file.node("Rising").id, name: "Lifting".into() }]
    });
}

#[test]
fn a_relabel_changes_one_line() {
    check("relabel", |file| {
        let arrow = file.arrow("bottom");
        vec![Edit::Relabel { arrow: arrow.id, label: arrow.label.replace("bottom", "ground") }]
    });
}

#[test]
fn a_new_state_and_its_arrow_stand_beside_their_kin() {
    check("add", |file| {
        let falling = file.node("Falling");
        let node = Node {
            parent: falling.parent,
            ..Node::new(NodeId::new("new"), NodeKind::State, "Held")
        };
        let arrow = Arrow::new(ArrowId::new("new"), falling.id, node.id, "hold");
        vec![Edit::AddNode(Box::new(node)), Edit::AddArrow(Box::new(arrow))]
    });
}

#[test]
fn deleting_removes_the_statements() {
    check("delete", |file| {
        let finals = file.document.nodes().filter(|it| it.kind == NodeKind::Final).map(|it| it.id);
        vec![Edit::Delete(finals.chain([file.node("Falling").id]).map(Element::from).collect())]
    });
}

#[test]
fn reparenting_moves_a_statement_with_its_comments() {
    let text =
        "@startuml\nstate Outer {\n  state A\n}\n' Rarely used.\nstate B #pink\nA --> B\n@enduml\n";
    let mut file = File::new("door.puml", text);
    file.apply(Edit::Reparent { node: file.node("B").id, parent: Some(file.node("Outer").id) });
    let moved = "@startuml\nstate Outer {\n  state A\n  ' Rarely used.\n  state B #pink\n}\nA --> B\n@enduml\n";
    assert_eq!(String::from_utf8(file.save().0).unwrap(), moved);
}

#[test]
fn includes_macros_and_lines_with_errors_stay() {
    let text = "@startuml\n!include locks.iuml\n!define BACK(a) a --> Shut : close\n\
                Shut --> Open : push\nBACK(Open)\nOpen ==> ?\n@enduml\n";
    let mut file = File::new("door.puml", text);
    file.apply(Edit::Relabel { arrow: file.arrow("push").id, label: "pull".into() });
    assert_eq!(file.diff(), "-Shut --> Open : push\n+Shut --> Open : pull\n");
    file.apply(Edit::Delete(vec![file.arrow("lock").id.into()]));
    let warning = file.save().1.remove(0);
    assert!(warning.code == codes::REWRITTEN && warning.message.contains("line 2"), "{warning}");
}

#[test]
fn each_block_of_a_markdown_file_is_a_machine_and_is_saved_in_place() {
    let text = format!(
        "# Doors\n\n```mermaid\n{MERMAID}```\n\nSome words.\n\n## Lock\n\n```plantuml\n[*] --> Free\nFree --> Held : grab\n```\n\n```mermaid\npie\n```\n"
    );
    let mut file = File::new("README.md", text);
    assert_eq!(
        file.document.machines().iter().map(|it| it.title()).collect::<Vec<_>>(),
        ["Doors", "Lock"]
    );
    file.apply(Edit::Relabel { arrow: file.arrow("grab").id, label: "take".into() });
    assert_eq!(file.diff(), "-Free --> Held : grab\n+Free --> Held : take\n");
}

#[test]
fn a_new_id_is_none_that_the_file_or_another_branch_has_had() {
    let [mut ours, theirs] = [(); 2].map(|()| File::new("door.puml", PLANTUML));
    let first = ours.document.fresh_node_id();
    assert_eq!(ours.document.fresh_node_id(), first);
    assert_ne!(theirs.document.fresh_node_id(), first);
    ours.apply(Edit::AddNode(Box::new(Node::new(first, NodeKind::State, "New"))));
    ours.apply(Edit::Delete(vec![first.into()]));
    assert_ne!(ours.document.fresh_node_id(), first);
}

#[test]
fn a_dot_node_stays_a_record_and_takes_no_default_label() {
    let text = "digraph {\n  a [shape=record, label=\"{ A | hot }\"]\n  node [label=\"other\"]\n  a -> b\n}\n";
    let mut file = File::new("door.dot", text);
    file.apply(Edit::Rename { node: file.node("A").id, name: "Oven".into() });
    file.apply(Edit::AddNode(Box::new(Node::new(NodeId::new("new"), NodeKind::State, "Cold"))));
    let diff = file.diff();
    assert!(
        diff.contains("+  a [shape=record, label=\"{ Oven | hot }\"]")
            && diff.contains("Cold [label=\"Cold\""),
        "{diff}"
    );
}

#[test]
fn a_note_stays_as_it_is_when_its_state_gets_another_parent() {
    let text = "@startuml\nstate Outer {\n  state A\n}\nstate B\nnote right of B : rare\n@enduml\n";
    let mut file = File::new("door.puml", text);
    file.apply(Edit::Reparent { node: file.node("B").id, parent: Some(file.node("Outer").id) });
    assert_eq!(file.diff(), "+  state B\n-state B\n");
}

#[test]
fn a_new_action_stays_under_its_comment_and_one_inside_it_is_not_lost_in_silence() {
    let text = "def int n = 0;\nstate Top {\n  // Counts.\n  enter { n = 1; /* once */ }\n}\n";
    let mut file = File::new("door.fcstm", text);
    file.apply(Edit::SetBody { node: file.node("Top").id, body: "entry / n = 2".into() });
    let (saved, warnings) = file.save();
    assert!(String::from_utf8(saved).unwrap().contains("  // Counts.\n  enter {"));
    assert_eq!(warnings.iter().map(|it| it.code).collect::<Vec<_>>(), [codes::NOT_KEPT]);
}
