//! Groups nodes in a new composite state, and ungroups a state's children.

use harelkit_model::{Edit, Node, NodeId, NodeKind, rewrite};
use kurbo::Rect;

use super::{Editable, containment, nesting, position};
use crate::{automatic_route, content_insets, natural_size};

/// Whether a new state can be put around the node.
pub fn can_be_member(node: &Node) -> bool {
    !nesting::is_tied_to_parent(node) && node.kind != NodeKind::Machine
}

pub fn wrap(drawing: &mut dyn Editable, nodes: Vec<NodeId>, name: String) -> Option<NodeId> {
    let document = drawing.document();
    let content = position::bounds_of(document, &nodes)?;
    let holds_all = |outer: &NodeId| nodes.iter().all(|&id| document.is_within(id, *outer));
    let mut group = Node::new(document.fresh_node_id(), NodeKind::State, name);
    group.parent = document.ancestors(nodes[0]).map(|it| it.id).find(holds_all);
    let bounds = content + content_insets(&group);
    group.bounds = bounds.with_size(bounds.size().max(natural_size(&group)));
    let id = group.id;
    drawing.apply_all(vec![Edit::AddNode(Box::new(group)), Edit::Nest { nodes, parent: Some(id) }]);
    drawing.document().node(id)?;
    containment::settle_resized(drawing, id, content);
    nesting::hold_arrows(drawing, id, |_| true);
    Some(id)
}

/// Takes groups away as [`rewrite::ungroup`] does, and returns what was in them. Arrows with new ends
/// find their own way.
pub fn dissolve(drawing: &mut dyn Editable, groups: &[NodeId]) -> Vec<NodeId> {
    let (mut edits, freed) = rewrite::ungroup(drawing.document(), groups);
    for edit in &mut edits {
        match edit {
            Edit::SetArrow(arrow) | Edit::AddArrow(arrow) => arrow.route = automatic_route(),
            // A final state has become an ordinary one.
            Edit::SetNode(node) => {
                node.bounds = Rect::from_center_size(node.bounds.center(), natural_size(node));
            }
            _ => {}
        }
    }
    drawing.apply_all(edits);
    freed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn grouping_and_ungrouping_leave_the_states_where_they_were() {
        let mut sheet = Sheet::of(&[("A", [0, 0, 100, 40]), ("B", [200, 0, 300, 40])], &[]);
        let group = wrap(&mut sheet, vec![id("A"), id("B")], "G".to_owned()).unwrap();
        assert_eq!(sheet.boxes()[..2], ["G/A 0 0 100 40", "G/B 200 0 300 40"]);
        assert!(sheet.0[group].bounds.contains_rect(Rect::new(0.0, 0.0, 300.0, 40.0)));
        dissolve(&mut sheet, &[group]);
        assert_eq!(sheet.boxes(), ["A 0 0 100 40", "B 200 0 300 40"]);
    }
}
