//! Carries out `remove` and `restore`, and warns of what `hide` takes out of the picture only.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Diagnostic, NodeId, NodeKind, codes};

use super::build::Drawing;
use super::parse::Diagram;
use super::statement::{Declaration, Statement};

/// The verb and the selector of a line such as `remove $debug`.
fn command(directive: &str) -> Option<(String, &str)> {
    let (verb, selector) = directive.split_once(char::is_whitespace)?;
    Some((verb.to_ascii_lowercase(), selector.trim()))
}

pub(super) fn is_removal(directive: &str) -> bool {
    command(directive).is_some_and(|it| it.0 == "remove" || it.0 == "restore")
}

pub(super) fn apply(diagram: &Diagram, drawing: &mut Drawing, diagnostics: &mut Vec<Diagnostic>) {
    let hidden = selected(diagram, drawing, ["hide", "show"]);
    remove(&selected(diagram, drawing, ["remove", "restore"]), drawing);
    let linked = linked(drawing);
    for (node, _) in drawing.nodes.values().filter(|it| hidden.contains(&it.0.id)) {
        if node.kind != NodeKind::Note && linked.contains(&node.id) {
            let message = format!(
                "`hide` takes `{}` and its arrows out of PlantUML's picture, and they are still \
                 part of the machine; `remove` leaves them out of both",
                node.title()
            );
            diagnostics.push(Diagnostic::warning(codes::INVISIBLE_ARROW, message).on(node.id));
        }
    }
}

fn linked(drawing: &Drawing) -> HashSet<NodeId> {
    drawing.arrows.iter().flat_map(|(arrow, _)| [arrow.source, arrow.target]).collect()
}

/// The nodes for which the last line that selects them has the first of the two verbs.
fn selected(diagram: &Diagram, drawing: &Drawing, verbs: [&str; 2]) -> HashSet<NodeId> {
    let commands = diagram.directives().filter_map(command);
    let commands: Vec<_> =
        commands.filter(|it| verbs.contains(&&*it.0) && !it.1.starts_with("empty ")).collect();
    if commands.is_empty() {
        return HashSet::new();
    }
    let mut declarations: HashMap<&str, Vec<&Declaration>> = HashMap::new();
    for (statement, _) in diagram.statements() {
        if let Statement::State(state) = statement {
            declarations.entry(&state.name).or_default().push(state);
        }
    }
    let (linked, parents) = (linked(drawing), drawing.nodes.values().filter_map(|it| it.0.parent));
    let parents: HashSet<NodeId> = parents.collect();
    let selects = |selector: &str, id: NodeId| {
        let mut declared = declarations.get(id.as_str()).into_iter().flatten();
        let stereotype = selector.strip_prefix("<<").and_then(|it| it.strip_suffix(">>"));
        match (selector.strip_prefix('$'), stereotype) {
            _ if selector == "@unlinked" => !linked.contains(&id) && !parents.contains(&id),
            (Some(tag), _) => declared.flat_map(|it| &it.tags).any(|it| matches(tag, it)),
            (_, Some(name)) => {
                declared.any(|it| it.stereotypes.iter().any(|it| matches(name.trim(), it)))
            }
            _ => matches(selector, id.as_str()),
        }
    };
    let is_selected = |id: &NodeId| {
        commands.iter().rfind(|it| selects(it.1, *id)).is_some_and(|it| it.0 == verbs[0])
    };
    drawing.nodes.keys().copied().filter(is_selected).collect()
}

/// `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    let rest = parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1));
    rest.is_some_and(|it| it.ends_with(last))
}

/// With a node go its children, its arrows, its notes, and a `[*]` that only led to it.
fn remove(selected: &HashSet<NodeId>, drawing: &mut Drawing) {
    if selected.is_empty() {
        return;
    }
    let parent = |id: &NodeId| drawing.nodes.get(id)?.0.parent;
    let is_gone =
        |id: &NodeId| std::iter::successors(Some(*id), parent).any(|it| selected.contains(&it));
    let gone: HashSet<NodeId> = drawing.nodes.keys().copied().filter(is_gone).collect();
    let was_linked = linked(drawing);
    drawing.arrows.retain(|(it, _)| !gone.contains(&it.source) && !gone.contains(&it.target));
    let is_linked = linked(drawing);
    let is_left_over = |id: &NodeId, kind| {
        matches!(kind, NodeKind::Note | NodeKind::Initial | NodeKind::Final)
            && was_linked.contains(id)
            && !is_linked.contains(id)
    };
    drawing.nodes.retain(|id, (node, _)| !gone.contains(id) && !is_left_over(id, node.kind));
}
