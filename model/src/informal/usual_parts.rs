//! `label-parts`: a trigger, a guard and actions, in another order or with other punctuation.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, conditions, either, words};
use crate::label::{self, Assignment};
use crate::{Notation, codes, fold_space};

pub(super) const KIND: Kind = Kind {
    code: codes::LABEL_PARTS,
    title: "Events, guards and actions in another form",
    meaning: "the usual parts of a label",
};

const ARROWS: [&str; 7] = [" --> ", " ->", "-> ", " =>", "=> ", "→", "⇒"];
const NOTHING: [&str; 4] = ["-", "no action", "nothing", "none"];

pub(super) fn read(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    if !parts.stray.is_empty() {
        // Brackets with text tight against both sides are part of a sentence.
        let is_tight = |it: &str| context.arrow.label.contains(it);
        let is_quoted = !parts.head.is_empty()
            && !parts.stray.is_ascii()
            && is_tight(&format!("{}[", parts.head))
            && is_tight(&format!("]{}", parts.stray));
        return after_guard(parts, context)
            .filter(|_| parts.stray.contains(char::is_alphanumeric) && !is_quoted);
    }
    if let Some((action, guard)) =
        words::ending_in(&parts.action, ['[', ']']).filter(|_| parts.guard.is_empty())
    {
        let moved = Parts { action: action.to_owned(), ..parts.clone() };
        return Some(Proposal::new(Likelihood::Likely, moved.and(guard)));
    }
    if words::inside(&parts.action, ['(', ')']).is_some()
        || NOTHING.contains(&parts.action.as_str()) && parts.slash != "/"
    {
        let bare = Parts { action: String::new(), ..parts.clone() };
        return Some(Proposal::new(
            Likelihood::Likely,
            bare.remarking(words::without_parentheses(&parts.action)),
        ));
    }
    if parts.head.contains(":=") && parts.head.lines().all(|it| it.contains(":=")) {
        let is_alone = context.drawing.leaving(context.arrow.source).len() == 1;
        let likelihood = if is_alone { Likelihood::Likely } else { Likelihood::Probable };
        return Some(Proposal::new(likelihood, parts.with_head("").doing(&parts.head)));
    }
    let meant = titled_lines(parts)
        .or_else(|| after_arrow(parts, context))
        .or_else(|| statement_lines(parts, context))?;
    Some(Proposal::new(Likelihood::Likely, meant))
}

/// Text that follows a guard without a slash.
fn after_guard(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let (stray, before) =
        (format!(" {}", parts.stray), Parts { stray: String::new(), ..parts.clone() });
    let following = |separators: &[&str]| {
        words::split_once(&stray, separators).filter(|it| it.0.is_empty()).map(|it| it.1)
    };
    let or = following(&either::OR).or(following(&[","]).filter(|it| !it.starts_with('[')));
    let and = following(&["&&", "&", " and ", ",", "+"]).unwrap_or(&parts.stray);
    let meant = if !parts.head.is_empty()
        && parts.stray.starts_with(['=', '<', '>', '!', '.'])
        && following(&ARROWS).is_none()
    {
        // The brackets are those of an index.
        let rest = Parts::of(&parts.stray)?;
        let space = if rest.head.starts_with('.') { "" } else { " " };
        let whole = format!("{}[{}]{space}{}", parts.head, parts.guard, rest.head);
        conditions::is_comparison(&whole)
            .then(|| rest.with_head("").and(&conditions::as_guard(&whole)))?
    } else if let Some(rest) = or {
        let next = Parts::of(rest)?;
        if !next.head.is_empty() {
            return Some(Proposal::several(
                Likelihood::Certain,
                vec![before.doing(&next.action), next],
            ));
        }
        Parts { head: before.head, guard: format!("{} || {}", before.guard, next.guard), ..next }
    } else if and.starts_with('[') {
        Parts::of(and)?.with_head(&before.head).and(&before.guard)
    } else if let Some(remark) = words::inside(&parts.stray, ['(', ')']) {
        before.remarking(remark)
    } else {
        let rest = Parts::of(following(&ARROWS).or(following(&[":"])).unwrap_or(&parts.stray))?;
        let is_event = !rest.action.is_empty()
            || context.drawing.is_event(&rest.head, context.arrow)
            || !words::starts_with_verb(&rest.head)
                && (words::is_capitals(&rest.head) || words::names_happening(&rest.head));
        match before.head.is_empty() && is_event {
            true => rest.and(&before.guard),
            false if rest.guard.is_empty() => before.doing(&rest.action).doing(&rest.head),
            false => return None,
        }
    };
    Some(Proposal::new(Likelihood::Certain, meant))
}

/// Lines such as `Event: push` and `Action: open`.
fn titled_lines(parts: &Parts) -> Option<Parts> {
    let (mut meant, mut is_titled) = (parts.with_head(""), false);
    for line in
        parts.head.contains(':').then(|| words::split(&parts.head, &["\n"]))?.into_iter().rev()
    {
        let (title, text) =
            line.split_once(':').map_or(("", line), |it| (it.0.trim(), it.1.trim()));
        let is = |titles| words::is_among(title, titles) && !text.is_empty();
        is_titled |= is("action actions do effect guard condition cond");
        meant = match meant.head.is_empty() {
            true if is("action actions do effect") => meant.doing(text),
            true if is("guard condition cond") => meant.and(&conditions::as_guard(text)),
            true if is("event trigger") => {
                is_titled = true;
                meant.with_head(text)
            }
            true => meant.with_head(line),
            false => return None,
        };
    }
    is_titled.then_some(meant)
}

/// `event -> action`
fn after_arrow(parts: &Parts, context: Context<'_>) -> Option<Parts> {
    let is_deed = |it: &(&str, &str)| {
        words::starts_with_verb(it.1) && words::count(it.1) > 1 || words::is_call(it.1)
    };
    let by_dash = || words::split_once(&parts.head, &[" — ", " – ", " - "]).filter(is_deed);
    let (event, action) = words::split_once(&parts.head, &ARROWS)
        .or_else(by_dash)
        .filter(|it| words::has_letters(it.0) && words::has_letters(it.1))?;
    let document = context.drawing.document;
    let names = |end: crate::NodeId, text: &str| {
        document[end].title().eq_ignore_ascii_case(&fold_space(text))
    };
    // `Idle -> Busy` only repeats the arrow.
    if names(context.arrow.source, event) || words::split(action, &ARROWS).len() > 1 {
        return None;
    }
    let is_remark = names(context.arrow.target, action) || NOTHING.contains(&action);
    Some(if is_remark {
        parts.with_head(event).remarking(action)
    } else {
        parts.with_head(event).doing(action)
    })
}

/// An event with calls or assignments on the lines under it.
fn statement_lines(parts: &Parts, context: Context<'_>) -> Option<Parts> {
    let (event, rest) = words::split_once(&parts.head, &["\n"])?;
    let is_event = words::names_outcome(event)
        || words::is_identifier(event)
        || context.drawing.is_event(event, context.arrow);
    let is_deed = |it: &&str| {
        is_event
            && words::starts_with_verb(it)
            && words::count(it) > 1
            && !conditions::is_stative(it)
            && !words::names_happening(it)
            && !context.drawing.is_event(it, context.arrow)
    };
    let is_statement = |it: &&str| {
        let is_assignment =
            Assignment::parse(it).is_some() && !it.contains("==") || it.contains(":=");
        is_assignment
            || words::is_call(it)
                && words::starts_with_verb(it)
                && !context.drawing.is_event(it, context.arrow)
    };
    let lines = words::split(rest, &["\n"]);
    let is_complete = words::split(&parts.head, &either::OR).len() == 1
        && !event.ends_with([',', '&'])
        && !is_statement(&event);
    let is_sound = label::parse_arrow(event, Notation::Standard).is_ok();
    (is_complete && is_sound && lines.iter().all(|it| is_statement(it) || is_deed(it)))
        .then(|| parts.with_head(event).doing(&lines.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{leaves, rewords};

    #[test]
    fn what_follows_a_guard_finds_its_place() {
        rewords(&[
            ("[wet] or [cold]", "[wet || cold]"),
            ("go [wet] and [cold] / shut", "go [wet && cold] / shut"),
            ("[wet]\\nshut the lid", "[wet]\\n/ shut the lid"),
            ("byte[0] == 7 / ack", "[byte[0] == 7] / ack"),
            ("[wet] RAIN", "RAIN [wet]"),
            ("go [wet] (rare)", "go [wet] /* rare */"),
            ("up [a], down [b]", "| up [a] | down [b]"),
        ]);
    }

    #[test]
    fn other_punctuation_becomes_the_usual() {
        rewords(&[
            ("Call / ring [free]", "Call [free] / ring"),
            ("coin -> unlock()", "coin / unlock()"),
            ("coin or card -> no action", "coin, card /* no action */"),
            ("Trigger: push\\nAction: open it", "push\\n/ open it"),
            ("push\\nn = 0\\nstartTimer()", "push\\n/ n = 0, startTimer()"),
            ("success\\nlock the lid", "success\\n/ lock the lid"),
            ("jam - stop the belt", "jam / stop the belt"),
            ("push / (to be decided)", "push /* to be decided */"),
        ]);
    }

    #[test]
    fn code_and_names_are_left_alone() {
        leaves(&[
            "go / a[i] = b[j]",
            "p->ready",
            "A -> B",
            "Signal: quit",
            "go [a] / x\\nstop [b] / y",
        ]);
    }
}
