//! The rows for timers and automatic transitions. They have no statuses, as nobody can forget them.

use std::collections::BTreeSet;

use super::{Matrix, resting_vertex};
use crate::chart::{TransitionId, Trigger};
use crate::{Chart, Interned, Stepping};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Eventless {
    /// Its milliseconds, by which the rows are in order, and its text.
    Timer(u32, Interned),
    Automatic,
}

impl Eventless {
    fn of(chart: &Chart, transition: TransitionId) -> Option<Self> {
        match chart[transition].trigger {
            Trigger::Event(_) => None,
            Trigger::Timer(timer) => Some(Self::Timer(
                chart[timer].milliseconds,
                Interned::new(&chart.timer_text(timer)),
            )),
            Trigger::Automatic => Some(Self::Automatic),
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::Timer(_, text) => text.as_str().to_owned(),
            Self::Automatic => "(automatic)".to_owned(),
        }
    }
}

impl Matrix {
    pub(super) fn find_eventless(&self, chart: &Chart) -> Vec<Eventless> {
        let all = (0..self.states.len()).flat_map(|column| self.ways_out(chart, column));
        all.filter_map(|it| Eventless::of(chart, it)).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The rows that follow those of the events.
    #[doc(hidden)]
    pub fn eventless(&self) -> &[Eventless] {
        &self.eventless
    }

    /// The state's own, and then its ancestors'.
    #[doc(hidden)]
    pub fn eventless_transitions(
        &self,
        chart: &Chart,
        row: Eventless,
        column: usize,
    ) -> Vec<TransitionId> {
        self.ways_out(chart, column).filter(|&it| Eventless::of(chart, it) == Some(row)).collect()
    }

    fn ways_out<'a>(
        &self,
        chart: &'a Chart,
        column: usize,
    ) -> impl Iterator<Item = TransitionId> + use<'a> {
        let levels = if chart.stepping() == Stepping::Cycles { 1 } else { usize::MAX };
        let states = chart.lineage(resting_vertex(chart, self.states[column])).take(levels);
        states.flat_map(|it| chart[it].transitions.iter().copied())
    }
}
