//! Ids, events and variables, in the characters that SCXML allows them.

use std::collections::{HashMap, HashSet};

use harelkit_import::scxml::{EVENT_DATA, NEW};
use harelkit_model::Chart;
use harelkit_model::chart::VertexId;

/// The words of ECMAScript and of SCXML's data model that no variable may be.
const RESERVED: &str = "await break case catch class const continue debugger default delete do \
    else enum export extends finally for function if import in instanceof let new null return \
    static super switch this throw try typeof undefined var void while with yield Math In hook \
    NaN Infinity _event _sessionid _name _ioprocessors _x";

/// Each list is in the order of the chart's own.
pub(super) struct Names {
    pub(super) vertices: Vec<String>,
    pub(super) events: Vec<String>,
    pub(super) variables: Vec<String>,
    pub(super) timers: Vec<String>,
    /// The event for which transitions on the tick wait, once the `during` actions have run.
    pub(super) ticked: String,
    /// For each composite state without an initial one, the empty child in which it rests.
    pub(super) itself: HashMap<VertexId, String>,
    pub(super) ids: Pool,
    pub(super) variable_pool: Pool,
}

/// The names that are taken, each with the last number that was put after it.
#[derive(Default)]
pub(super) struct Pool(HashMap<String, usize>);

impl Pool {
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let count = self.0.entry(wanted.to_owned()).or_default();
            *count += 1;
            name = format!("{wanted}_{count}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

pub(super) fn token(name: &str) -> String {
    let is_letter = |it: char| it.is_ascii_alphanumeric() || it >= 'À' && it.is_alphabetic();
    name.replace(|it| !is_letter(it) && !"-._".contains(it), "_")
}

impl Names {
    /// An event also matches transitions for its first tokens, which only a machine that came
    /// from SCXML means.
    pub(super) fn new(chart: &Chart, matches_prefixes: bool) -> Self {
        let (mut ids, mut events, mut variables) = <(Pool, Pool, Pool)>::default();
        RESERVED.split(' ').for_each(|word| drop(variables.claim(word)));
        let vertices = chart.vertices().map(|(_, vertex)| match token(&vertex.name) {
            name if name.is_empty() && vertex.parent.is_none() => ids.claim("_machine"),
            name if name.is_empty() => ids.claim("region"),
            name if name.starts_with(|it: char| it.is_alphabetic() || it == '_') => {
                ids.claim(&name)
            }
            name => ids.claim(&format!("_{name}")),
        });
        let vertices: Vec<_> = vertices.collect();
        let known: HashSet<_> = chart.events().map(|(_, name)| token(name)).collect();
        let has_ends = chart.vertices().skip(1).any(|it| chart.completion(it.0).is_some());
        let event = |name: &str| {
            let plain = token(name);
            let has_prefix = plain.match_indices('.').any(|it| known.contains(&plain[..it.0]));
            let is_odd = plain.split('.').any(str::is_empty);
            // The engine itself raises `done.state.X`, which must not arrive twice.
            let is_engines =
                plain == "done" || plain == "done.state" || plain.starts_with("done.state.");
            match plain {
                _ if name == "*" && matches_prefixes => name.to_owned(),
                _ if is_engines && has_ends => {
                    format!("_{}", plain.replace('.', "_"))
                }
                _ if is_odd || has_prefix && !matches_prefixes => plain.replace('.', "_"),
                _ => plain,
            }
        };
        let timer = |(_, it): (_, &harelkit_model::chart::Timer)| {
            format!("{}_after_{}ms", vertices[it.state.index()].replace('.', "_"), it.milliseconds)
        };
        let is_variable = |name: &&str| chart.variables().any(|it| it.1.name == *name);
        let variable = |(id, it): (_, &harelkit_model::chart::Variable)| {
            let imported =
                it.name.strip_prefix(NEW).filter(|it| matches_prefixes && is_variable(it));
            match chart.is_parameter(id) {
                true => format!("{EVENT_DATA}{}", imported.unwrap_or(&it.name)),
                false => variables.claim(&it.name),
            }
        };
        let resting =
            chart.vertices().filter(|(_, it)| it.initial.is_none() && !it.children.is_empty());
        Self {
            events: chart.events().map(|(_, name)| events.claim(&event(name))).collect(),
            timers: chart.timers().map(timer).map(|it| ids.claim(&events.claim(&it))).collect(),
            ticked: events.claim("ticked"),
            variables: chart.variables().map(variable).collect(),
            itself: resting
                .map(|(id, _)| (id, ids.claim(&format!("{}_itself", vertices[id.index()]))))
                .collect(),
            vertices,
            ids,
            variable_pool: variables,
        }
    }
}
