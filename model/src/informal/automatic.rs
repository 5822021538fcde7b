//! `automatic-label`: a word that says that no event is needed.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, words};
use crate::codes;

pub(super) const KIND: Kind = Kind {
    code: codes::AUTOMATIC_LABEL,
    title: "No event at all",
    meaning: "that no event is needed",
};

const WORDS: &str = "auto automatic automatically automatisch immediate immediately instant instantly unconditional unconditionally";

pub(super) fn read(parts: &Parts, Context { arrow, drawing }: Context<'_>) -> Option<Proposal> {
    let head = words::without_parentheses(&parts.head);
    let word = head.strip_suffix(" transition").unwrap_or(head);
    // Beside "manual", "auto" is a mode that the user chooses.
    if !words::is_among(word, WORDS)
        || !drawing.uses("manual").is_empty()
        || arrow.source == arrow.target
    {
        return None;
    }
    let is_alone = drawing.leaving(arrow.source).len() == 1 || !parts.guard.is_empty();
    let likelihood = if is_alone { Likelihood::Likely } else { Likelihood::Possible };
    Some(Proposal::new(likelihood, parts.with_head("").remarking(head)))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{reads, rewords};

    #[test]
    fn the_word_becomes_a_remark_unless_it_may_be_an_event() {
        rewords(&[("auto", "/* auto */"), ("(immediately) / go", "/* immediately */ / go")]);
        reads("A --> B : auto\nA --> C : stop", &["? /* auto */"]);
        reads("A --> B : auto\nB --> A : manual", &[]);
    }
}
