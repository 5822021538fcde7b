//! Lists in a label: of events, or of the conditions or actions of the event above them.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Likelihood, conditions, words};

pub(super) fn read(parts: &Parts, _: Context<'_>) -> Option<Proposal> {
    let lines: Vec<&str> = parts.head.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
    let (title, list) =
        lines.split_at(lines.iter().position(|it| words::without_bullet(it).is_some())?);
    let items: Vec<&str> =
        list.iter().map(|it| words::without_bullet(it)).collect::<Option<_>>()?;
    let event = parts.with_head(title.join("\n").trim_end_matches(':'));
    let transitions = if title.is_empty() {
        items.iter().map(|it| parts.with_head(it)).collect()
    } else if items.iter().all(|it| words::starts_with_verb(it) || words::is_call(it)) {
        vec![event.doing(&items.join(", "))]
    } else {
        vec![items.iter().rev().fold(event, |parts, it| parts.and(&conditions::as_guard(it)))]
    };
    // One dash may be a minus sign, or mark what is received.
    let is_list =
        lines.len() > 1 || !lines[0].starts_with(['-', '*']) || lines[0][1..].starts_with(' ');
    is_list.then(|| Proposal::several(Likelihood::Likely, transitions))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{leaves, rewords};

    #[test]
    fn a_list_is_events_or_belongs_to_the_event_above_it() {
        rewords(&[
            ("- knock\\n- ring", "knock,\\nring"),
            ("• knock", "knock"),
            ("Start:\\n- lid shut\\n- tank full", "Start\\n[lid shut && tank full]"),
            ("Start\\n* show clock\\n* beep()", "Start\\n/ show clock, beep()"),
        ]);
        leaves(&["-ERR", "- 0.5", "*"]);
    }
}
