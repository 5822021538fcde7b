//! Generated machines, the same in every run.

use harelkit_model::{Arrow, ArrowId, Document, Node, NodeId, NodeKind, Settings};
use kurbo::Rect;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Family {
    /// Ten children to a state, in a ring with shortcuts. One arrow in ten leaves its parent.
    Nested,
    /// One level, with an arrow to each state and one more between any two.
    Tangled,
    /// Like `Nested`, but in a hundred levels, each inside the one before.
    Deep,
}

/// Without positions.
pub(crate) fn machine(family: Family, states: usize) -> Document {
    let mut random = fastrand::Rng::with_seed(1);
    let id = |index: usize| NodeId::new(&format!("s{index}"));
    let siblings = match family {
        Family::Nested => 10,
        Family::Tangled => states,
        Family::Deep => (states / 100).max(5),
    };
    let parent = |index: usize| match family {
        Family::Deep => (index / siblings).checked_sub(1).map(|level| level * siblings),
        _ => (index / siblings).checked_sub(1),
    };
    let nodes = (0..states).map(|index| Node {
        parent: parent(index).map(id),
        starts: index % siblings == 0,
        ..Node::new(id(index), NodeKind::State, format!("State {index}"))
    });
    let mut pairs = Vec::new();
    for index in 0..states {
        let first = index - index % siblings;
        let sibling = first + random.usize(..siblings);
        match family {
            Family::Tangled => {
                pairs.extend([(random.usize(..index.max(1)), index), (index, sibling)])
            }
            _ => {
                pairs.push((index, first + (index + 1) % siblings));
                match random.usize(..10) {
                    0 => pairs.push((index, sibling.saturating_sub(siblings))),
                    1..5 => pairs.push((index, sibling)),
                    _ => {}
                }
            }
        }
    }
    let arrows = pairs.into_iter().enumerate().map(|(index, (from, to))| {
        let label = format!("event{}", index % 40);
        Arrow::new(ArrowId::new(&format!("e{index}")), id(from), id(to), label)
    });
    Document::assemble(Settings::default(), nodes, arrows).expect("the machine is well formed")
}

/// As if drawn by hand: groups of fifty in a grid, with two transitions from each state, one in
/// four of them guarded, over that many events.
pub(crate) fn drawn(states: usize, events: usize) -> Document {
    const GROUP: usize = 50;
    let id = |index: usize| NodeId::new(&format!("s{index}"));
    let across = (states / GROUP).isqrt().max(1);
    let nodes = (0..states).map(|index| {
        let (group, seat) = (index / GROUP, index % GROUP);
        let corner =
            kurbo::Point::new((group % across) as f64 * 1500.0, (group / across) as f64 * 900.0);
        let (parent, bounds) = match seat.checked_sub(1) {
            None => (None, Rect::from_origin_size(corner, (1420.0, 820.0))),
            Some(seat) => {
                let offset = kurbo::Vec2::new(
                    40.0 + (seat % 7) as f64 * 200.0,
                    60.0 + (seat / 7) as f64 * 110.0,
                );
                (Some(id(group * GROUP)), Rect::from_origin_size(corner + offset, (110.0, 44.0)))
            }
        };
        Node {
            parent,
            bounds,
            starts: index == 0 || seat == 1,
            ..Node::new(id(index), NodeKind::State, format!("State {index}"))
        }
    });
    let arrows = (0..2 * states).map(|number| {
        let (index, step) = (number / 2, [1, 7][number % 2]);
        let target = match index % GROUP {
            0 => (index + GROUP * step.min(across)) % states,
            seat => index - seat + 1 + (seat - 1 + step) % (GROUP - 1),
        };
        let guard = if number % 4 == 1 { " [ready]" } else { "" };
        let label = format!("event {}{guard} / act {}", number % events, number % 20);
        Arrow::new(ArrowId::new(&format!("e{number}")), id(index), id(target), label)
    });
    Document::assemble(Settings::default(), nodes, arrows).expect("the machine is well formed")
}

/// With all its arrows left to the router.
pub(crate) fn routed(document: &Document) -> Document {
    document.revised(|_| None, harelkit_diagram::editing::route::tidied)
}
