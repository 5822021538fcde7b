//! Warns of the parts of a machine that SCXML has no way to run as Harelkit does.

use harelkit_model::chart::{Decision, Transition, VertexId, VertexKind};
use harelkit_model::{Chart, HistoryRule};

use super::Writer;

impl Writer<'_> {
    pub(super) fn report_differences(&mut self) {
        let chart = self.chart;
        for (id, transition) in chart.transitions() {
            let later = chart.candidates(transition.source, transition.trigger).any(|it| it > id);
            let mut above = chart.lineage(transition.source).skip(1);
            let is_awaited =
                above.any(|it| chart.candidates(it, transition.trigger).next().is_some());
            if transition.consumes.is_some()
                && (later || is_awaited && transition.may_pass_event_on())
            {
                self.differs(transition.source, "only the first behaviour for an event runs");
            }
            if chart.rules().history != HistoryRule::OnExit
                && stays_around_history(chart, transition)
            {
                let how = "a history remembers only when its state is left, so an arrow to it from \
                           inside can lead elsewhere";
                self.differs(transition.source, how);
            }
        }
        for (id, vertex) in chart.vertices() {
            for &(event, _) in vertex.decisions.iter().filter(|it| it.1 == Decision::Defer) {
                self.differs(
                    id,
                    &format!("`{}` is dropped here, since SCXML cannot defer", chart[event]),
                );
            }
            for &timer in vertex.timers.iter().filter(|&&it| chart.timing(it).repeats) {
                self.differs(id, &format!("`{}` fires only once", chart.timer_text(timer)));
            }
            if let Some(how) = self.difference_at(id) {
                self.differs(id, how);
            }
        }
    }

    fn difference_at(&self, id: VertexId) -> Option<&'static str> {
        let (chart, vertex) = (self.chart, &self.chart[id]);
        let parent = vertex.parent?;
        let states = || chart[parent].children.iter().filter(|&&it| chart[it].kind.is_state());
        let is_in_region = || chart.lineage(id).any(|it| chart[it].kind == VertexKind::Parallel);
        let shares_delay = |outer: VertexId| {
            let delays =
                |state: VertexId| chart[state].timers.iter().map(|&it| chart[it].milliseconds);
            delays(id).any(|delay| delays(outer).any(|it| it == delay))
        };
        if chart.is_marked_history(id)
            && (vertex.tracked.len() != states().count()
                || !states().all(|it| chart[*it].tracked_by.contains(&id)))
        {
            Some("a history goes back to the last child, whatever is marked or has arrows")
        } else if vertex.kind.is_history()
            && !vertex.transitions.is_empty()
            && self.names.itself.contains_key(&parent)
            && chart[parent].kind == VertexKind::State
        {
            Some("a history also remembers that the machine rested in the state itself")
        } else if vertex.is_immediate && !self.tree.plain_initials.contains(&id) && is_in_region() {
            Some("this initial node is left only once all regions have been entered")
        } else if !chart.rules().timers_in_order
            && !vertex.timers.is_empty()
            && chart.lineage(parent).any(shares_delay)
        {
            Some("of timers that are due together, that of the outer state fires first")
        } else {
            None
        }
    }
}

/// Whether it leads to a history without leaving the history's state.
fn stays_around_history(chart: &Chart, transition: &Transition) -> bool {
    let source = &chart[transition.source];
    let is_start = source.kind.is_history() || source.is_immediate;
    let is_its_history =
        |&it: &VertexId| chart[it].kind.is_history() && chart[it].parent == Some(transition.domain);
    !is_start
        && transition.source != transition.domain
        && transition.targets.iter().any(is_its_history)
}
