//! Makes the timers of a chart, in the order in which they fire when they are due together.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::Link;
use crate::chart::{Chart, Timer, TimerId};
use crate::label::Trigger;

/// A timer, and the index of the link that has it to itself.
type Key = (Timer, Option<usize>);

pub(super) struct Timers {
    ids: HashMap<Key, TimerId>,
    are_in_order: bool,
}

impl Timers {
    pub(super) fn add(chart: &mut Chart, links: &[Link<'_>]) -> Self {
        let mut timers = Self { ids: HashMap::new(), are_in_order: chart.rules.timers_in_order };
        let mut keys = Vec::new();
        for (index, link) in links.iter().enumerate() {
            for trigger in &link.behaviour.triggers {
                if let Trigger::After(milliseconds) = *trigger {
                    keys.push(timers.key(index, link, milliseconds));
                }
            }
        }
        if timers.are_in_order {
            // Of two that are due together, the longer one was started first.
            keys.sort_by_key(|(it, link)| (Reverse(it.milliseconds), it.state, *link));
        } else {
            keys.sort_by_key(|(it, _)| (chart[it.state].last, Reverse(it.state), it.milliseconds));
        }
        keys.dedup();
        for key @ (timer, _) in keys {
            let id = TimerId::new(chart.timers.len());
            chart.timers.push(timer);
            chart.vertices[timer.state.index()].timers.push(id);
            timers.ids.insert(key, id);
        }
        timers
    }

    /// The timer of an `after` on the link with this index.
    pub(super) fn of(&self, index: usize, link: &Link<'_>, milliseconds: u32) -> TimerId {
        self.ids[&self.key(index, link, milliseconds)]
    }

    fn key(&self, index: usize, link: &Link<'_>, milliseconds: u32) -> Key {
        let is_its_own = self.are_in_order && link.targets.is_empty();
        (Timer { state: link.source, milliseconds }, is_its_own.then_some(index))
    }
}
