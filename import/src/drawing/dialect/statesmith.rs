//! StateSmith's convention, in which the first line of a label says what a node is.

use harelkit_model::{ArrowKind, Diagnostic, NodeKind, Notation, Place, codes};

use super::Convention;
use crate::Dialect;
use crate::drawing::{Drawing, Figure, Symbol};
use crate::statesmith::{self, Config};

pub(super) const CONVENTION: Convention = Convention {
    dialect: Dialect { name: statesmith::DIALECT, title: "StateSmith" },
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
    read_config(drawing);
    let is_machine = |figure: &&Figure| heading(figure).0 == "$statemachine";
    let frames: Vec<_> =
        drawing.figures.iter().filter(is_machine).map(|it| it.node.bounds).collect();
    for index in 0..drawing.figures.len() {
        let is_under =
            |kind| drawing.ancestors(index).any(|it| drawing.figures[it].node.kind == kind);
        let (in_note, in_machine) = (is_under(NodeKind::Note), is_under(NodeKind::Machine));
        let figure = &mut drawing.figures[index];
        let is_reference = in_machine && is_machine(&&*figure) && !figure.has_children;
        read_node(figure, in_machine);
        // One that has an arrow or lies over a machine was meant as a state, and is warned of.
        let is_apart = !frames.is_empty()
            && !in_machine
            && !figure.has_children
            && !figure.is_connected()
            && !frames.iter().any(|frame| frame.contains_rect(figure.node.bounds));
        if is_apart && figure.node.kind == NodeKind::State {
            figure.node.kind = NodeKind::Note;
        }
        if is_reference && !in_note {
            let message = format!(
                "`{}` refers to another machine, and is read as a simple state",
                figure.node.name
            );
            let warning = Diagnostic::warning(codes::APPROXIMATED, message).on(figure.node.id);
            drawing.diagnostics.push(warning);
        }
    }
    make_local(drawing);
}

fn read_config(drawing: &mut Drawing) {
    let (mut config, mut owners) = (Config::default(), Vec::new());
    for (index, figure) in drawing.figures.iter().enumerate() {
        let around =
            |word| drawing.ancestors(index).find(|&it| heading(&drawing.figures[it]).0 == word);
        if heading(figure).0 == "$config" && around("$notes").is_none() {
            let block = format!("{}\n{}", figure.node.name, figure.node.body);
            config.add(&block, Place { element: Some(figure.node.id.into()), ..Place::default() });
            owners.extend(around("$statemachine").map(|machine| (machine, figure.node.id)));
        }
    }
    if let Some(&(_, second)) = owners.iter().find(|it| it.0 != owners[0].0) {
        let message = "several machines have a `$CONFIG` of their own, and each applies to all";
        drawing.diagnostics.push(Diagnostic::warning(codes::CONFIG, message).on(second));
    }
    drawing.settings = config.settings(&mut drawing.diagnostics);
}

fn read_node(figure: &mut Figure, in_machine: bool) {
    let (word, argument) = heading(figure);
    let is_decoration = matches!(figure.symbol, Some(Symbol::Picture | Symbol::Comment));
    let (kind, name) = match (word.as_str(), argument.map(str::to_owned)) {
        _ if let Some(kind) = statesmith::kind_marked_by(&word) => (kind, None),
        ("$statemachine", name) if in_machine => (NodeKind::State, name),
        ("$statemachine", name) => (NodeKind::Machine, name),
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
}

fn make_local(drawing: &mut Drawing) {
    for index in 0..drawing.lines.len() {
        let line = &drawing.lines[index];
        let [source, target] = [line.source, line.target].map(|end| {
            let figure = &drawing.figures[end];
            figure.parent.filter(|_| figure.node.kind == NodeKind::ParentAlias).unwrap_or(end)
        });
        let is_nested = |inner: usize, outer: usize| {
            statesmith::is_reached_locally(drawing.figures[inner].node.kind)
                && drawing.is_inside(inner, outer)
        };
        if is_nested(source, target) || is_nested(target, source) {
            drawing.lines[index].arrow.kind = ArrowKind::Local;
        }
    }
}
