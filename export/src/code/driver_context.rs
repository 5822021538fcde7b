//! What the templates know of a machine's activities, which its driver runs.

use std::collections::HashSet;

use harelkit_model::program::Constant;
use serde::Serialize;

use super::identifiers::{distinct, with_fingerprint, words};
use super::names::Names;

/// One line of a body. Several may have the same name.
#[derive(Serialize)]
pub(super) struct Activity {
    /// Of the user's function.
    id: String,
    /// Whether no earlier line has that function.
    is_first: bool,
    state: String,
    /// The field that the machine sets when it enters the state, and the driver clears.
    flag: String,
    /// The event to send if the function fails.
    failure: Option<String>,
}

pub(super) fn activities(names: &Names<'_>) -> Vec<Activity> {
    let (lines, mut seen) = (names.chart.activities(), HashSet::new());
    let titles: Vec<&String> =
        lines.iter().map(|it| &it.name).filter(|it| seen.insert(*it)).collect();
    let candidates = |name: &&String| {
        let plain = words(name, "activity");
        vec![plain.clone(), with_fingerprint(&plain, name)]
    };
    let ids = distinct(&titles.iter().map(candidates).collect::<Vec<_>>(), &[]);
    seen.clear();
    let driven = lines.iter().zip(&names.program.activity_flags).filter_map(|(it, flag)| {
        let id = &ids[titles.iter().position(|title| **title == it.name)?];
        Some(Activity {
            id: names.syntax.identifier(names.syntax.hook_case, id),
            is_first: seen.insert(&it.name),
            state: names.constant(Constant::State(it.state)),
            flag: names.fields[flag.index()].clone(),
            failure: it.failure.map(|it| names.empty_message(it)),
        })
    });
    driven.collect()
}
