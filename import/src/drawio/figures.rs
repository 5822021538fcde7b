//! Makes figures of the shapes of a page. A group is none, and a text inside a shape is that shape's body.

use harelkit_model::{Diagnostic, Edit, Node, NodeId, NodeKind, NodeStyle, Shape, codes};
use kurbo::Rect;

use super::cells::{Cell, Page};
use crate::drawing::{Drawing, Figure, Label, Symbol};

/// How many pairs of things may be compared, so that a heap of them takes no quadratic time.
pub(super) const COMPARISON_LIMIT: usize = 20_000_000;

/// Returns, for each cell, the figure that an arrow to it means.
pub(super) fn add(page: &Page, drawing: &mut Drawing, is_freehand: bool) -> Vec<Option<usize>> {
    let cells = &page.cells;
    // For each cell, the figure that its children are in.
    let mut around: Vec<Option<usize>> = Vec::new();
    let only_texts = |it: &Cell| it.children.iter().all(|&it| is_compartment(&cells[it]));
    let has_only_texts: Vec<bool> = cells.iter().map(only_texts).collect();
    for cell in cells {
        let parent = cell.parent.and_then(|it| around[it]);
        let is_label = cell.parent.is_some_and(|it| cells[it].is_edge);
        let owner = cell.parent.filter(|&it| !is_group(&cells[it]) && is_compartment(cell));
        let is_body = owner.is_some_and(|it| match is_freehand {
            true => has_only_texts[it] || cells[it].style.get("childLayout").is_some(),
            false => cell.style.get("gradientColor") == Some("none"),
        });
        match parent {
            _ if cell.is_edge || is_label || is_group(cell) => around.push(parent),
            Some(parent) if is_body => {
                add_body(&mut drawing.figures[parent].node, cell);
                around.push(Some(parent));
            }
            _ => {
                around.push(Some(drawing.figures.len()));
                if cell.style.looks_like_arrow() {
                    let message =
                        "this shape looks like an arrow, but joins nothing, and is no transition";
                    drawing.diagnostics.push(
                        Diagnostic::warning(codes::GUESSED_LINK, message).on(NodeId::new(&cell.id)),
                    );
                }
                drawing.figures.push(figure(cell, parent, is_freehand));
            }
        }
    }
    for (index, cell) in cells.iter().enumerate().rev() {
        let shapes = cell.children.iter().filter(|&&it| !cells[it].is_edge);
        if cell.is_edge || cell.parent.is_some_and(|it| cells[it].is_edge) {
            around[index] = None;
        } else if is_group(cell) {
            let largest = shapes.max_by(|&&one, &&other| {
                cells[one].bounds.area().total_cmp(&cells[other].bounds.area())
            });
            around[index] = largest.and_then(|&it| around[it]);
        }
    }
    if page.unseen > 0 {
        let message = format!(
            "{} cells of the page `{}` are hidden or on no layer, and are not read",
            page.unseen, page.name
        );
        drawing.diagnostics.push(Diagnostic::warning(codes::LEFT_OUT, message));
    }
    around
}

fn is_group(cell: &Cell) -> bool {
    cell.style.is("group") && cell.text.is_empty()
}

fn is_compartment(cell: &Cell) -> bool {
    !cell.is_edge
        && cell.children.is_empty()
        && (cell.style.is_text() || cell.style.is("line") && cell.text.is_empty())
}

fn add_body(node: &mut Node, cell: &Cell) {
    let Some(label) = Label::<()>::new(&cell.text, cell.style.text(12.0), None) else { return };
    if node.name.is_empty() {
        node.name = label.text;
    } else {
        node.body = format!("{}\n{}", node.body, label.text).trim().to_owned();
        node.style.body_size = label.style.size;
        // A node's texts have one colour, and the body needs its own most.
        node.style.text.color = label.style.color.or(node.style.text.color);
    }
    node.style.name_place = None;
}

fn figure(cell: &Cell, parent: Option<usize>, is_freehand: bool) -> Figure {
    let style = &cell.style;
    let node = Node {
        bounds: cell.bounds,
        folded: cell
            .open_size
            .filter(|_| !cell.children.is_empty())
            .map(|it| Rect::from_origin_size(cell.bounds.origin(), it)),
        style: style.of_shape(),
        ..Node::new(NodeId::new(&cell.id), NodeKind::State, "")
    };
    let mut figure = Figure::new(node, parent);
    let is_rule =
        |line: &&str| line.trim().len() >= 3 && line.trim().chars().all(|it| "-_—".contains(it));
    let lines: Vec<&str> = cell.text.lines().collect();
    let parts: Vec<String> = lines.split(is_rule).map(|it| it.join("\n")).collect();
    let place =
        (is_freehand && parts.len() == 1 && (cell.children.is_empty() || style.is("swimlane")))
            .then(|| style.text_place());
    figure.set_labels(parts.iter().filter_map(|it| Label::new(it, style.text(12.0), place)));
    figure.symbol = match () {
        () if style.is("startState") => Some(Symbol::Start),
        () if style.is("endState") || style.is("umlDestroy") => Some(Symbol::End),
        () if style.is_note() || style.looks_like_arrow() => Some(Symbol::Comment),
        () => style.is("image").then_some(Symbol::Picture),
    };
    figure
}

/// UML's start and end shapes are what they say, unless their arrows say otherwise.
pub(super) fn settle_stock_shapes(drawing: &mut Drawing) {
    for figure in &mut drawing.figures {
        let kind = match figure.symbol {
            Some(Symbol::Start) if figure.is_origin() => NodeKind::Initial,
            Some(Symbol::End) if figure.is_dead_end() => NodeKind::Final,
            _ => continue,
        };
        (figure.node.kind, figure.is_settled) = (kind, true);
        figure.node.style = NodeStyle { text: figure.node.style.text, ..NodeStyle::default() };
    }
}

/// Sinelabore writes `(H)` after the name of a state that remembers its child.
pub(super) fn warn_of_history_marks(drawing: &mut Drawing) {
    let is_marked = |it: &&Figure| {
        it.has_children
            && it
                .node
                .name
                .lines()
                .next()
                .is_some_and(|it| it.ends_with("(H)") || it.ends_with("(H*)"))
    };
    for Figure { node, .. } in drawing.figures.iter().filter(is_marked) {
        let message = format!(
            "`{}` is only a name: to remember a state, draw a history inside it",
            node.title()
        );
        drawing.diagnostics.push(Diagnostic::warning(codes::APPROXIMATED, message).on(node.id));
    }
}

/// Puts a shape into the state that it lies on. Only a shape with arrows of its own counts as a
/// state, since one without may be a frame or a legend.
pub(super) fn nest(drawing: &mut Drawing) {
    let can_hold = |it: &Figure| {
        it.is_connected()
            && !it.is_frameless()
            && it.symbol.is_none()
            && it.node.folded.is_none()
            && it.node.style.shape != Some(Shape::Ellipse)
    };
    let holders: Vec<usize> =
        (0..drawing.figures.len()).filter(|&it| can_hold(&drawing.figures[it])).collect();
    if holders.len() * drawing.figures.len() > COMPARISON_LIMIT {
        return;
    }
    let parents: Vec<_> = drawing.figures.iter().map(|it| it.parent).collect();
    for index in 0..drawing.figures.len() {
        let (inner, bounds) =
            (&drawing.figures[index], |it: usize| drawing.figures[it].node.bounds);
        let holds = |&it: &usize| {
            parents[it] == parents[index]
                && bounds(it).contains_rect(bounds(index))
                && bounds(it).area() > 2.0 * bounds(index).area()
        };
        let outer = holders
            .iter()
            .copied()
            .filter(holds)
            .min_by(|&one, &other| bounds(one).area().total_cmp(&bounds(other).area()));
        let Some(outer) = outer.filter(|_| inner.is_connected() || inner.has_children) else {
            continue;
        };
        let (node, around) = (&inner.node, drawing.figures[outer].node.title());
        let message = format!(
            "`{}` is read as being inside `{around}`, since it is drawn there",
            node.title()
        );
        let undo = Edit::Reparent { node: node.id, parent: node.parent };
        drawing.diagnostics.push(
            Diagnostic::note(codes::GUESSED, message)
                .on(node.id)
                .with_fix("Take it out", vec![undo]),
        );
        drawing.figures[index].parent = Some(outer);
    }
    drawing.connect();
}
