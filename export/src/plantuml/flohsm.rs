//! Tells whether a machine that came from FloHsm can still be written for it.

use harelkit_import::plantuml::flohsm;
use harelkit_model::{
    Arrow, ArrowKind, Diagnostic, Document, Element, Node, NodeKind, Settings, codes,
};

use super::writer::Dialect;
use crate::Request;

/// FloHsm reads a `.txt` file without markers, and PlantUML one with them.
pub(super) fn dialect(
    request: &Request<'_>,
    was_bare: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Dialect {
    let document = request.document;
    let nodes = document.nodes().filter(|it| !node_fits(it)).map(|it| Element::from(it.id));
    let arrows = document.arrows().filter(|it| !arrow_fits(document, it)).map(|it| it.id.into());
    if let Some(misfit) = nodes.chain(arrows).next() {
        let misfit = document.describe(misfit).unwrap_or_default();
        let message = format!(
            "FloHsm has no way to say `{misfit}` as it is, so the file is written as plain \
             PlantUML, which FloHsm cannot read"
        );
        diagnostics.push(Diagnostic::warning(codes::NOT_KEPT, message));
        return Dialect::Plain;
    }
    let is_text = request.destination.is_some_and(|it| it.to_lowercase().ends_with(".txt"));
    if !was_bare || !is_text {
        return Dialect::FloHsm;
    } else if *document.settings() != Settings::default() {
        let message =
            "the machine's settings need `@startuml` and a comment, which FloHsm cannot read";
        diagnostics.push(Diagnostic::warning(codes::NOT_KEPT, message));
        return Dialect::FloHsm;
    }
    let message =
        "a FloHsm file has no place for positions and looks, so it is laid out anew when opened";
    diagnostics.push(Diagnostic::warning(codes::NOT_KEPT, message));
    Dialect::BareFloHsm
}

fn node_fits(node: &Node) -> bool {
    let has_fitting_name = match node.kind {
        NodeKind::State => flohsm::is_name(&node.name),
        NodeKind::Choice => node.name.is_empty() || flohsm::is_name(&node.name),
        NodeKind::Initial | NodeKind::Final => node.name.is_empty(),
        _ => false,
    };
    let mut lines = node.body.lines().filter(|it| !it.is_empty());
    has_fitting_name && !node.starts && lines.all(|it| flohsm::write_body_line(it).is_some())
}

fn arrow_fits(document: &Document, arrow: &Arrow) -> bool {
    let Arrow { source, target, .. } = *arrow;
    let is_nested = source != target
        && (document.is_within(source, target) || document.is_within(target, source));
    arrow.kind == if is_nested { ArrowKind::Local } else { ArrowKind::External }
        && flohsm::write_label(&arrow.label, document[source].kind).is_some()
}
