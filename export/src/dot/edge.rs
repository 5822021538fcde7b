//! An arrow as an edge.

use harelkit_import::dot::{Attributes, direction, label_shown};
use harelkit_model::remainder::{self, ArrowRemainder};
use harelkit_model::{Arrow, ArrowKind, Document, NodeId};

use super::syntax::{INDENT, add_word, identifier, label, remove, set_remainder, statement};
use super::{Writer, look};

const SIDE_LABELS: &[&str] = &["xlabel", "taillabel", "headlabel"];
const COMPASS: &[&str] = &["", "n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_"];

/// Whether Graphviz can stop an edge at a cluster: only one that comes from outside.
pub(super) fn can_clip(document: &Document, cluster: NodeId, other_end: NodeId) -> bool {
    !document.is_within(other_end, cluster)
}

impl Writer<'_> {
    pub(super) fn edge(&mut self, arrow: &Arrow) -> String {
        let kept = self.source.as_ref().and_then(|it| it.arrow(arrow.id));
        let old = kept.map(|it| it.0);
        let mut attributes = kept.map_or(&self.edge_defaults, |it| it.1).clone();
        super::source::remove_derived(&mut attributes);
        if old.is_none_or(|old| (old.kind, &old.style) != (arrow.kind, &arrow.style)) {
            look::dress_arrow(&mut attributes, arrow);
        }
        write_kind(&mut attributes, arrow.kind);
        let said_captions = self.write_labels(&mut attributes, arrow, old);
        // Graphviz has no room for an ordinary label on these kinds of line.
        let splines = self.source.as_ref().map_or("", |it| it.original.graph.text("splines"));
        if matches!(splines, "curved" | "ortho")
            && attributes.text("xlabel").is_empty()
            && let Some(label) = attributes.0.shift_remove("label")
        {
            attributes.0.insert("xlabel".to_owned(), label);
        }
        let is_turned = direction(&attributes) == "back";
        let (tail, head) =
            if is_turned { (arrow.target, arrow.source) } else { (arrow.source, arrow.target) };
        let has_same_ends =
            old.is_some_and(|old| (old.source, old.target) == (arrow.source, arrow.target));
        for (end, other, clip, port) in
            [(tail, head, "ltail", "tailport"), (head, tail, "lhead", "headport")]
        {
            if self.is_cluster(end) && can_clip(self.document, end, other) {
                attributes.set(clip, format!("cluster_{}", self.names[&end]));
            }
            let has_port = has_same_ends && self.with_ports.contains(&end);
            if !has_port && !COMPASS.contains(&attributes.text(port)) {
                remove(&mut attributes, &[port]);
                self.lose(arrow.id, "its port");
            }
        }
        let style = look::unsaid_of_arrow(&attributes, arrow);
        let mut rest = ArrowRemainder { kind: None, style, ..ArrowRemainder::of(arrow) };
        rest.captions.drain(..said_captions);
        set_remainder(&mut attributes, remainder::encode(&rest));
        let subject =
            format!("{} -> {}", identifier(&self.names[&tail]), identifier(&self.names[&head]));
        statement(&subject, &attributes, &self.edge_defaults, INDENT)
    }

    /// Returns how many of the first captions are still the source's head and tail labels.
    fn write_labels(
        &mut self,
        attributes: &mut Attributes,
        arrow: &Arrow,
        old: Option<&Arrow>,
    ) -> usize {
        let shown = |attributes: &Attributes, name: &str| {
            attributes.0.get(name).map(label_shown).unwrap_or_default()
        };
        if shown(attributes, "label") != arrow.label {
            if attributes.0.get("label").is_some_and(|it| it.is_html) {
                self.lose(arrow.id, "the formatting of its label");
            }
            attributes.set("label", label(&arrow.label, ""));
        }
        let sides =
            SIDE_LABELS.iter().map(|name| shown(attributes, name)).filter(|it| !it.is_empty());
        let sides: Vec<String> = sides.collect();
        let captions = arrow.captions.iter().map(|it| &it.text).take(sides.len());
        if !arrow.label.is_empty()
            && old.is_some_and(|it| it.captions == arrow.captions)
            && captions.eq(&sides)
        {
            return sides.len();
        }
        remove(attributes, SIDE_LABELS);
        0
    }
}

fn write_kind(attributes: &mut Attributes, kind: ArrowKind) {
    if attributes.lists("class", "local") {
        remove(attributes, &["class"]);
    }
    // Each half of an edge with two heads is an arrow of its own now.
    if matches!(direction(attributes), "both" | "none") {
        remove(attributes, &["dir"]);
    }
    match kind {
        ArrowKind::External => {}
        ArrowKind::Local => add_word(attributes, "class", "local"),
        ArrowKind::Link => attributes.set("dir", "none"),
    }
}
