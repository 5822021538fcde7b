//! Adds declarations to a random machine, and behaviour that uses them.

use fastrand::Rng;
use harelkit_model::chart::DataType;
use harelkit_model::expression::{Ranges, Value};
use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::*;

const DECLARATIONS: &str = "declarations
const LIMIT: u16 = 0x0BB8
const STEP: f32 = 0.1
const USUAL: Gear = neutral
enum Gear { neutral, low, high }
enum Side { low, upper }
type Port
var tiny: u8 = 250
var tilt: i8 = -3
var level: u16 = LIMIT
var drift: i16
var total: u32 = 0xFFFFFFF0
var error: i32 = -70000
var ratio: f32 = STEP
var gear: Gear = low
var side: Side
var kept: Port
hook drive(duty: u8, gear: Gear)
hook report(amount: i32, share: f32, is_on: bool)
hook use port(port: Port)
hook chime
hook read level(channel: u8): u16
hook wanted gear(): Gear
hook is safe(margin: i8): bool
hook slope: f32
hook open port(): Port";

/// Each event's parameters, and those of them that are ints.
const EVENTS: [(&str, &str, &[&str]); 3] = [
    ("sample", "mv: u16, celsius: i8", &["mv", "celsius"]),
    ("shift to", "wanted: Gear, gain: f32, mv: u16", &["mv"]),
    ("plug", "port: Port, count: u32, is_hot: bool", &["count"]),
];
const INTS: [&str; 6] = ["tiny", "tilt", "level", "drift", "total", "error"];

/// In a cycle machine, there are no parameters, timers or deferred events.
pub(crate) fn with_data(document: &Document, seed: u64) -> Document {
    let has_events = document.settings().stepping == Stepping::Events;
    let mut maker = Maker { rng: Rng::with_seed(seed), event: None, has_events };
    let (mut nodes, mut arrows): (Vec<Node>, Vec<Arrow>) =
        (document.nodes().cloned().collect(), document.arrows().cloned().collect());
    let states: Vec<NodeId> =
        nodes.iter().filter(|it| it.kind == NodeKind::State).map(|it| it.id).collect();
    let mut choices = Vec::new();
    for node in nodes.iter_mut().filter(|it| states.contains(&it.id)) {
        node.body = format!("{}\n{}", node.body, maker.body()).trim().to_owned();
        let mut arrow = |source, target, label| {
            arrows.push(Arrow::new(
                ArrowId::new(&format!("d{}", arrows.len())),
                source,
                target,
                label,
            ));
        };
        if has_events && maker.rng.bool() {
            let (trigger, choice) = (maker.trigger(), NodeId::new(&format!("{}?", node.id)));
            choices.push(Node { parent: node.parent, ..Node::new(choice, NodeKind::Choice, "") });
            arrow(node.id, choice, format!("{trigger} {}", maker.reaction()));
            for guard in [format!("[{}]", maker.condition()), "[else]".to_owned()] {
                arrow(choice, maker.pick(&states), format!("{guard} / {}", maker.action()));
            }
        }
    }
    let events =
        EVENTS.iter().filter(|_| has_events).map(|it| format!("\nevent {}({})", it.0, it.1));
    let text = DECLARATIONS.to_owned() + &events.collect::<String>();
    nodes.extend(choices.into_iter().chain([Node::new(NodeId::new("data"), NodeKind::Note, text)]));
    Document::assemble(document.settings().clone(), nodes, arrows).unwrap()
}

/// Gives a step its event's parameters and the hooks' results, often at the ends of their types.
pub(super) fn add_values(chart: &Chart, step: &mut ScenarioStep, rng: &mut Rng) {
    let mut value = |kind: DataType| {
        let range = chart.of_type(kind);
        let (least, most) = (range.least as i64, range.most as i64);
        let value = match (kind.kind(), rng.u8(..6)) {
            (Type::Bool, _) => Value::Bool(rng.bool()),
            (Type::Float, _) => Value::Float((f32::from(rng.i8(..)) / 10.0).into()),
            (_, 0) => Value::Int(least),
            (_, 1) => Value::Int(most),
            (_, 2) => Value::Int(rng.i64(least..=most)),
            _ => Value::Int(rng.i64(-3..9).clamp(least, most)),
        };
        chart.shown(kind, value)
    };
    if let Input::Send(event) = &step.input {
        for &id in chart.event_named(event).map_or(&[][..], |it| chart.parameters(it)) {
            step.arguments.insert(chart[id].name.clone(), value(chart.type_of(id)));
        }
    }
    for (_, hook) in chart.hooks() {
        let result = hook.signature.as_ref().and_then(|it| it.result);
        step.results.extend(result.map(|it| (hook.name.clone(), value(it))));
    }
}

struct Maker {
    rng: Rng,
    /// The one whose parameters are in scope.
    event: Option<usize>,
    has_events: bool,
}

impl Maker {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    /// The parameter if its event is the current one, and else the other text.
    fn parameter(
        &mut self,
        event: usize,
        name: &'static str,
        otherwise: &'static str,
    ) -> &'static str {
        if self.event == Some(event) && self.rng.u8(..4) > 0 { name } else { otherwise }
    }

    fn trigger(&mut self) -> String {
        self.event = Some(self.rng.usize(..5)).filter(|&it| it < EVENTS.len());
        let timers = [
            "every 70ms",
            "every (tiny % 4 * 60) ms",
            "after level ms",
            "after (ratio * 2) s",
            "after LIMIT ms",
            "after (tilt + 9) ms",
        ];
        self.event.map_or_else(|| self.rng.choice(timers).unwrap(), |it| EVENTS[it].0).to_owned()
    }

    fn body(&mut self) -> String {
        self.event = None;
        let mut lines = vec![format!("{} / {}", self.pick(&["entry", "exit"]), self.action())];
        if self.has_events {
            for _ in 0..self.rng.u8(..3) {
                lines.push(format!("{} {}", self.trigger(), self.reaction()));
            }
            let deferred = self.pick(&["sample", "plug, go", "shift to, Back"]);
            lines.extend((self.rng.u8(..3) == 0).then(|| format!("defer {deferred}")));
        }
        lines.join("\n")
    }

    fn reaction(&mut self) -> String {
        let guard =
            if self.rng.bool() { format!("[{}] ", self.condition()) } else { String::new() };
        format!("{guard}/ {}, {}", self.action(), self.action())
    }

    fn condition(&mut self) -> String {
        let comparison = self.pick(&["<", "<=", ">", ">=", "==", "!="]);
        match self.rng.u8(..9) {
            0 => format!("{} {} high", self.gear(), self.pick(&["==", "!="])),
            1 => format!("is safe({})", self.int(1)),
            2 => format!("{} {comparison} {}", self.float(1), self.float(1)),
            3 => format!("{} && side == low", self.parameter(2, "is_hot", "on")),
            4 => format!("{} {comparison} {}", self.int(0), self.int(1)),
            _ => format!(
                "{} {comparison} {}",
                self.int(2),
                self.pick(&["0", "3", "254", "LIMIT", "-1"])
            ),
        }
    }

    fn gear(&mut self) -> &'static str {
        let otherwise = self.pick(&["gear", "wanted gear()", "USUAL", "(on ? Gear.low : gear)"]);
        self.parameter(1, "wanted", otherwise)
    }

    fn action(&mut self) -> String {
        let variable = self.pick(&INTS);
        match self.rng.u8(..20) {
            0 | 1 => format!("{variable}{}", self.pick(&["++", "--", " //= 2", " += tilt"])),
            2..5 => format!("{variable} = {}", self.int(0)),
            5 => format!("{variable} = {} % 100", self.int(0)),
            6 => format!("if [{variable} < 127] {{ {variable}++ }} else {{ {variable} = 0 }}"),
            7 => format!("ratio = {} % 4", self.float(0)),
            8 => format!("ratio = min(max({}, -STEP), 2)", self.float(0)),
            9 => format!("gear = {}, side = side == upper ? low : upper", self.gear()),
            10 | 11 => format!("drive({}, {})", self.int(1), self.gear()),
            12..15 => format!("report({}, {}, {})", self.int(0), self.float(0), self.condition()),
            15 => format!("use port(kept), kept = {}", self.parameter(2, "port", "open port()")),
            16 => format!("let part = {}; report(part * 3 - tiny, part, on)", self.int(1)),
            17 if self.has_events => format!("raise sample({}, {})", self.int(1), self.int(2)),
            18 if self.has_events => "raise plug(kept, total, on)".to_owned(),
            _ => self.pick(&["chime", "read level(2)"]).to_owned(),
        }
    }

    /// Below 2^53, where JavaScript is exact.
    fn int(&mut self, depth: u8) -> String {
        let small = self.pick(&["tiny", "tilt", "3", "8", "(-2)", "(-1)"]);
        match self.rng.u8(..if depth < 2 { 16 } else { 6 }) {
            0 | 1 if let Some(event) = self.event => self.pick(EVENTS[event].2).to_owned(),
            0..4 => self.pick(&INTS).to_owned(),
            4 => small.to_owned(),
            5 => self.pick(&["read level(1)", "read level(tilt)", "LIMIT", "n"]).to_owned(),
            6..9 => format!(
                "({} {} {})",
                self.int(depth + 1),
                self.pick(&["+", "-", "&", "|", "^", "//", "%"]),
                self.int(depth + 1)
            ),
            9..12 => format!("({} {} {small})", self.int(depth + 1), self.pick(&["*", "//", "%"])),
            12 => format!(
                "({} {} {})",
                self.int(depth + 1),
                self.pick(&["<<", ">>"]),
                self.pick(&["1", "5", "(tiny & 7)", "(tilt % -2 + 1)"])
            ),
            13 => {
                format!("{}({}, {})", self.pick(&["min", "max"]), self.int(depth + 1), self.int(2))
            }
            14 => format!("{}({} / {small})", self.pick(&["floor", "ceil"]), self.int(depth + 1)),
            _ => {
                let inner = self.int(2);
                let forms = [
                    "abs(#)",
                    "sign(#)",
                    "(~#)",
                    "(on ? # : 300)",
                    "(on ? 2 : 40000)",
                    "(tilt ** 3)",
                    "round(ratio)",
                ];
                self.pick(&forms).replace('#', &inner)
            }
        }
    }

    fn float(&mut self, depth: u8) -> String {
        match self.rng.u8(..if depth < 2 { 8 } else { 4 }) {
            0 | 1 => self.parameter(1, "gain", "ratio").to_owned(),
            2 => self.pick(&["slope", "STEP", "0.3", "x"]).to_owned(),
            3 => self.pick(&["tilt", "total", "abs(ratio)"]).to_owned(),
            _ => format!(
                "({} {} {})",
                self.float(depth + 1),
                self.pick(&["+", "-", "*", "/"]),
                self.float(2)
            ),
        }
    }
}
