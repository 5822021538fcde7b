//! Replaces each trigger that names an event group by the group's members.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use regex_lite::{Regex, RegexBuilder};

use super::Link;
use crate::label::{self, Phase, Trigger};
use crate::{Chart, Diagnostic, Settings, codes};

struct Groups<'a, 'c> {
    chart: &'c Chart,
    members: HashMap<String, &'a [String]>,
    /// The events that a pattern can match, by key.
    events: IndexMap<String, Trigger<'a>>,
    tick: &'static str,
}

pub(super) fn expand<'a>(chart: &mut Chart, links: &mut Vec<Link<'a>>, settings: &'a Settings) {
    if settings.event_groups.is_empty() {
        return;
    }
    let groups = Groups::new(chart, links, settings);
    let (mut expanded, mut problems) = (HashMap::new(), Vec::new());
    links.retain_mut(|link| {
        let written = std::mem::take(&mut link.behaviour.triggers);
        for &trigger in &written {
            let Some((name, key)) = groups.named_by(trigger) else {
                link.behaviour.triggers.push(trigger);
                continue;
            };
            let members = expanded.entry(key).or_insert_with_key(|key| groups.triggers(key));
            let fitting = members.iter().flatten().filter_map(|&it| fit(it, trigger, link));
            let fitting: Vec<_> = fitting.collect();
            if fitting.is_empty() {
                let cause = members.as_ref().err().map_or("it has no member that fits", |it| it);
                let message = format!("the event group `{name}` stands for nothing here: {cause}");
                problems.push(Diagnostic::warning(codes::EVENT_GROUP, message).on(link.element));
            }
            link.behaviour.triggers.extend(fitting);
        }
        written.is_empty() || !link.behaviour.triggers.is_empty()
    });
    chart.diagnostics.extend(problems);
}

/// A member in the role that the group's name has on a link.
fn fit<'a>(member: Trigger<'a>, written: Trigger<'a>, link: &Link<'_>) -> Option<Trigger<'a>> {
    match (written, member) {
        (Trigger::Decided(it, _), Trigger::Event(name)) => Some(Trigger::Decided(it, name)),
        (Trigger::Event(_), Trigger::Phase(_)) => link.targets.is_empty().then_some(member),
        (Trigger::Event(_), _) => Some(member),
        _ => None,
    }
}

impl<'a, 'c> Groups<'a, 'c> {
    fn new(chart: &'c Chart, links: &[Link<'a>], settings: &'a Settings) -> Self {
        let (members, events) = Default::default();
        let mut groups = Self { chart, members, events, tick: settings.notation.tick_name() };
        for (name, members) in &settings.event_groups {
            groups.members.insert(groups.key(name), members);
        }
        let declared = settings.events.iter().map(|name| Trigger::Event(name));
        for trigger in declared.chain(links.iter().flat_map(|it| &it.behaviour.triggers).copied()) {
            let key = match trigger {
                Trigger::Event(name) => groups.key(name),
                Trigger::Tick => groups.tick.to_owned(),
                _ => continue,
            };
            if !groups.members.contains_key(&key) {
                groups.events.entry(key).or_insert(trigger);
            }
        }
        groups
    }

    fn key(&self, name: &str) -> String {
        self.chart.event_key(label::name_of(name))
    }

    /// The name and key of the group that a trigger names.
    fn named_by(&self, trigger: Trigger<'a>) -> Option<(&'a str, String)> {
        let name = trigger.event()?;
        Some((name, self.key(name))).filter(|it| self.members.contains_key(&it.1))
    }

    /// What a group stands for, with the groups in it written out.
    fn triggers(&self, key: &str) -> Result<Vec<Trigger<'a>>, String> {
        let (mut found, mut seen) = (IndexMap::new(), HashSet::from([key.to_owned()]));
        let mut pending: Vec<&'a String> = self.members[key].iter().rev().collect();
        while let Some(member) = pending.pop() {
            let key = self.key(member);
            if let Some(pattern) = pattern(member.trim())? {
                let matching = self.events.iter().filter(|it| pattern.is_match(it.0));
                found.extend(matching.map(|(key, &trigger)| (key.clone(), trigger)));
            } else if self.members.contains_key(&key) && seen.insert(key.clone()) {
                pending.extend(self.members[&key].iter().rev());
            } else if !seen.contains(&key) {
                let trigger = match key.as_str() {
                    "enter" | "entry" => Trigger::Phase(Phase::Entry),
                    "exit" => Trigger::Phase(Phase::Exit),
                    word if word == self.tick => Trigger::Tick,
                    _ => Trigger::Event(member),
                };
                found.insert(key, trigger);
            }
        }
        Ok(found.into_values().collect())
    }
}

/// `None` for a member that is a plain name.
fn pattern(member: &str) -> Result<Option<Regex>, String> {
    let expression = match member.strip_prefix('/').and_then(|it| it.strip_suffix('/')) {
        Some(expression) => expression.to_owned(),
        None if member.contains('*') => {
            member.split('*').map(regex_lite::escape).collect::<Vec<_>>().join(".*")
        }
        None => return Ok(None),
    };
    let built = RegexBuilder::new(&format!("^(?:{expression})$")).case_insensitive(true).build();
    built.map(Some).map_err(|cause| format!("in the pattern `{member}`, {cause}"))
}
