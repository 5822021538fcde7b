//! `informal-action`: entry and exit actions that the grammar takes for description, or for one action.

use super::{Kind, Likelihood, Reading, Wording, words};
use crate::label::{BodyLine, Trigger, parse_body};
use crate::{Edit, Node, NodeKind, Notation, codes};

const KIND: Kind = Kind {
    code: codes::INFORMAL_ACTION,
    title: "Entry and exit actions",
    meaning: "entry or exit actions",
};

/// Each phase, and its titles without spaces and punctuation.
const TITLES: [(&str, &str); 3] = [
    ("entry", "entry enter onentry onenter onentering entryaction entryactions enteraction"),
    ("exit", "exit onexit onleave onleaving exitaction exitactions"),
    ("do", "do during doaction doactivity"),
];

pub(super) fn read(node: &Node) -> Option<Reading> {
    let body = reworded(&node.body)
        .filter(|_| matches!(node.kind, NodeKind::State | NodeKind::Parallel))?;
    Some(Reading {
        kind: KIND,
        likelihood: Likelihood::Likely,
        elements: vec![node.id.into()],
        before: node.body.clone(),
        after: Wording {
            edits: vec![Edit::SetBody { node: node.id, body: body.clone() }],
            text: body,
        },
        alternative: None,
    })
}

/// The phase that a line is about, and the rest of the line.
pub(super) fn titled(line: &str) -> Option<(&'static str, &str)> {
    let line = words::without_bullet(line).unwrap_or(line.trim()).trim_start_matches('/');
    let (title, rest) = words::split_once(line, &[":", "/", " - ", " -> ", " → "])?;
    let title = title.replace([' ', '_', '-', '*'], "");
    TITLES
        .iter()
        .find(|it| words::is_among(&title, it.1))
        .map(|it| (it.0, rest.trim_start_matches([':', ' '])))
}

/// `None` if each line is right as it is.
pub(super) fn reworded(body: &str) -> Option<String> {
    let (mut lines, mut result) = (body.lines().peekable(), Vec::new());
    let mut is_changed = false;
    while let Some(line) = lines.next() {
        let Some((phase, first)) = titled(line) else {
            result.push(line.to_owned());
            continue;
        };
        let mut actions: Vec<&str> = [first].into_iter().filter(|it| !it.is_empty()).collect();
        let is_item = |it: &&str| {
            first.is_empty() && words::without_bullet(it).is_some() && titled(it).is_none()
        };
        actions.extend(std::iter::from_fn(|| words::without_bullet(lines.next_if(is_item)?)));
        let is_read = matches!(parse_body(line, Notation::Standard)[..], [BodyLine::Behaviour(ref it)] if matches!(it.triggers[..], [Trigger::Phase(_)]));
        let is_right = actions.is_empty() || is_read && !first.is_empty();
        is_changed |= !is_right;
        result.push(if is_right {
            line.to_owned()
        } else {
            format!("{phase} / {}", actions.join(", "))
        });
    }
    is_changed.then(|| result.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::reads;

    #[test]
    fn titles_and_lists_become_actions() {
        reads("A : /entry: lamp on\nA : on_exit: lamp off", &["entry / lamp on\\nexit / lamp off"]);
        reads(
            "A : Entry:\\n- lock\\n- spin\\nTakes a while.",
            &["entry / lock, spin\\nTakes a while."],
        );
    }

    #[test]
    fn a_body_in_the_usual_form_is_left_alone() {
        reads(
            "A : entry / lamp on\nA : exit: lamp off\nA : - a remark\nA : enter the code: 1234",
            &[],
        );
    }
}
