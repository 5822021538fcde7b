//! Finds initial markers, final states, choices, histories, forks and joins.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Color, NodeKind, NodeStyle, Shape};

use super::{states, words};
use crate::drawing::dialect::guess::Evidence::{self, Strong, Weak};
use crate::drawing::{Drawing, Figure, Symbol};

/// How many times longer than thick the bar of a fork is, at least.
const BAR_PROPORTION: f64 = 4.0;

type Guess = (NodeKind, Evidence<'static>);

pub(super) fn guess(drawing: &mut Drawing, ringed: &HashSet<usize>) {
    let mut simple = states(drawing);
    simple.retain(|&index| !drawing.figures[index].has_children);
    let habits = Habits::of(simple.iter().map(|&index| &drawing.figures[index]));
    for index in simple {
        let figure = &drawing.figures[index];
        let guess = if let Some(history) = history(figure) {
            Some(history)
        } else if figure.is_origin() {
            initial(figure, drawing)
        } else if figure.is_dead_end() {
            ending(figure, ringed.contains(&index), &habits)
        } else {
            branching(figure, drawing)
        };
        if let Some((kind, evidence)) = guess {
            drawing.guess_kind(index, kind, evidence);
        }
    }
}

/// How the states of a drawing usually look.
#[derive(Default)]
struct Habits {
    /// The shapes of the states that are both entered and left, as `fills` has their fills.
    shapes: HashSet<Option<Shape>>,
    fills: HashSet<Option<Color>>,
    /// The width of their thickest outline.
    border: f64,
    /// How many states that are never left have each fill.
    dead_end_fills: HashMap<Option<Color>, usize>,
}

impl Habits {
    fn of<'a>(figures: impl Iterator<Item = &'a Figure>) -> Self {
        let mut habits = Self::default();
        for figure in figures.filter(|figure| !figure.incoming.is_empty()) {
            let style = &figure.node.style;
            if figure.is_dead_end() {
                *habits.dead_end_fills.entry(style.fill).or_default() += 1;
            } else {
                habits.shapes.insert(style.shape);
                habits.fills.insert(style.fill);
                habits.border = habits.border.max(style.border.width.unwrap_or_default());
            }
        }
        habits
    }

    /// What sets a dead end apart from the states that are left.
    fn distinction(&self, style: &NodeStyle) -> Option<&'static str> {
        if self.shapes.is_empty() {
            None
        } else if style.shape == Some(Shape::Pill) && !self.shapes.contains(&style.shape) {
            Some("it is a flowchart's terminator, and is never left")
        } else if !self.fills.contains(&style.fill) && self.dead_end_fills[&style.fill] > 1 {
            Some("only states that are never left have its colour")
        } else if style.border.width.is_some_and(|width| width >= 2.0 * self.border.max(1.0)) {
            Some("it has a thick outline, and is never left")
        } else {
            None
        }
    }
}

fn is_dark(figure: &Figure) -> bool {
    let is_dark = |Color([red, green, blue, alpha])| red.max(green).max(blue) < 100 && alpha > 128;
    figure.node.style.fill.is_some_and(is_dark)
}

fn is_dot(figure: &Figure) -> bool {
    figure.node.style.shape == Some(Shape::Ellipse) && is_dark(figure) && !has_visible_name(figure)
}

fn has_visible_name(figure: &Figure) -> bool {
    !(figure.node.name.is_empty() || figure.node.style.text.hidden)
}

fn waits_for_event(figure: &Figure, drawing: &Drawing) -> bool {
    figure.outgoing.iter().any(|&line| words::has_trigger(&drawing.lines[line].arrow.label))
}

/// Only inside a group, since `H` is a fine name among states named by letters.
fn history(figure: &Figure) -> Option<Guess> {
    let kind = match figure.node.name.trim_matches(['(', ')', '[', ']']) {
        "H" if figure.parent.is_some() => NodeKind::ShallowHistory,
        "H*" => NodeKind::DeepHistory,
        _ => return None,
    };
    Some((kind, Strong("that is the usual symbol")))
}

/// A node that is named `Start` and waits for an event is a state, which `starts` finds.
fn initial(figure: &Figure, drawing: &Drawing) -> Option<Guess> {
    let evidence = if figure.symbol == Some(Symbol::Start) {
        Strong("it is a start event")
    } else if is_dot(figure) {
        Strong("it is a dot that arrows only leave")
    } else if figure.node.name.is_empty() && figure.outgoing.len() == 1 {
        Strong("it only points at a state")
    } else if words::is_start_name(&figure.node.name)
        && figure.node.body.is_empty()
        && !waits_for_event(figure, drawing)
    {
        Strong("its name says so, and arrows only leave it")
    } else {
        return None;
    };
    Some((NodeKind::Initial, evidence))
}

fn ending(figure: &Figure, is_ringed: bool, habits: &Habits) -> Option<Guess> {
    let (name, style) = (&figure.node.name, &figure.node.style);
    let evidence = if matches!(figure.flag, Some((NodeKind::Final, _))) {
        Strong("one of its properties says so")
    } else if is_ringed || style.shape == Some(Shape::DoubleEllipse) {
        Strong("it has a double outline, and is never left")
    } else if is_dot(figure) || name.is_empty() && style.shape == Some(Shape::Ellipse) {
        Strong("it is a dot that is never left")
    } else if ["x", "X", "×", "✕"].contains(&name.trim())
        && style.shape == Some(Shape::Ellipse)
        && figure.node.bounds.width() < 2.0 * figure.node.bounds.height()
    {
        Strong("it is a circled X that is never left")
    } else if words::is_end_name(name) || words::calls_itself_final(name) {
        Strong("its name says so, and it is never left")
    } else {
        Weak(habits.distinction(style)?)
    };
    Some((NodeKind::Final, evidence))
}

fn branching(figure: &Figure, drawing: &Drawing) -> Option<Guess> {
    let (arriving, leaving) = (figure.incoming.len(), figure.outgoing.len());
    let size = figure.node.bounds.size();
    let is_bar = is_dark(figure)
        && !has_visible_name(figure)
        && size.max_side() >= size.min_side() * BAR_PROPORTION;
    let is_diamond = figure.node.style.shape == Some(Shape::Diamond);
    let waits = waits_for_event(figure, drawing);
    match (arriving, leaving) {
        (1, 2..) if is_bar => Some((NodeKind::Fork, Strong("it is a bar that arrows spread from"))),
        (2.., 1) if is_bar => Some((NodeKind::Join, Strong("it is a bar that arrows meet at"))),
        (0, _) => None,
        _ if is_diamond && (leaving > 1 || !waits) => {
            Some((NodeKind::Choice, Strong("it is a diamond")))
        }
        _ if figure.node.name.is_empty() && !waits => {
            Some((NodeKind::Choice, Weak("it is left at once")))
        }
        _ => None,
    }
}
