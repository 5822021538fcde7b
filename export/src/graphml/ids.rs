//! The ids that new nodes and edges get in the file, where the document's ids cannot be used.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use harelkit_model::{ArrowId, NodeId};

use super::change::Job;

pub(super) fn of_nodes(job: &Job<'_>) -> HashMap<NodeId, String> {
    let all = job.new.nodes().chain(job.old.nodes()).map(|it| it.id);
    tokens(all, NodeId::as_str, |id| job.old.node(id).is_none())
}

pub(super) fn of_arrows(job: &Job<'_>) -> HashMap<ArrowId, String> {
    let all = job.new.arrows().chain(job.old.arrows()).map(|it| it.id);
    tokens(all, ArrowId::as_str, |id| job.old.arrow(id).is_none())
}

/// GraphML's schema wants each id to be an XML name token. This gives one for each new id that is not.
fn tokens<Id: Copy + Eq + Hash>(
    all: impl Iterator<Item = Id> + Clone,
    text: fn(Id) -> &'static str,
    is_new: impl Fn(Id) -> bool,
) -> HashMap<Id, String> {
    let is_foreign = |it: char| {
        !(it.is_ascii_alphanumeric() || ".-_:".contains(it) || it >= 'À' && it.is_alphabetic())
    };
    let used: HashSet<&str> = all.clone().map(text).collect();
    let (mut given, mut counts) = (HashSet::new(), HashMap::<String, usize>::new());
    let token = |id: Id| {
        let stem = text(id).replace(is_foreign, "_");
        let mut token = stem.clone();
        while token.is_empty() || used.contains(token.as_str()) || !given.insert(token.clone()) {
            let count = counts.entry(stem.clone()).or_insert(1);
            *count += 1;
            token = format!("{stem}_{count}");
        }
        (id, token)
    };
    all.filter(|&id| is_new(id) && (text(id).is_empty() || text(id).contains(is_foreign)))
        .map(token)
        .collect()
}

/// Kingly's tools take a node's parent from its id, so new and reparented nodes get `n1::n4`.
pub(super) fn nested(job: &Job<'_>) -> HashMap<NodeId, String> {
    let mut ids: HashMap<NodeId, String> = HashMap::new();
    let mut numbers = job.old.nodes().len()..;
    for node in job.new.tree().descendants(None) {
        let stays =
            job.old.node(node.id).map_or(node.parent.is_none(), |it| it.parent == node.parent);
        if stays && node.parent.is_none_or(|it| !ids.contains_key(&it)) {
            continue;
        }
        let prefix = node.parent.map_or(String::new(), |it| {
            format!("{}::", ids.get(&it).map_or(it.as_str(), String::as_str))
        });
        let is_free =
            |id: &String| [job.old, job.new].iter().all(|it| it.node(NodeId::new(id)).is_none());
        ids.extend(
            numbers
                .by_ref()
                .map(|it| format!("{prefix}n{it}"))
                .find(is_free)
                .map(|id| (node.id, id)),
        );
    }
    ids
}
