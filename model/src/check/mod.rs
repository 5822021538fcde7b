//! Checks for likely mistakes in a machine. Each check is one file, with its fix and its tests, and
//! takes time proportional to the size of the machine.

mod arguments;
mod choices;
mod dead_ends;
mod deferral;
mod exit_points;
#[cfg(test)]
mod fixture;
mod histories;
mod initial;
mod labels;
mod loops;
mod never_fires;
mod overlaps;
mod regions;
mod silence;
mod timers;
mod typos;
mod undeclared;
mod unreachable;
mod unused;
mod uses;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

pub use silence::{is_silenced, set_silenced, silenced};

use crate::chart::{TransitionId, VertexId};
use crate::informal::{self, Reading};
use crate::{
    Arrow, Chart, Diagnostic, Document, Element, NodeId, Severity, Stepping, codes, label,
};

/// Of transitions with one source and trigger, only so many in a row are compared with each other.
const MAX_RIVALS: usize = 64;

const CHECKS: [fn(&Subject<'_>, &mut Vec<Diagnostic>); 16] = [
    initial::check,
    regions::check,
    exit_points::check,
    histories::check,
    loops::check,
    never_fires::check,
    choices::check,
    unreachable::check,
    dead_ends::check,
    overlaps::check,
    undeclared::check,
    arguments::check,
    timers::check,
    deferral::check,
    unused::check,
    typos::check,
];

/// The chart's own diagnostics and those of every check, without the silenced ones. Where a label is
/// probably meant otherwise, that is reported instead of the warnings that follow from it.
pub fn run(document: &Document, chart: &Chart) -> Vec<Diagnostic> {
    with_readings(document, chart, &informal::readings(document))
}

/// The same, for a caller that has the document's informal readings.
#[doc(hidden)]
pub fn with_readings(document: &Document, chart: &Chart, readings: &[Reading]) -> Vec<Diagnostic> {
    let mut found = as_written(document, chart);
    let frame = chart[VertexId::ROOT].node;
    let readings: Vec<&Reading> = readings
        .iter()
        .filter(|it| frame.is_none_or(|frame| it.is_within(document, frame)))
        .collect();
    let likely = || readings.iter().copied().filter(|it| it.is_very_likely());
    if likely().next().is_some() && !found.is_empty() {
        let meant = informal::accepted(document, likely());
        let remaining = as_written(&meant, &Chart::new(&meant, frame));
        let remaining: HashSet<_> =
            remaining.iter().map(|it| (it.code, it.place.element)).collect();
        found.retain(|it| {
            it.severity == Severity::Error || remaining.contains(&(it.code, it.place.element))
        });
    }
    readings.iter().map(|it| it.diagnostic(document)).chain(found).collect()
}

fn as_written(document: &Document, chart: &Chart) -> Vec<Diagnostic> {
    let subject = Subject {
        document,
        chart,
        is_reached: unreachable::reached(chart),
        uses: uses::Uses::new(chart),
        competing: competing(chart),
        arrows_at: OnceCell::new(),
    };
    let mut found = chart.diagnostics().to_vec();
    for diagnostic in found.iter_mut().filter(|it| it.fix.is_none()) {
        let fix =
            initial::merge(&subject, diagnostic).or_else(|| labels::mend(document, diagnostic));
        diagnostic.fix = fix.map(Box::new);
    }
    CHECKS.iter().for_each(|check| check(&subject, &mut found));
    // One label may stand for several transitions, which then have the same fault.
    let mut seen = HashSet::new();
    found.retain(|it| {
        !is_silenced(document, it) && seen.insert((it.place.element, it.message.clone()))
    });
    found
}

/// The errors and warnings that say something about how the machine runs, which an export repeats.
pub fn of_behaviour(document: &Document, chart: &Chart) -> Vec<Diagnostic> {
    let mut found = run(document, chart);
    found.retain(|it| it.severity < Severity::Note && it.code != codes::UNUSED_NAME);
    found
}

/// The machine, and what several checks need to know of it.
struct Subject<'a> {
    document: &'a Document,
    chart: &'a Chart,
    is_reached: Vec<bool>,
    uses: uses::Uses,
    /// Transitions with one source and trigger, in order. A lone one without a guard is left out.
    competing: Vec<Vec<TransitionId>>,
    arrows_at: OnceCell<HashMap<NodeId, Vec<&'a Arrow>>>,
}

impl<'a> Subject<'a> {
    fn has_cycles(&self) -> bool {
        self.chart.stepping() == Stepping::Cycles
    }

    /// The vertices that can be active and that the user has drawn.
    fn reached_nodes(&self) -> impl Iterator<Item = (VertexId, NodeId)> {
        let reached = self.chart.vertices().skip(1).filter(|it| self.is_reached[it.0.index()]);
        reached.filter_map(|(id, vertex)| Some((id, vertex.node?)))
    }

    /// Those that start or end at a node.
    fn arrows_at(&self, node: NodeId) -> &[&'a Arrow] {
        let index = self.arrows_at.get_or_init(|| {
            let mut index: HashMap<NodeId, Vec<&Arrow>> = HashMap::new();
            for arrow in self.document.arrows() {
                index.entry(arrow.source).or_default().push(arrow);
                if arrow.target != arrow.source {
                    index.entry(arrow.target).or_default().push(arrow);
                }
            }
            index
        });
        index.get(&node).map_or(&[], Vec::as_slice)
    }

    /// The arrow that carries this transition and no other, with its label parsed.
    fn sole_arrow(&self, id: TransitionId) -> Option<(&'a Arrow, label::Behaviour<'a>)> {
        let Element::Arrow(arrow) = self.chart[id].element else { return None };
        let arrow = self.document.arrow(arrow)?;
        let mut all = label::parse_arrow(&arrow.label, self.document.settings().notation).ok()?;
        all.pop().filter(|it| all.is_empty() && it.triggers.len() < 2).map(|it| (arrow, it))
    }

    /// A transition in a message: by its label, else by where it leads.
    fn mention(&self, id: TransitionId) -> String {
        let transition = &self.chart[id];
        match transition.targets.first() {
            Some(&target) if transition.text.is_empty() => {
                format!("the arrow to `{}`", self.chart.target_name(target))
            }
            _ => format!("`{}`", transition.text),
        }
    }

    /// "`A`, `B`, `C` and 4 more"
    fn list(&self, vertices: &[VertexId]) -> String {
        let name = |id: &VertexId| format!("`{}`", self.chart.target_name(*id));
        let mut names: Vec<String> = vertices.iter().take(4).map(name).collect();
        if vertices.len() > 4 {
            names[3] = format!("{} more", vertices.len() - 3);
        }
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
    }
}

fn competing(chart: &Chart) -> Vec<Vec<TransitionId>> {
    let (mut all, mut sorted) = (Vec::new(), Vec::new());
    for (_, vertex) in chart.vertices() {
        sorted.clear();
        sorted.extend(vertex.transitions.iter().map(|&it| (chart[it].trigger, it)));
        sorted.sort_unstable();
        let groups = sorted.chunk_by(|one, other| one.0 == other.0);
        let contested = groups.filter(|it| it.len() > 1 || !chart[it[0].1].guard.always_holds());
        let parts = contested.flat_map(|group| group.chunks(MAX_RIVALS));
        all.extend(parts.map(|part| part.iter().map(|it| it.1).collect()));
    }
    all
}

/// Whether it is taken only once its source has reached a final state.
fn awaits_completion(chart: &Chart, id: TransitionId) -> bool {
    let transition = &chart[id];
    let waits = transition.guard.parts.first().is_some_and(|part| part.0.is_empty());
    !chart[transition.source].children.is_empty() && (waits || chart.stepping() == Stepping::Cycles)
}
