//! The chart in the shape of state-machine-generator's model, which has only states and named
//! transitions between them.

use std::collections::{BTreeMap, HashMap, HashSet};

use harelkit_model::chart::{Trigger, VertexId, VertexKind};
use harelkit_model::{Chart, Diagnostic, Property, codes};
use serde::Serialize;

use super::{Subject, names};

/// Ends a way through pseudostates that goes round in a circle.
const LONGEST_WAY: usize = 1000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Model {
    /// First, so that the machine's own keys replace any of the same name.
    #[serde(flatten)]
    properties: BTreeMap<String, Property>,
    pub(super) name: String,
    pub(super) package: String,
    pub(super) states: Vec<String>,
    initial_state: Option<String>,
    pub(super) transitions: Vec<Transition>,
    pub(super) transition_set: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Transition {
    pub(super) name: String,
    pub(super) start_state: String,
    pub(super) end_state: String,
}

impl Model {
    /// The states are the innermost ones, each with the transitions that it inherits.
    pub(super) fn new(subject: &Subject<'_>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let chart = &subject.chart;
        let leaves: Vec<VertexId> =
            chart.subtree(VertexId::ROOT).filter(|&it| is_leaf(chart, it)).collect();
        let states =
            names::distinct(&leaves.iter().map(|&it| &*chart[it].name).collect::<Vec<_>>());
        let events = names::distinct(&chart.events().map(|it| it.1.as_str()).collect::<Vec<_>>());
        let name_of: HashMap<VertexId, &String> = leaves.iter().copied().zip(&states).collect();
        let resting = |id| name_of.get(&entered(chart, id)?).map(|it| (*it).clone());
        let mut transitions = Vec::new();
        for (&leaf, start) in leaves.iter().zip(&states) {
            let mut decided = HashSet::new();
            for state in chart.lineage(leaf) {
                for transition in chart[state].transitions.iter().map(|&it| &chart[it]) {
                    if let Trigger::Event(event) = transition.trigger
                        && let Some(end_state) =
                            resting(*transition.targets.first().unwrap_or(&leaf))
                        && decided.insert(event)
                    {
                        let name = events[event.index()].clone();
                        transitions.push(Transition {
                            name,
                            start_state: start.clone(),
                            end_state,
                        });
                    }
                }
                decided.extend(chart[state].refusals.iter().map(|it| it.0));
            }
        }
        let mut seen = HashSet::new();
        let transition_set =
            transitions.iter().map(|it| &it.name).filter(|it| seen.insert(*it)).cloned().collect();
        diagnostics.extend(losses(chart));
        Self {
            properties: subject.document.settings().properties.clone(),
            name: names::identifier(subject.title),
            package: subject.package.to_owned(),
            initial_state: resting(VertexId::ROOT),
            states,
            transitions,
            transition_set,
        }
    }
}

fn is_leaf(chart: &Chart, id: VertexId) -> bool {
    let is_state = |it: VertexId| chart[it].kind.is_state();
    id != VertexId::ROOT && is_state(id) && !chart[id].children.iter().any(|&it| is_state(it))
}

/// The innermost state that a vertex leads to, by the first way wherever there are several.
fn entered(chart: &Chart, id: VertexId) -> Option<VertexId> {
    let next = |&id: &VertexId| {
        let vertex = &chart[id];
        if vertex.kind.is_state() {
            return vertex.initial.or(vertex.children.first().copied());
        }
        let onward = vertex.transitions.first().and_then(|&it| chart[it].targets.first().copied());
        onward.or(vertex.parent.filter(|_| vertex.kind.is_history()))
    };
    std::iter::successors(Some(id), next).take(LONGEST_WAY).find(|&it| is_leaf(chart, it))
}

fn losses(chart: &Chart) -> Option<Diagnostic> {
    let (transitions, vertices) =
        (|| chart.transitions().map(|it| it.1), || chart.vertices().map(|it| it.1));
    let has_actions = transitions().any(|it| !it.effects.is_empty())
        || vertices().any(|it| it.effects.lists().iter().any(|list| !list.is_empty()));
    let is_eventless = transitions()
        .any(|it| !matches!(it.trigger, Trigger::Event(_)) && chart[it.source].kind.is_state());
    let all = [
        ("guards", transitions().any(|it| !it.guard.always_holds())),
        ("actions", has_actions),
        ("transitions without an event", is_eventless),
        ("regions", vertices().any(|it| it.kind == VertexKind::Parallel)),
        ("history", vertices().any(|it| it.kind.is_history())),
    ];
    let lost: Vec<&str> = all.into_iter().filter(|it| it.1).map(|it| it.0).collect();
    let message = format!(
        "templates with markers do not see the machine's {}; Jinja templates do",
        lost.join(", ")
    );
    (!lost.is_empty()).then(|| Diagnostic::warning(codes::TEMPLATE_MODEL, message))
}
