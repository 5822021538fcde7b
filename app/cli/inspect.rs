//! `harelkit inspect`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use harelkit_diagram::Routes;
use harelkit_model::{ArrowId, ArrowKind, Node, NodeId, NodeKind, fold_space};
use serde::Serialize;

use super::opened::Opened;
use super::{Failure, ReadOptions, write_json};

#[derive(Args)]
pub(super) struct Inspect {
    file: PathBuf,
    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(Serialize)]
struct Json<'a> {
    format: Option<&'a str>,
    dialect: Option<&'a str>,
    nodes: Vec<NodeJson<'a>>,
    edges: Vec<EdgeJson<'a>>,
}

#[derive(Serialize)]
struct NodeJson<'a> {
    id: NodeId,
    name: String,
    kind: NodeKind,
    parent: Option<NodeId>,
    #[serde(rename = "box")]
    bounds: [f64; 4],
    body: &'a str,
    folded: bool,
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    id: ArrowId,
    kind: ArrowKind,
    source: NodeId,
    target: NodeId,
    label: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label_box: Option<[f64; 4]>,
    points: Vec<[f64; 2]>,
}

impl Inspect {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let mut opened = Opened::new(&self.file, &self.reading)?;
        opened.lay_out()?;
        let document = &opened.document;
        let routes = Routes::new(document);
        let edges = document.arrows().map(|arrow| EdgeJson {
            id: arrow.id,
            kind: arrow.kind,
            source: arrow.source,
            target: arrow.target,
            label: &arrow.label,
            label_box: (!arrow.label.trim().is_empty()).then(|| numbers(routes[arrow.id].label)),
            points: routes[arrow.id]
                .track
                .points()
                .iter()
                .map(|it| [it.x, it.y].map(round))
                .collect(),
        });
        let json = Json {
            format: document.source().map(|source| source.format),
            dialect: document.source().and_then(|source| source.dialect),
            nodes: document.nodes().map(node).collect(),
            edges: edges.collect(),
        };
        Ok(write_json(output, &json)?)
    }
}

fn node(node: &Node) -> NodeJson<'_> {
    NodeJson {
        id: node.id,
        name: fold_space(&node.name),
        kind: node.kind,
        parent: node.parent,
        bounds: numbers(node.bounds),
        body: &node.body,
        folded: node.folded.is_some(),
    }
}

fn numbers(bounds: kurbo::Rect) -> [f64; 4] {
    [bounds.x0, bounds.y0, bounds.width(), bounds.height()].map(round)
}

fn round(length: f64) -> f64 {
    (length * 1000.0).round() / 1000.0
}
