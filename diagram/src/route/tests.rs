use harelkit_model::{Document, RouteShape, Shape};
use kurbo::{Point, Rect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::fixture::{change_arrow, change_node, drawing, fold};
use crate::{Routes, Track};

const PAIR: [(&str, [i32; 4]); 2] = [("a", [0, 0, 100, 40]), ("b", [300, 0, 400, 40])];
const NEST: [(&str, [i32; 4]); 4] = [
    ("outer", [0, 0, 400, 200]),
    ("outer/a", [40, 60, 140, 100]),
    ("outer/b", [260, 60, 360, 100]),
    ("far", [600, 0, 700, 40]),
];
const SHAPES: [RouteShape; 7] = [
    RouteShape::Straight,
    RouteShape::Smooth,
    RouteShape::Spline,
    RouteShape::Arc,
    RouteShape::Quadratic,
    RouteShape::Cubic,
    RouteShape::RightAngled,
];

fn tracks(document: &Document) -> Vec<Track> {
    let routes = Routes::new(document);
    document.arrows().map(|arrow| routes[arrow.id].track.clone()).collect()
}

fn points(list: &[(f64, f64)]) -> Vec<Point> {
    list.iter().map(|&it| it.into()).collect()
}

#[track_caller]
fn assert_apart(tracks: &[Track]) {
    for (index, one) in tracks.iter().enumerate() {
        for other in &tracks[..index] {
            assert!(other.distance(one.at(0.5).0) > 10.0, "{one:?} hides {other:?}");
        }
    }
}

#[test]
fn a_line_stops_at_both_outlines() {
    let track = &tracks(&drawing(&PAIR, &["a b"]))[0];
    assert_eq!(track.points(), points(&[(100.0, 20.0), (300.0, 20.0)]));
}

#[test]
fn a_line_stops_at_the_shape_and_not_at_its_box() {
    for (shape, corner) in [(Shape::Diamond, 75.0), (Shape::Ellipse, 85.36)] {
        let mut document =
            drawing(&[("a", [0, 0, 100, 100]), ("b", [200, 200, 300, 300])], &["a b"]);
        change_node(&mut document, "a", |node| node.style.shape = Some(shape));
        assert_eq!(tracks(&document)[0].start(), Point::new(corner, corner));
    }
}

#[test]
fn some_shapes_run_through_their_bend_and_others_lean_to_it() {
    let bend = Point::new(200.0, 120.0);
    for shape in SHAPES {
        let mut document = drawing(&PAIR, &["a b"]);
        change_arrow(&mut document, 0, |it| (it.route.shape, it.route.bends) = (shape, vec![bend]));
        let distance = tracks(&document)[0].distance(bend);
        match shape {
            RouteShape::Quadratic | RouteShape::Cubic => assert!(distance > 20.0, "{shape:?}"),
            _ => assert!(distance < 5.0, "{shape:?}"),
        }
    }
}

#[test]
fn an_elbow_leaves_and_arrives_square() {
    let mut document = drawing(&[("a", [0, 0, 100, 40]), ("b", [300, 100, 400, 140])], &["a b"]);
    change_arrow(&mut document, 0, |arrow| arrow.route.shape = RouteShape::RightAngled);
    let track = &tracks(&document)[0];
    let corners: Vec<_> = track.corners().iter().map(|it| it.round()).collect();
    assert_eq!(corners, points(&[(50.0, 40.0), (50.0, 120.0), (300.0, 120.0)]));
}

fn right_angled(nodes: &[(&str, [i32; 4])], arrows: &[&str]) -> Document {
    let mut document = drawing(nodes, arrows);
    for index in 0..arrows.len() {
        change_arrow(&mut document, index, |arrow| arrow.route.shape = RouteShape::RightAngled);
    }
    document
}

#[test]
fn right_angled_arrows_go_around_states_and_not_over_each_other() {
    let walls = [("c", [160, -60, 240, 100]), ("d", [150, -130, 250, -70])];
    let document = right_angled(&[PAIR, walls].concat(), &["a b", "b a"]);
    let tracks = tracks(&document);
    assert_apart(&tracks);
    for track in &tracks {
        for &[from, to] in track.corners().array_windows() {
            let piece = Rect::from_points(from, to);
            assert!(piece.size().min_side() < 0.5, "{piece:?} slants");
            assert!(document.nodes().all(|it| !it.bounds.inset(-1.0).overlaps(piece)), "{piece:?}");
        }
    }
}

#[test]
fn a_bend_slides_after_its_state() {
    let mut document = right_angled(&PAIR, &["a b"]);
    change_arrow(&mut document, 0, |it| it.route.bends = points(&[(50.0, 90.0), (350.0, 90.0)]));
    change_node(&mut document, "a", |node| node.bounds = Rect::new(-200.0, 0.0, -100.0, 40.0));
    let corners: Vec<_> = tracks(&document)[0].corners().iter().map(|it| it.round()).collect();
    assert_eq!(corners, points(&[(-150.0, 40.0), (-150.0, 90.0), (350.0, 90.0), (350.0, 40.0)]));
}

#[test]
fn an_arrow_meets_an_open_group_square() {
    let track = &tracks(&drawing(&NEST, &["far outer"]))[0];
    assert_eq!(track.points(), points(&[(600.0, 20.0), (400.0, 20.0)]));
}

#[test]
fn parallel_and_opposite_arrows_fan_out() {
    assert_apart(&tracks(&drawing(&PAIR, &["a b", "b a", "a b", "a b", "b a"])));
}

#[test]
fn loops_stay_apart_and_outside() {
    let loops = tracks(&drawing(&PAIR, &["a a"; 7]));
    assert_apart(&loops);
    assert!(loops.iter().all(|it| !Rect::new(-9.0, -9.0, 109.0, 49.0).contains(it.at(0.5).0)));
}

#[test]
fn a_loop_takes_a_side_without_arrows() {
    let document = drawing(&[("a", [0, 200, 100, 240]), ("b", [0, 0, 100, 40])], &["a a", "b a"]);
    assert!(tracks(&document)[0].at(0.5).0.x > 100.0);
}

#[test]
fn an_arrow_joins_a_state_to_its_child_from_the_nearest_side() {
    let tracks = tracks(&drawing(&NEST, &["outer a", "b outer"]));
    assert_eq!(tracks[0].points(), points(&[(0.0, 80.0), (40.0, 80.0)]));
    assert_eq!(tracks[1].points(), points(&[(360.0, 80.0), (400.0, 80.0)]));
}

#[test]
fn folding_moves_crossing_arrows_and_leaves_inner_ones() {
    let mut document = drawing(&NEST, &["a b", "outer a", "b far"]);
    let open = tracks(&document);
    fold(&mut document, "outer");
    let folded = tracks(&document);
    assert_eq!(folded[..2], open[..2]);
    assert_eq!(folded[2].start(), Point::new(100.0, 20.0));
}

#[test]
fn an_arrow_stays_attached_when_its_state_shrinks() {
    let mut document = drawing(&NEST, &["outer far"]);
    change_arrow(&mut document, 0, |arrow| arrow.route.source_offset = (150.0, 90.0).into());
    fold(&mut document, "outer");
    let start = tracks(&document)[0].start();
    assert!(Rect::new(99.0, 20.0, 100.1, 40.0).contains(start), "{start}");
}

#[test]
fn a_label_is_tied_to_the_nearest_point() {
    let track = &tracks(&drawing(&PAIR, &["a b"]))[0];
    let place = track.place_of(Point::new(150.0, 5.0));
    assert_eq!((place.along, place.offset), (0.25, (0.0, -15.0).into()));
    assert_eq!(track.center_of(place), Point::new(150.0, 5.0));
}

fn any_box() -> impl Strategy<Value = [i32; 4]> {
    (0..5, 0..5, 0..6, 0..6).prop_map(|(x, y, w, h)| [x, y, x + w, y + h].map(|it| it * 20))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_arrow_is_invisible(
        boxes in [any_box(), any_box()],
        arrows in prop::collection::vec(prop::sample::select(&["a a", "a b", "b a"]), 1..4),
        shape in prop::sample::select(&SHAPES),
        bends in prop::collection::vec((0..8, 0..8), 0..6),
    ) {
        let mut document = drawing(&[("a", boxes[0]), ("b", boxes[1])], &arrows);
        let bends = bends.iter().map(|&(x, y)| Point::new(f64::from(x * 20), f64::from(y * 20)));
        change_arrow(&mut document, 0, |it| (it.route.shape, it.route.bends) = (shape, bends.collect()));
        for track in tracks(&document) {
            prop_assert!(track.length() > 3.9 && track.length().is_finite(), "{track:?}");
        }
    }
}
