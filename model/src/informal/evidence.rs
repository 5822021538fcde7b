//! What the whole drawing says about each of its labels.

use std::collections::{HashMap, HashSet};

use super::parts::Parts;
use super::{either, labels, qualifiers, words};
use crate::{Arrow, ArrowKind, Document, NodeId, NodeKind, Tree, label};

pub(super) struct Evidence<'a> {
    pub(super) document: &'a Document,
    pub(super) tree: Tree<'a>,
    /// The transitions whose labels may be informal.
    pub(super) arrows: Vec<(&'a Arrow, Parts)>,
    leaving: HashMap<NodeId, Vec<&'a Arrow>>,
    pub(super) entered: HashSet<NodeId>,
    /// For the key of each trigger, how it is spelled on which arrows.
    spellings: HashMap<String, Vec<(String, &'a Arrow)>>,
    /// What stands after a `!` in a head.
    negated: HashSet<String>,
    pub(super) qualifiers: qualifiers::Index,
    /// Whether most labels have a slash, which then divides input from output.
    pub(super) has_outputs: bool,
    /// Whether most labels have a guard or an action, so that their author knows the notation.
    pub(super) is_formal: bool,
}

impl<'a> Evidence<'a> {
    pub(super) fn of(document: &'a Document) -> Self {
        let is_transition = |it: &&Arrow| {
            it.kind != ArrowKind::Link
                && [it.source, it.target].iter().all(|&it| document[it].kind != NodeKind::Note)
        };
        let transitions = || document.arrows().filter(is_transition);
        let labelled =
            transitions().filter(|it| (1..labels::MAX_LENGTH).contains(&it.label.trim().len()));
        let arrows: Vec<_> = labelled.filter_map(|it| Some((it, Parts::of(&it.label)?))).collect();
        let is_usual = |has: fn(&Parts) -> bool| {
            let count = arrows.iter().filter(|it| has(&it.1)).count();
            count > 1 && 2 * count >= arrows.len()
        };
        let mut evidence = Self {
            document,
            tree: document.tree(),
            leaving: HashMap::new(),
            entered: transitions().map(|it| it.target).collect(),
            spellings: HashMap::new(),
            negated: HashSet::new(),
            qualifiers: qualifiers::Index::of(&arrows),
            has_outputs: is_usual(|it| !it.slash.is_empty()),
            is_formal: is_usual(|it| it.slash.contains(' ') || !it.guard.is_empty()),
            arrows: Vec::new(),
        };
        transitions().for_each(|it| evidence.leaving.entry(it.source).or_default().push(it));
        for (arrow, parts) in &arrows {
            evidence.note_head(arrow, &parts.head);
            // No label has two slashes before an action.
            if parts.action.contains('/')
                && let listed @ [_, _, ..] = &words::split(&parts.action, &["/"])[..]
            {
                listed.iter().for_each(|it| evidence.note_head(arrow, it));
            }
        }
        Self { arrows, ..evidence }
    }

    fn note_head(&mut self, arrow: &'a Arrow, head: &str) {
        if head.contains(['!', '¬']) {
            let operands = words::split(head, &["&", "|", ",", " and ", " or ", "∧", "∨"]);
            let negated = operands
                .iter()
                .filter_map(|it| words::without_parentheses(it).strip_prefix(['!', '¬']));
            self.negated.extend(negated.map(label::name_of));
        }
        for trigger in either::alternatives(head) {
            let name = label::name_of(trigger);
            self.spellings.entry(name.to_lowercase()).or_default().push((name, arrow));
        }
    }

    /// The transitions from a node, in their order.
    pub(super) fn leaving(&self, node: NodeId) -> &[&'a Arrow] {
        self.leaving.get(&node).map_or(&[], Vec::as_slice)
    }

    /// The arrows that have a trigger, each with its spelling of it.
    pub(super) fn uses(&self, trigger: &str) -> &[(String, &'a Arrow)] {
        self.spellings.get(&words::key(trigger)).map_or(&[], Vec::as_slice)
    }

    /// Whether a text is an event on another arrow.
    pub(super) fn is_event(&self, text: &str, besides: &Arrow) -> bool {
        self.uses(text).iter().any(|it| it.1.id != besides.id) && !self.is_negated(text)
    }

    /// Only a condition can be negated.
    pub(super) fn is_negated(&self, text: &str) -> bool {
        !self.negated.is_empty() && self.negated.contains(&label::name_of(text))
    }
}
