//! The attributes of a node or a cluster.

use harelkit_import::dot::{
    Attributes, INCH, is_symbol, kind_drawn, kind_shown, stated_kind, text_shown,
};
use harelkit_model::remainder::{self, NodeRemainder};
use harelkit_model::{Node, NodeKind};

use super::syntax::{add_word, label, number, remove, set_remainder};
use super::{Writer, look};

impl Writer<'_> {
    pub(super) fn node_attributes(&mut self, node: &Node, is_cluster: bool) -> Attributes {
        let source = self.source.as_ref();
        let kept = source.and_then(|it| it.node(node.id, is_cluster));
        let is_pinned = kept.is_some_and(|it| it.1.text("pos").ends_with('!'));
        let is_unchanged = kept.is_some_and(|(old, attributes)| {
            let is_drawn_so = !is_symbol(node.kind) || attributes.text("shape") == "point";
            (old.kind, &old.style) == (node.kind, &node.style) && is_drawn_so
        });
        let fresh = || if is_cluster { Attributes::default() } else { self.node_defaults.clone() };
        let mut attributes = kept.map_or_else(fresh, |it| it.1.clone());
        super::source::remove_derived(&mut attributes);
        let parent = node.parent.map(|it| self.document[it].kind);
        let drawn = Node { kind: kind_drawn(node.kind, is_cluster, parent), ..node.clone() };
        if !is_unchanged {
            let record = attributes.0.get("shape").filter(|_| is_record(&attributes)).cloned();
            look::dress_node(&mut attributes, &drawn, is_cluster);
            if let (Some(shape), NodeKind::State, None, true) =
                (record, node.kind, node.style.shape, kept.is_some())
            {
                attributes.0.insert("shape".to_owned(), shape);
            }
        }
        // The kind decides where the text is, and the sign of a history tells its kind.
        state_kind(&mut attributes, node.kind, is_cluster);
        self.write_text(&mut attributes, node, is_cluster);
        state_kind(&mut attributes, node.kind, is_cluster);
        mark_start(&mut attributes, node.starts && !is_cluster && !is_symbol(node.kind));
        self.leave_rounded(&mut attributes);
        let bounds = place(&mut attributes, node, is_cluster, is_pinned);
        let style = look::unsaid_of_node(&attributes, &drawn);
        let rest = NodeRemainder { kind: None, bounds, style, ..NodeRemainder::of(node) };
        set_remainder(&mut attributes, remainder::encode(&rest));
        attributes
    }

    /// A round shape need not undo the default that rounds the corners of boxes.
    fn leave_rounded(&self, attributes: &mut Attributes) {
        let is_round =
            matches!(attributes.text("shape"), "point" | "circle" | "doublecircle" | "ellipse");
        if is_round
            && attributes.text("style").is_empty()
            && self.node_defaults.text("style") == "rounded"
        {
            attributes.set("style", "rounded");
        }
    }

    /// Leaves a label of the source as it is while it still says the right thing.
    fn write_text(&mut self, attributes: &mut Attributes, node: &Node, is_cluster: bool) {
        if is_symbol(node.kind) {
            let sign = match node.kind {
                NodeKind::ShallowHistory => "H",
                NodeKind::DeepHistory => "H*",
                NodeKind::ExitPoint => "×",
                _ => "",
            };
            remove(attributes, &["label", "xlabel"]);
            if node.kind != NodeKind::Initial || is_cluster {
                attributes.set("label", sign);
                attributes.set("margin", "0");
            }
        }
        let (name, body) = text_shown(&self.names[&node.id], attributes);
        let has_default_label =
            self.source.as_ref().is_some_and(|it| it.original.has_default_label);
        let needs_label = (is_cluster || has_default_label && !is_symbol(node.kind))
            && !attributes.0.contains_key("label");
        if (&name, &body) == (&node.name, &node.body) && !needs_label {
            self.with_ports.extend(has_fields(attributes).then_some(node.id));
            return;
        }
        if is_record(attributes) && !attributes.text("label").contains('<') {
            let mut record = attributes.clone();
            let fields =
                [node.name.as_str()].into_iter().chain(node.body.lines()).map(|it| label(it, ""));
            let fields = fields.collect::<Vec<_>>().join(" | ");
            let is_stacked = attributes.text("label").starts_with('{');
            record.set("label", if is_stacked { format!("{{ {fields} }}") } else { fields });
            if text_shown("", &record) == (node.name.clone(), node.body.clone()) {
                return *attributes = record;
            }
        }
        if has_fields(attributes) && attributes.0.contains_key("label") {
            self.lose(node.id, "the formatting of its label");
        }
        if has_fields(attributes) && !is_cluster {
            attributes.set("shape", "box");
            add_word(attributes, "style", "rounded");
        }
        let key = if is_symbol(node.kind) { "xlabel" } else { "label" };
        attributes.set(key, label(&node.name, &node.body));
    }
}

/// Shows in Graphviz's picture what only the remainder holds.
fn mark_start(attributes: &mut Attributes, starts: bool) {
    const MARK: &str = "(initial)";
    match attributes.text("xlabel") {
        "" if starts => attributes.set("xlabel", MARK),
        MARK if !starts && !is_symbol(kind_shown(attributes)) => remove(attributes, &["xlabel"]),
        _ => {}
    }
}

fn is_record(attributes: &Attributes) -> bool {
    matches!(attributes.text("shape"), "record" | "Mrecord")
}

fn has_fields(attributes: &Attributes) -> bool {
    is_record(attributes) || attributes.0.get("label").is_some_and(|it| it.is_html)
}

/// Names the kind in `class` where the shape does not tell it.
fn state_kind(attributes: &mut Attributes, kind: NodeKind, is_cluster: bool) {
    let is_other = |word: &&str| {
        let mut alone = Attributes::default();
        alone.set("class", *word);
        stated_kind(&alone).is_none() && !matches!(*word, "state" | "anchor")
    };
    let others =
        attributes.text("class").split_whitespace().filter(is_other).collect::<Vec<_>>().join(" ");
    remove(attributes, &["class"]);
    if !others.is_empty() {
        attributes.set("class", others);
    }
    if kind != if is_cluster { NodeKind::State } else { kind_shown(attributes) } {
        add_word(attributes, "class", kind.keyword());
    }
}

/// Returns a box for the remainder if the size cannot be said without changing Graphviz's picture.
fn place(
    attributes: &mut Attributes,
    node: &Node,
    is_cluster: bool,
    is_pinned: bool,
) -> Option<[f64; 4]> {
    let bounds = node.is_placed().then_some(node.bounds)?;
    let list =
        |values: &[f64]| values.iter().map(|&it| number(it, 3)).collect::<Vec<_>>().join(",");
    if is_cluster {
        attributes.set("bb", list(&[bounds.x0, -bounds.y1, bounds.x1, -bounds.y0]));
        return None;
    }
    let (centre, size) = (bounds.center(), bounds.size());
    attributes.set("pos", list(&[centre.x, -centre.y]) + if is_pinned { "!" } else { "" });
    let is_regular =
        matches!(attributes.text("shape"), "circle" | "doublecircle" | "point" | "square");
    let is_fixed = !matches!(attributes.text("fixedsize"), "" | "false");
    if is_fixed || size.min_side() < 1.0 || (is_regular && (size.width - size.height).abs() > 0.01)
    {
        if attributes.text("shape") == "point" && attributes.text("width").is_empty() {
            attributes.set("width", "0.2");
        }
        return Some([0.0, 0.0, size.width, size.height]);
    }
    attributes.set("width", number(size.width / INCH, 4));
    attributes.set("height", number(size.height / INCH, 4));
    None
}
