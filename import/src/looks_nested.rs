//! `looks-nested`: a node that is drawn inside a state, but is not that state's child in the file.

use std::collections::HashSet;

use harelkit_model::{Diagnostic, Document, Edit, Node, NodeKind, Tree, codes};
use kurbo::Rect;

/// How many pairs of boxes may be compared, so that a heap of boxes takes no quadratic time.
const COMPARISON_LIMIT: usize = 50_000_000;

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    if !document.nodes().any(Node::is_placed) {
        return Vec::new();
    }
    let tree = document.tree();
    let (mut found, mut budget, mut pending) = (Vec::new(), COMPARISON_LIMIT, vec![None]);
    while let Some(parent) = pending.pop() {
        let siblings = tree.children(parent).iter().copied().filter(|it| it.kind != NodeKind::Note);
        pending.extend(siblings.clone().map(|it| Some(it.id)));
        for (inner, outer) in covered(siblings.filter(|it| it.is_placed()).collect(), &mut budget) {
            found.push(warning(inner, innermost(&tree, outer, inner)));
        }
    }
    found
}

fn encloses(outer: &Node, inner: &Node) -> bool {
    outer.kind.is_container()
        && outer.folded.is_none()
        && outer.bounds.contains_rect(inner.bounds)
        && outer.bounds.area() > inner.bounds.area()
}

/// Each node that lies inside one of its siblings, and that sibling.
fn covered<'a>(siblings: Vec<&'a Node>, budget: &mut usize) -> Vec<(&'a Node, &'a Node)> {
    let spans: [fn(Rect) -> (f64, f64); 2] = [|it| (it.x0, it.x1), |it| (it.y0, it.y1)];
    let sorted = spans.map(|span| {
        let mut nodes = siblings.clone();
        nodes.sort_by(|one, other| span(one.bounds).0.total_cmp(&span(other.bounds).0));
        (span, nodes)
    });
    let (mut pairs, mut reported) = (Vec::new(), HashSet::new());
    for &outer in &siblings {
        // Those that start within its width, or those within its height, whichever are fewer.
        let [across, down] = sorted.each_ref().map(|(span, nodes)| {
            let (start, end) = span(outer.bounds);
            let rest = &nodes[nodes.partition_point(|it| span(it.bounds).0 < start)..];
            &rest[..rest.partition_point(|it| span(it.bounds).0 < end)]
        });
        let near = if across.len() < down.len() { across } else { down };
        let Some(left) = budget.checked_sub(near.len()) else { break };
        *budget = left;
        // A history or a point may belong to a parallel state, and lie in one of its regions.
        let is_astray = |inner: &&&Node| {
            encloses(outer, inner) && outer.kind != NodeKind::Region && reported.insert(inner.id)
        };
        pairs.extend(near.iter().filter(is_astray).map(|&inner| (inner, outer)));
    }
    pairs
}

fn innermost<'a>(tree: &Tree<'a>, outer: &'a Node, inner: &Node) -> &'a Node {
    let next =
        |it: &&'a Node| tree.children(Some(it.id)).iter().copied().find(|it| encloses(it, inner));
    std::iter::successors(Some(outer), next).last().unwrap_or(outer)
}

fn warning(inner: &Node, outer: &Node) -> Diagnostic {
    let (name, around) = (inner.title(), outer.title());
    let message =
        format!("`{name}` is drawn inside `{around}`, but the file does not nest it there");
    let nest = Edit::Reparent { node: inner.id, parent: Some(outer.id) };
    let warning = Diagnostic::warning(codes::LOOKS_NESTED, message).on(inner.id);
    warning.with_fix(format!("Put it inside {around}"), vec![nest])
}
