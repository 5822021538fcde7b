//! Labels on arrows that cannot wait for an event: `branch-label` after a choice, and `initial-label`.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, conditions, timers, words};
use crate::{Node, NodeKind, codes, fold_space};

pub(super) const KIND: Kind = Kind {
    code: codes::BRANCH_LABEL,
    title: "Guards after a choice",
    meaning: "a guard of the choice",
};
pub(super) const CAPTION: Kind = Kind {
    code: codes::INITIAL_LABEL,
    title: "Captions on the initial arrow",
    meaning: "a caption, but the machine waits for it as an event, in no state",
};

const YES: &str = "yes y true ja oui si sí sim да 是";
const NO: &str = "no n false nein non não нет 否";
const OTHERWISE: &str = "else otherwise default other sonst sinon altrimenti иначе";

pub(super) fn read_caption(
    parts: &Parts,
    Context { arrow, drawing }: Context<'_>,
) -> Option<Proposal> {
    let is_only_start = drawing.document[arrow.source].kind == NodeKind::Initial
        && drawing.leaving(arrow.source).len() == 1;
    (is_only_start && !parts.head.is_empty() && !timers::is_delay(&parts.head))
        .then(|| Proposal::new(Likelihood::Certain, parts.with_head("").remarking(&parts.head)))
}

pub(super) fn read(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let Context { arrow, drawing } = context;
    let (source, siblings) = (&drawing.document[arrow.source], drawing.leaving(arrow.source));
    let head = words::without_parentheses(&parts.head);
    let is = |text: &str, list: &str| list.split(' ').any(|it| it == text.trim().to_lowercase());
    let likelihood = match source.kind {
        _ if !head.contains(char::is_alphanumeric)
            || timers::is_delay(head)
            || is(head, "else otherwise") =>
        {
            return None;
        }
        NodeKind::Choice if siblings.len() > 1 => Likelihood::Certain,
        NodeKind::Choice => Likelihood::Probable,
        NodeKind::Initial if conditions::is_only_guard(head, context) => Likelihood::Certain,
        // These may be events that create the machine.
        NodeKind::Initial => Likelihood::Probable,
        NodeKind::State
            if source.name.trim_end().ends_with('?') && (is(head, YES) || is(head, NO)) =>
        {
            Likelihood::Likely
        }
        _ => return None,
    };
    let has_yes = siblings.len() == 2
        && siblings.iter().any(|it| is(it.label.split('/').next().unwrap_or_default(), YES));
    let guard = if is(head, YES) {
        question(source, context)
    } else if is(head, OTHERWISE) || is(head, NO) && has_yes {
        "else".to_owned()
    } else if is(head, NO) {
        format!("!({})", question(source, context))
    } else {
        conditions::as_guard(head)
    };
    Some(Proposal::new(likelihood, parts.with_head("").and(&guard)))
}

/// What "yes" answers: the text of the choice, or else something that tells it from other choices.
fn question(choice: &Node, context: Context<'_>) -> String {
    if words::has_letters(&choice.name) {
        return conditions::as_guard(&fold_space(&choice.name));
    }
    format!("go to {}", context.drawing.document[context.arrow.target].title())
}

#[cfg(test)]
mod tests {
    use super::super::fixture::reads;

    #[test]
    fn the_label_of_the_initial_arrow_is_a_caption() {
        reads("[*] --> A : power on / boot", &["/* power on */ / boot"]);
        reads("[*] --> A : / boot", &[]);
        reads("[*] --> A : n > 0\n[*] --> B : fresh", &["[n > 0]", "? [fresh]"]);
    }

    #[test]
    fn the_labels_after_a_choice_are_guards() {
        reads(
            "state c <<choice>>\nc --> A : n = 3\nc --> B : too late / sigh\nc --> C : else",
            &["[n == 3]", "[too late] / sigh"],
        );
        reads("state paid <<choice>>\npaid --> A : No\npaid --> B : Yes", &["[else]", "[paid]"]);
    }

    #[test]
    fn yes_and_no_are_guards_only_after_a_question() {
        reads("Full? --> A : yes\nFull? --> B : no", &["[Full]", "[else]"]);
        reads("Asking --> A : yes\nAsking --> B : no", &[]);
    }
}
