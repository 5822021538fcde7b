//! Saving to GraphML: each kind of edit, on each dialect and vocabulary.

use harelkit_diagram::place_unplaced;
use harelkit_export::{Request, Target};
use harelkit_import::Options;
use harelkit_model::{
    Arrow, ArrowId, ArrowKind, Color, Document, Edit, LabelPlace, Node, NodeId, NodeKind, Route,
    RouteShape, Shape, Stepping, fold_space,
};
use kurbo::{Point, Rect, Size, Vec2};

use crate::samples::KINDS;

const DESKTOP: &str = include_str!("fixtures/yed/desktop.graphml");
const EDIT_COUNT: usize = 19;

fn desktop(marker: &str) -> String {
    DESKTOP.replace("MARKER", marker)
}

/// The same kettle in each dialect and vocabulary.
fn fixtures() -> Vec<(&'static str, String)> {
    let own = save(
        &harelkit_model::Document::assemble(
            Default::default(),
            open(desktop("Off")).nodes().cloned(),
            open(desktop("Off")).arrows().cloned(),
        )
        .unwrap(),
    );
    vec![
        ("freehand", desktop("Start")),
        ("kingly", desktop("init")),
        ("statesmith", desktop("$initial_state").replace(">Cold<", ">Cold\nenter / dim();<")),
        ("graphwalker", desktop("Start").replace(">Cold<", ">v_Cold<")),
        ("cyberiada", desktop("Off</y:NodeLabel><y:NodeLabel>entry/\ndim();")),
        ("freehand", include_str!("fixtures/yed/live.graphml").to_owned()),
        ("cyberiada", include_str!("fixtures/yed/cyberiada.graphml").to_owned()),
        ("freehand", include_str!("fixtures/yed/plain.graphml").to_owned()),
        ("harelkit", text(own)),
    ]
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

fn open(bytes: impl Into<Vec<u8>>) -> Document {
    let mut document =
        harelkit_import::read("a.graphml", bytes.into(), Options::default()).unwrap().document;
    place_unplaced(&document).into_iter().for_each(|edit| document.apply(edit).unwrap());
    document
}

fn save(document: &Document) -> Vec<u8> {
    let mut output =
        Target::named("graphml").unwrap().export(&Request::new(document, "a.graphml")).unwrap();
    output.diagnostics.retain(|it| it.message.contains("will not be the same"));
    assert_eq!(output.diagnostics, []);
    output.files.remove(0).bytes
}

fn edited(bytes: impl Into<Vec<u8>>, edit: Edit) -> Vec<u8> {
    let mut document = open(bytes);
    document.apply(edit).unwrap();
    save(&document)
}

fn rename(id: &str, name: &str) -> Edit {
    Edit::Rename { node: NodeId::new(id), name: name.to_owned() }
}

/// All that must survive, a line for each element. Nodes go by their place in the nesting.
fn summary(document: &Document) -> Vec<String> {
    let nodes: Vec<&Node> = document.tree().descendants(None).collect();
    let index = |id: NodeId| nodes.iter().position(|it| it.id == id);
    let round = |it: Point| ((it.x + 0.0137).round() + 0.0, (it.y + 0.0137).round() + 0.0);
    let is_placed = document.source().is_none_or(|it| it.as_read.nodes().all(Node::is_placed));
    let corners = |it: Rect| [round(it.origin()), round(Point::new(it.x1, it.y1))];
    let mut lines = vec![format!("{:?}", document.settings())];
    lines.extend(nodes.iter().map(|it| {
        let meaning = (
            it.kind,
            it.parent.map(index),
            &it.name,
            &it.body,
            it.starts,
            &it.silenced,
            it.folded.is_some(),
        );
        let boxes = is_placed.then(|| (corners(it.bounds), it.folded.map(corners)));
        format!("{meaning:?} {:?} @{boxes:?}", (it.style.fill, it.style.shape, it.style.text.bold))
    }));
    let mut arrows: Vec<&Arrow> = document.arrows().collect();
    arrows.sort_by_key(|it| index(it.source));
    lines.extend(arrows.iter().map(|it| {
        let bends: Vec<_> = it.route.bends.iter().copied().map(round).collect();
        let route = is_placed.then_some((it.route.shape, bends));
        format!(
            "{:?} @{route:?}",
            (index(it.source), index(it.target), it.kind, &it.label, it.style.line.color)
        )
    }));
    lines
}

fn assert_reopens(document: &Document, context: &str) -> Vec<u8> {
    let bytes = save(document);
    let [meant, read] = [summary(document), summary(&open(bytes.clone()))];
    assert_eq!(meant.len(), read.len(), "{context}");
    for (meant, read) in meant.iter().zip(&read) {
        let length = meant.find("@None").unwrap_or(meant.len());
        assert_eq!(meant.get(..length), read.get(..length), "{context}");
    }
    bytes
}

fn node_edit(number: usize, document: &Document, random: &mut fastrand::Rng) -> Option<Edit> {
    let nodes: Vec<&Node> = document.nodes().collect();
    let (mut node, other) = ((*random.choice(&nodes)?).clone(), random.choice(&nodes)?.id);
    let (id, kind) = (node.id, random.choice(KINDS)?);
    let groups = || nodes.iter().filter_map(|it| it.parent).collect::<Vec<_>>();
    Some(match number {
        0 => Edit::Move { nodes: vec![id], by: Vec2::new(33.0, -170.0) },
        1 => Edit::Resize { node: id, bounds: node.bounds.inflate(9.0, 4.0) },
        2 => rename(
            id.as_str(),
            random.choice(["Tea & <milk>", "Чай\nготов", "", "init", "<html> "])?,
        ),
        3 => Edit::SetBody {
            node: id,
            body: random.choice(["entry / hum\nexit / click", "", "plain words"])?.into(),
        },
        4 => Edit::SetKind { node: id, kind, starts: random.bool() },
        5 => {
            let mut new = Node::new(document.fresh_node_id(), kind, random.choice(["", "Fresh"])?);
            (new.parent, new.bounds) =
                (random.bool().then_some(other), Rect::new(40.0, 70.0, 90.0, 100.0));
            Edit::AddNode(Box::new(new))
        }
        6 => Edit::Delete(vec![id.into()]),
        7 => Edit::Reparent {
            node: id,
            parent: Some(other).filter(|&it| !document.is_within(it, id)),
        },
        8 => Edit::Fold { node: random.choice(groups())?, size: Size::new(90.0, 50.0) },
        9 => Edit::Unfold(nodes.iter().find(|it| it.folded.is_some())?.id),
        10 => {
            node.style.shape = random.choice([None, Some(Shape::Pill), Some(Shape::Hexagon)])?;
            (node.style.fill, node.style.text.bold) = (Some(Color::rgb(1, 2, 3)), true);
            node.silenced = vec!["unreachable".into()];
            Edit::SetNode(Box::new(node))
        }
        11 => Edit::AddArrow(Box::new(Arrow::new(
            document.fresh_arrow_id(),
            id,
            other,
            random.choice(["", "go [a < b]"])?,
        ))),
        _ => {
            let mut settings = document.settings().clone();
            (settings.stepping, settings.events) = (Stepping::Cycles, vec!["descale".into()]);
            Edit::SetSettings(Box::new(settings))
        }
    })
}

fn some_edit(number: usize, document: &Document, random: &mut fastrand::Rng) -> Option<Edit> {
    if number <= 12 {
        return node_edit(number, document, random);
    }
    let arrows: Vec<&Arrow> = document.arrows().collect();
    let mut arrow = (*random.choice(&arrows)?).clone();
    match number {
        13 => {
            return Some(Edit::Reorder {
                arrow: arrow.id,
                before: Some(random.choice(&arrows)?.id),
            });
        }
        14 => return Some(Edit::Delete(vec![arrow.id.into()])),
        15 => arrow.label = random.choice(["", "pour [full] / drip", "a\nb"])?.into(),
        16 => arrow.target = random.choice(document.nodes().collect::<Vec<_>>())?.id,
        17 => {
            let shape = random.choice([
                RouteShape::Straight,
                RouteShape::Arc,
                RouteShape::Spline,
                RouteShape::RightAngled,
            ])?;
            arrow.route = Route { shape, bends: vec![Point::new(7.0, 300.0)], ..Route::default() };
        }
        _ => {
            arrow.label_place = Some(LabelPlace { along: 0.25, offset: Vec2::new(0.0, 30.0) });
            (arrow.style.line.color, arrow.kind) = (Some(Color::rgb(200, 0, 0)), ArrowKind::Local);
        }
    }
    Some(Edit::SetArrow(Box::new(arrow)))
}

/// Edits, saves and reopens three times over.
fn check_random_edits(mut bytes: Vec<u8>, seed: u64, name: &str) {
    let mut random = fastrand::Rng::with_seed(seed);
    for round in 0..3 {
        let mut document = open(bytes);
        for _ in 0..4 {
            if let Some(edit) = some_edit(random.usize(..EDIT_COUNT), &document, &mut random) {
                document.apply(edit).unwrap();
            }
        }
        bytes = assert_reopens(&document, &format!("{name}, seed {seed}, round {round}"));
    }
}

#[test]
fn an_unedited_file_is_the_same_bytes() {
    for (dialect, file) in fixtures() {
        let document = open(file.clone());
        assert_eq!(document.source().unwrap().dialect, Some(dialect));
        assert_eq!(text(save(&document)), file);
    }
}

#[test]
fn each_edit_reopens_and_keeps_what_is_foreign() {
    for (index, (dialect, file)) in fixtures().into_iter().enumerate() {
        for (number, seed) in
            (0..EDIT_COUNT).flat_map(|number| (0..3).map(move |seed| (number, seed)))
        {
            let (mut document, mut random) = (open(file.clone()), fastrand::Rng::with_seed(seed));
            if number == 9 {
                document =
                    open(edited(file.clone(), some_edit(8, &document, &mut random).unwrap()));
            }
            document.apply(some_edit(number, &document, &mut random).unwrap()).unwrap();
            let saved = text(assert_reopens(
                &document,
                &format!("fixture {index}, edit {number}, seed {seed}"),
            ));
            assert_eq!(open(saved.clone()).source().unwrap().dialect, Some(dialect));
            for foreign in ["keep me", "<!-- a comment -->"].into_iter().filter(|_| number != 6) {
                assert_eq!(saved.matches(foreign).count(), file.matches(foreign).count());
            }
        }
    }
}

#[test]
fn runs_of_random_edits_reopen() {
    for (index, (_, file)) in fixtures().into_iter().enumerate() {
        (0..12).for_each(|seed| {
            check_random_edits(file.clone().into(), seed, &format!("fixture {index}"))
        });
    }
}

#[test]
fn a_new_text_changes_nothing_but_itself() {
    for (_, file) in fixtures().into_iter().filter(|it| it.0 != "harelkit") {
        assert_eq!(
            text(edited(file.clone(), rename("n2::n1", "Hot"))),
            file.replace(">Warm<", ">Hot<")
        );
        let label = open(file.clone())[ArrowId::new("e2")].label.replace("boil", "hiss");
        let saved = edited(file.clone(), Edit::Relabel { arrow: ArrowId::new("e2"), label });
        assert_eq!(text(saved), file.replace(">boil", ">hiss"));
    }
}

#[test]
fn what_yed_can_show_needs_no_property() {
    for number in [0, 1, 6, 8, 13, 14, 16] {
        let mut document = open(desktop("init"));
        let edit = match number {
            0 => Edit::Move { nodes: vec![NodeId::new("n2")], by: Vec2::new(40.0, 90.0) },
            1 => Edit::Resize {
                node: NodeId::new("n1"),
                bounds: Rect::new(-220.0, 0.0, -60.0, 90.0),
            },
            6 => Edit::Delete(vec![NodeId::new("n2::n1").into()]),
            8 => Edit::Fold { node: NodeId::new("n2"), size: Size::new(90.0, 50.0) },
            13 => Edit::Reorder { arrow: ArrowId::new("e3"), before: Some(ArrowId::new("e1")) },
            14 => Edit::Delete(vec![ArrowId::new("e1").into()]),
            _ => Edit::Reroute {
                arrow: ArrowId::new("e1"),
                route: Route { bends: vec![Point::new(0.0, 300.0)], ..Route::default() },
            },
        };
        document.apply(edit).unwrap();
        let saved = text(assert_reopens(&document, ""));
        assert!(!saved.contains("harelkit"), "{saved}");
    }
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let file = desktop("init").replace('\n', "\r\n");
    let wide = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
    };
    assert_eq!(
        edited(wide(&file), rename("n1", "Чай\nготов")),
        wide(&file.replace("Cold", "Чай\r\nготов"))
    );
    let latin = file.replace("UTF-8", "windows-1252");
    assert_eq!(text(edited(latin.clone(), rename("n1", "Ч"))), latin.replace("Cold", "&#1063;"));
}

#[test]
fn a_new_marker_is_written_as_its_tool_reads_it() {
    for (marker, id) in [("init", "<node id=\"n2::n"), ("$initial_state", "<node id=\"n")] {
        let mut node = Node::new(NodeId::new("n9"), NodeKind::Initial, "");
        (node.parent, node.bounds) = (Some(NodeId::new("n2")), Rect::new(150.0, 40.0, 166.0, 56.0));
        let saved = text(edited(desktop(marker), Edit::AddNode(Box::new(node))));
        assert_eq!(saved.matches(&format!(">{marker}</y:NodeLabel>")).count(), 2);
        assert_eq!(saved.matches(id).count(), DESKTOP.matches(id).count() + 1);
    }
}

#[test]
fn a_file_of_ours_follows_what_is_done_to_it_in_yed() {
    let nodes = KINDS.into_iter().zip(0..).map(|(kind, number)| {
        let mut node = Node::new(
            NodeId::new(&format!("id{number}")),
            kind,
            if number == 0 { "Done" } else { "" },
        );
        node.bounds = Rect::from_origin_size((f64::from(number) * 120.0, 0.0), (90.0, 40.0));
        node
    });
    let arrow = Arrow::new(ArrowId::new("a"), NodeId::new("id3"), NodeId::new("id0"), "");
    let document = Document::assemble(Default::default(), nodes, [arrow]).unwrap();
    let saved = text(save(&document));
    let imported =
        harelkit_import::read("a.graphml", saved.clone().into(), Options::default()).unwrap();
    assert_eq!((imported.document, imported.diagnostics), (document, Vec::new()));

    let added = "<node id='new'><data key='d6'><y:ShapeNode><y:Geometry x='0' y='99' width='80' height='40'/>\
                 <y:NodeLabel>Later\nentry / wave</y:NodeLabel></y:ShapeNode></data></node>\
                 <edge source='n0' target='new'/></graph>";
    let changed =
        saved.replace("\"id", "\"n").replace(">Done<", ">Ready<").replacen("#F1F5FB", "#FF0000", 1);
    let reopened = open(changed.replace("</graph>", added));
    assert!(reopened.nodes().map(|it| it.kind).take(KINDS.len()).eq(KINDS));
    let [first, later] = ["n0", "new"].map(|it| &reopened[NodeId::new(it)]);
    assert_eq!((first.name.as_str(), first.style.fill), ("Ready", Some(Color::rgb(255, 0, 0))));
    assert_eq!((later.name.as_str(), fold_space(&later.body).as_str()), ("Later", "entry / wave"));
}
