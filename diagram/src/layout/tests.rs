use harelkit_model::{Document, Node};
use kurbo::Rect;

use super::{Job, place_unplaced, rows};
use crate::fixture::{change_node, drawing, id};
use crate::{Scene, Theme, header_height};

const NOWHERE: [i32; 4] = [0; 4];

fn machine() -> Document {
    let nodes = ["off", "on", "on/idle", "on/busy", "busy/reading", "busy/writing", "alone"];
    let arrows = [
        "off on power",
        "on off power",
        "idle reading read",
        "reading writing flush [dirty]",
        "writing writing retry",
        "busy idle done",
        "on idle reset",
        "writing on fail",
    ];
    drawing(&nodes.map(|it| (it, NOWHERE)), &arrows)
}

fn placed(mut document: Document) -> Document {
    place_unplaced(&document).into_iter().for_each(|edit| document.apply(edit).unwrap());
    assert_tidy(&document);
    document
}

#[track_caller]
fn assert_tidy(document: &Document) {
    for node in document.nodes() {
        assert!(node.is_placed(), "{} has no place", node.id);
        if let Some(parent) = node.parent.map(|it| &document[it]) {
            let open = parent.folded.unwrap_or(parent.bounds);
            let room = Rect { y0: open.y0 + header_height(parent), ..open };
            assert!(room.contains_rect(node.bounds), "{} sticks out", node.id);
        }
        let is_sibling = |other: &&Node| other.parent == node.parent && other.id != node.id;
        let mut siblings = document.nodes().filter(is_sibling);
        assert!(siblings.all(|it| !it.bounds.overlaps(node.bounds)), "{} overlaps", node.id);
    }
}

#[test]
fn a_nested_machine_is_laid_out_once_and_always_alike() {
    let document = placed(machine());
    assert!(document.arrows().all(|arrow| arrow.label_place.is_some()));
    assert_eq!(place_unplaced(&document), []);
    assert_eq!(document, placed(machine()));
}

#[test]
fn labels_keep_off_states() {
    let scene = Scene::new(&placed(machine()), &Theme::LIGHT);
    for (_, node) in scene.nodes().filter(|(_, node)| !node.is_open) {
        assert!(scene.arrows().all(|(_, arrow)| !arrow.label.bounds.overlaps(node.bounds)));
    }
}

#[test]
fn placed_nodes_stay_and_their_container_grows() {
    let nodes = [("p", [0, 0, 200, 120]), ("p/old", [20, 60, 120, 100]), ("p/new", NOWHERE)];
    let document = placed(drawing(&nodes, &["old new"]));
    assert_eq!(document[id("old")].bounds, Rect::new(20.0, 60.0, 120.0, 100.0));
}

#[test]
fn a_container_is_fitted_around_placed_children() {
    let document = placed(drawing(&[("p", NOWHERE), ("p/a", [500, 500, 600, 540])], &[]));
    assert_eq!(document[id("p")].bounds.x0, 480.0);
}

#[test]
fn the_inside_of_a_folded_state_is_laid_out_too() {
    let mut document = machine();
    change_node(&mut document, "busy", |node| node.folded = Some(Rect::ZERO));
    let busy = &placed(document)[id("busy")];
    assert!(busy.bounds.height() < busy.folded.unwrap().height());
}

#[test]
fn a_container_is_as_wide_as_its_name() {
    let mut document = machine();
    change_node(&mut document, "busy", |node| node.name = "very ".repeat(20));
    let busy = &placed(document)[id("busy")];
    assert!(busy.bounds.width() + 1.0 >= crate::natural_size(busy).width);
}

#[test]
fn a_tangle_too_large_for_layers_is_still_placed() {
    let names: Vec<String> = (0..60).map(|number| format!("s{number}")).collect();
    let nodes: Vec<_> = names.iter().map(|name| (name.as_str(), NOWHERE)).collect();
    let pairs =
        names.iter().flat_map(|one| names.iter().map(move |other| format!("{one} {other}")));
    let arrows: Vec<String> = pairs.collect();
    let document = placed(drawing(&nodes, &Vec::from_iter(arrows.iter().map(String::as_str))));
    assert!(document.arrows().all(|arrow| arrow.route.bends.is_empty()));
}

#[test]
fn rows_are_tidy_too() {
    let mut document = machine();
    let tree = document.tree();
    let job = Job { tree: &tree, roots: tree.children(None).to_vec(), arrows: &[] };
    for (node, bounds) in rows::arrange(&job).boxes {
        change_node(&mut document, node.as_str(), |node| node.bounds = bounds);
    }
    assert_tidy(&document);
}
