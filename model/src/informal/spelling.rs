//! `event-spelling`: one event in two letter cases.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood};
use crate::{codes, label};

pub(super) const KIND: Kind = Kind {
    code: codes::EVENT_SPELLING,
    title: "One event in two spellings",
    meaning: "the event that other arrows have",
};

/// More uses than these are not compared with each other.
const MAX_USES: usize = 64;

pub(super) fn read(parts: &Parts, Context { drawing, .. }: Context<'_>) -> Option<Proposal> {
    let (own, uses) = (label::name_of(&parts.head), drawing.uses(&parts.head));
    let uses = &uses[..uses.len().min(MAX_USES)];
    if own.chars().count() < 3 || own.contains('(') || uses.iter().all(|it| it.0 == own) {
        return None;
    }
    let count = |spelling: &str| uses.iter().filter(|it| it.0 == spelling).count();
    let usual = &uses.iter().rev().max_by_key(|it| count(&it.0))?.0;
    // Whoever gives one state both spellings means two events.
    let are_told_apart = uses
        .iter()
        .any(|one| uses.iter().any(|other| one.1.source == other.1.source && one.0 != other.0));
    let likelihood = if drawing.is_formal { Likelihood::Possible } else { Likelihood::Likely };
    (*usual != own && !are_told_apart).then(|| Proposal::new(likelihood, parts.with_head(usual)))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::reads;

    #[test]
    fn the_rarer_spelling_gives_way() {
        reads("A --> B : home\nB --> C : Home\nC --> D : Home", &["Home"]);
        reads("A --> B : home\nB --> C : Home", &["home"]);
        reads("A --> B : home\nA --> C : Home", &[]);
        reads("A --> B : x\nB --> C : X", &[]);
    }
}
