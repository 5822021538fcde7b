//! Makes the timers of a chart, in the order in which they fire when they are due together.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::Link;
use super::names::Resolver;
use crate::chart::{DataType, Timer, TimerId, Timing};
use crate::expression::{self, Expression, Unfit, Value};
use crate::label::{Delay, Length, Trigger};
use crate::{Notation, Stepping, fold_space};

/// By the index of a link and that of a trigger in it.
pub(super) type Timers = HashMap<(usize, usize), TimerId>;

impl Resolver<'_> {
    pub(super) fn add_timers(&mut self, links: &[Link<'_>]) -> Timers {
        let are_in_order = self.chart.rules.timers_in_order;
        let mut found = Vec::new();
        for (index, link) in links.iter().enumerate() {
            self.element = Some(link.element);
            for (position, &trigger) in link.behaviour.triggers.iter().enumerate() {
                let Some((milliseconds, timing)) = self.timing(trigger) else { continue };
                let owner = (are_in_order && link.targets.is_empty()).then_some(index);
                let timer = Timer { state: link.source, milliseconds };
                found.push((timer, owner, timing, (index, position)));
            }
        }
        let chart = &mut self.chart;
        if are_in_order {
            // Of two that are due together, the longer one was started first.
            found.sort_by_key(|(it, owner, ..)| (Reverse(it.milliseconds), it.state, *owner));
        } else {
            found
                .sort_by_key(|(it, ..)| (chart[it.state].last, Reverse(it.state), it.milliseconds));
        }
        let mut ids = HashMap::new();
        let add = |(timer, owner, timing, place): (Timer, _, Timing, _)| {
            let key = (
                timer,
                owner,
                timing.repeats,
                timing.computed.as_ref().map(|it| format!("{it:?}")),
            );
            let id = ids.entry(key).or_insert_with(|| {
                let id = TimerId::new(chart.timers.len());
                chart.timers.push(timer);
                chart.timings.push(timing);
                chart.vertices[timer.state.index()].timers.push(id);
                id
            });
            (place, *id)
        };
        found.into_iter().map(add).collect()
    }

    /// Whether an event's name is a timer instead, whose expression has only declared names.
    pub(super) fn is_computed_timer(&self, trigger: Trigger<'_>) -> bool {
        self.computed(trigger).is_some()
    }

    fn computed(&self, trigger: Trigger<'_>) -> Option<(bool, Result<Expression, String>)> {
        let Trigger::Event(text) = trigger else { return None };
        let has_timers =
            self.settings.notation == Notation::Standard && self.chart.stepping == Stepping::Events;
        let Delay { repeats, length: Length::Computed(count, unit) } = Delay::parse(text)? else {
            return None;
        };
        let count = self.checked(count, None).filter(|_| has_timers)?;
        let is_known = !matches!(count, Err(Unfit::Unknown(_)));
        let length = || count.and_then(|it| expression::milliseconds(it, unit, repeats));
        is_known.then(|| (repeats, length().map_err(Unfit::cause)))
    }

    /// `None` for a trigger that is no timer.
    fn timing(&mut self, trigger: Trigger<'_>) -> Option<(u32, Timing)> {
        let text = match trigger {
            Trigger::After(it) => return Some((it, Timing::default())),
            Trigger::Every(it) => return Some((it, Timing { repeats: true, ..Timing::default() })),
            other => other.event()?,
        };
        let (repeats, length) = self.computed(trigger)?;
        let length = length.unwrap_or_else(|cause| self.type_error(text, &cause, DataType::I64));
        self.warn_of_misfit(text, &length);
        let at_first = if let Ok(Value::Int(it)) = length.evaluate(&self.chart) { it } else { 0 };
        let computed = Some(length).filter(|it| !matches!(it, Expression::Literal(_)));
        Some((at_first as u32, Timing { repeats, computed, text: Some(fold_space(text)) }))
    }
}
