//! Small documents for tests.

use harelkit_model::{Arrow, ArrowId, Document, Edit, Node, NodeId, NodeKind, Settings};
use kurbo::Rect;

pub(crate) fn id(name: &str) -> NodeId {
    NodeId::new(name)
}

/// States given as `parent/name` or `name` with their corners, and arrows given as
/// `source target label`, whose ids count from `0`.
pub(crate) fn drawing(nodes: &[(&str, [i32; 4])], arrows: &[&str]) -> Document {
    let nodes = nodes.iter().map(|&(path, corners)| {
        let (parent, name) = path.split_once('/').map_or((None, path), |it| (Some(it.0), it.1));
        let [x0, y0, x1, y1] = corners.map(f64::from);
        let node = Node::new(id(name), NodeKind::State, name);
        Node { parent: parent.map(id), bounds: Rect::new(x0, y0, x1, y1), ..node }
    });
    let arrows = arrows.iter().enumerate().map(|(index, text)| {
        let mut words = text.splitn(3, ' ');
        let [source, target, label] = [(); 3].map(|()| words.next().unwrap_or_default());
        Arrow::new(arrow_id(index), id(source), id(target), label)
    });
    Document::assemble(Settings::default(), nodes, arrows).unwrap()
}

pub(crate) fn arrow_id(index: usize) -> ArrowId {
    ArrowId::new(&index.to_string())
}

pub(crate) fn change_node(document: &mut Document, name: &str, change: impl FnOnce(&mut Node)) {
    let mut node = document[id(name)].clone();
    change(&mut node);
    document.apply(Edit::SetNode(Box::new(node))).unwrap();
}

pub(crate) fn change_arrow(document: &mut Document, index: usize, change: impl FnOnce(&mut Arrow)) {
    let mut arrow = document[arrow_id(index)].clone();
    change(&mut arrow);
    document.apply(Edit::SetArrow(Box::new(arrow))).unwrap();
}

pub(crate) fn fold(document: &mut Document, name: &str) {
    document.apply(Edit::Fold { node: id(name), size: (100.0, 40.0).into() }).unwrap();
}
