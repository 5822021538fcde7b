//! Checks the result of every reader against the limits that no format's syntax enforces.

use harelkit_model::{
    Arrow, ArrowStyle, Diagnostic, Document, Edit, Element, LabelPlace, Node, NodeStyle, Route,
    codes, limits,
};
use indexmap::IndexMap;
use kurbo::Rect;

use crate::{Reading, size_precheck};

/// Refuses too many elements, and takes away geometry that cannot be drawn.
pub(crate) fn enforce(mut reading: Reading) -> Result<Reading, Diagnostic> {
    let document = &mut reading.document;
    size_precheck::check("nodes", document.nodes().len(), limits::NODES)?;
    size_precheck::check("arrows", document.arrows().len(), limits::ARROWS)?;
    for (element, edit) in resets(document) {
        document.apply(edit)?;
        let message = format!(
            "a position or size here is beyond the limit of {}, so the usual place and look are \
             taken",
            limits::COORDINATE
        );
        reading.diagnostics.push(Diagnostic::warning(codes::LIMIT, message).on(element));
    }
    Ok(reading)
}

/// Shortens the list, or a file with errors throughout would flood the user with diagnostics.
pub(crate) fn abridge(diagnostics: &mut Vec<Diagnostic>) {
    let mut counts = IndexMap::<_, usize>::new();
    diagnostics.retain(|it| {
        let count = counts.entry((it.code, it.severity)).or_default();
        *count += 1;
        *count <= limits::DIAGNOSTICS
    });
    for ((code, severity), count) in counts.into_iter().filter(|it| it.1 > limits::DIAGNOSTICS) {
        let message = format!("{} more of this kind are not listed", count - limits::DIAGNOSTICS);
        diagnostics.push(Diagnostic::new(severity, code, message));
    }
}

fn resets(document: &Document) -> Vec<(Element, Edit)> {
    let nodes = document.nodes().filter(|it| !node_numbers(it).all(is_drawable)).map(|node| {
        let style = NodeStyle::default();
        let plain = Node { bounds: Rect::ZERO, folded: None, style, ..node.clone() };
        (node.id.into(), Edit::SetNode(Box::new(plain)))
    });
    let arrows = document.arrows().filter(|it| !arrow_numbers(it).all(is_drawable)).map(|arrow| {
        let (route, style) = (Route::default(), ArrowStyle::default());
        let mut plain = Arrow { route, style, label_place: None, ..arrow.clone() };
        for caption in &mut plain.captions {
            caption.place = LabelPlace { along: 0.5, offset: (0.0, 24.0).into() };
        }
        (arrow.id.into(), Edit::SetArrow(Box::new(plain)))
    });
    nodes.chain(arrows).collect()
}

/// False for a NaN too.
fn is_drawable(number: f64) -> bool {
    number.abs() <= limits::COORDINATE
}

fn node_numbers(node: &Node) -> impl Iterator<Item = f64> {
    let style = &node.style;
    let boxes = [Some(node.bounds), node.folded].into_iter().flatten();
    let places = [style.name_place, style.body_place].into_iter().flatten();
    boxes
        .flat_map(|it| [it.x0, it.y0, it.x1, it.y1])
        .chain(places.flat_map(|it| [it.anchor.x, it.anchor.y, it.offset.x, it.offset.y]))
        .chain([style.border.width, style.text.size, style.body_size].into_iter().flatten())
}

fn arrow_numbers(arrow: &Arrow) -> impl Iterator<Item = f64> {
    let route = &arrow.route;
    let bends = route.bends.iter().map(|it| it.to_vec2());
    let places = arrow.captions.iter().map(|it| it.place).chain(arrow.label_place);
    bends
        .chain([route.source_offset, route.target_offset])
        .flat_map(|it| [it.x, it.y])
        .chain(places.flat_map(|it| [it.along, it.offset.x, it.offset.y]))
        .chain([arrow.style.line.width, arrow.style.text.size].into_iter().flatten())
}
