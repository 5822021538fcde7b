//! The events of a file, which descriptors match them, and the sends that are timers.

use std::collections::{BTreeSet, HashMap, HashSet};

use harelkit_model::{codes, label};
use indexmap::IndexSet;

use super::{OWN_NAMESPACE, Reader, WrittenTimer, words};
use crate::xml::Element;

#[derive(Default)]
pub(super) struct Events {
    known: BTreeSet<String>,
    /// Those that the machine raises or sends to itself.
    own: HashSet<String>,
    /// The names that an export had to change.
    names: HashMap<String, String>,
    declared: IndexSet<String>,
    /// The states of the transitions that name each descriptor.
    listeners: HashMap<String, Vec<usize>>,
    /// Whether the machine raises or sends any event to itself, but by a timer.
    pub(super) queues_any: bool,
    /// What each state sends itself on entry, with a delay.
    timers: HashMap<usize, Vec<Sending>>,
    /// The events that an export has made of `after`, each with its state and delay.
    of_exported_timers: HashMap<String, (usize, u32)>,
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

    fn name<'a>(&'a self, event: &'a str) -> &'a str {
        self.names.get(event).map_or(event, String::as_str)
    }

    pub(super) fn trigger(&self, sending: &Sending) -> String {
        label::quote(self.name(&sending.event))
    }

    /// The triggers that stand for a transition's descriptors.
    pub(super) fn triggers(&self, transition: Element<'_>, state: usize) -> Vec<String> {
        let mut triggers = IndexSet::new();
        for descriptor in descriptors(transition) {
            let prefix = if descriptor == "*" { String::new() } else { format!("{descriptor}.") };
            let longer =
                self.known.range(prefix.clone()..).take_while(|it| it.starts_with(&prefix));
            for event in std::iter::once(descriptor).chain(longer.map(String::as_str)) {
                triggers.extend(match self.of_exported_timers.get(event) {
                    Some(&(owner, delay)) => (owner == state).then(|| after(delay)),
                    None => Some(label::quote(self.name(event))),
                });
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

/// An event that the machine raises or sends to itself.
#[derive(Clone)]
pub(super) struct Sending {
    event: String,
    /// In milliseconds.
    pub(super) delay: u32,
    /// Whether it joins the raised events, and does not wait behind them.
    is_internal: bool,
}

impl Sending {
    pub(super) fn of(element: Element<'_>) -> Option<Self> {
        Self::with_data(element).filter(|_| element.child("param").is_none())
    }

    /// Like [`of`](Self::of), but it may have `<param>` elements.
    pub(super) fn with_data(element: Element<'_>) -> Option<Self> {
        let is_plain = |(name, text): (&str, crate::xml::Text<'_>)| match name {
            "target" => matches!(text.value, "" | "#_internal"),
            "type" => text.value == "scxml" || text.value.ends_with("#SCXMLEventProcessor"),
            _ => matches!(name, "event" | "id" | "delay" | "delayexpr"),
        };
        let has_content = element.child("content").is_some();
        let literal = element.attribute("delayexpr").map(|it| it.trim().trim_matches(['\'', '"']));
        let delay = element.attribute("delay").or(literal).map_or(Some(0), milliseconds)?;
        let event = words(element, "event").next()?.to_owned();
        let is_internal =
            element.name() == "raise" || element.attribute("target") == Some("#_internal");
        (element.attributes().all(is_plain) && !has_content).then_some(Self {
            event,
            delay,
            is_internal,
        })
    }
}

fn milliseconds(delay: &str) -> Option<u32> {
    let units = [("ms", 1.0), ("s", 1e3), ("m", 60e3), ("h", 3600e3), ("", 1.0)];
    let (number, unit) =
        units.iter().find_map(|(name, unit)| Some((delay.trim().strip_suffix(name)?, unit)))?;
    let delay = (number.trim().parse::<f64>().ok()? * unit).round();
    (0.0..=f64::from(i32::MAX)).contains(&delay).then_some(delay as u32)
}

impl<'a> Reader<'a> {
    pub(super) fn find_events(&mut self, has_parameters: bool) {
        for element in self.root.descendants() {
            if let "raise" | "send" = self.tag(element) {
                let sending =
                    if has_parameters { Sending::with_data(element) } else { Sending::of(element) };
                self.events.queues_any |= sending.as_ref().is_some_and(|it| it.delay == 0);
                self.events.own.extend(sending.iter().map(|it| it.event.clone()));
                self.events.known.extend(sending.map(|it| it.event));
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
        let timers = self.events.timers.values().map(Vec::len).sum::<usize>();
        self.parts.settings.rules.timers_in_order = timers > 1;
    }

    /// Warns of the events that a transition waits for, and that can never arrive here.
    pub(super) fn check_descriptors(&mut self, transition: Element<'a>) {
        for (written, descriptor) in words(transition, "event").zip(descriptors(transition)) {
            let is_under =
                |name: &str| descriptor == name || descriptor.starts_with(&format!("{name}."));
            let is_prefix = || {
                let prefix = format!("{descriptor}.");
                let longer = self.events.known.range(prefix.clone()..);
                longer
                    .take_while(|it| it.starts_with(&prefix))
                    .any(|it| !self.events.own.contains(it))
            };
            let message = if descriptor == "*" {
                "`*` matches only the events that the file names, and one named `*`".to_owned()
            } else if ["error.execution", "error.communication", "error.platform", "done.invoke"]
                .into_iter()
                .any(is_under)
                || descriptor == "error"
            {
                format!(
                    "`{written}` matches only events that the file names: there is no engine here that \
                     raises others"
                )
            } else if written != descriptor || is_prefix() && !descriptor.starts_with("done") {
                format!(
                    "`{written}` matches only `{descriptor}` and the longer events that the file names"
                )
            } else {
                continue;
            };
            self.warn(transition, codes::UNSUPPORTED, message);
        }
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
            let Some(timer) = Sending::of(send).filter(|it| it.delay > 0) else { continue };
            let (id, event) = (send.attribute("id"), &timer.event);
            let cancel =
                inside("onexit", "cancel").find(|it| id.is_some() && it.attribute("sendid") == id);
            if cancel.is_none() {
                let message = format!(
                    "`{event}` is a timer that stops when its state is left, though the file does \
                     not cancel it there"
                );
                self.warn(send, codes::UNSUPPORTED, message);
            }
            let elements = cancel.iter().chain([&send]);
            self.events.timer_elements.extend(elements.map(|it| it.span().start));
            if id == Some(event) && event.contains(&format!("_after_{}ms", timer.delay)) {
                self.events.of_exported_timers.insert(timer.event, (state, timer.delay));
                continue;
            }
            let key = (self.states[state].node, self.events.name(event).to_owned(), timer.delay);
            let written =
                WrittenTimer { id: id.map(str::to_owned), is_cancelled: cancel.is_some() };
            self.original.timers.insert(key, written);
            self.events.timers.entry(state).or_default().push(timer);
        }
    }

    /// The lines of a state's body for its timers.
    pub(super) fn timers(&mut self, state: usize) -> Vec<String> {
        let timers = self.events.timers.remove(&state).unwrap_or_default();
        timers.iter().map(|it| format!("{} / {}", after(it.delay), self.queue(it))).collect()
    }

    /// The action that queues an event.
    pub(super) fn queue(&mut self, sending: &Sending) -> String {
        self.parts.settings.rules.send_queue |= !sending.is_internal;
        let verb = if sending.is_internal { "raise" } else { "send" };
        format!("{verb} {}", self.declared(&sending.event))
    }

    /// An event as a label has it. It is declared, since no transition need wait for it.
    pub(super) fn declared(&mut self, event: &str) -> String {
        let name = self.events.name(event).to_owned();
        if self.events.declared.insert(name.clone()) {
            self.parts.settings.events.push(name.clone());
        }
        label::quote(&name)
    }
}
