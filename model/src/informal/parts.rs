//! The parts of one transition's label, as text that is being reworded.

use super::words;
use crate::label::{self, top_level};
use crate::{Notation, fold_space};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Parts {
    /// All that stands where the triggers belong.
    pub(super) head: String,
    pub(super) guard: String,
    /// What follows the guard without a `/`, for which the grammar has no place.
    pub(super) stray: String,
    pub(super) action: String,
    /// The `/` before the action, with the white space around it.
    pub(super) slash: String,
    pub(super) remark: String,
}

impl Parts {
    /// `None` for a label that has several transitions or a remark, and so follows the grammar.
    pub(super) fn of(text: &str) -> Option<Self> {
        let text = text.trim();
        let all = label::parse_arrow(text, Notation::Standard).unwrap_or_default();
        let is_whole =
            |it: &label::Behaviour<'_>| !it.triggers.is_empty() || !it.actions.is_empty();
        let has_several =
            all.iter().skip(1).any(is_whole) || all.len() > 1 && all[0].guard.is_some();
        let mask = top_level(text);
        if has_several || text.starts_with('|') || mask.contains("/*") {
            return None;
        }
        let (head, rest) = text.split_at(mask.find(['[', '/']).unwrap_or(text.len()));
        let mut parts = Self { head: head.trim().to_owned(), ..Self::default() };
        let rest = match rest.starts_with('[') {
            true => label::take_guard(rest, Notation::Standard).map(|it| {
                parts.guard = it.0.to_owned();
                it.1
            })?,
            false => rest,
        };
        match rest.strip_prefix('/') {
            Some(action) => {
                let start = text[..label::offset_in(text, rest)].trim_end().len();
                parts.slash = text[start..text.len() - action.trim_start().len()].to_owned();
                parts.action = action.trim().to_owned();
            }
            None => parts.stray = rest.to_owned(),
        }
        Some(parts)
    }

    pub(super) fn with_head(&self, head: &str) -> Self {
        Self { head: head.trim().to_owned(), ..self.clone() }
    }

    /// With a further condition that must hold.
    pub(super) fn and(mut self, condition: &str) -> Self {
        let grouped = |it: &str| match words::split(it, &["|"]).len() {
            1 => it.to_owned(),
            _ => format!("({it})"),
        };
        self.guard = match self.guard.as_str() {
            "" => condition.to_owned(),
            guard => format!("{} && {}", grouped(condition), grouped(guard)),
        };
        self
    }

    /// With an action before any others.
    pub(super) fn doing(mut self, action: &str) -> Self {
        self.action = joined([action, &self.action], ", ");
        self.slash.clear();
        self
    }

    pub(super) fn remarking(mut self, remark: &str) -> Self {
        self.remark = joined([&self.remark, remark], "; ");
        self
    }

    fn write(&self, space: &str) -> String {
        let around = |before: &str, text: &str, after: &str| match text {
            "" => String::new(),
            _ => [before, text, after].concat(),
        };
        let guard = around("[", &self.guard, "]");
        let (remark, action) = (around("/* ", &self.remark, " */"), around("/ ", &self.action, ""));
        joined([&self.head, &guard, &self.stray, &remark, &action].map(String::as_str), space)
    }
}

fn joined<const N: usize>(texts: [&str; N], separator: &str) -> String {
    texts.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(separator)
}

/// The label for some transitions. With `is_wrapped`, each part has its own line.
pub(super) fn write(all: &[Parts], is_wrapped: bool) -> String {
    let space = if is_wrapped { "\n" } else { " " };
    let mut merged: Vec<Parts> = Vec::new();
    let mut remarks = Vec::new();
    for parts in all {
        let has_slash = top_level(&parts.head).contains('/');
        let mut parts = parts.with_head(&if has_slash {
            label::quote(&parts.head)
        } else {
            parts.head.clone()
        });
        remarks.push(std::mem::take(&mut parts.remark));
        match merged
            .last_mut()
            .filter(|it| it.action == parts.action && it.head.is_empty() == parts.head.is_empty())
        {
            Some(last) if last.guard == parts.guard => {
                last.head += &format!(",{space}{}", parts.head)
            }
            Some(last) if last.head == parts.head => last.guard += &format!(" || {}", parts.guard),
            _ => merged.push(parts),
        }
    }
    remarks.retain(|it| !it.is_empty());
    remarks.dedup();
    merged.iter_mut().take(1).for_each(|it| it.remark = remarks.join("; "));
    match &merged[..] {
        [only] => only.write(space),
        _ => merged
            .iter()
            .map(|it| format!("| {}", fold_space(&it.write(" "))))
            .collect::<Vec<_>>()
            .join(space),
    }
}
