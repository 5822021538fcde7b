//! Test machines, written in a few lines that look like PlantUML.
//!
//! A state belongs to the block that first mentions it. `state X <<kind>>` takes any node kind's
//! keyword, `..>` is a local transition, and `int n = 1` declares a variable. A line such as
//! `var n: u8` goes into a note of declarations.

use proptest::test_runner::{Config, RngSeed};

use crate::*;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

pub(crate) fn chart(text: &str) -> Chart {
    Chart::new(&document(text), None)
}

pub(crate) fn document(text: &str) -> Document {
    let mut sketch = Sketch::default();
    text.lines().map(str::trim).filter(|line| !line.is_empty()).for_each(|line| sketch.line(line));
    Document::assemble(sketch.settings, sketch.nodes, sketch.arrows).unwrap()
}

#[derive(Default)]
struct Sketch {
    settings: Settings,
    nodes: Vec<Node>,
    arrows: Vec<Arrow>,
    block: Option<NodeId>,
}

impl Sketch {
    fn line(&mut self, line: &str) {
        let (head, label) = line.split_once(" : ").unwrap_or((line, ""));
        match head.split_whitespace().collect::<Vec<_>>()[..] {
            ["const" | "enum" | "type" | "var" | "event" | "hook", name, ..] if name != "-->" => {
                let note = self.node(declaration::HEADING, NodeKind::Note);
                (note.kind, note.name) = (NodeKind::Note, format!("{}\n{line}", note.name));
            }
            ["cycles"] => self.settings.stepping = Stepping::Cycles,
            ["state", name, "{"] => self.block = Some(self.node(name, NodeKind::State).id),
            ["state", name] => drop(self.node(name, NodeKind::State)),
            ["state", name, kind] => {
                self.node(name, NodeKind::State).kind =
                    serde_json::from_value(kind.trim_matches(['<', '>']).into()).unwrap();
            }
            ["}"] => self.block = self.find(self.state_around()).parent,
            ["--"] => self.next_region(),
            [kind @ ("int" | "float" | "bool"), name, ..] => {
                self.settings.variables.push(Variable {
                    name: name.to_owned(),
                    kind: serde_json::from_value(kind.into()).unwrap(),
                    initial: head.split_once('=').map_or("", |it| it.1).to_owned(),
                })
            }
            [source, line @ ("-->" | "..>"), target] => {
                let (source, target) = (
                    self.node(source, NodeKind::Initial).id,
                    self.node(target, NodeKind::Final).id,
                );
                let arrow = Arrow::new(
                    ArrowId::new(&format!("e{}", self.arrows.len())),
                    source,
                    target,
                    label,
                );
                let kind = if line == "..>" { ArrowKind::Local } else { ArrowKind::External };
                self.arrows.push(Arrow { kind, ..arrow });
            }
            [name] => self.node(name, NodeKind::State).body += &format!("{label}\n"),
            _ => panic!("cannot read `{line}`"),
        }
    }

    /// `star` is what `[*]` stands for.
    fn node(&mut self, name: &str, star: NodeKind) -> &mut Node {
        let mut node =
            Node { parent: self.block, ..Node::new(NodeId::new(name), NodeKind::State, name) };
        if name == "[*]" {
            node = Node {
                parent: self.block,
                ..Node::new(NodeId::new(&format!("{star:?} {:?}", self.block)), star, "")
            };
        } else if let Some((state, history)) = name.split_once('[') {
            node.kind =
                if history == "H]" { NodeKind::ShallowHistory } else { NodeKind::DeepHistory };
            node.parent = Some(self.node(state, star).id);
        }
        let id = node.id;
        if self.nodes.iter().all(|it| it.id != id) {
            self.nodes.push(node);
        }
        self.find(id)
    }

    fn find(&mut self, id: NodeId) -> &mut Node {
        self.nodes.iter_mut().find(|it| it.id == id).unwrap()
    }

    fn state_around(&self) -> NodeId {
        let block = self.nodes.iter().find(|it| Some(it.id) == self.block).unwrap();
        if block.kind == NodeKind::Region { block.parent.unwrap() } else { block.id }
    }

    fn next_region(&mut self) {
        let state = Some(self.state_around());
        let region = |nodes: &mut Vec<Node>| {
            let id = NodeId::new(&format!("region {}", nodes.len()));
            nodes.push(Node { parent: state, ..Node::new(id, NodeKind::Region, "") });
            Some(id)
        };
        if self.block == state {
            let first = region(&mut self.nodes);
            self.nodes
                .iter_mut()
                .filter(|it| it.parent == state && Some(it.id) != first)
                .for_each(|it| it.parent = first);
        }
        self.block = region(&mut self.nodes);
    }
}
