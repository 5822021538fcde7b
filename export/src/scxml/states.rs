//! The tree of states. A pseudostate that SCXML lacks is a state that is left at once.

use std::collections::HashSet;

use harelkit_model::chart::{Statement, Trigger, VertexId, VertexKind};
use harelkit_model::{Chart, NodeKind};
use kurbo::Point;

use super::Writer;

/// What holds for the whole chart, and decides how its parts are written.
pub(super) struct Outline {
    /// The initial vertices that SCXML's own `initial` can stand for.
    plain_initials: HashSet<VertexId>,
    pub(super) has_during: bool,
    /// Whether the machine has what `<scxml>` may not, and so needs a state around it.
    is_wrapped: bool,
}

impl Outline {
    pub(super) fn of(chart: &Chart) -> Self {
        let root = &chart[VertexId::ROOT];
        let has_during =
            chart.tick().is_some() && chart.vertices().any(|it| !it.1.during.is_empty());
        let is_wrapped = has_during
            || root.initial.is_none()
            || root.entry.len() + root.transitions.len() > 0
            || root.children.iter().any(|&it| chart[it].kind.is_history());
        let targets: HashSet<_> = chart.transitions().flat_map(|it| &it.1.targets).collect();
        let plain = chart.vertices().filter_map(|(id, parent)| {
            let initial = parent.initial.filter(|it| !targets.contains(it))?;
            let (vertex, may_act) = (&chart[initial], is_wrapped || id != VertexId::ROOT);
            let [only] = vertex.transitions[..] else { return None };
            let only = &chart[only];
            (vertex.is_immediate
                && vertex.entry.is_empty()
                && vertex.exit.is_empty()
                && only.trigger == Trigger::Automatic
                && only.guard.always_holds()
                && (may_act || only.actions.is_empty()))
            .then_some(initial)
        });
        Self { plain_initials: plain.collect(), has_during, is_wrapped }
    }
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
        if self.outline.is_wrapped { self.id(root) } else { self.default_of(root).0 }
    }

    /// The states in which a state starts, and the actions on the way.
    pub(super) fn default_of(&self, state: VertexId) -> (String, Vec<Statement>) {
        let (chart, vertex) = (self.chart, &self.chart[state]);
        match vertex.initial {
            Some(initial) if self.outline.plain_initials.contains(&initial) => {
                let only = &chart[chart[initial].transitions[0]];
                (self.ids(&only.targets), only.actions.clone())
            }
            Some(initial) => (self.id(initial), Vec::new()),
            None if vertex.kind == VertexKind::Parallel => {
                let regions = vertex.children.iter().filter(|&&it| chart[it].kind.is_state());
                (self.ids(&regions.copied().collect::<Vec<_>>()), Vec::new())
            }
            // No other id has this character.
            None => (format!("{}·itself", self.id(state)), Vec::new()),
        }
    }

    pub(super) fn states(&mut self) {
        let (chart, root) = (self.chart, VertexId::ROOT);
        let mut open: Vec<(VertexId, &str, usize)> = Vec::new();
        for (id, _) in chart.vertices().skip(usize::from(!self.outline.is_wrapped)) {
            while let Some((_, name, mark)) = open.pop_if(|it| !chart.is_within(id, it.0)) {
                self.close(name, mark);
            }
            if !self.outline.plain_initials.contains(&id) {
                let (name, mark) = self.state(id);
                open.push((id, name, mark));
            }
        }
        let end = chart.completion(root).filter(|_| {
            self.outline.is_wrapped
                || chart[root].children.iter().all(|&it| chart[it].kind != VertexKind::Final)
        });
        let end = end.map(|test| (self.code(&test), self.names.ids.claim("_done")));
        while let Some((_, name, mark)) = open.pop() {
            if let Some((test, id)) = end.as_ref().filter(|_| open.is_empty()) {
                self.empty("transition", &[("cond", test), ("target", id)]);
            }
            self.close(name, mark);
        }
        end.iter().for_each(|(_, id)| self.empty("final", &[("id", id)]));
    }

    /// Writes all of a state but its children, and leaves it open.
    fn state(&mut self, id: VertexId) -> (&'static str, usize) {
        let vertex = &self.chart[id];
        let is_region = vertex.node.is_some_and(|it| self.document[it].kind == NodeKind::Region);
        let (element, kind, depth) = match vertex.kind {
            VertexKind::State => ("state", if is_region { "region" } else { "" }, ""),
            VertexKind::Parallel => ("parallel", "", ""),
            VertexKind::Final => ("final", "", ""),
            VertexKind::Initial => ("state", "initial", ""),
            VertexKind::Junction => ("state", "choice", ""),
            VertexKind::History { deep } => ("history", "", if deep { "deep" } else { "shallow" }),
        };
        let is_compound = vertex.kind == VertexKind::State && !vertex.children.is_empty();
        let (start, actions) = if is_compound { self.default_of(id) } else { Default::default() };
        let token = self.id(id);
        let attributes = [
            ("id", token.as_str()),
            ("type", depth),
            ("initial", if actions.is_empty() { &start } else { "" }),
            ("harel:name", if vertex.name == token { "" } else { &vertex.name }),
            ("harel:kind", kind),
        ];
        let mark = self.open(element, &attributes);
        self.place(id);
        if vertex.kind.is_history() {
            self.history_default(id);
            return (element, mark);
        }
        self.entry_and_exit(id);
        if !actions.is_empty() {
            let mark = self.open("initial", &[]);
            self.transition(&[("target", &start)], &actions);
            self.close("initial", mark);
        }
        self.transitions(id);
        if is_compound && vertex.initial.is_none() {
            self.empty("state", &[("id", &start), ("harel:kind", "choice")]);
        }
        (element, mark)
    }

    /// Qt Creator measures a state's centre from that of its parent.
    fn place(&mut self, id: VertexId) {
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
        for (element, actions) in [("onentry", &vertex.entry), ("onexit", &vertex.exit)] {
            if actions.is_empty() && vertex.timers.is_empty() {
                continue;
            }
            let mark = self.open(element, &[]);
            for &timer in &vertex.timers {
                let name = self.names.timers[timer.index()].clone();
                let delay = format!("{}ms", chart[timer].milliseconds);
                match element {
                    "onentry" => {
                        self.empty("send", &[("id", &name), ("event", &name), ("delay", &delay)])
                    }
                    _ => self.empty("cancel", &[("sendid", &name)]),
                }
            }
            self.statements(actions);
            self.close(element, mark);
        }
    }
}
