//! The tree of states. A pseudostate that SCXML lacks is a state that is left at once.

use std::collections::HashSet;

use harelkit_model::chart::{Effect, EventId, Timer, TimerId, Trigger, VertexId, VertexKind};
use harelkit_model::{Chart, NodeKind};
use kurbo::Point;

use super::Writer;
use super::history::is_pseudostate;

/// What holds for the whole chart, and decides how its parts are written.
pub(super) struct StateTree {
    /// The initial vertices that SCXML's own `initial` can stand for.
    pub(super) plain_initials: HashSet<VertexId>,
    pub(super) has_during: bool,
    /// Whether the machine has what `<scxml>` may not, and so needs a state around it.
    is_wrapped: bool,
}

impl StateTree {
    pub(super) fn of(chart: &Chart) -> Self {
        let root = &chart[VertexId::ROOT];
        let has_during =
            chart.tick().is_some() && chart.vertices().any(|it| !it.1.effects.during.is_empty());
        let is_wrapped = has_during
            || root.initial.is_none()
            || root.effects.entry.len() + root.transitions.len() > 0
            || root.children.iter().any(|&it| chart[it].kind.is_history());
        let targets: HashSet<_> = chart.transitions().flat_map(|it| &it.1.targets).collect();
        let plain = chart.vertices().filter_map(|(id, parent)| {
            let initial = parent.initial.filter(|it| !targets.contains(it))?;
            let (vertex, may_act) = (&chart[initial], is_wrapped || id != VertexId::ROOT);
            let [only] = vertex.transitions[..] else { return None };
            let only = &chart[only];
            (vertex.is_immediate
                && vertex.effects.entry.is_empty()
                && vertex.effects.exit.is_empty()
                && only.trigger == Trigger::Automatic
                && only.guard.always_holds()
                && (may_act || only.effects.is_empty()))
            .then_some(initial)
        });
        Self { plain_initials: plain.collect(), has_during, is_wrapped }
    }
}

/// The ids of the states in which a state starts, and the actions on the way.
#[derive(Default)]
pub(super) struct Start {
    pub(super) targets: String,
    pub(super) effects: Vec<Effect>,
}

/// What is still to be written. It takes the place of recursion, since states nest deeply.
enum Pending {
    Vertex(VertexId),
    Wrapper(VertexId),
    Itself(VertexId),
    Close(&'static str, usize),
}

impl Writer<'_> {
    pub(super) fn id(&self, vertex: VertexId) -> String {
        self.names.vertices[vertex.index()].clone()
    }

    pub(super) fn ids(&self, vertices: &[VertexId]) -> String {
        vertices.iter().map(|&it| self.id(it)).collect::<Vec<_>>().join(" ")
    }

    /// The `initial` of `<scxml>`.
    pub(super) fn start(&self) -> String {
        let root = VertexId::ROOT;
        if self.tree.is_wrapped { self.id(root) } else { self.default_of(root).targets }
    }

    pub(super) fn default_of(&self, state: VertexId) -> Start {
        let (chart, vertex) = (self.chart, &self.chart[state]);
        let (targets, effects) = match vertex.initial {
            Some(initial) if self.tree.plain_initials.contains(&initial) => {
                let only = &chart[chart[initial].transitions[0]];
                (self.ids(&only.targets), only.effects.clone())
            }
            Some(initial) => (self.id(initial), Vec::new()),
            None if vertex.kind == VertexKind::Parallel => {
                let regions = vertex.children.iter().filter(|&&it| chart[it].kind.is_state());
                (self.ids(&regions.copied().collect::<Vec<_>>()), Vec::new())
            }
            None => (self.names.itself.get(&state).cloned().unwrap_or_default(), Vec::new()),
        };
        Start { targets, effects }
    }

    pub(super) fn states(&mut self) {
        let (chart, root) = (self.chart, VertexId::ROOT);
        let end = chart.completion(root).filter(|_| {
            self.tree.is_wrapped
                || chart[root].children.iter().all(|&it| chart[it].kind != VertexKind::Final)
        });
        let end = end.map(|test| (self.code(&test), self.names.ids.claim("_done")));
        let mut pending =
            if self.tree.is_wrapped { vec![Pending::Vertex(root)] } else { self.inside(root) };
        while let Some(next) = pending.pop() {
            match next {
                Pending::Vertex(id) if self.tree.plain_initials.contains(&id) => {}
                Pending::Vertex(id) if chart[id].kind.is_history() => self.history_node(id),
                Pending::Vertex(id) => {
                    pending.push(self.state(id));
                    let is_outermost =
                        id == root || !self.tree.is_wrapped && chart[id].parent == Some(root);
                    if let Some((test, id)) =
                        end.as_ref().filter(|_| is_outermost && !is_pseudostate(chart, id))
                    {
                        self.empty("transition", &[("cond", test), ("target", id)]);
                    }
                    pending.extend(self.inside(id));
                }
                Pending::Wrapper(id) => {
                    pending.push(Pending::Close("state", self.open_wrapper(id)));
                    pending.extend(self.remembered_inside(id));
                }
                Pending::Itself(id) => {
                    self.empty(
                        "state",
                        &[("id", &self.default_of(id).targets), ("harel:kind", "choice")],
                    );
                }
                Pending::Close(name, mark) => self.close(name, mark),
            }
        }
        end.iter().for_each(|(_, id)| self.empty("final", &[("id", id)]));
    }

    /// What a state holds, last first.
    fn inside(&self, id: VertexId) -> Vec<Pending> {
        if !self.wrappers.of_states.contains_key(&id) {
            return self.remembered_inside(id);
        }
        let beside =
            self.chart[id].children.iter().rev().filter(|&&it| is_pseudostate(self.chart, it));
        beside.map(|&it| Pending::Vertex(it)).chain([Pending::Wrapper(id)]).collect()
    }

    /// The part of that which goes inside a wrapper, if the state has one.
    fn remembered_inside(&self, id: VertexId) -> Vec<Pending> {
        let (vertex, has_wrapper) = (&self.chart[id], self.wrappers.of_states.contains_key(&id));
        let children = vertex
            .children
            .iter()
            .rev()
            .filter(|&&it| !has_wrapper || !is_pseudostate(self.chart, it));
        let rests = vertex.kind == VertexKind::State && self.names.itself.contains_key(&id);
        children
            .map(|&it| Pending::Vertex(it))
            .chain(rests.then_some(Pending::Itself(id)))
            .collect()
    }

    fn history_node(&mut self, id: VertexId) {
        let (vertex, token) = (&self.chart[id], self.id(id));
        let depth =
            if vertex.kind == (VertexKind::History { deep: true }) { "deep" } else { "shallow" };
        let name = if vertex.name == token { "" } else { &vertex.name };
        let attributes = [("id", token.as_str()), ("type", depth), ("harel:name", name)];
        let start = self.history_default(id);
        self.history(vertex.parent.unwrap_or(VertexId::ROOT), &attributes, Some(id), start);
    }

    /// Writes all of a state but its children, and returns what closes it.
    fn state(&mut self, id: VertexId) -> Pending {
        let vertex = &self.chart[id];
        let is_region = vertex.node.is_some_and(|it| self.document[it].kind == NodeKind::Region);
        let (element, kind) = match vertex.kind {
            VertexKind::Parallel => ("parallel", ""),
            VertexKind::Final => ("final", ""),
            VertexKind::Initial => ("state", "initial"),
            VertexKind::Junction => ("state", "choice"),
            _ => ("state", if is_region { "region" } else { "" }),
        };
        let is_compound = vertex.kind == VertexKind::State && !vertex.children.is_empty();
        let start = if is_compound { self.default_of(id) } else { Start::default() };
        let acts = !start.effects.is_empty() || self.wrappers.flags.contains_key(&start.targets);
        let token = self.id(id);
        let attributes = [
            ("id", token.as_str()),
            ("initial", if acts { "" } else { &start.targets }),
            ("harel:name", if vertex.name == token { "" } else { &vertex.name }),
            ("harel:kind", kind),
        ];
        let mark = self.open(element, &attributes);
        self.place(id);
        self.entry_and_exit(id);
        if acts {
            let mark = self.open("initial", &[]);
            self.transition(&[("target", &start.targets)], &start.effects);
            self.close("initial", mark);
        }
        self.redirect_restored(id);
        self.transitions(id);
        Pending::Close(element, mark)
    }

    /// Qt Creator measures a state's centre from that of its parent.
    pub(super) fn place(&mut self, id: VertexId) {
        let bounds = |id: VertexId| {
            let node = self.chart[id].node.map(|it| &self.document[it]);
            node.filter(|it| it.is_placed()).map(|it| it.folded.unwrap_or(it.bounds))
        };
        let Some(own) = bounds(id).filter(|_| id != VertexId::ROOT) else { return };
        let above =
            self.chart.lineage(id).skip(1).filter(|&it| it != VertexId::ROOT).find_map(bounds);
        let (centre, width, height) = (own.center(), own.width(), own.height());
        let inner = centre - above.map_or(Point::ZERO, |it| it.center());
        let list = |numbers: [f64; 6]| numbers.map(|it| format!("{it:.2}")).join(";");
        let geometry = list([inner.x, inner.y, -width / 2.0, -height / 2.0, width, height]);
        let scene = list([centre.x, centre.y, own.x0, own.y0, width, height]);
        self.empty("qt:editorinfo", &[("geometry", &geometry), ("scenegeometry", &scene)]);
    }

    fn entry_and_exit(&mut self, id: VertexId) {
        let (chart, vertex) = (self.chart, &self.chart[id]);
        // An engine runs the `onexit` of the final state in which the machine ends.
        let ends = vertex.kind == VertexKind::Final && vertex.parent == Some(VertexId::ROOT);
        let exit = if ends && !chart.exits_when_done(id) { &[] } else { &vertex.effects.exit[..] };
        if exit.len() < vertex.effects.exit.len() {
            self.lose(format!(
                "the exit actions of `{}` are left out, since the machine ends there",
                vertex.name
            ));
        }
        let timers: Vec<_> = vertex.timers.iter().map(|&it| self.timer(it)).collect();
        if !timers.is_empty() || !vertex.effects.entry.is_empty() {
            let mark = self.open("onentry", &[]);
            let start = |this: &mut Self, attribute: &str| {
                for it in timers.iter().filter(|it| it.delay.0 == attribute) {
                    this.empty(
                        "send",
                        &[("id", &it.id), ("event", &it.event), (attribute, &it.delay.1)],
                    );
                }
            };
            start(self, "delay");
            self.statements(&vertex.effects.entry);
            start(self, "delayexpr");
            self.close("onentry", mark);
        }
        if timers.iter().any(|it| it.is_cancelled) || !exit.is_empty() {
            let mark = self.open("onexit", &[]);
            for timer in timers.iter().filter(|it| it.is_cancelled) {
                self.empty("cancel", &[("sendid", &timer.id)]);
            }
            self.statements(exit);
            self.close("onexit", mark);
        }
    }

    fn timer(&self, id: TimerId) -> DelayedSend {
        let (chart, Timer { state, milliseconds }) = (self.chart, self.chart[id]);
        let own = &self.names.timers[id.index()];
        let sent = event_sent_by(chart, id);
        let key = sent.map(|event| (chart[state].node, chart[event].clone(), milliseconds));
        let written = key.and_then(|it| self.original.timers.get(&it));
        DelayedSend {
            id: written.map_or_else(|| own.clone(), |it| it.id.clone().unwrap_or_default()),
            event: sent.map_or(own, |it| &self.names.events[it.index()]).clone(),
            delay: match &chart.timing(id).computed {
                Some(length) => ("delayexpr", format!("{} + 'ms'", self.operand(length))),
                None => ("delay", format!("{milliseconds}ms")),
            },
            is_cancelled: written.is_none_or(|it| it.is_cancelled),
        }
    }
}

struct DelayedSend {
    id: String,
    event: String,
    /// An attribute and its value.
    delay: (&'static str, String),
    is_cancelled: bool,
}

/// The event of a timer that does nothing but send it, and so needs no transition.
pub(super) fn event_sent_by(chart: &Chart, timer: TimerId) -> Option<EventId> {
    let mut transitions = chart.candidates(chart[timer].state, Trigger::Timer(timer));
    let only = transitions.next().filter(|_| transitions.next().is_none()).map(|it| &chart[it])?;
    match only.effects[..] {
        [Effect::Send(event, ref arguments)] if arguments.is_empty() => {
            Some(event).filter(|_| only.is_internal() && only.guard.always_holds())
        }
        _ => None,
    }
}
