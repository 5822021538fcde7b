//! Finds room for a label whose text has changed.

use harelkit_model::{Arrow, ArrowId, Edit, Node};

use super::{Editable, nesting};
use crate::{Font, text_size};

/// A label that stands beside its line keeps its distance from it, and grows the other way.
pub fn retyped(arrow: &Arrow, label: String) -> Edit {
    let [old, new] = [&arrow.label, &label].map(|it| text_size(it, Font::of(&arrow.style.text)));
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

/// Grows the state around both ends, unless the arrow was led out of it, or another tool drew it.
pub fn make_room(drawing: &mut dyn Editable, id: ArrowId) {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::{arrow_id, id};

    #[test]
    fn a_state_grows_around_a_longer_label_inside_it() {
        let mut sheet = Sheet::of(
            &[("P", [0, 0, 140, 260]), ("P/A", [20, 50, 120, 90]), ("P/B", [20, 200, 120, 240])],
            &["A B go"],
        );
        sheet.apply(retyped(
            &sheet.0[arrow_id(0)],
            "go [all is ready] / start the engine".to_owned(),
        ));
        make_room(&mut sheet, arrow_id(0));
        let label = sheet.scene().arrow(arrow_id(0)).unwrap().label.bounds;
        assert!(label.width() > 140.0 && sheet.0[id("P")].bounds.contains_rect(label));
    }
}
