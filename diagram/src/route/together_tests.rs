//! What holds for arrows that are routed together, in a new drawing and while it is edited.

use harelkit_model::{Document, Edit};
use kurbo::{Rect, Vec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Routes, automatic_route, crosses};
use crate::fixture::{arrow_id, change_arrow, drawing, id};

fn routed(nodes: &[(&str, [i32; 4])], arrows: &[&str]) -> Document {
    let mut document = drawing(nodes, arrows);
    (0..arrows.len())
        .for_each(|index| change_arrow(&mut document, index, |it| it.route = automatic_route()));
    document
}

#[track_caller]
fn assert_lines_are_clear(document: &Document, routes: &Routes) {
    let is_leaf = |node| document.nodes().all(|it| it.parent != Some(node));
    for arrow in document.arrows() {
        let track = &routes[arrow.id].track;
        for node in document.nodes().filter(|it| is_leaf(it.id)) {
            assert!(
                !track.pieces().any(|it| crosses(it, node.bounds.inset(-3.0))),
                "{} is in {}",
                arrow.id,
                node.id
            );
        }
        let samples = track.length() as u32 / 2;
        for other in document.arrows().filter(|it| it.id != arrow.id) {
            let is_shared = |&step: &u32| {
                routes[other.id].track.distance(track.at(f64::from(step) / f64::from(samples)).0)
                    < 1.0
            };
            assert!(
                (0..samples).filter(is_shared).count() < 8,
                "{} runs with {}",
                arrow.id,
                other.id
            );
        }
    }
}

#[track_caller]
fn assert_labels_are_clear(document: &Document, routes: &Routes) {
    for arrow in document.arrows().filter(|it| !it.label.is_empty()) {
        let plan = &routes[arrow.id];
        assert!(
            plan.track.pieces().any(|it| crosses(it, plan.label.inset(6.0))),
            "{} is far",
            arrow.label
        );
        for other in document.arrows().filter(|it| it.id != arrow.id).map(|it| &routes[it.id]) {
            assert!(
                !other.track.pieces().any(|it| crosses(it, plan.label.inset(6.0))),
                "{} is by a line",
                arrow.label
            );
            assert_eq!(other.label.intersect(plan.label).area(), 0.0);
        }
    }
}

#[test]
fn many_loops_and_many_arrows_between_two_keep_their_labels() {
    let nodes = [("a", [0, 0, 120, 50]), ("b", [380, 0, 500, 50])];
    let loops = ["one", "two", "three", "four", "five", "six"].map(|it| format!("a a {it} / act"));
    let arrows = ["a b start", "b a stop", "a b rush [late]", "b a fail", "a b again"];
    let document = routed(&nodes, &Vec::from_iter(loops.iter().map(String::as_str).chain(arrows)));
    let routes = Routes::new(&document);
    assert_lines_are_clear(&document, &routes);
    assert_labels_are_clear(&document, &routes);
}

#[test]
fn a_line_goes_round_a_group_that_it_has_no_end_in() {
    let nodes = [
        ("a", [0, 80, 90, 120]),
        ("g", [150, 0, 400, 200]),
        ("g/c", [170, 140, 260, 180]),
        ("b", [460, 80, 550, 120]),
    ];
    let track = &Routes::new(&routed(&nodes, &["a b"]))[arrow_id(0)].track;
    assert!(!track.pieces().any(|it| crosses(it, Rect::new(145.0, -5.0, 405.0, 205.0))));
}

#[test]
fn an_end_that_the_user_has_fixed_stays() {
    let mut document = routed(&[("a", [0, 0, 100, 40]), ("b", [300, 0, 400, 40])], &["a b"]);
    change_arrow(&mut document, 0, |it| it.route.source_offset = Vec2::new(-20.0, 19.0));
    assert_eq!(Routes::new(&document)[arrow_id(0)].track.start().round(), (30.0, 40.0).into());
}

#[test]
fn a_label_without_room_has_a_leader() {
    let nodes = [("a", [0, 0, 100, 200]), ("b", [120, 0, 220, 200])];
    let plan = &Routes::new(&drawing(&nodes, &["a b much too long"]))[arrow_id(0)];
    assert!(plan.leader.is_some() && !plan.label.overlaps(Rect::new(0.0, 0.0, 220.0, 200.0)));
}

#[test]
fn only_the_arrows_near_a_move_change() {
    let nodes = [
        ("a", [0, 0, 100, 40]),
        ("b", [200, 0, 300, 40]),
        ("c", [0, 300, 100, 340]),
        ("d", [200, 300, 300, 340]),
    ];
    let before = routed(&nodes, &["a b go", "c d on"]);
    let (mut routes, mut after) = (Routes::new(&before), before.clone());
    after.apply(Edit::Move { nodes: vec![id("b")], by: Vec2::new(40.0, 70.0) }).unwrap();
    assert_eq!(Vec::from_iter(routes.update(&before, &after, false)), [arrow_id(0)]);
    assert_eq!(Routes::new(&after)[arrow_id(1)].label, Routes::new(&before)[arrow_id(1)].label);
}

/// The box of one of twenty seats.
fn seat(number: usize, jitter: i32) -> [i32; 4] {
    let (x, y) = (number as i32 % 5 * 190 + jitter, number as i32 / 5 * 130 - jitter);
    [x, y, x + 100, y + 44]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 60, failure_persistence: None, max_shrink_iters: 20, ..Default::default() })]

    #[test]
    fn no_two_arrows_run_together_whatever_is_moved(
        seats in Just(Vec::from_iter(0..20_usize)).prop_shuffle(),
        jitters in prop::collection::vec(0..30, 12),
        ends in prop::collection::vec((0..9_usize, 0..9_usize), 4..22),
    ) {
        let names = Vec::from_iter((0..9).map(|it| format!("s{it}")));
        let nodes = Vec::from_iter(names.iter().enumerate().map(|(it, name)| (name.as_str(), seat(seats[it], jitters[it]))));
        let arrows = Vec::from_iter(ends.iter().map(|(from, to)| format!("s{from} s{to} event {to}")));
        let mut document = routed(&nodes, &Vec::from_iter(arrows.iter().map(String::as_str)));
        let mut routes = Routes::new(&document);
        assert_lines_are_clear(&document, &routes);
        for step in 9..12 {
            let (before, [x0, y0, x1, y1]) = (document.clone(), seat(seats[step], jitters[step]).map(f64::from));
            document.apply(Edit::Resize { node: id(&names[step - 9]), bounds: Rect::new(x0, y0, x1, y1) }).unwrap();
            routes.update(&before, &document, step < 11);
            assert_lines_are_clear(&document, &routes);
        }
    }
}
