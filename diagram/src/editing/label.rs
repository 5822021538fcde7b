//! Finds room for a label whose text has changed.

use harelkit_model::{Arrow, ArrowId, Edit, Node, NodeId};
use kurbo::Vec2;

use super::{Editable, nesting};
use crate::axis::Axis;
use crate::finds_own_way;
use crate::wrap::{label_size, shows_label};

/// On both sides of a label together, with room for the tip.
const LABEL_MARGIN: f64 = 24.0;

/// A label that stands beside its line keeps its distance from it, and grows the other way.
pub fn retyped(arrow: &Arrow, label: String) -> Edit {
    let [old, new] = [arrow, &Arrow { label: label.clone(), ..arrow.clone() }].map(label_size);
    let mut label_place = arrow.label_place;
    if let Some(place) = label_place.as_mut().filter(|_| !old.is_zero_area()) {
        let kept = |offset: f64, old: f64, new: f64| match offset.abs() >= old / 2.0 {
            true => offset + ((new - old) / 2.0).round() * offset.signum(),
            false => offset,
        };
        place.offset.x = kept(place.offset.x, old.width, new.width);
        place.offset.y = kept(place.offset.y, old.height, new.height);
    }
    Edit::SetArrow(Box::new(Arrow { label, label_place, ..arrow.clone() }))
}

/// Parts the ends of an arrow that are too close for its label, and grows the state around both,
/// unless the arrow was led out of that, or another tool drew it.
pub fn make_room(drawing: &mut dyn Editable, id: ArrowId) {
    if let Some((nodes, by)) = parting(drawing, &drawing.document()[id]) {
        nesting::push(drawing, nodes.clone(), by);
        nesting::grow_parents(drawing, &nodes);
    }
    let (document, arrow) = (drawing.document(), &drawing.document()[id]);
    let holds_both = |it: &&Node| it.id != arrow.target && document.is_within(arrow.target, it.id);
    let holds_line = |it: &&Node| {
        arrow.source == arrow.target || arrow.route.bends.iter().all(|&at| it.bounds.contains(at))
    };
    let parent = document.ancestors(arrow.source).find(holds_both).filter(holds_line);
    if let Some(parent) = parent.filter(|it| it.style.shape.is_none()).map(|it| it.id) {
        nesting::hold_arrows(drawing, parent, |it| it.id == id);
    }
}

/// For siblings that face each other: those from the second on, and how far they have to move.
fn parting(drawing: &dyn Editable, arrow: &Arrow) -> Option<(Vec<NodeId>, Vec2)> {
    let document = drawing.document();
    let [source, target] = [arrow.source, arrow.target].map(|id| &document[id]);
    let is_ours = |it: &Node| it.style.shape.is_none() && !nesting::is_tied_to_parent(it);
    if !finds_own_way(arrow)
        || !shows_label(arrow)
        || source.parent != target.parent
        || !is_ours(source)
        || !is_ours(target)
    {
        return None;
    }
    let gap = |axis: Axis| {
        let (one, other) = (axis.span(source.bounds), axis.span(target.bounds));
        (one.1.min(other.1), one.0.max(other.0))
    };
    let axis = Axis::BOTH
        .into_iter()
        .find(|&it| gap(it).0 <= gap(it).1 && gap(it.other()).0 > gap(it.other()).1)?;
    let (start, end) = gap(axis);
    let lacking = axis.length(label_size(arrow).to_rect()) + LABEL_MARGIN - (end - start);
    let is_beyond = |it: &&Node| {
        it.parent == source.parent
            && !nesting::is_tied_to_parent(it)
            && axis.span(it.bounds).0 > start.midpoint(end)
    };
    let nodes = document.nodes().filter(is_beyond).map(|it| it.id);
    (lacking > 0.0).then(|| (nodes.collect(), axis.unit() * (lacking / 10.0).ceil() * 10.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::{arrow_id, id};

    #[test]
    fn close_states_part_for_a_long_label() {
        let nodes = [("A", [0, 0, 100, 40]), ("B", [140, 0, 240, 40]), ("C", [140, 90, 240, 130])];
        let mut sheet = Sheet::of(&nodes, &["A B temperature reached"]);
        sheet.apply(Edit::Reroute { arrow: arrow_id(0), route: crate::automatic_route() });
        make_room(&mut sheet, arrow_id(0));
        assert_eq!(sheet.boxes(), ["A 0 0 100 40", "B 240 0 340 40", "C 240 90 340 130"]);
    }

    #[test]
    fn a_state_grows_around_a_longer_label_inside_it() {
        let mut sheet = Sheet::of(
            &[("P", [0, 0, 140, 260]), ("P/A", [20, 50, 120, 90]), ("P/B", [20, 200, 120, 240])],
            &["A B go"],
        );
        sheet
            .apply(retyped(&sheet.0[arrow_id(0)], "go/start_the_engine_and_the_pump()".to_owned()));
        make_room(&mut sheet, arrow_id(0));
        let label = sheet.scene().arrow(arrow_id(0)).unwrap().label.bounds;
        assert!(sheet.0[id("P")].bounds.contains_rect(label), "{label} {:?}", sheet.boxes());
        assert!(sheet.0[id("P")].bounds.width() > 140.0);
    }
}
