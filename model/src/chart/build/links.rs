//! Reads the labels of arrows and the bodies of states.

use super::{Draft, Link};
use crate::chart::{VertexId, VertexKind};
use crate::label::{self, Behaviour, BodyLine, SyntaxError, Trigger};
use crate::{
    Arrow, ArrowKind, Diagnostic, Node, NodeId, NodeKind, Notation, Stepping, codes, fold_space,
};

/// Bodies come first: a state's internal transitions are tried before its arrows.
pub(super) fn add_links(draft: &mut Draft<'_>) {
    let document = draft.document;
    for node in document.nodes().filter(|node| !node.body.is_empty()) {
        if let Some(state) = draft.chart.vertex_of(node.id) {
            add_body(draft, state, node);
        }
    }
    for arrow in document.arrows().filter(|arrow| arrow.kind != ArrowKind::Link) {
        match (draft.chart.vertex_of(arrow.source), draft.chart.vertex_of(arrow.target)) {
            (Some(source), Some(target)) => add_arrow(draft, arrow, source, target),
            (Some(_), None) => report_outside(draft, arrow, arrow.target),
            (None, Some(_)) => report_outside(draft, arrow, arrow.source),
            (None, None) => {}
        }
    }
}

fn add_body<'a>(draft: &mut Draft<'a>, source: VertexId, node: &'a Node) {
    for line in label::parse_body(&node.body, draft.notation()) {
        match line {
            BodyLine::Behaviour(behaviour) => {
                draft.links.push(Link::new(source, None, behaviour, node.id));
            }
            BodyLine::Broken(text, error) => {
                let warning = unparsed(text, &error, "It is kept as a description");
                draft.report(
                    warning
                        .on(node.id)
                        .about(&node.body, if error.at.is_empty() { text } else { error.at }),
                );
            }
            BodyLine::Description(_) => {}
        }
    }
}

fn add_arrow<'a>(draft: &mut Draft<'a>, arrow: &'a Arrow, source: VertexId, target: VertexId) {
    let forced = arrow
        .label
        .trim_start()
        .strip_prefix('!')
        .filter(|_| draft.chart.stepping == Stepping::Cycles);
    let behaviours = label::parse_arrow(forced.unwrap_or(&arrow.label), draft.notation())
        .unwrap_or_else(|error| {
            let warning =
                unparsed(&arrow.label, &error, "All of it is taken as the name of an event");
            draft.report(warning.on(arrow.id).about(&arrow.label, error.at));
            vec![Behaviour {
                triggers: vec![Trigger::Event(&arrow.label)],
                ..Behaviour::empty(&arrow.label)
            }]
        });
    let is_alias = |end: NodeId| draft.document[end].kind == NodeKind::ParentAlias;
    // From a state's alias to the state itself is a loop, which leaves the state.
    let is_local = arrow.kind == ArrowKind::Local
        || source != target && (is_alias(arrow.source) || is_alias(arrow.target));
    for mut behaviour in behaviours {
        let mut source = point(draft, arrow, source, NodeKind::ExitPoint, behaviour.via_exit);
        let target = point(draft, arrow, target, NodeKind::EntryPoint, behaviour.via_entry);
        let says_init = matches!(behaviour.triggers[..], [Trigger::Event(name)] if name.eq_ignore_ascii_case("init"));
        if draft.notation() == Notation::Prose && says_init {
            if draft.is_inside(target, source) && draft.chart[source].kind == VertexKind::State {
                source = draft.add(source, VertexKind::Initial, "initial".to_owned(), None);
            }
            if draft.chart[source].kind == VertexKind::Initial {
                behaviour.triggers.clear();
            }
        }
        draft.links.push(Link {
            is_local,
            is_forced: forced.is_some(),
            ..Link::new(source, Some(target), behaviour, arrow.id)
        });
    }
}

/// The state's entry or exit point that a label names, else the state.
fn point(
    draft: &mut Draft<'_>,
    arrow: &Arrow,
    state: VertexId,
    kind: NodeKind,
    name: Option<&str>,
) -> VertexId {
    let Some(name) = name else { return state };
    let is_named =
        |node: NodeId| draft.document[node].kind == kind && draft.document[node].title() == name;
    let found =
        draft.chart[state].children.iter().find(|&&it| draft.chart[it].node.is_some_and(is_named));
    found.copied().unwrap_or_else(|| {
        let message = format!(
            "`{}` has no {} named `{name}`",
            draft.chart[state].name,
            kind.keyword().replace('-', " ")
        );
        draft.report(Diagnostic::error(codes::UNDECLARED_NAME, message).on(arrow.id));
        state
    })
}

fn unparsed(text: &str, error: &SyntaxError<'_>, consequence: &str) -> Diagnostic {
    let message =
        format!("the label `{}` does not parse: {error}. {consequence}", fold_space(text));
    Diagnostic::warning(codes::LABEL_SYNTAX, message)
}

fn report_outside(draft: &mut Draft<'_>, arrow: &Arrow, end: NodeId) {
    let document = draft.document;
    let mut lineage = std::iter::once(&document[end]).chain(document.ancestors(end));
    // A misplaced initial node has been reported already.
    if document[end].kind != NodeKind::Initial && lineage.all(|node| node.kind != NodeKind::Note) {
        let message = format!(
            "this arrow has no effect, since `{}` is no part of the machine",
            document[end].title()
        );
        draft.report(Diagnostic::warning(codes::ILLEGAL_TRANSITION, message).on(arrow.id));
    }
}
