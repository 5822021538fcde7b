//! graph2strat's graphs: callbacks in `comment`, and edges whose guards are polled at each tick.

use harelkit_model::{Diagnostic, Element, NodeId, codes, label};

use super::drawing::Drawing;
use super::graph::Graph;

/// The offset of the `#init` line, and the state that it names.
pub(super) fn initial_state(graph: &Graph) -> Option<(usize, &str)> {
    graph.comments.iter().find_map(|(offset, comment)| {
        let rest = comment.strip_prefix("#init")?.split("//").next()?;
        let name = rest.trim();
        // Anything longer is an ordinary comment.
        let is_directive = rest.starts_with(char::is_whitespace)
            && !name.is_empty()
            && !name.contains(char::is_whitespace);
        is_directive.then_some((*offset, name.trim_matches('"')))
    })
}

pub(super) fn interpret(graph: &Graph, drawing: &mut Drawing<'_>) {
    let diagnostics = &mut drawing.diagnostics;
    for figure in drawing.figures.values_mut().filter(|it| !it.is_cluster) {
        let (node, comment) = (&mut figure.node, figure.attributes.text("comment"));
        let functions = callbacks(comment, ["enter", "leave", "loop"], node.id.into(), diagnostics);
        let phases = ["entry", "exit", "during"].into_iter().zip(functions);
        let lines: Vec<String> =
            phases.filter_map(|(phase, it)| Some(format!("{phase} / {}", it?))).collect();
        (node.name, node.body) = (node.id.to_string(), lines.join("\n"));
    }
    for arrow in drawing.lines.iter_mut().map(|it| &mut it.arrow) {
        let [guard, action] = match arrow.label.as_str() {
            "" => [None, None],
            text if text.contains(':') => {
                callbacks(text, ["guard", "action"], arrow.id.into(), diagnostics)
            }
            text => [Some(label::quote(text)), None],
        };
        "tick".clone_into(&mut arrow.label);
        arrow.label.extend(guard.map(|it| format!(" [{it}]")));
        arrow.label.extend(action.map(|it| format!(" / {it}")));
    }
    if let Some((_, name)) = initial_state(graph) {
        drawing.start_in(NodeId::new(name));
    }
}

/// The hook that `key:function;key:function` gives for each of the keys.
fn callbacks<const COUNT: usize>(
    text: &str,
    keys: [&str; COUNT],
    element: Element,
    diagnostics: &mut Vec<Diagnostic>,
) -> [Option<String>; COUNT] {
    let mut functions = [const { None }; COUNT];
    for part in text.split(';').map(str::trim).filter(|it| !it.is_empty()) {
        let known = part.split_once(':').and_then(|(key, function)| {
            Some((keys.iter().position(|it| *it == key.trim())?, function.trim()))
        });
        match known {
            Some((_, "")) => {}
            Some((index, function)) if functions[index].is_none() => {
                functions[index] = Some(label::quote(function));
            }
            _ => {
                let message = format!(
                    "`{part}` is left out: expected at most one each of `{}:NAME`",
                    keys.join(":NAME`, `")
                );
                diagnostics.push(Diagnostic::warning(codes::SYNTAX, message).on(element));
            }
        }
    }
    functions
}
