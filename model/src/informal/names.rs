//! `long-name`: a state's name with a description or with actions in it.

use super::evidence::Evidence;
use super::{Kind, Likelihood, Reading, Wording, actions, words};
use crate::label::{self, BodyLine};
use crate::{Edit, Node, NodeKind, Notation, codes};

const KIND: Kind = Kind {
    code: codes::LONG_NAME,
    title: "Names with a description or actions",
    meaning: "a name, and lines of its body",
};

/// With more siblings, they are not compared with each other.
const MAX_SIBLINGS: usize = 500;

pub(super) fn read(node: &Node, drawing: &Evidence<'_>) -> Option<Reading> {
    let (likelihood, name, rest) = divided(node)?;
    let siblings = drawing.tree.children(node.parent);
    let takes_name =
        |it: &&Node| it.id != node.id && divided(it).map_or(it.name.as_str(), |it| it.1) == name;
    let is_legend = !drawing.entered.contains(&node.id)
        && drawing.leaving(node.id).is_empty()
        && !drawing.entered.is_empty()
        && drawing.tree.children(Some(node.id)).is_empty();
    if is_legend || siblings.len() > MAX_SIBLINGS || siblings.iter().any(takes_name) {
        return None;
    }
    let described: Vec<String> = rest.lines().map(as_description).collect();
    let body = format!("{}\n{}", described.join("\n"), node.body).trim().to_owned();
    let body = actions::reworded(&body).unwrap_or(body);
    let edits = vec![
        Edit::Rename { node: node.id, name: name.to_owned() },
        Edit::SetBody { node: node.id, body: body.clone() },
    ];
    Some(Reading {
        kind: KIND,
        likelihood,
        elements: vec![node.id.into()],
        before: node.name.clone(),
        after: Wording { text: format!("{name}\n—\n{body}"), edits },
        alternative: None,
    })
}

/// A line with a slash gets parentheses, or it would turn into a transition of the state.
fn as_description(line: &str) -> String {
    let is_text =
        matches!(label::parse_body(line, Notation::Standard)[..], [] | [BodyLine::Description(_)]);
    if is_text || actions::titled(line).is_some() { line.to_owned() } else { format!("({line})") }
}

/// The short name, and the rest.
fn divided(node: &Node) -> Option<(Likelihood, &str, &str)> {
    let text = node.name.trim();
    if !matches!(node.kind, NodeKind::State | NodeKind::Parallel)
        || !text.contains([' ', '\n', '/', ':'])
    {
        return None;
    }
    let alias = node.id.as_str().split('@').next().unwrap_or_default();
    let letters = |it: &str| words::pieces(it).concat().to_lowercase();
    let has_alias =
        alias.chars().all(|it| it.is_alphabetic() || it == '_') && alias.chars().count() > 2;
    if actions::titled(text.lines().next()?).is_some() {
        return has_alias.then_some((Likelihood::Certain, alias, text));
    }
    if let Some((first, rest)) =
        words::split_once(text, &["\n"]).or_else(|| words::split_once(text, &[": ", " - "]))
    {
        let first = first.trim_end_matches(':');
        let is_set_off =
            rest.starts_with('(') || words::without_bullet(rest).is_some() || text.contains("\n\n");
        let is_title = letters(first) == letters(alias)
            || (words::is_identifier(first) || words::is_capitals(first))
                && !words::is_capitals(rest.lines().next()?)
                && words::count(rest) > 1;
        let is_sentence = words::count(rest) > 3
            && words::count(first) < 3
            && (rest.starts_with(char::is_uppercase) || !text.contains('\n'));
        if rest.lines().next().and_then(actions::titled).is_some() {
            return Some((Likelihood::Certain, first, rest));
        } else if first.chars().filter(|it| it.is_alphabetic()).count() > 2
            && words::after_any(rest, "and or").is_none()
            && words::has_letters(rest)
            && (is_set_off || is_title || is_sentence)
        {
            return Some((Likelihood::Likely, first, rest));
        }
    }
    let likelihood =
        if words::count(&label::top_level(text)) > 5 && !text.starts_with(char::is_lowercase) {
            Likelihood::Likely
        } else {
            Likelihood::Possible
        };
    (has_alias && words::count(text) > 4 && letters(text) != letters(alias))
        .then_some((likelihood, alias, text))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{drawing, offered};
    use crate::{Edit, NodeId};

    fn offers(id: &str, name: &str) -> Vec<String> {
        let mut document = drawing(&format!("state {id}\nstate Taken"));
        document.apply(Edit::Rename { node: NodeId::new(id), name: name.to_owned() }).unwrap();
        offered(&document)
    }

    #[test]
    fn a_description_or_actions_go_into_the_body() {
        assert_eq!(offers("s1", "RINSE\nvalve is open"), ["RINSE\\n—\\nvalve is open"]);
        assert_eq!(offers("s1", "DEEP RINSE\nhot / cold"), ["DEEP RINSE\\n—\\n(hot / cold)"]);
        assert_eq!(offers("s1", "Rinse\n(twice)"), ["Rinse\\n—\\n(twice)"]);
        assert_eq!(offers("s1", "Rinse\n/entry: fill"), ["Rinse\\n—\\nentry / fill"]);
        assert_eq!(offers("Rinse", "entry / fill"), ["Rinse\\n—\\nentry / fill"]);
        assert_eq!(offers("Rinse", "Water runs through the drum twice").len(), 1);
    }

    #[test]
    fn a_wrapped_name_stays_whole_and_no_two_states_get_one_name() {
        for name in [
            "Waiting for\nthe door",
            "LOW\nPOWER",
            "Find a good\nplace to search next",
            "Taken\n(again)",
        ] {
            assert_eq!(offers("s1", name), [""; 0], "{name}");
        }
    }
}
