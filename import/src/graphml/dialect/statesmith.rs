//! StateSmith's convention, in which the first line of a label says what a node is.

use harelkit_model::{ArrowKind, Diagnostic, NodeKind, Notation};

use super::Convention;
use crate::Dialect;
use crate::graphml::drawing::{Drawing, Figure, Symbol};

pub(super) const CONVENTION: Convention = Convention {
    dialect: Dialect { name: "statesmith", title: "StateSmith" },
    notation: Notation::PolledCode,
    is_used,
    interpret,
};

/// The first word of a label in lower case, and what follows its colon on that line.
fn heading(figure: &Figure) -> (String, Option<&str>) {
    let line = figure.node.name.lines().next().unwrap_or_default();
    let (word, rest) = line.split_at(line.find([':', ' ', '\t']).unwrap_or(line.len()));
    (word.to_ascii_lowercase(), rest.trim_start().strip_prefix(':').map(str::trim))
}

fn is_used(drawing: &Drawing) -> bool {
    let mut marked = drawing.figures.iter().filter(|figure| figure.node.name.starts_with('$'));
    marked.any(|figure| matches!(heading(figure).0.as_str(), "$statemachine" | "$initial_state"))
}

fn interpret(drawing: &mut Drawing) {
    let has_machines = drawing.figures.iter().any(|figure| heading(figure).0 == "$statemachine");
    for index in 0..drawing.figures.len() {
        let is_under =
            |kind| drawing.ancestors(index).any(|it| drawing.figures[it].node.kind == kind);
        let (in_note, in_machine) = (is_under(NodeKind::Note), is_under(NodeKind::Machine));
        let figure = &mut drawing.figures[index];
        let warning = read_node(figure, in_machine);
        if has_machines
            && !in_machine
            && !figure.has_children
            && figure.node.kind == NodeKind::State
        {
            figure.node.kind = NodeKind::Note;
        }
        let id = figure.node.id;
        let warning = warning.filter(|_| !in_note);
        drawing
            .diagnostics
            .extend(warning.map(|it| Diagnostic::warning("approximated", it).on(id)));
    }
    deepen_histories(drawing);
    make_local(drawing);
}

/// Returns a warning if the node means more to StateSmith than it will here.
fn read_node(figure: &mut Figure, in_machine: bool) -> Option<String> {
    let (word, argument) = heading(figure);
    let is_decoration = matches!(figure.symbol, Some(Symbol::Picture | Symbol::Comment));
    let (kind, name) = match (word.as_str(), argument.map(str::to_owned)) {
        ("$notes" | "$config" | "$renderconfig" | "$hc", _) => (NodeKind::Note, None),
        ("$statemachine", name) if in_machine => (NodeKind::State, name),
        ("$statemachine", name) => (NodeKind::Machine, name),
        ("$initial_state", _) => (NodeKind::Initial, None),
        ("$choice", _) => (NodeKind::Choice, None),
        ("$h", _) => (NodeKind::ShallowHistory, None),
        ("$parent_alias", _) => (NodeKind::ParentAlias, None),
        ("entry", name @ Some(_)) => (NodeKind::EntryPoint, name),
        ("exit", name @ Some(_)) => (NodeKind::ExitPoint, name),
        _ if is_decoration && !figure.is_connected() => (NodeKind::Note, None),
        ("legend", None) if figure.has_children && !in_machine => (NodeKind::Note, None),
        _ => (NodeKind::State, None),
    };
    figure.node.kind = kind;
    if kind != NodeKind::Note {
        figure.split_name(1);
    }
    if let Some(name) = name {
        figure.node.name = name;
    }
    shortfall(&word, figure)
}

fn shortfall(word: &str, figure: &Figure) -> Option<String> {
    let node = &figure.node;
    match word {
        "$hc" => Some(
            "`$HC` is approximated: each `$H` around it is read as a deep history, which also \
             remembers the inside of states that have no `$HC`"
                .to_owned(),
        ),
        "$config" if heading(figure).1 == Some("TriggerMap") => {
            Some("the trigger map is not applied: triggers are read as written".to_owned())
        }
        "$statemachine" if node.kind == NodeKind::State && !figure.has_children => Some(format!(
            "`{}` refers to another machine, and is read as a simple state",
            node.name
        )),
        _ => None,
    }
}

/// Makes deep each history whose state has a `$HC` further down.
fn deepen_histories(drawing: &mut Drawing) {
    let mut is_continued = vec![false; drawing.figures.len()];
    for (index, figure) in drawing.figures.iter().enumerate() {
        if heading(figure).0 == "$hc" {
            drawing.ancestors(index).skip(1).for_each(|outer| is_continued[outer] = true);
        }
    }
    for figure in drawing.figures.iter_mut().filter(|it| it.node.kind == NodeKind::ShallowHistory) {
        if figure.parent.is_some_and(|parent| is_continued[parent]) {
            figure.node.kind = NodeKind::DeepHistory;
        }
    }
}

/// StateSmith never leaves a state on the way to or from something inside it.
fn make_local(drawing: &mut Drawing) {
    for index in 0..drawing.lines.len() {
        let line = &drawing.lines[index];
        let [source, target] = [line.source, line.target].map(|end| {
            let figure = &drawing.figures[end];
            figure.parent.filter(|_| figure.node.kind == NodeKind::ParentAlias).unwrap_or(end)
        });
        let is_nested = |inner: usize, outer: usize| {
            let kind = drawing.figures[inner].node.kind;
            !matches!(kind, NodeKind::EntryPoint | NodeKind::ExitPoint)
                && drawing.is_inside(inner, outer)
        };
        if is_nested(source, target) || is_nested(target, source) {
            drawing.lines[index].arrow.kind = ArrowKind::Local;
        }
    }
}
