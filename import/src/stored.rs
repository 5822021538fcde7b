//! The comments in which Harelkit stores what a text format has no syntax for.
//!
//! Each line is a tag and a JSON object with a few elements. Its values overrule what the rest of
//! the file says. Names, labels, bodies, nesting and the ends of arrows are never among them.

use std::collections::{HashMap, HashSet};

use harelkit_model::remainder::fields_of;
use harelkit_model::source_map::Span;
use harelkit_model::{
    Arrow, ArrowKind, ArrowStyle, Caption, Diagnostic, Document, Element, LabelPlace, Node, NodeId,
    NodeKind, NodeStyle, Route, RouteShape, Settings, codes,
};
use kurbo::{Point, Rect, Vec2};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json, json};

use crate::Reading;

/// The tag of positions and looks. These lines are safe to delete.
pub const LAYOUT: &str = "harelkit-layout";
/// The tag of what bears on behaviour or checks.
pub const EXTRAS: &str = "harelkit-extras";
/// The key of the settings that differ from those which the file implies.
pub const SETTINGS: &str = "[settings]";

/// What starts and ends a comment of one line. `None` for a format without these comments.
pub fn comment_marks(format: &str) -> Option<[&'static str; 2]> {
    Some(match format {
        "plantuml" => ["'", ""],
        "mermaid" => ["%%", ""],
        "dot" | "fcstm" => ["//", ""],
        "scxml" => ["<!--", " -->"],
        _ => return None,
    })
}

/// What is stored of one node or arrow. The file has [short forms](Self::to_json) for most.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Entry {
    /// Left, top, width and height, as are those of `folded`.
    #[serde(rename = "box")]
    pub bounds: Option<[f64; 4]>,
    pub folded: Option<[f64; 4]>,
    pub style: Option<NodeStyle>,
    pub kind: Option<NodeKind>,
    /// For a pseudostate that the format can only show as a state, whose name is then none.
    pub unnamed: Option<bool>,
    pub starts: Option<bool>,
    pub silenced: Option<Vec<String>>,
    pub shape: Option<RouteShape>,
    /// The x and y of the source's offset, of each bend, and of the target's offset.
    pub path: Option<Vec<f64>>,
    /// The fraction along the arrow, and the offset. Empty leaves the place open.
    pub label: Option<Vec<f64>>,
    pub captions: Option<Vec<Caption>>,
    pub line: Option<ArrowStyle>,
    pub transition: Option<ArrowKind>,
}

impl Entry {
    /// One that has only a box is just that list. A smooth route, which the layout of a vast
    /// machine gives, is a list of its path and, if it has one, its label.
    pub fn to_json(&self) -> Json {
        let Self { bounds, path, label, .. } = self;
        let shape = Some(RouteShape::Smooth);
        if *self == (Self { bounds: *bounds, ..Self::default() }) {
            json!(bounds)
        } else if *self
            == (Self { shape, path: path.clone(), label: label.clone(), ..Self::default() })
        {
            json!(path.iter().chain(label).collect::<Vec<_>>())
        } else {
            json!(self)
        }
    }

    fn from_json(json: Json) -> serde_json::Result<Self> {
        match json.as_array().map(|it| it.first().is_some_and(Json::is_array)) {
            None => serde_json::from_value(json),
            Some(false) => Ok(Self { bounds: serde_json::from_value(json)?, ..Self::default() }),
            Some(true) => {
                let mut lists = serde_json::from_value::<Vec<Vec<f64>>>(json)?.into_iter();
                let (path, label) = (lists.next(), lists.next());
                Ok(Self { shape: Some(RouteShape::Smooth), path, label, ..Self::default() })
            }
        }
    }

    fn apply_to_node(self, node: &mut Node) {
        let rect = |[x, y, width, height]: [f64; 4]| Rect::new(x, y, x + width, y + height);
        if let Some(bounds) = self.bounds {
            (node.bounds, node.folded) = (rect(bounds), self.folded.map(rect));
        }
        node.style = self.style.unwrap_or_else(|| node.style.clone());
        node.kind = self.kind.unwrap_or(node.kind);
        if self.unnamed == Some(true) {
            node.name.clear();
        }
        node.starts = self.starts.unwrap_or(node.starts);
        node.silenced = self.silenced.unwrap_or_else(|| node.silenced.clone());
    }

    fn apply_to_arrow(self, arrow: &mut Arrow) {
        if let Some([source_x, source_y, bends @ .., target_x, target_y]) = self.path.as_deref() {
            arrow.route = Route {
                shape: self.shape.unwrap_or_default(),
                bends: bends.chunks_exact(2).map(|it| Point::new(it[0], it[1])).collect(),
                source_offset: Vec2::new(*source_x, *source_y),
                target_offset: Vec2::new(*target_x, *target_y),
            };
        }
        arrow.label_place = match self.label.as_deref() {
            None => arrow.label_place,
            Some(&[along, x, y]) => Some(LabelPlace { along, offset: Vec2::new(x, y) }),
            Some(_) => None,
        };
        arrow.captions = self.captions.unwrap_or_else(|| arrow.captions.clone());
        arrow.style = self.line.unwrap_or_else(|| arrow.style.clone());
        arrow.kind = self.transition.unwrap_or(arrow.kind);
        arrow.silenced = self.silenced.unwrap_or_else(|| arrow.silenced.clone());
    }
}

/// That of an arrow for which none is stored. In a file that stores boxes, it is left to the router.
pub fn implied_route(as_written: &Arrow, has_boxes: bool) -> Route {
    match has_boxes && as_written.route == Route::default() {
        true => harelkit_diagram::automatic_route(),
        false => as_written.route.clone(),
    }
}

/// One of these comments.
pub struct Line<'a> {
    /// With its line end.
    pub span: Span,
    pub number: u32,
    pub tag: &'static str,
    pub json: &'a str,
}

pub fn lines<'a>(format: &str, text: &'a str) -> Vec<Line<'a>> {
    let Some([open, close]) = comment_marks(format).filter(|_| text.contains("harelkit-")) else {
        return Vec::new();
    };
    let line = |(number, line): (u32, &'a str)| {
        let comment = line.trim().strip_prefix(open)?.strip_suffix(close)?.trim_start();
        let tag = [LAYOUT, EXTRAS].into_iter().find(|it| comment.starts_with(it))?;
        let start = harelkit_model::label::offset_in(text, line);
        Some(Line { span: start..start + line.len(), number, tag, json: &comment[tag.len()..] })
    };
    (1..).zip(text.split_inclusive('\n')).filter_map(line).collect()
}

/// The key of each element, as the rest of the file gives it. A node's key has its parent, so that
/// its box is dropped when someone moves it to another block by hand.
pub fn keys(document: &Document) -> Vec<(Element, String)> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    let mut numbered =
        |key: String| match *counts.entry(key.clone()).and_modify(|it| *it += 1).or_insert(1) {
            1 => key,
            count => format!("{key}#{count}"),
        };
    let (mut names, mut keys) = (HashMap::<NodeId, String>::new(), Vec::new());
    for node in document.tree().descendants(None) {
        let parent = node.parent.map_or("", |it| &names[&it]);
        // SCXML's reader numbers the nodes that a file only implies, and any edit shifts that.
        let name = match node.id.as_str() {
            id if id.starts_with('#') => numbered(format!("{parent}[{}]", node.kind.keyword())),
            id => id.to_owned(),
        };
        let tells_parent = name
            .strip_prefix(parent)
            .is_some_and(|it| parent.is_empty() || it.starts_with(['[', ':', '.']));
        keys.push((
            node.id.into(),
            if tells_parent { name.clone() } else { format!("{parent}/{name}") },
        ));
        names.insert(node.id, name);
    }
    for arrow in document.arrows() {
        keys.push((
            arrow.id.into(),
            numbered(format!("{}>{}", names[&arrow.source], names[&arrow.target])),
        ));
    }
    keys
}

/// An entry whose element is gone does nothing.
pub(crate) fn apply(format: &str, text: &str, mut reading: Reading) -> Result<Reading, Diagnostic> {
    let lines = lines(format, text);
    if lines.is_empty() {
        return Ok(reading);
    }
    let mut entries: HashMap<String, Vec<Entry>> = HashMap::new();
    let mut settings = reading.document.settings().clone();
    for line in lines {
        if let Err(cause) = read_line(line.json, &mut entries, &mut settings) {
            let message =
                format!("this comment of Harelkit's is damaged, and was skipped: {cause}");
            reading
                .diagnostics
                .push(Diagnostic::warning(codes::REMAINDER, message).at_line(line.number));
        }
    }
    let document = &reading.document;
    let has_boxes = entries.values().flatten().any(|it| it.bounds.is_some());
    let (mut nodes, mut arrows) = (HashMap::new(), Vec::new());
    // The nodes that will be laid out anew, with all that is inside them.
    let mut unplaced = HashSet::new();
    for (element, key) in keys(document) {
        let entries = entries.remove(&key).unwrap_or_default();
        match element {
            Element::Node(id) => {
                let mut node = document[id].clone();
                entries.into_iter().for_each(|it| it.apply_to_node(&mut node));
                if node.parent.is_some_and(|it| unplaced.contains(&it)) {
                    (node.bounds, node.folded) = (document[id].bounds, document[id].folded);
                }
                unplaced.extend((!node.is_placed()).then_some(id));
                nodes.insert(id, node);
            }
            Element::Arrow(id) => {
                let mut arrow = document[id].clone();
                arrow.route = implied_route(&arrow, has_boxes);
                entries.into_iter().for_each(|it| it.apply_to_arrow(&mut arrow));
                if unplaced.contains(&arrow.source) || unplaced.contains(&arrow.target) {
                    (arrow.route, arrow.label_place) =
                        (document[id].route.clone(), document[id].label_place);
                }
                arrows.push(arrow);
            }
        }
    }
    let nodes: Vec<Node> = document.nodes().filter_map(|it| nodes.remove(&it.id)).collect();
    Ok(Reading { document: Document::assemble(settings, nodes, arrows)?, ..reading })
}

fn read_line(
    json: &str,
    entries: &mut HashMap<String, Vec<Entry>>,
    settings: &mut Settings,
) -> serde_json::Result<()> {
    for (key, value) in serde_json::from_str::<Map<String, Json>>(json)? {
        match value {
            Json::Object(changed) if key == SETTINGS => {
                let mut fields = fields_of(settings);
                fields.extend(changed);
                fields.retain(|_, value| !value.is_null());
                *settings = serde_json::from_value(fields.into())?;
            }
            _ => entries.entry(key).or_default().push(Entry::from_json(value)?),
        }
    }
    Ok(())
}
