//! Decides which positions are saved. A file without any gets them only once the user has moved
//! something, since until then automatic layout gives them back.

use harelkit_diagram::place_unplaced;
use harelkit_model::{Arrow, Document, Node, Route, Source};
use kurbo::Rect;

use crate::Request;

/// What an editor knows of a document, and an exporter would otherwise have to work out.
#[derive(Clone, Copy)]
pub struct Editing<'a> {
    /// The document as it was first shown: as read, and then laid out.
    pub as_shown: &'a Document,
    /// Whether the user has arranged anything. Making room for an edit does not count.
    pub has_moved: bool,
}

fn placed_as(node: &Node, other: Option<&Node>) -> Option<Node> {
    let (bounds, folded) = other.map_or((Rect::ZERO, None), |it| (it.bounds, it.folded));
    ((bounds, folded) != (node.bounds, node.folded)).then(|| Node {
        bounds,
        folded,
        ..node.clone()
    })
}

fn routed_as(arrow: &Arrow, other: Option<&Arrow>) -> Option<Arrow> {
    let (route, label_place) =
        other.map_or((Route::default(), None), |it| (it.route.clone(), it.label_place));
    (route != arrow.route || label_place != arrow.label_place).then(|| Arrow {
        route,
        label_place,
        ..arrow.clone()
    })
}

pub(super) fn unplaced(document: &Document) -> Document {
    document.revised(|it| placed_as(it, None), |it| routed_as(it, None))
}

fn has_same_places(document: &Document, other: &Document) -> bool {
    document.nodes().all(|it| placed_as(it, other.node(it.id)).is_none())
        && document.arrows().all(|it| routed_as(it, other.arrow(it.id)).is_none())
}

/// The document, without the positions that only automatic layout has given it.
pub(super) fn to_save(request: &Request<'_>, source: &Source) -> Document {
    let (document, as_read) = (request.document, &source.as_read);
    if as_read.nodes().all(Node::is_placed) || has_same_places(document, as_read) {
        return document.clone();
    }
    let mut laid_out = as_read.clone();
    let Editing { as_shown, has_moved } = request.editing.unwrap_or_else(|| {
        let is_shown = place_unplaced(as_read).into_iter().all(|it| laid_out.apply(it).is_ok());
        Editing {
            has_moved: !is_shown || !has_same_places(document, &laid_out),
            as_shown: &laid_out,
        }
    });
    if has_moved && !has_same_places(document, as_shown) {
        return document.clone();
    } else if !as_read.nodes().any(Node::is_placed) {
        return unplaced(document);
    }
    document.revised(
        |it| {
            placed_as(it, as_read.node(it.id))
                .filter(|_| placed_as(it, as_shown.node(it.id)).is_none())
        },
        |it| {
            routed_as(it, as_read.arrow(it.id))
                .filter(|_| routed_as(it, as_shown.arrow(it.id)).is_none())
        },
    )
}
