//! Transitions, in the order in which they are tried.

use harelkit_model::chart::{Effect, Transition, Trigger, VertexId, VertexKind};
use harelkit_model::{Diagnostic, codes};

use super::Writer;
use super::states::{Start, event_sent_by};

impl Writer<'_> {
    pub(super) fn transition(&mut self, attributes: &[(&str, &str)], actions: &[Effect]) {
        let mark = self.open("transition", attributes);
        self.statements(actions);
        let targets = attributes.iter().find(|it| it.0 == "target").map_or("", |it| it.1);
        for target in targets.split(' ') {
            if let Some(flag) = self.wrappers.flags.get(target).cloned() {
                self.empty("assign", &[("location", &flag), ("expr", "true")]);
            }
        }
        self.close("transition", mark);
    }

    pub(super) fn differs(&mut self, vertex: VertexId, how: &str) {
        let mut warning =
            Diagnostic::warning(codes::RUNS_OTHERWISE, format!("in other engines, {how}"));
        warning.place.element = self.chart[vertex].node.map(Into::into);
        self.losses.push(warning);
    }

    fn event(&self, trigger: Trigger) -> String {
        match trigger {
            Trigger::Automatic => String::new(),
            Trigger::Event(event) if self.tree.has_during && Some(event) == self.chart.tick() => {
                self.names.ticked.clone()
            }
            Trigger::Event(event) => self.names.events[event.index()].clone(),
            Trigger::Timer(timer) => self.names.timers[timer.index()].clone(),
        }
    }

    pub(super) fn transitions(&mut self, id: VertexId) {
        let (chart, vertex) = (self.chart, &self.chart[id]);
        if vertex.kind == VertexKind::Final {
            if vertex.transitions.len() + vertex.decisions.len() > 0 {
                self.differs(id, "a final state reacts to no event");
            }
            return;
        }
        if id == VertexId::ROOT && self.tree.has_during {
            self.tick();
        }
        let is_needed = |it: &&Transition| match it.trigger {
            Trigger::Timer(timer) => event_sent_by(chart, timer).is_none(),
            _ => true,
        };
        let transitions: Vec<_> =
            vertex.transitions.iter().map(|&it| &chart[it]).filter(is_needed).collect();
        let is_twin = |one: &&Transition, other: &&Transition| {
            (one.element, &one.text, &one.targets) == (other.element, &other.text, &other.targets)
                && ![one.trigger, other.trigger].contains(&Trigger::Automatic)
        };
        for twins in transitions.chunk_by(is_twin) {
            let events: Vec<_> = twins.iter().map(|it| self.event(it.trigger)).collect();
            self.written(twins[0], &events.join(" "));
        }
        for &(event, _) in &vertex.decisions {
            self.transition(&[("event", &self.event(Trigger::Event(event)))], &[]);
        }
    }

    fn written(&mut self, transition: &Transition, events: &str) {
        let (chart, source, domain) = (self.chart, transition.source, transition.domain);
        let conditions: Vec<_> = transition.guard.conditions().collect();
        let guard = match conditions[..] {
            [] if events.is_empty() && transition.targets.iter().all(|&it| it == source) => {
                "true".to_owned()
            }
            [only] => self.code(only),
            _ => conditions.iter().map(|it| self.operand(it)).collect::<Vec<_>>().join(" && "),
        };
        let is_local =
            !transition.is_internal() && (source == domain || transition.targets == [domain]);
        let (mut targets, mut actions) =
            (self.ids(&transition.targets), transition.effects.clone());
        if is_local && chart[domain].children.is_empty() {
            targets.clear();
        } else if is_local && chart[domain].kind == VertexKind::Parallel {
            self.differs(source, "this local transition leaves and enters its parallel state");
        } else if transition.targets == [domain] {
            let start = self.default_of(domain);
            targets = start.targets;
            actions.extend(start.effects);
        }
        let kind =
            if is_local && source == domain && !targets.is_empty() { "internal" } else { "" };
        let attributes =
            [("event", events), ("cond", &guard), ("target", &targets), ("type", kind)];
        self.transition(&attributes, &actions);
    }

    /// Runs the `during` actions of the active states, and only then offers them the tick.
    fn tick(&mut self) {
        let chart = self.chart;
        let Some(tick) = chart.tick() else { return };
        let mark = self.open("transition", &[("event", &self.names.events[tick.index()].clone())]);
        for (id, vertex) in chart.vertices().filter(|it| !it.1.effects.during.is_empty()) {
            let mark = self.open("if", &[("cond", &format!("In('{}')", self.id(id)))]);
            self.statements(&vertex.effects.during);
            self.close("if", mark);
        }
        self.empty("raise", &[("event", &self.names.ticked.clone())]);
        self.close("transition", mark);
        let how =
            "automatic transitions and raised events come between `during` actions and the tick";
        self.differs(VertexId::ROOT, how);
    }

    /// SCXML wants exactly one, without a guard.
    pub(super) fn history_default(&mut self, history: VertexId) -> Start {
        let chart = self.chart;
        let defaults: Vec<_> =
            chart.candidates(history, Trigger::Automatic).map(|it| &chart[it]).collect();
        if defaults.first().is_some_and(|it| !it.guard.always_holds()) {
            self.differs(history, "the guarded arrows of a history are not taken");
        }
        match defaults.iter().find(|it| it.guard.always_holds()) {
            Some(it) => Start { targets: self.ids(&it.targets), effects: it.effects.clone() },
            None => self.default_of(chart[history].parent.unwrap_or(VertexId::ROOT)),
        }
    }
}
