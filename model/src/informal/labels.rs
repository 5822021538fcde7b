//! Rewords an arrow's label step by step, until no kind of reading has more to say about it.

use super::evidence::Evidence;
use super::parts::{self, Parts};
use super::{
    Kind, Likelihood, Reading, Wording, automatic, branches, bullets, conditions, either,
    qualifiers, slashes, spelling, timers, usual_parts, words,
};
use crate::{Arrow, Edit, Notation, label};

/// A longer label is a paragraph, whose meaning nobody can guess.
pub(super) const MAX_LENGTH: usize = 400;
const MAX_STEPS: usize = 8;

/// The arrow whose label is being read, in its drawing.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) arrow: &'a Arrow,
    pub(super) drawing: &'a Evidence<'a>,
}

/// What one step makes of a transition.
pub(super) struct Proposal {
    pub(super) likelihood: Likelihood,
    pub(super) transitions: Vec<Parts>,
    pub(super) alternative: Option<Parts>,
}

impl Proposal {
    pub(super) fn new(likelihood: Likelihood, parts: Parts) -> Self {
        Self::several(likelihood, vec![parts])
    }

    pub(super) fn several(likelihood: Likelihood, transitions: Vec<Parts>) -> Self {
        Self { likelihood, transitions, alternative: None }
    }
}

type Step = (Kind, fn(&Parts, Context<'_>) -> Option<Proposal>);

/// Those that find the parts come first, and then those that say what stands in the head.
const STEPS: [Step; 13] = [
    (usual_parts::KIND, usual_parts::read),
    (either::KIND, slashes::read_alternatives),
    (slashes::KIND, slashes::read_text),
    (branches::CAPTION, branches::read_caption),
    (branches::KIND, branches::read),
    (qualifiers::KIND, bullets::read),
    (qualifiers::KIND, qualifiers::read_shared_start),
    (either::KIND, either::read),
    (timers::KIND, timers::read),
    (qualifiers::KIND, qualifiers::read_parentheses),
    (conditions::KIND, conditions::read),
    (automatic::KIND, automatic::read),
    (spelling::KIND, spelling::read),
];

pub(super) fn read((arrow, parts): &(&Arrow, Parts), drawing: &Evidence<'_>) -> Option<Reading> {
    let context = Context { arrow, drawing };
    let (mut kind, mut proposal) = reword(parts, context, Likelihood::Possible, 0)?;
    // A doubtful step must not hold up those that are very likely right.
    if proposal.likelihood < Likelihood::Likely {
        (kind, proposal) =
            reword(parts, context, Likelihood::Likely, 0).unwrap_or((kind, proposal));
    }
    let wording = |transitions: &[Parts]| {
        let text = parts::write(transitions, arrow.label.trim().contains('\n'));
        let is_sound =
            text != arrow.label.trim() && label::parse_arrow(&text, Notation::Standard).is_ok();
        is_sound.then(|| Wording {
            edits: vec![Edit::Relabel { arrow: arrow.id, label: text.clone() }],
            text,
        })
    };
    Some(Reading {
        kind,
        likelihood: proposal.likelihood,
        elements: vec![arrow.id.into()],
        before: arrow.label.clone(),
        after: wording(&proposal.transitions)?,
        alternative: proposal.alternative.and_then(|it| wording(&[it])),
    })
}

/// Takes only steps that are at least as likely as `least`. The kind is that of the first.
fn reword(
    parts: &Parts,
    context: Context<'_>,
    least: Likelihood,
    depth: usize,
) -> Option<(Kind, Proposal)> {
    let step = |(kind, read): &Step| {
        Some((*kind, read(parts, context).filter(|it| it.likelihood >= least)?))
    };
    let (mut kind, mut proposal) = match STEPS.iter().filter(|_| depth < MAX_STEPS).find_map(step) {
        Some((kind, proposal)) => (Some(kind), proposal),
        None => (None, Proposal::several(Likelihood::Certain, each_trigger(parts)?)),
    };
    let is_list = kind.is_none();
    for parts in std::mem::take(&mut proposal.transitions) {
        let Some((further_kind, further)) = reword(&parts, context, least, depth + 1) else {
            proposal.transitions.push(parts);
            continue;
        };
        // A condition after a comma more likely belongs to the event before it.
        if is_list && further.transitions.iter().any(|it| ["", "tick"].contains(&it.head.as_str()))
        {
            proposal.transitions.push(parts);
            continue;
        }
        kind.get_or_insert(further_kind);
        proposal.likelihood = proposal.likelihood.min(further.likelihood);
        proposal.transitions.extend(further.transitions);
    }
    Some((kind?, proposal))
}

/// `None` unless commas divide the head.
fn each_trigger(parts: &Parts) -> Option<Vec<Parts>> {
    let heads = parts.head.contains(',').then(|| words::split(&parts.head, &[","]))?;
    (heads.len() > 1 && !heads.contains(&""))
        .then(|| heads.iter().map(|it| parts.with_head(it)).collect())
}
