use harelkit_model::{Document, Node, NodeKind};
use kurbo::Rect;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{arrange, is_point, place_unplaced};
use crate::axis::around;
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
            if is_point(node) {
                let center = node.bounds.center();
                let is_on_border =
                    open.inset(1.0).contains(center) && !open.inset(-2.0).contains(center);
                assert!(is_on_border, "{} is off the border", node.id);
            } else {
                assert!(room.contains_rect(node.bounds), "{} sticks out", node.id);
            }
        }
        let is_sibling = |other: &&Node| other.parent == node.parent && other.id != node.id;
        let mut siblings = document.nodes().filter(is_sibling);
        assert!(
            siblings.all(|it| it.bounds.intersect(node.bounds).area() == 0.0),
            "{} overlaps",
            node.id
        );
    }
}

#[test]
fn a_nested_machine_is_laid_out_once_and_always_alike() {
    let document = placed(machine());
    assert!(document.arrows().all(crate::finds_own_way));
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

fn arranged(mut document: Document, names: &[&str]) -> Document {
    let nodes: Vec<_> = names.iter().map(|name| id(name)).collect();
    arrange(&document, &nodes).into_iter().for_each(|edit| document.apply(edit).unwrap());
    assert_tidy(&document);
    document
}

#[test]
fn arranging_a_state_pushes_only_what_is_in_its_way() {
    let nodes = [
        ("top", [0, 0, 400, 200]),
        ("top/left", [20, 60, 60, 100]),
        ("top/p", [100, 60, 200, 140]),
        ("p/a", [110, 100, 130, 120]),
        ("p/b", [140, 100, 160, 120]),
        ("top/right", [210, 60, 300, 100]),
        ("below", [0, 210, 100, 250]),
    ];
    let before = drawing(&nodes, &["a b go", "b right"]);
    let after = arranged(before.clone(), &["p"]);
    assert_eq!(after[id("left")], before[id("left")]);
    assert_eq!(after[id("p")].bounds.origin(), before[id("p")].bounds.origin());
    assert_ne!(after[id("right")], before[id("right")]);
}

#[test]
fn regions_fill_their_state_and_points_are_on_its_border() {
    let nodes = ["p", "p/one", "p/two", "one/a", "two/b", "two/c", "q", "q/in", "q/d"];
    let mut document = drawing(&nodes.map(|it| (it, NOWHERE)), &["b c", "p in", "in d"]);
    change_node(&mut document, "one", |node| node.kind = NodeKind::Region);
    change_node(&mut document, "two", |node| node.kind = NodeKind::Region);
    change_node(&mut document, "in", |node| node.kind = NodeKind::EntryPoint);
    let document = placed(document);
    let [p, one, two] = ["p", "one", "two"].map(|name| document[id(name)].bounds);
    assert_eq!(
        one.area() + two.area(),
        p.width() * (p.height() - header_height(&document[id("p")]))
    );
}

#[test]
fn a_cycle_is_read_from_its_start() {
    let mut document = drawing(&["a", "b", "c"].map(|it| (it, NOWHERE)), &["a b", "b c", "c a"]);
    change_node(&mut document, "b", |node| node.starts = true);
    let document = placed(document);
    let [a, b, c] = ["a", "b", "c"].map(|name| document[id(name)].bounds);
    assert!(b.y1 < a.y0.min(c.y0) || b.x1 < a.x0.min(c.x0));
}

/// Each node is inside the earlier one that it names. `arrows` are taken modulo the nodes.
fn generated(parents: &[usize], arrows: &[(usize, usize)]) -> Document {
    let path = |(index, &parent): (usize, &usize)| match parent < index {
        true => format!("s{parent}/s{index}"),
        false => format!("s{index}"),
    };
    let paths: Vec<String> = parents.iter().enumerate().map(path).collect();
    let text = |&(from, to): &(usize, usize)| {
        format!("s{} s{} {}", from % paths.len(), to % paths.len(), "go".repeat(to % 5))
    };
    let arrows: Vec<String> = arrows.iter().map(text).collect();
    let nodes: Vec<_> = paths.iter().map(|path| (path.as_str(), NOWHERE)).collect();
    drawing(&nodes, &Vec::from_iter(arrows.iter().map(String::as_str)))
}

#[test]
fn a_tangle_too_large_for_elkrs_keeps_its_labels_apart() {
    let arrows: Vec<_> =
        (0..4200).map(|it| (it / 2, it * it % 2099)).filter(|it| it.0 != it.1).collect();
    let mut document = generated(&[usize::MAX; 2100], &arrows);
    place_unplaced(&document).into_iter().for_each(|edit| document.apply(edit).unwrap());
    let scene = Scene::new(&document, &Theme::LIGHT);
    let labels = scene.arrows().filter(|(id, _)| document[*id].label_place.is_some());
    let mut boxes: Vec<Rect> = labels.map(|(_, arrow)| arrow.label.bounds).collect();
    assert!(boxes.len() > 2000);
    boxes.extend(document.nodes().map(|node| node.bounds));
    boxes.sort_by(|one, other| one.x0.total_cmp(&other.x0));
    for (index, one) in boxes.iter().enumerate() {
        let mut near = boxes[index + 1..].iter().take_while(|it| it.x0 < one.x1);
        assert!(near.all(|it| !it.overlaps(*one)));
    }
}

#[test]
fn a_long_chain_is_cut_into_columns() {
    let arrows: Vec<_> = (1..2100).map(|it| (it - 1, it)).collect();
    let mut document = generated(&[usize::MAX; 2100], &arrows);
    place_unplaced(&document).into_iter().for_each(|edit| document.apply(edit).unwrap());
    let size = around(document.nodes().map(|node| node.bounds)).unwrap().size();
    assert!(size.max_side() < 2.0 * size.min_side());
}

#[test]
fn deep_nesting_is_tidy() {
    let parents: Vec<usize> = (0..100_usize).map(|it| it.wrapping_sub(1)).collect();
    placed(generated(&parents, &[(99, 0), (50, 98), (99, 99)]));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_machine_is_tidy_and_always_alike(
        parents in vec(0..12_usize, 1..14),
        arrows in vec((0..14_usize, 0..14_usize), 0..14),
        kinds in vec(0..9_usize, 14),
        chosen in 0..14_usize,
    ) {
        let mut document = generated(&parents, &arrows);
        for (index, kind) in kinds.into_iter().enumerate().take(parents.len()) {
            let leaves = [NodeKind::EntryPoint, NodeKind::ExitPoint, NodeKind::Initial, NodeKind::Fork];
            let kinds = if parents.contains(&index) { &[NodeKind::Region; 3][..] } else { &leaves };
            let kind = kinds.get(kind).copied().unwrap_or_default();
            change_node(&mut document, &format!("s{index}"), |node| node.kind = kind);
        }
        let first = placed(document.clone());
        prop_assert_eq!(&first, &placed(document));
        arranged(first, &[&format!("s{}", chosen % parents.len())]);
    }
}
