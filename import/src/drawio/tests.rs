use std::io::Read;

use base64::Engine;
use harelkit_model::{ArrowId, ArrowKind, Document, NodeId, NodeKind};
use kurbo::Rect;

use crate::Imported;

fn shape(
    id: &str,
    text: &str,
    style: &str,
    parent: &str,
    [x, y, width, height]: [i32; 4],
) -> String {
    format!(
        r#"<mxCell id="{id}" value="{text}" style="{style}" vertex="1" parent="{parent}">
           <mxGeometry x="{x}" y="{y}" width="{width}" height="{height}" as="geometry"/></mxCell>"#
    )
}

fn edge(id: &str, attributes: &str, points: &str) -> String {
    format!(
        r#"<mxCell id="{id}" {attributes} edge="1" parent="1"><mxGeometry relative="1" as="geometry">{points}</mxGeometry></mxCell>"#
    )
}

fn model(cells: &[String]) -> String {
    format!(
        r#"<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>{}</root></mxGraphModel>"#,
        cells.concat()
    )
}

fn two_states() -> Vec<String> {
    vec![shape("a", "Off", "", "1", [0, 0, 100, 40]), shape("b", "On", "", "1", [300, 0, 100, 40])]
}

fn lamp() -> String {
    model(&[two_states(), vec![edge("e", r#"source="a" target="b" value="a + b""#, "")]].concat())
}

fn open(bytes: impl Into<Vec<u8>>) -> Imported {
    crate::read("drawing", bytes.into(), Default::default()).unwrap()
}

fn packed(text: &str) -> String {
    let escaped =
        percent_encoding::utf8_percent_encode(text, percent_encoding::NON_ALPHANUMERIC).to_string();
    let mut bytes = Vec::new();
    flate2::read::DeflateEncoder::new(escaped.as_bytes(), Default::default())
        .read_to_end(&mut bytes)
        .unwrap();
    base64::prelude::BASE64_STANDARD.encode(bytes)
}

fn arrows(document: &Document) -> Vec<String> {
    let transitions = document.arrows().filter(|it| it.kind != ArrowKind::Link);
    transitions
        .map(|it| {
            format!("{} -> {} {}", document[it.source].name, document[it.target].name, it.label)
        })
        .collect()
}

#[test]
fn a_drawing_is_found_in_each_kind_of_file() {
    let file = format!("<mxfile><diagram>{}</diagram></mxfile>", packed(&lamp()));
    let svg = format!(r#"<svg content="{}"/>"#, file.replace('<', "&lt;"));
    let chunk = format!("mxfile\0{}", file.replace('<', "%3C").replace('+', "%2B"));
    let png = [
        b"\x89PNG\r\n\x1a\n",
        &(chunk.len() as u32).to_be_bytes()[..],
        b"tEXt",
        chunk.as_bytes(),
        &[0; 4],
    ]
    .concat();
    for bytes in [lamp().into_bytes(), file.into_bytes(), svg.into_bytes(), png] {
        assert_eq!(arrows(&open(bytes).document), ["Off -> On a + b"]);
    }
}

#[test]
fn a_fault_names_its_page() {
    let twice = model(&[two_states(), two_states()].concat());
    for (page, cause) in [
        ("!!", "`Lamp` is damaged"),
        (&packed("<a>"), "in the page `Lamp`"),
        (&twice, "`Lamp` has two cells"),
    ] {
        let file = format!(r#"<mxfile><diagram name="Lamp">{page}</diagram></mxfile>"#);
        let error = crate::read("a.drawio", file.into(), Default::default()).unwrap_err();
        assert!(error.message.contains(cause), "{error:?}");
    }
}

#[test]
fn children_are_placed_from_their_parents_and_texts_inside_are_bodies() {
    let wrapped = r#"<UserObject id="c" label="&lt;b&gt;Dim&lt;/b&gt;&lt;hr&gt;entry / glow">
        <mxCell style="html=1" vertex="1" parent="g"><mxGeometry x="5" y="5" width="50" height="20" as="geometry"/></mxCell></UserObject>"#;
    let cells = [
        shape("p", "On", "swimlane;childLayout=stackLayout", "1", [100, 200, 300, 200]),
        shape("t", "exit / fade", "text", "p", [0, 30, 300, 20]),
        shape("g", "", "group", "p", [10, 60, 100, 100]),
        wrapped.to_owned(),
        edge("e", r#"source="t" target="g" value="dim""#, ""),
    ];
    let document = open(model(&cells)).document;
    let (outer, inner) = (&document[NodeId::new("p")], &document[NodeId::new("c")]);
    assert_eq!(
        (&*outer.body, &*inner.body, inner.parent),
        ("exit / fade", "entry / glow", Some(outer.id))
    );
    assert_eq!(inner.bounds, Rect::new(115.0, 265.0, 165.0, 285.0));
    assert_eq!(
        (document.nodes().count(), arrows(&document)),
        (2, vec!["On -> Dim dim".to_owned()])
    );
}

#[test]
fn an_untidy_drawing_is_read_as_the_eye_would_and_each_guess_is_shown() {
    let ends = |[x0, y0, x1, y1]: [i32; 4]| {
        format!(
            r#"<mxPoint x="{x0}" y="{y0}" as="sourcePoint"/><mxPoint x="{x1}" y="{y1}" as="targetPoint"/>"#
        )
    };
    let untidy = vec![
        edge("loose", "", &ends([105, 10, 296, 10])),
        shape("t", "push", "text", "1", [180, -20, 40, 20]),
        edge("start", r#"target="a""#, &ends([-60, 20, 0, 0])),
        edge("lost", r#"source="b" value="break""#, &ends([0, 0, 900, 900])),
        edge("back", r#"source="a" target="b" style="startArrow=classic;endArrow=none""#, ""),
        shape("l", "pull", "edgeLabel", "back", [0, 0, 0, 0]),
        shape("around", "Powered", "", "1", [-100, -100, 700, 300]),
        edge("reset", r#"source="around" target="around" value="reset""#, ""),
    ];
    let Imported { document, diagnostics } = open(model(&[two_states(), untidy].concat()));
    assert_eq!(
        arrows(&document),
        ["Off -> On push", " -> Off ", "On -> Off pull", "Powered -> Powered reset"]
    );
    assert_eq!(document[NodeId::new("b")].parent, Some(NodeId::new("around")));
    for id in ["loose", "start", "lost", "back"] {
        assert!(
            diagnostics
                .iter()
                .any(|it| it.place.element == Some(ArrowId::new(id).into())
                    && it.place.line.is_some()),
            "{id}"
        );
    }
}

#[test]
fn each_page_with_arrows_is_a_machine() {
    let page = |name: &str, model: &str| format!(r#"<diagram name="{name}">{model}</diagram>"#);
    let pages = [page("Hall", &lamp()), page("Key", &model(&two_states())), page("Porch", &lamp())];
    let document = open(format!("<mxfile>{}</mxfile>", pages.concat())).document;
    let machines = document.machines();
    assert_eq!(machines.iter().map(|it| &*it.name).collect::<Vec<_>>(), ["Hall", "Porch"]);
    assert!(
        !machines[0].bounds.overlaps(machines[1].bounds)
            && document.contains(NodeId::new("3:a").into())
    );
}

#[test]
fn in_statesmith_text_decides_and_an_empty_machine_takes_all() {
    let marks = vec![
        shape("m", "$STATEMACHINE : Lamp", "", "1", [0, -100, 200, 40]),
        shape("i", "$initial_state", "ellipse;noLabel=1", "1", [-50, 10, 20, 20]),
        shape(
            "t",
            "enter / glow();",
            "fillColor=none;strokeColor=none;gradientColor=none",
            "b",
            [0, 20, 100, 20],
        ),
        edge("e", r#"source="i" target="b""#, ""),
    ];
    let document = open(model(&[two_states(), marks].concat())).document;
    assert_eq!((&*document.settings().name, document.machines().len()), ("Lamp", 0));
    assert_eq!(
        (document[NodeId::new("i")].kind, &*document[NodeId::new("b")].body),
        (NodeKind::Initial, "enter / glow();")
    );
}

#[test]
fn a_text_on_a_state_is_its_body_and_an_arrow_to_an_arrow_leads_on() {
    let more = vec![
        shape("t", "entry / glow", "text", "1", [310, 20, 80, 20]),
        shape("c", "Dim", "", "1", [0, 200, 100, 40]),
        edge("e", r#"source="a" target="b" value="push""#, ""),
        edge("f", r#"source="c" target="e" value="turn""#, ""),
    ];
    let document = open(model(&[two_states(), more].concat())).document;
    assert_eq!(arrows(&document), ["Off -> On push", "Dim -> On turn"]);
    assert_eq!(document[NodeId::new("b")].body, "entry / glow");
}

#[test]
fn nesting_is_limited_after_unpacking() {
    let cells: Vec<_> =
        (2..300).map(|it| shape(&it.to_string(), "", "", &(it - 1).to_string(), [0; 4])).collect();
    let file = format!("<mxfile><diagram>{}</diagram></mxfile>", packed(&model(&cells)));
    let error = crate::read("a.drawio", file.into(), Default::default()).unwrap_err();
    assert_eq!(error.code, harelkit_model::codes::LIMIT);
}
