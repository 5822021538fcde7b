//! Seeded random machines, and random scenarios whose expected results come from the simulator.

mod data;
mod odd;
mod rules;

use fastrand::Rng;
use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::*;

pub(crate) use data::with_data;
pub(crate) use odd::odd_machine;
pub(crate) use rules::with_rules;

const EVENTS: [&str; 5] = ["go", "stop now", "Back", "2nd", "tick"];
pub(crate) const CONDITIONS: [&str; 3] = ["ready", "is warm?", "near(2)"];

/// The seeds that a test tries: `usual` of them, or as many as `HARELKIT_SEEDS` says.
pub(crate) fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("HARELKIT_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// A machine that may use every feature. Its nodes are unplaced.
pub(crate) fn machine(seed: u64) -> Document {
    let mut maker = Maker { rng: Rng::with_seed(seed), nodes: Vec::new(), arrows: Vec::new() };
    if seed % 8 == 7 {
        maker.regions(None, 1)
    } else {
        maker.children(None, 0)
    }
    maker.behaviour();
    maker.finish(Stepping::Events)
}

/// A cycle machine, with arrows between siblings only.
pub(crate) fn cycle_machine(seed: u64) -> Document {
    let mut maker = Maker { rng: Rng::with_seed(seed), nodes: Vec::new(), arrows: Vec::new() };
    maker.cycle_level(None, 0);
    maker.finish(Stepping::Cycles)
}

/// Each step expects all that the simulator shows.
pub(crate) fn scenario(chart: &Chart, seed: u64, length: usize) -> Vec<ScenarioStep> {
    let mut rng = Rng::with_seed(seed);
    let mut simulator = Simulator::new(chart);
    let mut is_stuck = false;
    let step = |index: usize| {
        let input = match rng.u8(..20) {
            _ if index.is_multiple_of(20) || is_stuck => Input::Start,
            _ if chart.stepping() == Stepping::Cycles => {
                Input::Cycle(chart.events().filter(|_| rng.bool()).map(|it| it.1.clone()).collect())
            }
            0..3 => Input::Wait(rng.u32(..6) * 50),
            _ => rng
                .choice(chart.events())
                .map_or(Input::Tick, |(_, name)| Input::Send(name.clone())),
        };
        let truths = CONDITIONS.iter().filter(|_| rng.bool()).map(|it| (*it).to_owned()).collect();
        let mut step = ScenarioStep::new(input).with(|it| it.truths = truths);
        data::add_values(chart, &mut step, &mut rng);
        let report = simulator.play(chart, &step);
        is_stuck = matches!(report.error, Some((expression::Fault::EndlessLoop, _)));
        let mut step = step.expecting(chart, simulator.observe(chart, &report));
        let expect = step.expect.as_mut().unwrap();
        // An endless chain calls more hooks than a test's source should list.
        expect.actions.take_if(|actions| actions.len() > 100);
        step
    };
    (0..length).map(step).collect()
}

/// The steps, each expecting what the simulator shows.
pub(crate) fn with_expectations(
    chart: &Chart,
    steps: impl IntoIterator<Item = ScenarioStep>,
) -> Vec<ScenarioStep> {
    let mut simulator = Simulator::new(chart);
    let expecting = |step: ScenarioStep| {
        let report = simulator.play(chart, &step);
        step.expecting(chart, simulator.observe(chart, &report))
    };
    steps.into_iter().map(expecting).collect()
}

/// Plays a scenario in the simulator.
#[track_caller]
pub(crate) fn assert_plays(chart: &Chart, steps: &[ScenarioStep], context: &str) {
    let mut simulator = Simulator::new(chart);
    for step in steps {
        let report = simulator.play(chart, step);
        let seen = simulator.observe(chart, &report);
        let misses = step.misses(&seen);
        assert!(misses.is_empty(), "{misses:?} at {:?}, {context}", step.input);
    }
}

struct Maker {
    rng: Rng,
    nodes: Vec<Node>,
    arrows: Vec<Arrow>,
}

impl Maker {
    fn finish(self, stepping: Stepping) -> Document {
        let variable = |name: &str, kind, initial: &str| Variable {
            name: name.to_owned(),
            kind,
            initial: initial.to_owned(),
        };
        let variables = vec![
            variable("n", Type::Int, "3"),
            variable("x", Type::Float, "n / 2"),
            variable("on", Type::Bool, ""),
        ];
        Document::assemble(
            Settings::default().with(|it| {
                it.variables = variables;
                it.stepping = stepping;
            }),
            self.nodes,
            self.arrows,
        )
        .unwrap()
    }

    fn cycle_level(&mut self, parent: Option<NodeId>, depth: u8) {
        let mut ends = Vec::new();
        for index in 0..self.rng.u8(2..5) {
            let kind = if index > 0 && self.one_in(4) { NodeKind::Choice } else { NodeKind::State };
            let is_composite = kind == NodeKind::State && depth < 2 && self.one_in(3);
            let id = self.node(kind, parent);
            let inside: &[&str] = if is_composite {
                &["during before", "during after", ">> during before", ">> during after"]
            } else {
                &["during"]
            };
            let phases: Vec<&&str> =
                ["entry", "exit"].iter().chain(inside).filter(|_| self.rng.bool()).collect();
            let lines: Vec<String> =
                phases.iter().map(|it| format!("{it} / {}", self.action(0))).collect();
            self.nodes.last_mut().unwrap().body = lines.join("\n");
            if is_composite {
                self.cycle_level(Some(id), depth + 1);
            }
            ends.push(id);
        }
        let (initial, end) =
            (self.node(NodeKind::Initial, parent), self.node(NodeKind::Final, parent));
        for (guard, target) in [(self.guard(), ends[1]), (String::new(), ends[0])] {
            let label = format!("{guard} {}", self.actions());
            self.arrow(initial, target, label);
        }
        for source in ends.repeat(2) {
            let target =
                if self.one_in(if depth == 0 { 20 } else { 3 }) { end } else { self.pick(&ends) };
            let trigger =
                if self.rng.bool() { self.guard() } else { self.pick(&EVENTS[..4]).to_owned() };
            let label =
                format!("{} {trigger} {}", if self.one_in(6) { "!" } else { "" }, self.actions());
            self.arrow(source, target, label);
        }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn node(&mut self, kind: NodeKind, parent: Option<NodeId>) -> NodeId {
        let id = NodeId::new(&format!("S{}", self.nodes.len()));
        let is_named = matches!(
            kind,
            NodeKind::State | NodeKind::Parallel | NodeKind::EntryPoint | NodeKind::ExitPoint
        );
        self.nodes
            .push(Node { parent, ..Node::new(id, kind, if is_named { id.as_str() } else { "" }) });
        id
    }

    fn arrow(&mut self, source: NodeId, target: NodeId, label: String) -> &mut Arrow {
        self.arrows.push(Arrow::new(
            ArrowId::new(&format!("e{}", self.arrows.len())),
            source,
            target,
            label.trim(),
        ));
        self.arrows.last_mut().unwrap()
    }

    fn children(&mut self, parent: Option<NodeId>, depth: u8) {
        let states: Vec<NodeId> =
            (0..self.rng.u8(2..4)).map(|_| self.state(parent, depth)).collect();
        if depth == 0 || !self.one_in(8) {
            let initial = self.node(NodeKind::Initial, parent);
            if self.one_in(4) {
                let label = format!("{} {}", if self.one_in(4) { "go" } else { "" }, self.guard());
                self.arrow(initial, states[1], label);
            }
            let label = if self.one_in(10) { self.guard() } else { self.actions() };
            self.arrow(initial, states[0], label);
        }
        for (kind, rarity) in [
            (NodeKind::Final, 5),
            (NodeKind::Choice, 4),
            (NodeKind::ShallowHistory, 4),
            (NodeKind::DeepHistory, 4),
        ] {
            if self.one_in(rarity) {
                let id = self.node(kind, parent);
                let source = self.pick(&states);
                let label = self.label();
                self.arrow(source, id, label);
                if kind.is_history() && self.rng.bool() {
                    let label = self.actions();
                    self.arrow(id, states[1], label);
                }
            }
        }
    }

    fn state(&mut self, parent: Option<NodeId>, depth: u8) -> NodeId {
        let id = self.node(NodeKind::State, parent);
        match self.rng.u8(..4 + 4 * depth) {
            0 | 1 if depth < 3 => {
                self.children(Some(id), depth + 1);
                for kind in [NodeKind::EntryPoint, NodeKind::ExitPoint] {
                    if self.one_in(5) {
                        self.node(kind, Some(id));
                    }
                }
            }
            2 if depth < 3 => self.regions(Some(id), depth + 1),
            _ => {}
        }
        id
    }

    fn regions(&mut self, state: Option<NodeId>, depth: u8) {
        let are_named = state.is_some() && self.one_in(3);
        if are_named {
            self.nodes.last_mut().unwrap().kind = NodeKind::Parallel;
        }
        let mut firsts = Vec::new();
        for _ in 0..self.rng.u8(2..4) {
            let region =
                self.node(if are_named { NodeKind::State } else { NodeKind::Region }, state);
            firsts.push(NodeId::new(&format!("S{}", self.nodes.len())));
            self.children(Some(region), depth);
        }
        let Some(outside) =
            state.and_then(|id| self.nodes.iter().find(|it| it.id == id)).map(|it| it.parent)
        else {
            return;
        };
        if self.one_in(3) {
            self.node(NodeKind::DeepHistory, state);
        }
        if self.rng.bool() {
            let (fork, join) =
                (self.node(NodeKind::Fork, outside), self.node(NodeKind::Join, outside));
            for &first in &firsts[..2] {
                let (out, back) = (self.actions(), self.label());
                self.arrow(fork, first, out);
                self.arrow(first, join, back);
            }
        }
    }

    fn ids(&self, is_wanted: impl Fn(NodeKind) -> bool) -> Vec<NodeId> {
        self.nodes.iter().filter(|it| is_wanted(it.kind)).map(|it| it.id).collect()
    }

    fn behaviour(&mut self) {
        let states = self.ids(|kind| matches!(kind, NodeKind::State | NodeKind::Parallel));
        let targets =
            self.ids(|kind| !matches!(kind, NodeKind::Initial | NodeKind::Region | NodeKind::Join));
        for index in 0..self.nodes.len() {
            let (id, kind) = (self.nodes[index].id, self.nodes[index].kind);
            if states.contains(&id) {
                self.nodes[index].body = self.body(id);
                for _ in 0..self.rng.u8(1..4) {
                    // Nodes that were made soon after each other are near each other.
                    let near =
                        targets.iter().position(|it| *it == id).unwrap() + self.rng.usize(..5);
                    let target = if self.one_in(3) {
                        self.pick(&targets)
                    } else {
                        targets[near.saturating_sub(2) % targets.len()]
                    };
                    let (label, is_local) = (self.label(), self.one_in(4));
                    self.arrow(id, target, label).kind =
                        if is_local { ArrowKind::Local } else { ArrowKind::External };
                }
            } else if matches!(
                kind,
                NodeKind::Choice | NodeKind::Join | NodeKind::EntryPoint | NodeKind::ExitPoint
            ) {
                for guard in ["[else]".to_owned(), self.guard()] {
                    let (target, label) =
                        (self.pick(&states), format!("{guard} {}", self.actions()));
                    self.arrow(id, target, label);
                }
            }
        }
    }

    fn body(&mut self, id: NodeId) -> String {
        let event = self.pick(&EVENTS);
        let lines = [
            (2, format!("entry / enter {id}")),
            (2, format!("exit / leave {id}")),
            (5, format!("{} {} / {}", self.pick(&["entry", "exit"]), self.guard(), self.action(0))),
            (4, format!("during / {}", self.action(0))),
            (3, format!("{} / {}", self.pick(&EVENTS), self.action(0))),
            (6, format!("{} {event}", self.pick(&["ignore", "forbid"]))),
        ];
        lines
            .into_iter()
            .filter(|line| self.one_in(line.0))
            .map(|line| line.1)
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn label(&mut self) -> String {
        let trigger = match self.rng.u8(..24) {
            0 => return format!("[ready & n < 5] / n = n + 1, {}", self.action(0)),
            1 if self.one_in(4) => return String::new(),
            2 | 3 => format!("after {}ms", self.rng.u8(1..4) * 50),
            4 => "go, Back".to_owned(),
            _ => self.pick(&EVENTS).to_owned(),
        };
        let guard = if self.one_in(3) { self.guard() + " " } else { String::new() };
        format!("{trigger} {guard}{}", self.actions())
    }

    fn guard(&mut self) -> String {
        format!("[{}]", self.condition(0))
    }

    fn condition(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth < 2 { 10 } else { 7 }) {
            0..3 => self.pick(&CONDITIONS).to_owned(),
            3 => "on".to_owned(),
            4 => format!("in(S{})", self.rng.usize(..self.nodes.len())),
            5 | 6 => format!(
                "{} {} {}",
                self.pick(&["n", "x", "n % 3"]),
                self.pick(&["<", ">=", "==", "!="]),
                self.rng.u8(..5)
            ),
            7 => format!("!({})", self.condition(depth + 1)),
            _ => format!(
                "({} {} {})",
                self.condition(depth + 1),
                self.pick(&["&&", "||"]),
                self.condition(depth + 1)
            ),
        }
    }

    fn actions(&mut self) -> String {
        let actions: Vec<String> = (0..self.rng.u8(..3)).map(|_| self.action(0)).collect();
        if actions.is_empty() { String::new() } else { format!("/ {}", actions.join(", ")) }
    }

    fn action(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth < 2 { 16 } else { 14 }) {
            0 => format!("beep({}, \"a\\\"b\")", self.rng.u8(..3)),
            1 => format!("raise {}", self.pick(&EVENTS)),
            2 | 3 => format!("n = ({}) % 7", self.int(0)),
            4 => format!("x = {}", self.float()),
            5 => format!("on = {}", self.pick(&["!on", "n > 2", "on ^ (x < 1)"])),
            6..14 => format!("act {}", self.rng.u8(..9)),
            14 => format!(
                "if [{}] {{ {} }} else {{ {} }}",
                self.condition(1),
                self.action(depth + 1),
                self.action(depth + 1)
            ),
            _ => format!("let t = {}; n = t % 5", self.int(1)),
        }
    }

    /// Small enough to be exact in every language, or else far too large for any.
    fn int(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth < 2 { 12 } else { 3 }) {
            0 | 1 => "n".to_owned(),
            2 => format!("({})", self.rng.i8(-3..5)),
            3..8 => format!(
                "({} {} {})",
                self.int(depth + 1),
                self.pick(&["+", "-", "*", "%", "&", "|", "^", "<<", ">>"]),
                self.int(2)
            ),
            8 => format!("{}(x)", self.pick(&["floor", "ceil", "round", "trunc", "sign"])),
            9 => format!("{}({}, 2)", self.pick(&["min", "max", "pow"]), self.int(depth + 1)),
            10 => format!("(on ? abs({}) : ~n)", self.int(depth + 1)),
            _ => self
                .pick(&["(n / 2)", "(n << 70)", "(n + on)", "(x << 1)", "(n * 2 ** 40 * 2 ** 40)"])
                .to_owned(),
        }
    }

    /// A multiple of a quarter, so that libraries that round differently give the same.
    fn float(&mut self) -> String {
        let function = self.pick(&[
            "sin", "cos", "atan", "tanh", "asinh", "acosh", "atanh", "sqrt", "cbrt", "exp", "log",
            "log2", "log10", "log1p", "abs",
        ]);
        match self.rng.u8(..4) {
            0 => format!("round({function}(x % 3 - 0.4) * 4) / 4"),
            1 => "(x * 2 + 0.25) % -3.5".to_owned(),
            2 => format!("round(min(x, 2) / {} * 4) / 4", self.int(2)),
            _ => format!("({}) % 4 - 0.5", self.int(1)),
        }
    }
}
