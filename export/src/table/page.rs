//! What a page of documentation says about a machine, in no markup.

use harelkit_model::chart::{Trigger, VertexId, VertexKind};
use harelkit_model::matrix::CellStatus;
use harelkit_model::{Chart, Diagnostic, Document, Matrix, declaration, fold_space};

use super::sheet::type_name;
use crate::Request;

pub(super) struct Page {
    pub(super) title: String,
    pub(super) sections: Vec<Section>,
}

/// A table under a heading. Its first row is the header, and a cell may have several lines.
pub(super) struct Section {
    pub(super) heading: &'static str,
    /// Free of the user's text. May be empty.
    pub(super) lead: String,
    pub(super) rows: Vec<Vec<String>>,
}

impl Page {
    pub(super) fn new(request: &Request<'_>) -> Result<Self, Diagnostic> {
        let (document, chart) = (request.document, super::chart(request)?);
        let title = fold_space(if chart.name().is_empty() { request.stem() } else { chart.name() });
        let mut sections = vec![
            states(document, &chart),
            variables(document),
            declarations(document, &chart),
            transitions(&chart),
            matrix(&chart),
        ];
        sections.retain(|section| section.rows.len() > 1);
        Ok(Self { title, sections })
    }
}

impl Section {
    fn new<const WIDTH: usize>(
        heading: &'static str,
        header: [&str; WIDTH],
        rows: impl Iterator<Item = [String; WIDTH]>,
    ) -> Self {
        let rows = [header.map(str::to_owned)].into_iter().chain(rows).map(Vec::from).collect();
        Self { heading, lead: String::new(), rows }
    }
}

fn states(document: &Document, chart: &Chart) -> Section {
    let named =
        chart.vertices().filter(|(_, it)| it.kind != VertexKind::Initial && !it.name.is_empty());
    let rows = named.filter_map(|(id, vertex)| {
        let node = &document[vertex.node?];
        let kind = match vertex.kind {
            VertexKind::Parallel => "parallel",
            VertexKind::State if !vertex.children.is_empty() => "composite",
            _ => node.kind.keyword(),
        };
        let start = if is_start(chart, id) { ", initial" } else { "" };
        Some([chart.path(id), kind.replace('-', " ") + start, node.body.trim().to_owned()])
    });
    Section::new("States", ["State", "Kind", "Behaviour and description"], rows)
}

fn is_start(chart: &Chart, id: VertexId) -> bool {
    chart[id].parent.and_then(|parent| chart[parent].initial).is_some_and(|initial| {
        initial == id
            || chart[initial].kind == VertexKind::Initial
                && chart[initial].transitions.iter().any(|&it| chart[it].targets.contains(&id))
    })
}

fn variables(document: &Document) -> Section {
    let rows = document
        .settings()
        .variables
        .iter()
        .map(|it| [it.name.clone(), type_name(it.kind).to_owned(), it.initial.clone()]);
    Section::new("Variables", ["Variable", "Type", "Initial value"], rows)
}

fn declarations(document: &Document, chart: &Chart) -> Section {
    let lines =
        declaration::notes(document, chart[VertexId::ROOT].node).flat_map(declaration::lines);
    Section::new("Declarations", ["Declaration"], lines.map(|it| [fold_space(it)]))
}

fn transitions(chart: &Chart) -> Section {
    let rows = chart.vertices().flat_map(|(_, vertex)| &vertex.transitions).map(|&id| {
        let transition = &chart[id];
        let trigger = match transition.trigger {
            Trigger::Automatic => String::new(),
            Trigger::Event(event) => chart[event].clone(),
            Trigger::Timer(timer) => chart.timer_text(timer),
        };
        let targets: Vec<String> = transition.targets.iter().map(|&it| chart.path(it)).collect();
        let to = if targets.is_empty() { "(stays)".to_owned() } else { targets.join("\n") };
        let parts = transition.guard.parts.iter().map(|it| it.0.as_str());
        let fallback = transition.guard.is_else.then_some("else");
        let guard =
            parts.filter(|it| !it.is_empty()).chain(fallback).collect::<Vec<_>>().join(", ");
        [chart.path(transition.source), trigger, guard, to, transition.action_text.clone()]
    });
    Section::new("Transitions", ["From", "Trigger", "Guard", "To", "Actions"], rows)
}

fn matrix(chart: &Chart) -> Section {
    let matrix = Matrix::new(chart);
    let cell = |row: usize, column: usize| {
        let mut lines = matrix.summary(chart, row, column);
        match matrix.cell_status(row, column) {
            CellStatus::Handled => {}
            CellStatus::Undefined => lines.push("UNDEFINED".to_owned()),
            _ => lines.push(format!("({})", matrix.remark(chart, row, column))),
        }
        lines.join("\n")
    };
    let paths = matrix.states().iter().map(|&state| chart.path(state));
    let mut rows = vec![["Event".to_owned()].into_iter().chain(paths).collect()];
    for (row, &event) in matrix.events().iter().enumerate() {
        let cells = (0..matrix.states().len()).map(|column| cell(row, column));
        rows.push([chart[event].clone()].into_iter().chain(cells).collect());
    }
    let occurring = CellStatus::ALL.iter().copied().filter(|&it| matrix.cell_count(it) > 0);
    let counts: Vec<String> = occurring
        .map(|it| format!("{} {}", matrix.cell_count(it), it.keyword().replace('-', " ")))
        .collect();
    let lead = format!("What each event does in each state: {}.", counts.join(", "));
    Section { heading: "Matrix", lead, rows }
}
