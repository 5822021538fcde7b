//! Which diagnostics apply to a document now.
//!
//! The diagnostics of the checks are recomputed after every edit. Those of the importer describe
//! the file as it was read, so each is kept until the user changes the meaning of its element.

use harelkit_model::informal::Reading;
use harelkit_model::{Arrow, Chart, Diagnostic, Document, Edit, Element, Node, check};

use super::OpenDocument;

/// The worst first.
pub(crate) fn collect(
    document: &Document,
    imported: &[Diagnostic],
    chart: &Chart,
    readings: &[Reading],
) -> Vec<Diagnostic> {
    if document.nodes().len() == 0 && imported.is_empty() {
        return Vec::new();
    }
    let still_applies =
        |it: &&Diagnostic| it.place.element.is_none_or(|on| is_as_read(document, on));
    let heard =
        imported.iter().filter(still_applies).filter(|it| !check::is_silenced(document, it));
    let mut all: Vec<Diagnostic> =
        heard.cloned().chain(check::with_readings(document, chart, readings)).collect();
    all.sort_by_key(|diagnostic| diagnostic.severity);
    all
}

/// Silencing one remark does not make the others outdated.
fn is_as_read(document: &Document, element: Element) -> bool {
    let Some(then) = document.source().map(|source| &source.as_read) else { return true };
    match element {
        Element::Node(id) => document.node(id).zip(then.node(id)).is_some_and(|(now, then)| {
            Node { silenced: then.silenced.clone(), ..now.clone() }.behaves_like(then)
        }),
        Element::Arrow(id) => document.arrow(id).zip(then.arrow(id)).is_some_and(|(now, then)| {
            Arrow { silenced: then.silenced.clone(), ..now.clone() }.behaves_like(then)
        }),
    }
}

/// A fix may have been worked out before the user moved things. They stay where they are now.
fn edits_of(fix: &[Edit], document: &Document) -> Vec<Edit> {
    let in_place = |edit: Edit| match edit {
        Edit::SetNode(node) if let Some(now) = document.node(node.id) => {
            Edit::SetNode(Box::new(Node { bounds: now.bounds, folded: now.folded, ..*node }))
        }
        Edit::SetArrow(arrow)
            if let Some(now) = document.arrow(arrow.id)
                && (now.source, now.target) == (arrow.source, arrow.target) =>
        {
            let (route, label_place) = (now.route.clone(), now.label_place);
            Edit::SetArrow(Box::new(Arrow { route, label_place, ..*arrow }))
        }
        Edit::SetKind { node, kind, starts } if let Some(now) = document.node(node) => {
            let mut node = now.clone();
            harelkit_diagram::editing::set_kind(&mut node, kind);
            Edit::SetNode(Box::new(Node { starts, ..node }))
        }
        other => other,
    };
    fix.iter().cloned().map(in_place).collect()
}

/// Applies the edits of fixes as one undo step, in which new nodes are placed and states grow to fit.
pub(crate) fn apply_fix(open: &mut OpenDocument, title: &str, edits: &[Edit]) {
    super::rename_offer::apply(open, edits_of(edits, open.document()));
    open.perform(title, harelkit_diagram::place_unplaced(open.document()));
}
