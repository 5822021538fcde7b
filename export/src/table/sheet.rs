//! A machine as rows of text that hold all its behaviour. `docs/matrix.md` defines them.

use std::collections::HashMap;

use harelkit_model::chart::{EventId, VertexId};
use harelkit_model::declaration::{self, Vocabulary};
use harelkit_model::label::{self, Behaviour, BodyLine, Phase, Trigger};
use harelkit_model::matrix::CellStatus;
use harelkit_model::{
    Arrow, ArrowKind, Chart, Document, Matrix, Node, NodeId, NodeKind, Notation, Stepping, Type,
    fold_space,
};
use indexmap::IndexMap;

const CORNER: &str = "event \\ state";
const NO_TRIGGER: &str = "(no trigger)";
const DESCRIPTION: &str = "(description)";
const PHASES: [(Phase, &str); 7] = [
    (Phase::Entry, "entry"),
    (Phase::Exit, "exit"),
    (Phase::During, "during"),
    (Phase::BeforeEntering, "during before"),
    (Phase::AfterLeaving, "during after"),
    (Phase::BeforeDuring, ">> during before"),
    (Phase::AfterDuring, ">> during after"),
];

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub(super) text: String,
    /// Only where the matrix has a cell.
    pub(super) status: Option<CellStatus>,
}

impl Cell {
    fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), status: None }
    }

    fn add(&mut self, line: &str) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.push_str(&line.replace("\r\n", "\n").replace('\n', "\n  "));
    }
}

/// A behaviour of a node, and the arrow that carries it.
type Written<'a> = (Behaviour<'a>, Option<&'a Arrow>);

struct Sheet<'a> {
    document: &'a Document,
    chart: &'a Chart,
    vocabulary: Vocabulary<'a>,
    /// The path of each column.
    paths: IndexMap<NodeId, String>,
    rows: IndexMap<String, Vec<Cell>>,
}

/// The first row and the first column are headers. All rows are equally long.
pub(super) fn rows(document: &Document, chart: &Chart) -> Vec<Vec<Cell>> {
    let matrix = Matrix::new(chart);
    let paths = paths(document, chart[VertexId::ROOT].node);
    let mut sheet = Sheet {
        document,
        chart,
        vocabulary: Vocabulary::of(document),
        paths,
        rows: IndexMap::new(),
    };
    let events = matrix.events().iter().map(|&event| title_of(chart, event));
    let phases = PHASES[..2].iter().map(|it| it.1.to_owned());
    for title in [CORNER, "(kind)"].map(str::to_owned).into_iter().chain(phases).chain(events) {
        sheet.row(&title);
    }
    let mut arrows: HashMap<NodeId, Vec<&Arrow>> = HashMap::new();
    for arrow in document.arrows().filter(|it| it.kind != ArrowKind::Link) {
        if sheet.paths.contains_key(&arrow.target) {
            arrows.entry(arrow.source).or_default().push(arrow);
        }
    }
    for (column, id) in sheet.paths.keys().copied().enumerate().collect::<Vec<_>>() {
        sheet.add_column(column, &document[id], &arrows.remove(&id).unwrap_or_default());
    }
    sheet.add_statuses(&matrix);
    let titled = |(title, cells): (String, Vec<Cell>)| [vec![Cell::plain(title)], cells].concat();
    let mut rows: Vec<Vec<Cell>> = sheet.rows.into_iter().map(titled).collect();
    rows.extend(settings(document, chart));
    let width = rows.iter().map(Vec::len).max().unwrap_or_default();
    rows.iter_mut().for_each(|row| row.resize(width, Cell::default()));
    rows
}

impl<'a> Sheet<'a> {
    fn row(&mut self, title: &str) -> &mut [Cell] {
        let width = self.paths.len();
        self.rows.entry(title.to_owned()).or_insert_with(|| vec![Cell::default(); width])
    }

    fn add_column(&mut self, column: usize, node: &'a Node, arrows: &[&'a Arrow]) {
        self.row(CORNER)[column] = Cell::plain(&self.paths[column]);
        let start = if node.starts { ", starts" } else { "" };
        self.row("(kind)")[column] = Cell::plain(format!("{}{start}", node.kind.keyword()));
        let notation = self.document.settings().notation;
        let mut written: Vec<Written<'a>> = Vec::new();
        for line in label::parse_body(&node.body, notation) {
            match line {
                BodyLine::Behaviour(behaviour) => written.push((behaviour, None)),
                BodyLine::Description(text) | BodyLine::Broken(text, _) => {
                    self.row(DESCRIPTION)[column].add(text);
                }
            }
        }
        for &arrow in arrows {
            let behaviours = label::of_arrow(&arrow.label, self.document.settings());
            written.extend(behaviours.into_iter().map(|it| (it, Some(arrow))));
        }
        let rank = |it: &Written<'_>| it.0.priority.unwrap_or(f64::INFINITY);
        written.sort_by(|one, other| rank(one).total_cmp(&rank(other)));
        // Only then do transitions in different rows compete with each other.
        let is_numbered = self.chart.stepping() == Stepping::Cycles
            || written.iter().any(|it| it.0.triggers.contains(&Trigger::Always))
            || written.len() > 1 && !self.document.settings().event_groups.is_empty()
            || notation.waits_for_tick()
                && written.iter().any(|it| it.0.triggers.is_empty())
                && written.iter().flat_map(|it| &it.0.triggers).any(|&it| self.is_tick(it));
        for (index, (behaviour, arrow)) in written.iter().enumerate() {
            let number = if is_numbered { format!("{}. ", index + 1) } else { String::new() };
            let line = number + &self.line(behaviour, *arrow);
            if behaviour.triggers.is_empty() {
                self.row(NO_TRIGGER)[column].add(&line);
            }
            for &trigger in &behaviour.triggers {
                let line = match trigger {
                    Trigger::Decided(decision, _) => decision.keyword(),
                    _ => &line,
                };
                let title = self.title(trigger);
                self.row(&title)[column].add(line);
            }
        }
    }

    fn is_tick(&self, trigger: Trigger<'_>) -> bool {
        trigger == Trigger::Tick
            || trigger == Trigger::Phase(Phase::During) && self.chart.rules().during_as_event
    }

    fn title(&self, trigger: Trigger<'_>) -> String {
        match trigger {
            Trigger::Event(name) | Trigger::Decided(_, name) => {
                match self.chart.event_named(self.vocabulary.event_name(name)) {
                    Some(event) => title_of(self.chart, event),
                    None if label::Delay::parse(name).is_some() => fold_space(name),
                    None => label::quote(name),
                }
            }
            Trigger::Every(milliseconds) => format!("every {milliseconds}ms"),
            Trigger::Tick => "tick".to_owned(),
            Trigger::Phase(_) if self.is_tick(trigger) => "tick".to_owned(),
            Trigger::After(milliseconds) => format!("after {milliseconds}ms"),
            Trigger::Always => "always".to_owned(),
            Trigger::Phase(phase) => {
                PHASES.iter().filter(|it| it.0 == phase).map(|it| it.1).collect()
            }
        }
    }

    fn line(&self, behaviour: &Behaviour<'_>, arrow: Option<&Arrow>) -> String {
        let is_forced = self.chart.stepping() == Stepping::Cycles
            && arrow.is_some_and(|it| it.label.trim_start().starts_with('!'));
        let target = |arrow: &Arrow| {
            let sign = if arrow.kind == ArrowKind::Local { '↳' } else { '→' };
            format!("{sign} {}", self.paths[&arrow.target])
        };
        let parts = [
            is_forced.then(|| "!".to_owned()),
            behaviour.guard_text(self.document.settings().notation).map(|it| format!("[{it}]")),
            arrow.map(target),
            behaviour.via_exit.map(|name| format!("(via exit {name})")),
            behaviour.via_entry.map(|name| format!("(via entry {name})")),
            Some(behaviour.action_text).filter(|it| !it.is_empty()).map(|it| format!("/ {it}")),
        ];
        let line = parts.into_iter().flatten().collect::<Vec<_>>().join(" ");
        if line.is_empty() { "stays".to_owned() } else { line }
    }

    fn add_statuses(&mut self, matrix: &Matrix) {
        let chart = self.chart;
        for (row, &event) in matrix.events().iter().enumerate() {
            let cells = &mut self.rows[&title_of(chart, event)];
            for (column, &state) in matrix.states().iter().enumerate() {
                let Some(index) = chart[state].node.and_then(|it| self.paths.get_index_of(&it))
                else {
                    continue;
                };
                let (cell, status) = (&mut cells[index], matrix.cell_status(row, column));
                cell.status = Some(status);
                let is_told = matches!(status, CellStatus::Handled | CellStatus::Undefined)
                    || matches!(
                        status,
                        CellStatus::Ignored | CellStatus::Forbidden | CellStatus::Deferred
                    ) && !cell.text.is_empty();
                if !is_told {
                    cell.add(&format!("({})", matrix.remark(chart, row, column)));
                }
            }
        }
    }
}

fn title_of(chart: &Chart, event: EventId) -> String {
    if chart.tick() == Some(event) { "tick".to_owned() } else { label::quote(&chart[event]) }
}

/// Each node of the machine before its children, with a path that no other has.
fn paths(document: &Document, frame: Option<NodeId>) -> IndexMap<NodeId, String> {
    let mut paths: IndexMap<NodeId, String> =
        frame.map(|id| (id, "/".to_owned())).into_iter().collect();
    let mut uses: HashMap<String, usize> = HashMap::new();
    let has_behaviour = |node: &&Node| node.kind != NodeKind::Note || node.is_history_mark();
    for node in document.tree().descendants(frame).filter(has_behaviour) {
        let mut path = match node.parent.filter(|_| node.parent != frame) {
            None => String::new(),
            Some(parent) => match paths.get(&parent) {
                Some(path) if document[parent].kind.is_container() => format!("{path}/"),
                _ => continue,
            },
        };
        for letter in fold_space(&node.name).chars() {
            if "\\/#()".contains(letter) {
                path.push('\\');
            }
            path.push(letter);
        }
        if node.name.trim().is_empty() {
            path += &format!("({})", node.kind.keyword());
        }
        let count = uses.entry(path.clone()).and_modify(|count| *count += 1).or_insert(1);
        paths.insert(node.id, if *count > 1 { format!("{path}#{count}") } else { path });
    }
    paths
}

fn settings(document: &Document, chart: &Chart) -> Vec<Vec<Cell>> {
    let settings = document.settings();
    let notation = match settings.notation {
        Notation::Standard => "",
        Notation::Prose => "prose",
        Notation::Code => "code",
        Notation::PolledCode => "polled-code",
    };
    let stepping = if settings.stepping == Stepping::Cycles { "cycles" } else { "" };
    let single = [["(name)", chart.name()], ["(notation)", notation], ["(stepping)", stepping]];
    let single = single.into_iter().filter(|it| !it[1].is_empty());
    let variables = settings.variables.iter().map(|it| {
        ["(variable)", &it.name, type_name(it.kind), &it.initial].map(Cell::plain).to_vec()
    });
    let rules = serde_json::json!(settings.rules);
    let rules = rules.as_object().into_iter().flatten().map(|(name, value)| {
        ["(rule)", name, value.as_str().unwrap_or_default()].map(Cell::plain).to_vec()
    });
    let groups = settings.event_groups.iter().map(|(name, members)| {
        let members = members.iter().map(String::as_str);
        ["(event group)", name].into_iter().chain(members).map(Cell::plain).collect()
    });
    let single = single.map(|row| row.map(Cell::plain).to_vec());
    let lines =
        declaration::notes(document, chart[VertexId::ROOT].node).flat_map(declaration::lines);
    let declarations = lines.map(|it| ["(declaration)", it].map(Cell::plain).to_vec());
    single.chain(rules).chain(groups).chain(variables).chain(declarations).collect()
}

pub(super) fn type_name(kind: Type) -> &'static str {
    match kind {
        Type::Int => "int",
        Type::Float => "float",
        Type::Bool => "bool",
    }
}
