//! GraphWalker's test models, which begin at a node named `Start`.

use harelkit_model::{Diagnostic, Element, NodeKind, Notation, codes};

use super::{Convention, freehand};
use crate::Dialect;
use crate::drawing::{Drawing, Figure};

pub(super) const CONVENTION: Convention = Convention {
    dialect: Dialect { name: "graphwalker", title: "GraphWalker" },
    notation: Notation::Code,
    is_used,
    interpret,
};

const KEYWORDS: &[&str] = &[
    "SHARED",
    "REQTAG",
    "BLOCKED",
    "INIT",
    "SUBGRAPH",
    "MERGE",
    "NO_MERGE",
    "weight",
    "dependency",
];

/// The first keyword that begins a line of a label, after the line with the name.
fn keyword(label: &str) -> Option<&'static str> {
    label.lines().skip(1).find_map(|line| {
        let word = line.trim().split([' ', ':', '=']).next()?;
        KEYWORDS.iter().copied().find(|&keyword| keyword == word)
    })
}

fn is_start(figure: &Figure) -> bool {
    figure.is_origin() && figure.node.name.eq_ignore_ascii_case("start")
}

fn is_used(drawing: &Drawing) -> bool {
    let names = || drawing.figures.iter().map(|figure| figure.node.name.as_str());
    let labels = || drawing.lines.iter().map(|line| line.arrow.label.as_str());
    let marks = [
        drawing.figures.iter().any(is_start),
        names().any(|name| name.starts_with("v_")),
        labels().any(|label| label.starts_with("e_")),
        names().chain(labels()).any(|text| keyword(text).is_some()),
    ];
    marks.into_iter().filter(|&mark| mark).count() >= 2
}

fn interpret(drawing: &mut Drawing) {
    freehand::guess_evident_notes(drawing);
    let states = drawing.figures.iter().filter(|figure| figure.node.kind == NodeKind::State);
    let nodes = states.map(|it| (Element::from(it.node.id), &it.node.name));
    let arrows = drawing.lines.iter().map(|it| (it.arrow.id.into(), &it.arrow.label));
    for (element, label) in nodes.chain(arrows) {
        if let Some(keyword) = keyword(label).filter(|&it| it != "REQTAG") {
            let message = format!("GraphWalker's `{keyword}` is kept as text, and has no effect");
            drawing.diagnostics.push(Diagnostic::warning(codes::APPROXIMATED, message).on(element));
        }
    }
    for figure in drawing.figures.iter_mut().filter(|it| it.node.kind == NodeKind::State) {
        figure.split_name(1);
        if is_start(figure) {
            figure.node.kind = NodeKind::Initial;
        }
    }
}
