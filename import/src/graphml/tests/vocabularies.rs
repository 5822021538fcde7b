use harelkit_model::{Color, Shape};
use kurbo::{Point, Rect, Vec2};

use super::*;

const LIVE: &str = r##"<graphml xmlns:y="http://www.yworks.com/xml/yfiles-common/3.0"
    xmlns:x="http://www.yworks.com/xml/yfiles-common/markup/3.0" xmlns:j="styles">
  <key id="g" attr.name="NodeGeometry"/><key id="l" attr.name="NodeLabels"/>
  <key id="s" attr.name="NodeStyle"/><key id="p" attr.name="PortLocationParameter"/>
  <key id="el" attr.name="EdgeLabels"/><key id="eg" attr.name="EdgeGeometry"/>
  <data key="shared"><y:SharedData>
    <j:ShapeNodeStyle x:Key="1" shape="ELLIPSE" fill="{y:GraphMLReference 2}" stroke="#80102030"/>
    <j:SolidColorFill x:Key="2" color="DarkOrange"/>
  </y:SharedData></data>
  <graph>
    <node id="a">
      <data key="g"><y:RectD X="10" Y="20" Width="80" Height="40"/></data>
      <data key="s"><y:GraphMLReference ResourceKey="1"/></data>
      <data key="l"><x:List><y:Label><y:Label.Text>&lt;p>Idle&lt;/p></y:Label.Text>
        <y:Label.Style><j:MarkupLabelStyle/></y:Label.Style></y:Label></x:List></data>
      <port name="p0"><data key="p"><y:FreeNodePortLocationModelParameter Ratio="1,0.5"/></data></port>
    </node>
    <edge id="e" source="a" target="a" sourceport="p0">
      <data key="el"><x:List><y:Label Text="tap"/></x:List></data>
      <data key="eg"><x:List><y:Bend Location="120,-5.5"/></x:List></data>
    </edge>
  </graph></graphml>"##;

#[test]
fn yed_live_has_shared_styles_ports_and_markup() {
    let read = try_open(LIVE, None).unwrap();
    let (node, arrow) = (read.node("a"), read.arrow("e"));
    assert_eq!((node.name.as_str(), node.bounds), ("Idle", Rect::new(10.0, 20.0, 90.0, 60.0)));
    assert_eq!(
        (node.style.shape, node.style.fill),
        (Some(Shape::Ellipse), Some(Color::rgb(255, 140, 0)))
    );
    assert_eq!(node.style.border.color, Some(Color([16, 32, 48, 128])));
    assert_eq!((arrow.label.as_str(), arrow.route.source_offset), ("tap", Vec2::new(40.0, 0.0)));
    assert_eq!(arrow.route.bends, [Point::new(120.0, -5.5)]);
}

#[test]
fn plain_graphml_is_named_by_its_properties_and_left_unplaced() {
    let text = "<graphml><key id='0' attr.name='Label'/><key id='1' attr.name='guard'/>\
        <graph edgedefault='undirected'><edge source='a' target='Shut'><data key='0'>push</data>\
        <data key='1'>free</data></edge><node id='a'><data key='0'>Open</data></node>\
        <node id='Shut'/></graph></graphml>";
    let read = try_open(text, None).unwrap();
    assert_eq!(["a", "Shut"].map(|id| read.node(id).name.as_str()), ["Open", "Shut"]);
    assert!(!read.node("a").is_placed());
    assert_eq!(read.document.arrows().next().unwrap().label, "push [free]");
    assert_eq!(read.codes(), ["guessed-direction"]);
}

#[test]
fn cyberiada_ml_places_children_relative_to_their_parent() {
    let text = "<graphml><data key='gFormat'>Cyberiada-GraphML-1.0</data><graph>\
        <data key='dName'>Pump</data><node id='m'><data key='dNote'>formal</data></node>\
        <node id='g'><data key='dName'>On</data><data key='dData'>entry/\nspin();\n</data>\
        <data key='dGeometry'><rect x='100' y='200' width='400' height='300'/></data><graph>\
        <node id='h'><data key='dVertex'>deepHistory</data>\
        <data key='dGeometry'><point x='30' y='90'/></data></node></graph></node></graph></graphml>";
    let read = try_open(text, None).unwrap();
    assert_eq!((read.dialect(), read.kinds().as_str()), ("cyberiada", "note state deep-history"));
    assert_eq!(read.node("h").bounds.origin(), Point::new(130.0, 290.0));
    assert_eq!(read.node("g").body, "entry/\nspin();");
    assert_eq!(read.document.settings().name, "Pump");
}
