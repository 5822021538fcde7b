//! Changes to a machine's transitions that take more than one edit. They know nothing of geometry.

mod level;
pub mod priority;
mod splice;
mod transitions;
mod ungroup;

pub use level::{lift, push_down};
pub use splice::{bypass, is_loose, split};
pub use transitions::{delete_event, reversed, start_in};
pub use ungroup::ungroup;

/// Each arrow as `SOURCE -> TARGET : LABEL`, after some edits.
#[cfg(test)]
fn arrows_after(document: &crate::Document, edits: Vec<crate::Edit>) -> Vec<String> {
    let mut document = document.clone();
    edits.into_iter().for_each(|edit| document.apply(edit).unwrap());
    let line = |arrow: &crate::Arrow| {
        let [source, target] = [arrow.source, arrow.target].map(|id| document[id].title());
        format!("{source} -> {target} : {}", arrow.label).trim_end_matches(" : ").to_owned()
    };
    document.arrows().map(line).collect()
}
