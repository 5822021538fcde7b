//! The tree of vertices that a drawing's nodes stand for.

use super::Draft;
use crate::chart::{VertexId, VertexKind};
use crate::{Diagnostic, Node, NodeKind, Tree, codes, fold_space};

pub(super) fn add_vertices(draft: &mut Draft<'_>, frame: Option<&Node>) {
    let tree = draft.document.tree();
    let top = tree.children(frame.map(|it| it.id));
    if has_regions(top) {
        let regions = draft.add(VertexId::ROOT, VertexKind::Parallel, String::new(), None);
        draft.vertex_mut(VertexId::ROOT).initial = Some(regions);
        add_children(draft, &tree, regions, top);
    } else {
        add_children(draft, &tree, VertexId::ROOT, top);
    }
}

fn has_regions(children: &[&Node]) -> bool {
    children.iter().any(|child| child.kind == NodeKind::Region)
}

fn is_state(node: &Node) -> bool {
    matches!(node.kind, NodeKind::State | NodeKind::Parallel | NodeKind::Machine)
}

fn add_children(draft: &mut Draft<'_>, tree: &Tree<'_>, parent: VertexId, children: &[&Node]) {
    let is_parallel = draft.chart[parent].kind == VertexKind::Parallel;
    let says_parallel =
        draft.chart[parent].node.is_some_and(|it| draft.document[it].kind == NodeKind::Parallel);
    // States that lie beside regions, and not in one, make up a region of their own.
    let loose = (is_parallel && !says_parallel && children.iter().any(|child| is_state(child)))
        .then(|| draft.add(parent, VertexKind::State, String::new(), None));
    for &node in children {
        let belongs_to_state = node.kind.is_history()
            || matches!(node.kind, NodeKind::EntryPoint | NodeKind::ExitPoint);
        let home = match loose {
            Some(region) if node.kind != NodeKind::Region && !belongs_to_state => region,
            _ if node.kind.is_container() || node.kind.is_history() => parent,
            _ => draft.exclusive(parent),
        };
        match node.kind {
            NodeKind::Note => {}
            NodeKind::ParentAlias => drop(draft.chart.by_node.insert(node.id, parent)),
            NodeKind::Initial if is_parallel && loose.is_none() => {
                let message = "all regions of a parallel state start together, so this initial node \
                               has no effect; put it inside a region";
                draft.report(Diagnostic::warning(codes::MISPLACED_NODE, message).on(node.id));
            }
            _ => add_node(draft, tree, home, node),
        }
    }
}

fn add_node(draft: &mut Draft<'_>, tree: &Tree<'_>, parent: VertexId, node: &Node) {
    let children = tree.children(Some(node.id));
    let is_concurrent = has_regions(children)
        || node.kind == NodeKind::Parallel && children.iter().any(|it| is_state(it));
    let kind = match node.kind {
        NodeKind::Initial => VertexKind::Initial,
        NodeKind::Final => VertexKind::Final,
        NodeKind::ShallowHistory => VertexKind::History { deep: false },
        NodeKind::DeepHistory => VertexKind::History { deep: true },
        kind if kind.is_container() && is_concurrent => VertexKind::Parallel,
        kind if kind.is_container() => VertexKind::State,
        _ => VertexKind::Junction,
    };
    let name = if node.kind == NodeKind::Region { fold_space(&node.name) } else { node.title() };
    let id = draft.add(parent, kind, name, Some(node.id));
    if node.kind.is_container() {
        add_children(draft, tree, id, children);
    } else if children.iter().any(|child| child.kind != NodeKind::Note) {
        let message = format!(
            "`{}` is no state, so what is inside it is no part of the machine",
            node.title()
        );
        draft.report(Diagnostic::warning(codes::MISPLACED_NODE, message).on(node.id));
    }
}
