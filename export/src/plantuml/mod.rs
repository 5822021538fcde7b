//! PlantUML state diagrams that hold the whole machine.
//!
//! Anything that affects behaviour but has no PlantUML syntax is written in a comment at the end of
//! the line that it belongs to, so that it moves with that line in manual edits. Positions and
//! styles are written at the end of the diagram.

mod alias;
mod escape;
mod flohsm;
mod looks;
mod original;
mod plan;
mod writer;

use std::collections::HashMap;

use harelkit_import::plantuml::{Kept, names};
use harelkit_import::statesmith;
use harelkit_model::{Arrow, Diagnostic, Document, NodeId, NodeKind, Tree};

use crate::saving::Syntax;
use crate::{Category, Output, Request, Target};
use original::Original;
use plan::Plan;
use writer::{Dialect, Writer};

pub(crate) const TARGET: Target = Target {
    name: "plantuml",
    title: "PlantUML",
    category: Category::Diagram,
    extension: "puml",
    features: &[],
    write: |request| SYNTAX.export(request),
};

pub(crate) const SYNTAX: Syntax = Syntax {
    old_comment: Some("' harelkit "),
    holds_looks: true,
    has_free_arrows: true,
    dialect_mark: |dialect| {
        let key = match dialect {
            "flohsm" => names::FLOHSM,
            statesmith::DIALECT => names::STATESMITH,
            _ => names::PLAIN,
        };
        Some(format!("' {} {key} {{}}\n", names::TAG))
    },
    ..Syntax::new("plantuml", "puml", write)
};

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let document = request.document;
    let source = document.source().filter(|it| it.format == TARGET.name);
    let mut kept = source.map(Kept::of).unwrap_or_default();
    let mut diagnostics = std::mem::take(&mut kept.losses);
    let dialect = match source.and_then(|it| it.dialect) {
        Some("flohsm") => flohsm::dialect(request, kept.is_bare, &mut diagnostics),
        Some(statesmith::DIALECT) => Dialect::StateSmith,
        _ => Dialect::Plain,
    };
    let tree = document.tree();
    let mut texts = Vec::new();
    for (root, arrows) in diagrams(document, &tree) {
        let plan = Plan::new(document, &tree, root, arrows);
        let original = Original::new(&plan, source, &kept, &mut diagnostics);
        texts.push(
            Writer::new(&plan, &original, dialect)
                .diagram(texts.is_empty().then_some(&kept.implied)),
        );
    }
    Ok(Output { diagnostics, ..Output::single(request, TARGET.extension, texts.join("\n")) })
}

/// The frame and the arrows of each diagram: one for each machine, if nothing lies between them.
fn diagrams<'a>(document: &'a Document, tree: &Tree<'a>) -> Vec<(Option<NodeId>, Vec<&'a Arrow>)> {
    let whole = || vec![(None, document.arrows().collect())];
    let frames = tree.children(None);
    if frames.len() < 2
        || frames.iter().any(|it| it.kind != NodeKind::Machine || !it.body.is_empty())
    {
        return whole();
    }
    let mut numbers = HashMap::new();
    for (number, frame) in frames.iter().enumerate() {
        numbers.extend(tree.descendants(Some(frame.id)).map(|node| (node.id, number)));
    }
    let mut diagrams: Vec<_> = frames.iter().map(|frame| (Some(frame.id), Vec::new())).collect();
    for arrow in document.arrows() {
        match (numbers.get(&arrow.source), numbers.get(&arrow.target)) {
            (Some(source), Some(target)) if source == target => diagrams[*source].1.push(arrow),
            _ => return whole(),
        }
    }
    diagrams
}
