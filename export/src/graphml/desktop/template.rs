//! Blank realizers, for elements that have none or whose realizer no longer suits them after an
//! edit.

use harelkit_diagram::Outline;
use harelkit_import::graphml_saving::parts;
use harelkit_import::xml::Element;
use harelkit_model::{Diagnostic, Node, NodeKind, Shape, codes};

use crate::graphml::change::Job;
use crate::graphml::splice::{XmlEdits, quote};

const PARTS: &str = "  <y:Geometry/>\n  <y:Fill/>\n  <y:BorderStyle/>";
const BLANK_EDGE: &str = "<y:PolyLineEdge>\n  <y:Path/>\n  <y:LineStyle/>\n  <y:Arrows/>\n  <y:BendStyle smoothed=\"false\"/>\n</y:PolyLineEdge>";

#[derive(Clone, Copy, PartialEq)]
enum Template {
    Shape,
    Note,
    /// With the name of its configuration.
    Generic(&'static str),
    /// A BPMN event, with its characteristic.
    Event(&'static str),
}

fn template(dialect: &str, node: &Node) -> Template {
    match (node.kind, Outline::of(node).shape) {
        (NodeKind::Initial, _) if dialect == "cyberiada" => Template::Event("START"),
        (NodeKind::Final, _) if dialect == "cyberiada" || node.style.shape.is_none() => {
            Template::Event("END")
        }
        (_, Shape::DoubleEllipse) => Template::Event("END"),
        (NodeKind::State, Shape::RoundRectangle) if dialect == "cyberiada" => {
            Template::Generic("entityRelationship.big_entity")
        }
        (_, Shape::Pill) if node.style.shape.is_some() => Template::Generic("flowchart.terminator"),
        (_, Shape::Note) => Template::Note,
        _ => Template::Shape,
    }
}

pub(super) fn shape_name(node: &Node) -> &'static str {
    match Outline::of(node).shape {
        Shape::Rectangle | Shape::Note => "rectangle",
        Shape::RoundRectangle | Shape::Pill => "roundrectangle",
        Shape::Ellipse | Shape::DoubleEllipse => "ellipse",
        Shape::Diamond => "diamond",
        Shape::Hexagon => "hexagon",
        Shape::Octagon => "octagon",
        Shape::Triangle => "triangle",
        Shape::Parallelogram => "parallelogram",
        Shape::Trapezoid => "trapezoid",
    }
}

fn nest(start: &str, inside: &str, end: &str) -> String {
    format!("{start}\n  {}\n{end}", inside.replace('\n', "\n  "))
}

fn group_look(is_closed: bool) -> String {
    let insets = |name: &str, size: u8| {
        let sides = ["bottom", "left", "right", "top"]
            .map(|it| format!(" {it}=\"{size}\" {it}F=\"{size}.0\""));
        format!("<y:{name}{}/>", sides.concat())
    };
    format!(
        "<y:GroupNode>\n{PARTS}\n  <y:Shape/>\n  <y:State closed=\"{is_closed}\" closedHeight=\"50.0\" \
         closedWidth=\"50.0\" innerGraphDisplayEnabled=\"false\"/>\n  {}\n  {}\n</y:GroupNode>",
        insets("Insets", if is_closed { 5 } else { 15 }),
        insets("BorderInsets", 0)
    )
}

fn realizer(dialect: &str, node: &Node, is_group: bool) -> String {
    let generic = |name: &str, rest: &str| {
        format!(
            "<y:GenericNode configuration=\"com.yworks.{name}\">\n{PARTS}{rest}\n</y:GenericNode>"
        )
    };
    match template(dialect, node) {
        _ if is_group => {
            let looks = nest(
                "<y:Realizers active=\"0\">",
                &[false, true].map(group_look).join("\n"),
                "</y:Realizers>",
            );
            nest("<y:ProxyAutoBoundsNode>", &looks, "</y:ProxyAutoBoundsNode>")
        }
        Template::Shape => format!("<y:ShapeNode>\n{PARTS}\n  <y:Shape/>\n</y:ShapeNode>"),
        Template::Note => format!("<y:UMLNoteNode>\n{PARTS}\n</y:UMLNoteNode>"),
        Template::Generic(name) => generic(name, ""),
        Template::Event(which) => {
            let property = |class: &str, name: &str, value: &str| {
                format!(
                    "\n    <y:Property class=\"com.yworks.yfiles.bpmn.view.{class}\" name=\"com.yworks.bpmn.{name}\" value=\"EVENT_{value}\"/>"
                )
            };
            let properties =
                property("EventCharEnum", "characteristic", &format!("CHARACTERISTIC_{which}"))
                    + &property("BPMNTypeEnum", "type", "TYPE_PLAIN");
            generic(
                "bpmn.Event.withShadow",
                &format!("\n  <y:StyleProperties>{properties}\n  </y:StyleProperties>"),
            )
        }
    }
}

pub(in crate::graphml) fn declare_namespace(splices: &mut XmlEdits<'_>) {
    if splices.graph_elements.root.attribute("xmlns:y").is_none() {
        splices.set(splices.graph_elements.root, "xmlns:y", "http://www.yworks.com/xml/graphml");
    }
}

fn data(domain: &str, realizer: &str, splices: &mut XmlEdits<'_>) -> String {
    let key = splices.key(domain, "yfiles.type", &format!("{domain}graphics"));
    nest(&format!("<data key=\"{}\">", quote(&key)), realizer, "</data>")
}

pub(in crate::graphml) fn node_data(
    job: &Job<'_>,
    node: &Node,
    is_group: bool,
    splices: &mut XmlEdits<'_>,
) -> String {
    data("node", &realizer(job.dialect, node, is_group), splices)
}

pub(in crate::graphml) fn edge_data(splices: &mut XmlEdits<'_>) -> String {
    data("edge", BLANK_EDGE, splices)
}

/// Returns whether the edge had no realizer.
pub(in crate::graphml) fn give_edge_realizer<'a>(
    edge: Element<'a>,
    splices: &mut XmlEdits<'a>,
) -> bool {
    let has_none = parts::realizer(edge).is_none();
    if has_none {
        let data = edge_data(splices);
        splices.append(edge, &data);
    }
    has_none
}

/// Gives a node a blank realizer if its own cannot show what it now is, and returns whether it did.
pub(in crate::graphml) fn renew_realizer<'a>(
    job: &Job<'_>,
    node: &Node,
    element: Element<'a>,
    is_group: bool,
    splices: &mut XmlEdits<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let Some(old) = job.old.node(node.id) else { return false };
    let becomes_group = is_group && element.child("graph").is_none();
    let Some(present) = parts::realizer(element) else {
        if old != node || becomes_group {
            let data = node_data(job, node, is_group, splices);
            splices.put_into(element, None, &splices.place(&data, &splices.inner_indent(element)));
        }
        return old != node || becomes_group;
    };
    let is_fit = if is_group {
        let has_closed_look =
            present.child("Realizers").is_some_and(|it| it.children().count() > 1);
        !becomes_group && (has_closed_look || node.folded.is_none() || old.folded.is_some())
    } else {
        template(job.dialect, old) == template(job.dialect, node)
            && (shape_name(old) == shape_name(node) || present.child("Shape").is_some())
    };
    if is_fit {
        return false;
    }
    if matches!(present.name(), "ImageNode" | "SVGNode" | "TableNode") {
        let message =
            format!("`{}` is saved as a plain shape, without its picture or lanes", node.title());
        diagnostics.push(Diagnostic::warning(codes::LEFT_OUT, message).on(node.id));
    }
    splices.replace(present, &realizer(job.dialect, node, is_group));
    true
}
