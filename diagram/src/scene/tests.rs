use harelkit_model::{Arrow, Document, Edit, Element, LabelPlace, RouteShape};
use kurbo::{Point, Rect, Vec2};

use crate::fixture::{arrow_id, change_arrow, change_node, drawing, fold, id};
use crate::route::crosses;
use crate::{Hit, Layer, Scene, Theme};

fn nested() -> Document {
    let nodes = [
        ("outer/a", [40, 60, 140, 100]),
        ("outer/b", [260, 60, 360, 100]),
        ("outer", [0, 0, 400, 200]),
        ("far", [600, 60, 700, 100]),
    ];
    drawing(&nodes, &["a b go", "b far leave"])
}

fn scene(document: &Document) -> Scene {
    Scene::new(document, &Theme::LIGHT)
}

fn shown(scene: &Scene) -> Vec<&'static str> {
    scene.nodes().map(|it| it.0.as_str()).chain(scene.arrows().map(|it| it.0.as_str())).collect()
}

#[test]
fn parents_are_painted_first_and_labels_last() {
    let scene = scene(&nested());
    assert_eq!(shown(&scene), ["outer", "a", "b", "far", "0", "1"]);
    assert!(scene.items().map(|item| item.layer).is_sorted());
    assert_eq!(scene.items().filter(|item| item.layer == Layer::Label).count(), 2);
}

#[test]
fn a_folded_state_hides_its_inside_and_takes_its_arrows() {
    let mut document = nested();
    fold(&mut document, "outer");
    let scene = scene(&document);
    assert_eq!(shown(&scene), ["outer", "far", "1"]);
    assert_eq!(scene.arrow(arrow_id(1)).unwrap().source, id("outer"));
    assert!(scene.node(id("outer")).unwrap().fold_mark.is_some());
}

#[test]
fn the_inside_of_a_state_is_the_same_folded_or_open() {
    let mut document = nested();
    let open = Scene::inside(&document, &Theme::LIGHT, Some(id("outer")));
    fold(&mut document, "outer");
    let folded = Scene::inside(&document, &Theme::LIGHT, Some(id("outer")));
    assert_eq!(shown(&folded), ["outer", "a", "b", "0", "1"]);
    assert!(open.items().eq(folded.items()));
    assert_eq!(folded.hit(Point::new(200.0, 170.0), 4.0), None);
}

#[test]
fn the_pointer_finds_labels_then_lines_then_nodes() {
    let scene = scene(&nested());
    let label = scene.arrow(arrow_id(0)).unwrap().label.bounds.center();
    assert_eq!(scene.hit(label, 4.0), Some(Hit::Label(arrow_id(0))));
    assert_eq!(scene.hit(Point::new(160.0, 83.0), 4.0), Some(Hit::Arrow(arrow_id(0))));
    assert_eq!(scene.hit(Point::new(160.0, 86.0), 4.0), Some(Hit::Node(id("outer"))));
    assert_eq!(scene.hit(Point::new(137.0, 80.0), 4.0), Some(Hit::Node(id("a"))));
    assert_eq!(scene.hit(Point::new(500.0, 150.0), 4.0), None);
}

#[test]
fn a_rectangle_encloses_or_touches() {
    let (scene, area) = (scene(&nested()), Rect::new(30.0, 50.0, 200.0, 110.0));
    assert_eq!(Vec::from_iter(scene.enclosed_by(area)), [Element::Node(id("a"))]);
    assert_eq!(Vec::from_iter(scene.touched_by(area)), [id("a").into(), arrow_id(0).into()]);
}

#[test]
fn labels_keep_off_each_other_and_off_lines() {
    let nodes = [("a", [0, 0, 100, 40]), ("b", [0, 200, 100, 240])];
    let scene =
        scene(&drawing(&nodes, &["a b first one", "b a second one", "a a third", "a a fourth"]));
    for (one, arrow) in scene.arrows() {
        for (other, geometry) in scene.arrows() {
            assert!(one == other || !arrow.label.bounds.overlaps(geometry.label.bounds));
            assert!(!geometry.track.pieces().any(|piece| crosses(piece, arrow.label.bounds)));
        }
    }
}

#[test]
fn a_move_redraws_only_what_it_touches() {
    let mut document = nested();
    let mut updated = scene(&document);
    assert_eq!(updated.update(&document), []);
    document.apply(Edit::Move { nodes: vec![id("far")], by: Vec2::new(30.0, 50.0) }).unwrap();
    assert_eq!(updated.update(&document), [id("far").into(), arrow_id(1).into()]);
    assert!(updated.items().eq(scene(&document).items()));
}

#[test]
fn a_deletion_redraws_nothing_and_its_undoing_only_what_returns() {
    let whole = nested();
    let (mut updated, mut document) = (scene(&whole), whole.clone());
    document.apply(Edit::Delete(vec![id("a").into()])).unwrap();
    assert_eq!(updated.update(&document), []);
    assert_eq!(updated.update(&whole), [id("a").into(), arrow_id(0).into()]);
    assert!(updated.items().eq(scene(&whole).items()));
}

#[test]
fn a_right_angled_arrow_gives_way_to_a_state_that_comes_and_goes() {
    let nodes = [("a", [0, 0, 100, 40]), ("b", [500, 0, 600, 40]), ("c", [250, 300, 350, 340])];
    let mut document = drawing(&nodes, &["a b go"]);
    change_arrow(&mut document, 0, |arrow| arrow.route.shape = RouteShape::RightAngled);
    let mut updated = scene(&document);
    let mut corners_after = |edit| {
        document.apply(edit).unwrap();
        updated.update(&document);
        updated.arrow(arrow_id(0)).unwrap().track.points().len() - 2
    };
    assert!(corners_after(Edit::Move { nodes: vec![id("c")], by: Vec2::new(0.0, -300.0) }) > 0);
    assert_eq!(corners_after(Edit::Delete(vec![id("c").into()])), 0);
}

#[test]
fn an_update_follows_any_edit() {
    let mut document = nested();
    let mut updated = scene(&document);
    for edit in [
        Edit::Relabel { arrow: arrow_id(0), label: "a longer label".into() },
        Edit::AddArrow(Box::new(Arrow::new(arrow_id(2), id("b"), id("a"), "back"))),
        Edit::Reparent { node: id("b"), parent: None },
        Edit::Fold { node: id("outer"), size: (90.0, 40.0).into() },
        Edit::Delete(vec![id("far").into()]),
    ] {
        document.apply(edit).unwrap();
        updated.update(&document);
        assert!(updated.items().eq(scene(&document).items()));
    }
}

#[test]
fn absurd_numbers_give_a_finite_scene() {
    for number in [f64::NAN, f64::INFINITY, -1e300, 0.0] {
        let mut document = nested();
        change_node(&mut document, "a", |node| {
            node.bounds.x1 = number;
            (node.style.text.size, node.style.border.width) = (Some(number), Some(number));
        });
        change_arrow(&mut document, 0, |arrow| {
            arrow.route.shape = RouteShape::Spline;
            arrow.route.bends = vec![Point::new(number, 1.0); 2];
            arrow.route.target_offset.y = number;
            arrow.label_place = Some(LabelPlace { along: number, offset: Vec2::splat(number) });
        });
        assert!(scene(&document).items().all(|item| item.bounds.is_finite()), "{number}");
    }
}

#[test]
fn the_labels_of_a_short_way_there_and_back_are_not_between_the_two() {
    let nodes = [("a", [0, 0, 90, 40]), ("b", [160, -60, 500, 140])];
    let scene = scene(&drawing(&nodes, &["a b open", "b a back"]));
    let [there, back] = [0, 1].map(|index| scene.arrow(arrow_id(index)).unwrap());
    for (own, other) in [(there, back), (back, there)] {
        let line = own.track.at(0.5).0.y;
        assert!((own.label.bounds.center().y - line) * (other.track.at(0.5).0.y - line) < 0.0);
    }
}
