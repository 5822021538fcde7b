//! Reads Harelkit's own comments. They may be out of date, if the text around them was edited.

use std::collections::{HashMap, HashSet};

use harelkit_model::remainder::{self, ArrowRemainder, NodeRemainder, SettingsRemainder};
use harelkit_model::{Arrow, Diagnostic, LineStyle, Node, NodeId, Route, Settings, codes};
use kurbo::Rect;
use serde::de::DeserializeOwned;

use super::build::Drawing;
use super::names;
use super::parse::{Content, Diagram, Item};

fn decode<T: DeserializeOwned + Default>(
    json: &str,
    item: &Item,
    diagnostics: &mut Vec<Diagnostic>,
) -> T {
    remainder::decode(json)
        .map_err(|cause| diagnostics.push(damaged(item, &cause)))
        .unwrap_or_default()
}

fn damaged(item: &Item, cause: &str) -> Diagnostic {
    let message = format!("this comment of Harelkit's does not fit, and was skipped: {cause}");
    item.position.place(Diagnostic::warning(codes::DAMAGED_COMMENT, message))
}

/// `implied` are those of the diagram's dialect.
pub(super) fn settings(
    diagram: &Diagram,
    implied: Settings,
    diagnostics: &mut Vec<Diagnostic>,
) -> Settings {
    let stored = diagram.items.iter().rev().find_map(|item| match &item.content {
        Content::Annotation { key, json } if key == names::SETTINGS => {
            let read =
                remainder::decode(json).and_then(|it: SettingsRemainder| it.settings(&implied));
            read.map_err(|cause| diagnostics.push(damaged(item, &cause))).ok()
        }
        _ => None,
    });
    stored.unwrap_or(implied)
}

/// What the comment at the end of a statement says.
pub(super) fn remark<T: DeserializeOwned + Default>(
    item: &Item,
    diagnostics: &mut Vec<Diagnostic>,
) -> T {
    item.remark.as_ref().map(|json| decode(json, item, diagnostics)).unwrap_or_default()
}

/// Applies the comments that stand on lines of their own. One whose element is gone does nothing.
pub(super) fn apply(diagram: &Diagram, drawing: &mut Drawing, diagnostics: &mut Vec<Diagnostic>) {
    let mut counts = HashMap::new();
    let (mut arrows, mut moved) = (HashMap::new(), HashSet::new());
    for (index, (arrow, _)) in drawing.arrows.iter().enumerate() {
        let count = counts.entry((arrow.source, arrow.target)).or_insert(0);
        *count += 1;
        arrows.insert(names::arrow(arrow.source.as_str(), arrow.target.as_str(), *count), index);
    }
    for item in &diagram.items {
        let Content::Annotation { key, json } = &item.content else { continue };
        if key == names::FRAME {
            drawing.frame = decode(json, item, diagnostics);
        } else if let Some(&index) = arrows.get(key) {
            restore_arrow(&mut drawing.arrows[index].0, decode(json, item, diagnostics));
        } else {
            let (parent, id) = key.split_once('/').unwrap_or(("", key));
            let Some((node, _)) = drawing.nodes.get_mut(&NodeId::new(id)) else { continue };
            restore_node(node, decode(json, item, diagnostics));
            if !id.ends_with(']') && node.parent.map_or("", NodeId::as_str) != parent {
                moved.insert(node.id);
            }
        }
    }
    forget_places(drawing, &moved);
}

fn overlay(said: LineStyle, kept: LineStyle) -> LineStyle {
    LineStyle {
        color: said.color.or(kept.color),
        width: said.width.or(kept.width),
        dash: said.dash.or(kept.dash),
    }
}

fn restore_node(node: &mut Node, remainder: NodeRemainder) {
    let said = node.style.clone();
    remainder.apply(node);
    node.style.fill = said.fill.or(node.style.fill);
    node.style.text.color = said.text.color.or(node.style.text.color);
    node.style.border = overlay(said.border, node.style.border);
}

fn restore_arrow(arrow: &mut Arrow, remainder: ArrowRemainder) {
    let said = arrow.style.line;
    remainder.apply(arrow);
    arrow.style.line = overlay(said, arrow.style.line);
}

/// A state that was moved to another block by hand has its box where that block is not.
fn forget_places(drawing: &mut Drawing, moved: &HashSet<NodeId>) {
    let parent = |id: &NodeId| drawing.nodes.get(id)?.0.parent;
    let has_moved =
        |id: &NodeId| std::iter::successors(Some(*id), parent).any(|it| moved.contains(&it));
    let astray: HashSet<NodeId> = drawing.nodes.keys().copied().filter(has_moved).collect();
    for id in &astray {
        let node = &mut drawing.nodes[id].0;
        (node.bounds, node.folded) = (Rect::ZERO, None);
    }
    for (arrow, _) in &mut drawing.arrows {
        if astray.contains(&arrow.source) || astray.contains(&arrow.target) {
            (arrow.route, arrow.label_place) = (Route::default(), None);
        }
    }
}
