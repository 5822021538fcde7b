//! Which elements of desktop yEd's vocabulary hold a node's or an edge's box, labels and path.

use crate::xml::Element;

/// The element that says how a node or an edge is drawn. It is known by its namespace, since the
/// ids of keys vary, and some writers give no key at all.
pub fn realizer(owner: Element<'_>) -> Option<Element<'_>> {
    let mut values = owner.children_named("data").flat_map(Element::children);
    values.find(|value| {
        value.namespace().trim_end_matches('/').ends_with("yworks.com/xml/graphml")
            && (value.name().ends_with("Node") || value.name().ends_with("Edge"))
    })
}

/// The looks of a node. A group has one for when it is open and one for when it is closed.
pub struct Realizers<'a> {
    /// The one whose box is drawn now.
    pub shown: Element<'a>,
    /// The open look, or the only one.
    pub open: Element<'a>,
    pub is_closed: bool,
}

impl<'a> Realizers<'a> {
    pub fn of(node: Element<'a>) -> Option<Self> {
        let outer = realizer(node)?;
        let is_folder = node.attribute("yfiles.foldertype") == Some("folder");
        let Some(list) = outer.child("Realizers") else {
            return Some(Self { shown: outer, open: outer, is_closed: is_folder });
        };
        let first = list.children().next()?;
        let active = list.attribute("active").and_then(|it| it.parse().ok());
        let shown = list.children().nth(active.unwrap_or(usize::from(is_folder))).unwrap_or(first);
        let open = list.children().find(|&it| !is_marked_closed(it)).unwrap_or(shown);
        Some(Self { shown, open, is_closed: is_folder || is_marked_closed(shown) })
    }

    /// The look whose labels count. A closed look often keeps the title that yEd gave it, so this
    /// is the open one, unless it is that one which the user never named.
    pub fn named(&self) -> Element<'a> {
        let is_named = |look| labels(look).next().is_some_and(|it| !is_stock_title(text(it)));
        if !is_named(self.open) && is_named(self.shown) { self.shown } else { self.open }
    }
}

fn is_marked_closed(realizer: Element<'_>) -> bool {
    realizer.child("State").and_then(|state| state.attribute("closed")) == Some("true")
}

/// `Group 3`, `Folder 3` or `3`.
fn is_stock_title(text: &str) -> bool {
    let stem = text.trim().trim_end_matches(|it: char| it.is_ascii_digit()).trim_end();
    matches!(stem, "" | "Group" | "Folder" | "Gruppe" | "Ordner")
}

/// The labels that have text, the name first: visible ones come before hidden ones, and in an
/// entity box the compartment comes last. The titles of a table's lanes are not among them.
pub fn labels(realizer: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let mut labels: Vec<Element<'_>> = realizer
        .children()
        .filter(|it| matches!(it.name(), "NodeLabel" | "EdgeLabel"))
        .filter(|&it| !text(it).trim().is_empty() && !is_lane_title(it))
        .collect();
    labels.sort_by_key(|&it| (is_compartment(it), is_hidden(it)));
    labels.into_iter()
}

/// A label's text comes before the elements of its model.
pub fn text(label: Element<'_>) -> &str {
    label.texts().map(|it| it.value).find(|it| !it.trim().is_empty()).unwrap_or_default()
}

pub(super) fn is_hidden(label: Element<'_>) -> bool {
    label.attribute("visible") == Some("false")
}

pub(super) fn is_compartment(label: Element<'_>) -> bool {
    label.attribute("configuration").is_some_and(|it| it.ends_with("label.attributes"))
}

fn is_lane_title(label: Element<'_>) -> bool {
    label.descendants().any(|it| matches!(it.name(), "RowNodeLabelModel" | "ColumnNodeLabelModel"))
}

/// The value of one of a template's style properties.
pub(super) fn style_property<'a>(realizer: Element<'a>, name: &str) -> Option<&'a str> {
    let mut properties = realizer.child("StyleProperties")?.children();
    properties.find(|it| it.attribute("name") == Some(name))?.attribute("value")
}
