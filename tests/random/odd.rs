//! Unusual random machines: malformed ones, and ones that lack features that nearly all others use.

use fastrand::Rng;
use harelkit_model::*;

use super::Maker;

/// The words by which a label uses each feature that a machine may go without.
const FEATURES: [&[&str]; 7] = [
    &["act", "beep", "enter", "leave", "mix"],
    &["ready", "warm", "near", "mix"],
    &["n", "x", "on", "t"],
    &["raise"],
    &["after"],
    &["tick", "during"],
    &["go", "stop", "Back", "2nd"],
];

const KINDS: [NodeKind; 14] = [
    NodeKind::State,
    NodeKind::Parallel,
    NodeKind::Region,
    NodeKind::Initial,
    NodeKind::Final,
    NodeKind::Choice,
    NodeKind::ShallowHistory,
    NodeKind::DeepHistory,
    NodeKind::Fork,
    NodeKind::Join,
    NodeKind::EntryPoint,
    NodeKind::ExitPoint,
    NodeKind::ParentAlias,
    NodeKind::Note,
];

const LABELS: [&str; 14] = [
    "",
    "[else]",
    "always [ready & n < 5] / n++",
    "go [else] / n += 1, n -= 1",
    "after 0ms [ready]",
    "after 24h",
    "go [mix] / mix, mix(1), mix(0.5, true)",
    "Back / ready",
    "go [true] / x = on ? x - -1 : -x",
    "go [false] / act 1",
    "stop now / on = ready | on, x = pi * 0",
    "2nd [n] / on = 1",
    "go / let t = x > 1; if [t] { } else if [in(S0)] { raise go, raise Back }",
    "go [(n > 1 ? ready : on)] / x = (x + 1) * (n - 0.5) % 4",
];

const LINES: [&str; 6] = [
    "after 100ms / act 2",
    "[ready & n < 2] / n++",
    "during [in(S1)] / raise go",
    "exit / raise Back",
    "ignore tick",
    "entry / act 1, act 2, act 3, act 4, act 5",
];

const NAMES: [&str; 8] = ["", "None", "self", "class", "S0", "machine", "Größe 1", "\"*/"];

pub(crate) fn odd_machine(seed: u64) -> Document {
    let mut maker = Maker { rng: Rng::with_seed(seed), nodes: Vec::new(), arrows: Vec::new() };
    let stepping = if maker.one_in(5) { Stepping::Cycles } else { Stepping::Events };
    if stepping == Stepping::Cycles {
        let depth = maker.rng.u8(..3);
        maker.cycle_level(None, depth);
    } else {
        // The deeper it starts, the smaller it gets.
        let depth = maker.rng.u8(..4);
        maker.children(None, depth);
        if maker.one_in(3) {
            maker.shaft();
        }
        maker.behaviour();
    }
    for _ in 0..maker.rng.u8(..12) {
        maker.mutate();
    }
    let lacking: Vec<&str> =
        FEATURES.into_iter().filter(|_| maker.one_in(4)).flatten().copied().collect();
    maker.strip(&lacking);
    let mut document = maker.finish(stepping);
    if lacking.contains(&"n") {
        let settings = Settings::default().with(|it| it.stepping = stepping);
        document.apply(Edit::SetSettings(Box::new(settings))).unwrap();
    }
    document
}

impl Maker {
    /// States nested deeply, with arrows from the top to the last few nodes.
    fn shaft(&mut self) {
        let mut parent = None;
        for _ in 0..self.rng.u8(3..8) {
            parent = Some(self.node(NodeKind::State, parent));
        }
        if self.rng.bool() {
            self.regions(parent, 3);
        } else {
            self.children(parent, 2);
        }
        for _ in 0..4 {
            let near_end = self.nodes.len().saturating_sub(self.rng.usize(1..12));
            let label = self.label();
            self.arrow(self.nodes[0].id, self.nodes[near_end].id, label);
        }
    }

    fn any_node(&mut self) -> NodeId {
        self.nodes[self.rng.usize(..self.nodes.len())].id
    }

    fn any_label(&mut self) -> String {
        if self.rng.bool() { self.label() } else { self.pick(&LABELS).to_owned() }
    }

    /// A node of the same parent, if it has another.
    fn beside(&mut self, id: NodeId) -> NodeId {
        let parent = self.nodes.iter().find(|it| it.id == id).unwrap().parent;
        let siblings: Vec<_> =
            self.nodes.iter().filter(|it| it.parent == parent).map(|it| it.id).collect();
        self.pick(&siblings)
    }

    fn mutate(&mut self) {
        let (node, arrow) =
            (self.rng.usize(..self.nodes.len()), self.rng.usize(..self.arrows.len()));
        let id = self.nodes[node].id;
        match self.rng.u8(..10) {
            0 => self.arrows[arrow].target = self.any_node(),
            1 | 2 => self.arrows[arrow].target = self.beside(self.arrows[arrow].source),
            3 => self.arrows[arrow].source = self.any_node(),
            4 | 5 => self.arrows[arrow].label = self.any_label(),
            6 => {
                let (target, label) = (self.beside(id), self.any_label());
                self.arrow(id, target, label);
            }
            7 => {
                let kind = self.pick(&KINDS);
                let new = self.node(kind, self.nodes[node].parent);
                let (into, out, target) = (self.any_label(), self.actions(), self.beside(id));
                self.arrow(id, new, into);
                if self.rng.bool() {
                    self.arrow(new, target, out);
                }
            }
            8 => {
                self.nodes[node].body = format!("{}\n{}", self.pick(&LINES), self.nodes[node].body)
            }
            _ => self.nodes[node].name = self.pick(&NAMES).to_owned(),
        }
    }

    /// Drops each line of a body, and each part of a label, that has one of the words.
    fn strip(&mut self, words: &[&str]) {
        let is_clean = |text: &&str| {
            !text.split(|it: char| !it.is_alphanumeric()).any(|it| words.contains(&it))
        };
        for node in &mut self.nodes {
            node.body = node.body.lines().filter(is_clean).collect::<Vec<_>>().join("\n");
        }
        for arrow in &mut self.arrows {
            let (head, actions) =
                arrow.label.split_at(arrow.label.find('/').unwrap_or(arrow.label.len()));
            let (trigger, guard) = head.split_at(head.find('[').unwrap_or(head.len()));
            // Too many arrows without a trigger would make every step endless.
            let other = ["go ", "after 50ms ", "tick ", ""].into_iter().find(is_clean);
            let trigger = Some(trigger).filter(is_clean).or(other);
            arrow.label =
                trigger.into_iter().chain([guard, actions].into_iter().filter(is_clean)).collect();
        }
    }
}
