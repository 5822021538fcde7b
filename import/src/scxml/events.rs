//! The events of a file, which descriptors match them, and the sends that are timers.

use std::collections::{BTreeSet, HashMap, HashSet};

use harelkit_model::label;
use indexmap::IndexSet;

use super::{OWN_NAMESPACE, Reader, words};
use crate::xml::Element;

#[derive(Default)]
pub(super) struct Events {
    known: BTreeSet<String>,
    /// The names that an export had to change.
    names: HashMap<String, String>,
    declared: IndexSet<String>,
    /// The states of the transitions that name each descriptor.
    listeners: HashMap<String, Vec<usize>>,
    raised: HashSet<String>,
    /// The events that each state sends itself on entry, and after how many milliseconds.
    timers: HashMap<usize, Vec<(String, u32)>>,
    /// The events for which only the states that time them wait, so that `after` can stand in.
    private: HashSet<String>,
    /// Where the `<send>` and `<cancel>` elements of timers start.
    timer_elements: HashSet<usize>,
}

impl Events {
    pub(super) fn is_part_of_timer(&self, element: Element<'_>) -> bool {
        self.timer_elements.contains(&element.span().start)
    }

    /// The states of all transitions that an event matches.
    pub(super) fn listeners(&self, event: &str) -> Vec<usize> {
        let prefixes = event.match_indices('.').map(|(end, _)| &event[..end]).chain([event, "*"]);
        prefixes.filter_map(|it| self.listeners.get(it)).flatten().copied().collect()
    }

    pub(super) fn raises_any(&self) -> bool {
        !self.raised.is_empty()
    }

    fn name<'a>(&'a self, event: &'a str) -> &'a str {
        self.names.get(event).map_or(event, String::as_str)
    }

    /// The triggers that stand for a transition's descriptors.
    pub(super) fn triggers(&self, transition: Element<'_>, state: usize) -> Vec<String> {
        let mut triggers = IndexSet::new();
        for descriptor in descriptors(transition) {
            let prefix = if descriptor == "*" { String::new() } else { format!("{descriptor}.") };
            let longer =
                self.known.range(prefix.clone()..).take_while(|it| it.starts_with(&prefix));
            for event in std::iter::once(descriptor).chain(longer.map(String::as_str)) {
                if self.private.contains(event) {
                    let own = self.timers.get(&state).into_iter().flatten();
                    triggers.extend(own.filter(|it| it.0 == event).map(|it| after(it.1)));
                } else {
                    triggers.insert(label::quote(self.name(event)));
                }
            }
        }
        triggers.into_iter().collect()
    }
}

fn after(milliseconds: u32) -> String {
    match milliseconds % 1000 {
        0 => format!("after {}s", milliseconds / 1000),
        _ => format!("after {milliseconds}ms"),
    }
}

/// `error`, `error.` and `error.*` are the same.
pub(super) fn descriptors(transition: Element<'_>) -> impl Iterator<Item = &str> {
    let bare = words(transition, "event").map(|it| it.trim_end_matches(".*").trim_end_matches('.'));
    bare.map(|it| if it.is_empty() { "*" } else { it })
}

/// The event that an element sends to its own machine, without data, and the delay.
fn sent(element: Element<'_>) -> Option<(&str, u32)> {
    let is_plain = |(name, text): (&str, crate::xml::Text<'_>)| match name {
        "target" => matches!(text.value, "" | "#_internal"),
        "type" => text.value == "scxml" || text.value.ends_with("#SCXMLEventProcessor"),
        _ => matches!(name, "event" | "id" | "delay" | "delayexpr"),
    };
    let has_data = element.child("param").or(element.child("content")).is_some();
    let literal = element.attribute("delayexpr").map(|it| it.trim().trim_matches(['\'', '"']));
    let delay = element.attribute("delay").or(literal).map_or(Some(0), milliseconds)?;
    let event = words(element, "event").next()?;
    (element.attributes().all(is_plain) && !has_data).then_some((event, delay))
}

pub(super) fn raised(element: Element<'_>) -> Option<&str> {
    sent(element).filter(|it| it.1 == 0).map(|it| it.0)
}

fn milliseconds(delay: &str) -> Option<u32> {
    let units = [("ms", 1.0), ("s", 1e3), ("m", 60e3), ("h", 3600e3), ("", 1.0)];
    let (number, unit) =
        units.iter().find_map(|(name, unit)| Some((delay.trim().strip_suffix(name)?, unit)))?;
    let delay = (number.trim().parse::<f64>().ok()? * unit).round();
    (0.0..=f64::from(i32::MAX)).contains(&delay).then_some(delay as u32)
}

impl<'a> Reader<'a> {
    pub(super) fn find_events(&mut self) {
        for element in self.root.descendants() {
            if let "raise" | "send" = self.tag(element) {
                self.events.known.extend(sent(element).map(|it| it.0.to_owned()));
                self.events.raised.extend(raised(element).map(str::to_owned));
            } else if element.namespace() == OWN_NAMESPACE
                && let (Some(id), Some(name)) = (element.attribute("id"), element.attribute("name"))
            {
                self.events.names.insert(id.to_owned(), name.to_owned());
            }
        }
        for state in 1..self.states.len() {
            let element = self.states[state].element;
            for descriptor in element.children_named("transition").flat_map(descriptors) {
                self.events.known.insert(descriptor.to_owned());
                self.events.listeners.entry(descriptor.to_owned()).or_default().push(state);
            }
            self.events.known.extend(self.done_event(state).filter(|_| self.states[state].can_end));
            self.find_timers(state);
        }
        let mut owners: HashMap<&str, HashSet<usize>> = HashMap::new();
        for (&state, timers) in &self.events.timers {
            timers.iter().for_each(|it| _ = owners.entry(&it.0).or_default().insert(state));
        }
        owners.retain(|event, owners| {
            !self.events.raised.contains(*event)
                && self.events.listeners(event).iter().all(|it| owners.contains(it))
        });
        self.events.private = owners.into_keys().map(str::to_owned).collect();
    }

    pub(super) fn done_event(&self, state: usize) -> Option<String> {
        self.states[state].node.map(|id| format!("done.state.{id}"))
    }

    fn find_timers(&mut self, state: usize) {
        let element = self.states[state].element;
        let inside = |block: &'static str, name: &'static str| {
            element.children_named(block).flat_map(move |it| it.children_named(name))
        };
        for send in inside("onentry", "send") {
            let Some((event, delay)) = sent(send).filter(|it| it.1 > 0) else { continue };
            let id = send.attribute("id");
            let cancel =
                inside("onexit", "cancel").find(|it| id.is_some() && it.attribute("sendid") == id);
            if cancel.is_none() {
                let message = format!(
                    "`{event}` is a timer that stops when its state is left, though the file does \
                     not cancel it there"
                );
                self.warn(send, "unsupported", message);
            }
            self.events
                .timer_elements
                .extend(cancel.iter().chain([&send]).map(|it| it.span().start));
            self.events.timers.entry(state).or_default().push((event.to_owned(), delay));
        }
    }

    /// The lines of a state's body for the timers that other states wait for.
    pub(super) fn shared_timers(&mut self, state: usize) -> Vec<String> {
        let mut timers = self.events.timers.get(&state).cloned().unwrap_or_default();
        timers.retain(|it| !self.events.private.contains(&it.0));
        timers.sort_by_key(|it| it.1);
        let line = |together: &[(String, u32)]| {
            let raises: Vec<_> = together.iter().map(|it| self.raise(&it.0)).collect();
            format!("{} / {}", after(together[0].1), raises.join(", "))
        };
        timers.chunk_by(|one, other| one.1 == other.1).map(line).collect()
    }

    pub(super) fn raise(&mut self, event: &str) -> String {
        let name = self.events.name(event).to_owned();
        if self.events.declared.insert(name.clone()) {
            self.parts.settings.events.push(name.clone());
        }
        format!("raise {}", label::quote(&name))
    }
}
