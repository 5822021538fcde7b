//! Finds the state that a machine or a group starts in, where no marker points at one.
//!
//! If the drawing gives no hint, the chart chooses a state that no arrow reaches.

use std::collections::{BTreeMap, HashSet};

use harelkit_model::NodeKind;

use super::{states, words};
use crate::drawing::dialect::guess::Evidence;
use crate::drawing::{Drawing, Figure};

pub(super) fn guess(drawing: &mut Drawing) {
    let markers = drawing
        .figures
        .iter()
        .filter(|figure| figure.node.kind == NodeKind::Initial || figure.node.starts);
    let marked: HashSet<Option<usize>> = markers.map(|figure| figure.parent).collect();
    let mut families: BTreeMap<Option<usize>, Vec<usize>> = BTreeMap::new();
    for index in states(drawing) {
        families.entry(drawing.figures[index].parent).or_default().push(index);
    }
    families.retain(|parent, _| !marked.contains(parent));
    for siblings in families.values() {
        let only = |test: &dyn Fn(&Figure) -> bool| {
            let mut passing = siblings.iter().copied().filter(|&it| test(&drawing.figures[it]));
            passing.next().filter(|_| passing.next().is_none())
        };
        let has_origin = siblings.iter().any(|&it| drawing.figures[it].is_origin());
        if let Some(index) = only(&|it| matches!(it.flag, Some((NodeKind::Initial, _)))) {
            let property = drawing.figures[index].flag.as_ref().map_or("", |it| &it.1);
            let reason = format!("its property `{property}` says so");
            drawing.guess_start(index, Evidence::Strong(&reason));
        } else if let Some(index) = only(&|it| words::is_start_name(&it.node.name)) {
            drawing.guess_start(index, Evidence::Strong("its name says so"));
        } else if let Some(index) = only(&|it| words::calls_itself_initial(&it.node.name))
            .or_else(|| only(&|it| !has_origin && words::hints_at_initial(&it.node.name)))
        {
            drawing.guess_start(index, Evidence::Weak("its name suggests it"));
        }
    }
}
