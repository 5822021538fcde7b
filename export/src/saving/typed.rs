//! Takes over a file's text after the user has typed in it.

use std::collections::HashMap;

use harelkit_diagram::automatic_route;
use harelkit_model::{Arrow, Document, Element, Node, NodeId};

use super::pairs::Pairs;

/// For each element of a document, the one that stands for it in another reading of the machine.
pub fn counterparts(document: &Document, other: &Document) -> HashMap<Element, Element> {
    let pairs = Pairs::of(document, other, true);
    let nodes = pairs.nodes.into_iter().map(|(one, other)| (one.into(), other.into()));
    nodes.chain(pairs.arrows.into_iter().map(|(one, other)| (one.into(), other.into()))).collect()
}

/// A document in which whatever has no place of its own has the one that it had in `before`.
pub fn with_places_of(before: &Document, document: &Document) -> Document {
    let pairs = Pairs::of(document, before, true);
    let old = |id: NodeId| pairs.nodes.get(&id).map(|&it| &before[it]);
    let is_carried = |id: NodeId| !document[id].is_placed() && old(id).is_some();
    document.revised(
        |node| {
            let old = old(node.id).filter(|_| is_carried(node.id))?;
            Some(Node { bounds: old.bounds, folded: old.folded, ..node.clone() })
        },
        |arrow| {
            let old = pairs.arrows.get(&arrow.id).map(|&it| &before[it]);
            let (route, label_place) =
                old.map_or((automatic_route(), None), |it| (it.route.clone(), it.label_place));
            (is_carried(arrow.source) || is_carried(arrow.target)).then(|| Arrow {
                route,
                label_place,
                ..arrow.clone()
            })
        },
    )
}
