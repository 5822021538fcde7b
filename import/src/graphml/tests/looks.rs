use harelkit_diagram::Lanes;
use harelkit_model::{Color, Dash, RouteShape, Shape};
use kurbo::{Point, Rect, Vec2};

use super::*;

fn pair_with(edge: String) -> Imported {
    open(&[state("a", "A"), state_at("b", "B", [300, 0, 80, 40]), edge])
}

fn label_centre(read: &Imported, id: &str) -> Point {
    let arrow = read.arrow(id);
    let track = Lanes::new(&read.document).track(&read.document, arrow);
    track.center_of(arrow.label_place.unwrap()).round()
}

#[test]
fn a_node_keeps_its_box_colours_shape_and_label_place() {
    let read = open(&[realized(
        "a",
        "<y:GenericNode configuration='com.yworks.flowchart.terminator'>\
         <y:Geometry x='-10.5' y='20' width='80' height='40'/><y:Fill color='#11223380'/>\
         <y:BorderStyle color='#FF0000' type='dashed' width='3'/><y:NodeLabel hasText='false'/>\
         <y:NodeLabel x='20' y='44' width='40' height='18' fontStyle='bold'>Idle<y:LabelModel/>\
         </y:NodeLabel></y:GenericNode>",
    )]);
    let (node, style) = (read.node("a"), &read.node("a").style);
    assert_eq!((node.name.as_str(), node.bounds), ("Idle", Rect::new(-10.5, 20.0, 69.5, 60.0)));
    assert_eq!((style.shape, style.fill), (Some(Shape::Pill), Some(Color([17, 34, 51, 128]))));
    assert_eq!((style.border.dash, style.border.width), (Some(Dash::Dashed), Some(3.0)));
    let place = style.name_place.unwrap();
    assert_eq!((place.anchor, place.offset), (Vec2::new(0.5, 1.0), Vec2::new(0.0, 20.0)));
    assert!(style.text.bold);
}

#[test]
fn every_kind_of_edge_keeps_its_course_and_label() {
    for (realizer, shape) in [
        ("PolyLineEdge", RouteShape::Straight),
        ("GenericEdge", RouteShape::Straight),
        ("ArcEdge", RouteShape::Arc),
        ("QuadCurveEdge", RouteShape::Quadratic),
        ("BezierEdge", RouteShape::Cubic),
        ("SplineEdge", RouteShape::Spline),
    ] {
        let parts = "<y:Path sx='5' ty='-3'><y:Point x='190' y='90'/></y:Path><y:EdgeLabel>go</y:EdgeLabel>";
        let read = pair_with(drawn_edge("a", "b", realizer, parts));
        let (arrow, route) = (read.arrow("a-b"), &read.arrow("a-b").route);
        assert_eq!((route.shape, arrow.label.as_str()), (shape, "go"));
        assert_eq!(route.bends, [Point::new(190.0, 90.0)]);
        assert_eq!((route.source_offset.x, route.target_offset.y), (5.0, -3.0));
    }
}

#[test]
fn an_edge_label_stands_relative_to_where_the_line_leaves_its_source() {
    let labels = "<y:EdgeLabel x='30' y='-24' width='40' height='18'>go</y:EdgeLabel>\
                  <y:EdgeLabel x='150' y='4' width='40' height='18'>aside</y:EdgeLabel>";
    let read = pair_with(drawn_edge("a", "b", "PolyLineEdge", labels));
    assert_eq!(label_centre(&read, "a-b"), Point::new(130.0, 5.0));
    assert_eq!(read.arrow("a-b").captions[0].text, "aside");
    assert_eq!(read.codes(), ["several-labels"]);
}

#[test]
fn an_edge_with_its_head_at_the_source_runs_as_drawn() {
    let parts = "<y:Arrows source='standard' target='none'/>\
                 <y:EdgeLabel x='30' y='-24' width='40' height='18'>go</y:EdgeLabel>";
    let mut read = pair_with(drawn_edge("a", "b", "PolyLineEdge", parts));
    assert_eq!((read.arrow("a-b").source.as_str(), read.codes()), ("b", vec!["guessed-direction"]));
    assert_eq!(label_centre(&read, "a-b"), Point::new(130.0, 5.0));
    read.apply_fixes();
    assert_eq!(read.arrow("a-b").source.as_str(), "a");
}

#[test]
fn html_and_pasted_line_ends_become_plain_text() {
    let read = open(&[
        state("a", "<![CDATA[<html><b>Door</b><br>open &amp; still</html>]]>"),
        state("b", "\n Door&#13;\nshut\n\n"),
    ]);
    assert_eq!(read.node("a").name, "Door\nopen & still");
    assert_eq!(read.node("b").name, "Door\nshut");
}

#[test]
fn a_closed_group_keeps_its_inside_and_its_open_name() {
    let inside = [
        state_at("a", "A", [900, 900, 80, 40]),
        state_at("b", "B", [1100, 900, 80, 40]),
        edge("a", "b", "go"),
    ];
    let read = open(&[grouping("g", ["Busy", "Folder 1"], true, &inside), state("c", "C")]);
    let group = read.node("g");
    assert_eq!(
        (group.name.as_str(), group.bounds),
        ("Busy", Rect::new(500.0, 500.0, 550.0, 550.0))
    );
    assert_eq!(read.node("a").bounds.origin(), Point::new(900.0, 900.0));
    assert!(["a", "b"].iter().all(|id| group.folded.unwrap().contains_rect(read.node(id).bounds)));
    assert_eq!((read.node("b").parent, read.arrow("a-b").label.as_str()), (Some(group.id), "go"));
}

#[test]
fn a_group_that_was_named_only_while_closed_has_that_name() {
    let read = open(&[grouping("g", ["Group 3", "Waiting"], true, &[]), state("c", "C")]);
    assert_eq!(read.node("g").name, "Waiting");
}

#[test]
fn a_drawing_that_is_one_closed_group_is_opened() {
    let read = open(&[grouping("g", ["All", "All"], true, &[state("a", "A")])]);
    assert_eq!((read.node("g").folded, read.codes()), (None, vec!["opened-group"]));
    assert_eq!(read.node("g").bounds, Rect::new(0.0, 0.0, 200.0, 200.0));
}

#[test]
fn blank_lines_move_a_label_only_if_its_box_has_room_for_them() {
    let centre = |height| {
        let label =
            format!("<y:EdgeLabel x='0' y='0' width='40' height='{height}'>\n\ngo</y:EdgeLabel>");
        label_centre(&pair_with(drawn_edge("a", "b", "PolyLineEdge", &label)), "a-b").y
    };
    assert_eq!((centre(49), centre(18)), (60.0, 29.0));
}

#[test]
fn a_body_that_fills_its_node_stands_under_the_title_in_its_own_size() {
    let bounds = "x='0' y='0' width='200'";
    let read = open(&[realized(
        "a",
        &format!(
            "<y:GroupNode>{}<y:NodeLabel {bounds} height='22' autoSizePolicy='node_width' \
             modelPosition='t' backgroundColor='#EBEBEB' fontSize='15'>Busy</y:NodeLabel>\
             <y:NodeLabel {bounds} height='99' autoSizePolicy='node_size' fontSize='10'>\
             entry / hum</y:NodeLabel></y:GroupNode>",
            geometry([0, 0, 200, 99])
        ),
    )]);
    let style = &read.node("a").style;
    assert_eq!((style.header, style.body_size), (Some(Color::rgb(235, 235, 235)), Some(10.0)));
    assert!(style.body_place.unwrap().offset.y >= 22.0);
}
