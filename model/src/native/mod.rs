//! The `.harel` file: TOML, with behaviour first and layout apart from it.

mod pieces;

use std::collections::BTreeMap;

use kurbo::Rect;
use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::document::is_default;
use crate::{
    Arrow, ArrowId, ArrowKind, ArrowStyle, Caption, Diagnostic, Document, EditError, Element,
    LabelPlace, Node, NodeId, NodeKind, NodeStyle, Route, Settings, codes,
};

/// The newest version of the format. A file is written in the lowest version that holds it.
const FORMAT: i64 = 2;

#[derive(Deserialize)]
struct Header {
    format: Option<Spanned<i64>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Behaviour<Layout> {
    format: i64,
    #[serde(default, skip_serializing_if = "is_default")]
    machine: Settings,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    node: Vec<NodeEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    arrow: Vec<ArrowEntry>,
    /// Written by [`write_layout`], an element to a line.
    #[serde(default, skip_serializing)]
    layout: Layout,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct NodeEntry {
    id: Spanned<NodeId>,
    #[serde(default, skip_serializing_if = "is_default")]
    kind: NodeKind,
    #[serde(default, skip_serializing_if = "is_default")]
    name: String,
    parent: Option<NodeId>,
    #[serde(default, skip_serializing_if = "is_default")]
    starts: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    body: String,
    #[serde(default, skip_serializing_if = "is_default")]
    silenced: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ArrowEntry {
    id: Spanned<ArrowId>,
    #[serde(default, skip_serializing_if = "is_default")]
    kind: ArrowKind,
    from: NodeId,
    to: NodeId,
    #[serde(default, skip_serializing_if = "is_default")]
    label: String,
    #[serde(default, skip_serializing_if = "is_default")]
    silenced: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Layout {
    nodes: BTreeMap<NodeId, NodeLayout>,
    arrows: BTreeMap<ArrowId, ArrowLayout>,
}

/// Boxes are left, top, right and bottom, which unlike a width are read back exactly.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct NodeLayout {
    #[serde(rename = "box", skip_serializing_if = "is_default")]
    bounds: [f64; 4],
    folded: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "is_default")]
    style: NodeStyle,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ArrowLayout {
    #[serde(skip_serializing_if = "is_default")]
    route: Route,
    label: Option<LabelPlace>,
    #[serde(skip_serializing_if = "is_default")]
    captions: Vec<Caption>,
    #[serde(skip_serializing_if = "is_default")]
    style: ArrowStyle,
}

/// The text of a `.harel` file. Equal documents give equal text.
pub fn write(document: &Document) -> String {
    let behaviour = Behaviour {
        format: document.settings().lowest_format(),
        machine: document.settings().clone(),
        node: document.nodes().map(node_entry).collect(),
        arrow: document.arrows().map(arrow_entry).collect(),
        layout: (),
    };
    let mut text = toml::to_string(&behaviour).expect("TOML can hold any document");
    let corners = |rect: Rect| [rect.x0, rect.y0, rect.x1, rect.y1];
    let nodes = document.nodes().map(|node| {
        let (bounds, folded) = (corners(node.bounds), node.folded.map(corners));
        (node.id.as_str(), NodeLayout { bounds, folded, style: node.style.clone() })
    });
    let arrows = document.arrows().cloned().map(|arrow| {
        let Arrow { id, route, label_place: label, captions, style, .. } = arrow;
        (id.as_str(), ArrowLayout { route, label, captions, style })
    });
    write_layout(&mut text, "nodes", nodes);
    write_layout(&mut text, "arrows", arrows);
    text
}

fn node_entry(node: &Node) -> NodeEntry {
    let Node { id, kind, name, parent, starts, body, silenced, .. } = node.clone();
    NodeEntry { id: Spanned::new(0..0, id), kind, name, parent, starts, body, silenced }
}

fn arrow_entry(arrow: &Arrow) -> ArrowEntry {
    let Arrow { id, kind, source, target, label, silenced, .. } = arrow.clone();
    ArrowEntry { id: Spanned::new(0..0, id), kind, from: source, to: target, label, silenced }
}

fn write_layout<'a, T: Serialize + Default + PartialEq>(
    text: &mut String,
    table: &str,
    entries: impl Iterator<Item = (&'a str, T)>,
) {
    for (index, (id, layout)) in entries.filter(|(_, layout)| !is_default(layout)).enumerate() {
        if index == 0 {
            text.push_str(&format!("\n[layout.{table}]\n"));
        }
        text.push_str(&key(id));
        text.push_str(" = ");
        layout.serialize(toml::ser::ValueSerializer::new(text)).expect("TOML can hold any layout");
        text.push('\n');
    }
}

fn key(id: &str) -> String {
    let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
    if !id.is_empty() && id.bytes().all(is_bare) {
        return id.to_owned();
    }
    // A JSON string is a TOML key, but for the one character that JSON leaves unescaped.
    serde_json::Value::from(id).to_string().replace('\x7f', "\\u007f")
}

/// A document, and the byte offset at which each of its elements is declared.
pub fn read(text: &str) -> Result<(Document, Vec<(Element, usize)>), Diagnostic> {
    let file: Behaviour<Layout> = match pieces::parse(text).map_or_else(|| toml::from_str(text), Ok)
    {
        Ok(file @ Behaviour { format: 1..=FORMAT, .. }) => file,
        Ok(_) => return Err(check_format(text).expect_err("the format is another")),
        Err(error) => return Err(check_format(text).err().unwrap_or_else(|| syntax(text, &error))),
    };
    let nodes = file.node.iter().map(|it| (Element::from(*it.id.get_ref()), it.id.span().start));
    let arrows = file.arrow.iter().map(|it| (Element::from(*it.id.get_ref()), it.id.span().start));
    let offsets: Vec<_> = nodes.chain(arrows).collect();
    let Layout { mut nodes, mut arrows } = file.layout;
    let nodes = file.node.into_iter().map(|entry| {
        let layout = nodes.remove(entry.id.get_ref()).unwrap_or_default();
        node(entry, layout)
    });
    let arrows = file.arrow.into_iter().map(|entry| {
        let layout = arrows.remove(entry.id.get_ref()).unwrap_or_default();
        arrow(entry, layout)
    });
    match Document::assemble(file.machine, nodes, arrows) {
        Ok(document) => Ok((document, offsets)),
        Err(error) => Err(broken_structure(text, error, &offsets)),
    }
}

fn node(entry: NodeEntry, layout: NodeLayout) -> Node {
    let rect = |[left, top, right, bottom]: [f64; 4]| Rect::new(left, top, right, bottom);
    let finite = |rect: &Rect| rect.is_finite();
    let NodeEntry { id, kind, name, parent, starts, body, silenced } = entry;
    let bounds = Some(rect(layout.bounds)).filter(finite).unwrap_or_default();
    let folded = layout.folded.map(rect).filter(finite);
    let id = id.into_inner();
    Node { id, kind, parent, name, body, starts, bounds, folded, style: layout.style, silenced }
}

fn arrow(entry: ArrowEntry, layout: ArrowLayout) -> Arrow {
    let ArrowEntry { id, kind, from: source, to: target, label, silenced } = entry;
    let ArrowLayout { route, label: label_place, captions, style } = layout;
    let id = id.into_inner();
    Arrow { id, kind, source, target, label, route, label_place, captions, style, silenced }
}

fn check_format(text: &str) -> Result<(), Diagnostic> {
    let header: Header = toml::from_str(text).map_err(|error| syntax(text, &error))?;
    let Some(format) = header.format else {
        return Err(Diagnostic::error(
            codes::SYNTAX,
            "this is no Harelkit file: `format = 1` is missing",
        ));
    };
    let message = match *format.get_ref() {
        1..=FORMAT => return Ok(()),
        newer if newer > FORMAT => format!(
            "this file is in format {newer}, and this Harelkit reads up to format {FORMAT}: \
             install a newer Harelkit"
        ),
        other => format!("there is no format {other}: write `format = 1`"),
    };
    Err(Diagnostic::error(codes::FILE_VERSION, message).at_offset(text, format.span().start))
}

fn syntax(text: &str, error: &toml::de::Error) -> Diagnostic {
    let diagnostic = Diagnostic::error(codes::SYNTAX, error.message().trim());
    match error.span() {
        Some(span) => diagnostic.at_offset(text, span.start),
        None => diagnostic,
    }
}

fn broken_structure(text: &str, error: EditError, offsets: &[(Element, usize)]) -> Diagnostic {
    let declared = |element: Element| offsets.iter().rfind(|it| it.0 == element).map(|it| it.1);
    let offset = match error {
        EditError::Missing(Element::Node(id)) => text.find(&format!("\"{id}\"")),
        EditError::Missing(element) | EditError::Duplicate(element) => declared(element),
        EditError::InsideItself(id) | EditError::TooDeep(id) => declared(id.into()),
    };
    let diagnostic = Diagnostic::from(error);
    offset.map_or(diagnostic.clone(), |offset| diagnostic.at_offset(text, offset))
}
