//! `endless-loop`: transitions that follow each other without waiting, and without end.

use std::collections::{HashMap, VecDeque};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{MAX_RIVALS, Subject, awaits_completion};
use crate::cases::Cases;
use crate::chart::{Effect, Guard, TransitionId, Trigger, VertexId, VertexKind};
use crate::expression::Expression;
use crate::{Case, Chart, Diagnostic, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    // In a cycle machine, only pseudostates are left within the cycle in which they are entered.
    let passes = |id: &VertexId| {
        subject.is_reached[id.index()]
            && (!subject.has_cycles() || chart[*id].kind == VertexKind::Junction)
    };
    let edges = chart.subtree(VertexId::ROOT).filter(passes).flat_map(|id| {
        next(chart, id).into_iter().map(move |(to, _)| (id.index() as u32, to.index() as u32))
    });
    let graph = DiGraph::<(), ()>::from_edges(edges);
    let is_loop = |it: &Vec<NodeIndex>| it.len() > 1 || graph.contains_edge(it[0], it[0]);
    for component in kosaraju_scc(&graph).into_iter().filter(is_loop) {
        let mut members: Vec<VertexId> =
            component.iter().map(|it| VertexId::new(it.index())).collect();
        members.sort_unstable();
        found.extend(report(subject, &members));
    }
    for &id in
        chart.vertices().flat_map(|it| &it.1.transitions).filter(|&&it| raises_itself(chart, it))
    {
        let message = format!("{} raises its own event, without end", subject.mention(id));
        found.push(Diagnostic::warning(codes::ENDLESS_LOOP, message).on(chart[id].element));
    }
}

/// The transitions that are tried as soon as the machine is in a vertex, in order.
fn tried(chart: &Chart, id: VertexId) -> Vec<TransitionId> {
    let is_final = chart[id].kind == VertexKind::Final;
    let source = chart[id].parent.filter(|_| is_final).unwrap_or(id);
    let all = chart.candidates(source, Trigger::Automatic);
    let mut tried: Vec<_> = all.filter(|&it| is_final || !awaits_completion(chart, it)).collect();
    let sure = tried.iter().position(|&it| chart[it].guard.always_holds());
    tried.truncate(sure.map_or(MAX_RIVALS, |it| MAX_RIVALS.min(it + 1)));
    tried
}

/// Where it goes on to, and by which transition unless that is its initial child.
fn next(chart: &Chart, id: VertexId) -> Vec<(VertexId, Option<TransitionId>)> {
    let arrows = tried(chart, id).into_iter();
    let arrows = arrows.flat_map(|it| chart[it].targets.iter().map(move |&to| (to, Some(it))));
    arrows.chain(chart[id].initial.map(|it| (it, None))).collect()
}

fn report(subject: &Subject<'_>, members: &[VertexId]) -> Option<Diagnostic> {
    let chart = subject.chart;
    let round = shortest_round(chart, members)?;
    let when = match members.iter().all(|&id| always_goes_on(chart, id, members)) {
        true => String::new(),
        false => format!(" {}", unchanging_case(chart, &round)?.words()),
    };
    let named = round.iter().map(|it| it.0).filter(|&it| chart[it].kind != VertexKind::Initial);
    let through = subject.list(&named.collect::<Vec<_>>());
    let message = format!("transitions without a trigger loop through {through} for ever{when}");
    let last = round.iter().rev().find_map(|it| it.1)?;
    Some(Diagnostic::warning(codes::ENDLESS_LOOP, message).on(chart[last].element))
}

fn always_goes_on(chart: &Chart, id: VertexId, members: &[VertexId]) -> bool {
    let guards: Vec<&Guard> = tried(chart, id).iter().map(|&it| &chart[it].guard).collect();
    next(chart, id).iter().all(|it| members.binary_search(&it.0).is_ok())
        && (chart[id].initial.is_some() || Cases::are_covered(chart, id, &guards))
}

/// From the first member back to it: each vertex, and the transition by which it is left.
fn shortest_round(
    chart: &Chart,
    members: &[VertexId],
) -> Option<Vec<(VertexId, Option<TransitionId>)>> {
    let (mut came_by, mut pending) = (HashMap::new(), VecDeque::from([members[0]]));
    while !came_by.contains_key(&members[0]) {
        let from = pending.pop_front()?;
        for (to, by) in
            next(chart, from).into_iter().filter(|it| members.binary_search(&it.0).is_ok())
        {
            came_by.entry(to).or_insert_with(|| {
                pending.push_back(to);
                (from, by)
            });
        }
    }
    let before = |step: &(VertexId, _)| (step.0 != members[0]).then(|| came_by[&step.0]);
    let mut round: Vec<_> = std::iter::successors(Some(came_by[&members[0]]), before).collect();
    round.reverse();
    Some(round)
}

/// A case in which the whole round is taken, if nothing on the way can change what guards test.
fn unchanging_case(chart: &Chart, round: &[(VertexId, Option<TransitionId>)]) -> Option<Case> {
    let (mut holding, mut failing) = (Vec::new(), Vec::new());
    for &(id, by) in round {
        let domain = by.map_or(id, |it| chart[it].domain);
        let ends = by.iter().flat_map(|&it| &chart[it].targets).chain([&id]);
        let mut passed = ends.flat_map(|&end| chart.lineage(end).take_while(|&it| it != domain));
        if passed.any(|it| chart[it].effects.lists().iter().any(|list| !list.is_empty()))
            || by.is_some_and(|it| !chart[it].effects.is_empty())
        {
            return None;
        }
        holding.extend(by.map(|it| &chart[it].guard).filter(|it| !it.always_holds()));
        let earlier = tried(chart, id).into_iter().take_while(|&it| Some(it) != by);
        failing.extend(earlier.map(|it| &chart[it].guard));
    }
    let mut conditions = holding.iter().chain(&failing).flat_map(|it| it.conditions());
    if holding.len() + failing.len() > MAX_RIVALS
        || conditions.any(|it| it.contains(&|part| matches!(part, Expression::In(_))))
    {
        return None;
    }
    Case::find(chart, VertexId::ROOT, &holding, &failing).filter(|it| it.is_certain)
}

fn raises_itself(chart: &Chart, id: TransitionId) -> bool {
    let transition = &chart[id];
    let Trigger::Event(event) = transition.trigger else { return false };
    let raises =
        |it: &Effect| matches!(it, Effect::Raise(it, _) | Effect::Send(it, _) if *it == event);
    transition.effects.iter().any(raises)
        && transition.guard.always_holds()
        && transition.targets.iter().all(|&it| it == transition.source)
        && chart[transition.source].children.is_empty()
        && chart.candidates(transition.source, transition.trigger).next() == Some(id)
}

#[cfg(test)]
mod tests {
    use super::super::fixture::finds;

    #[test]
    fn a_loop_that_cannot_end_is_reported_once() {
        for (text, expected) in [
            ("A --> B : / beep\nB --> A", "through `A` and `B` for ever"),
            ("A --> B : [a] / x\nA --> A : [else]\nB --> A", "through `A` for ever"),
            ("A --> B : [a]\nB --> A : [b]", "for ever when `a` is true and `b` is true"),
            ("state P {\n[*] --> A\nA --> [*]\n}\nP --> P", "through `P`, `A` and `final`"),
            ("A : go / raise go", "raises its own event"),
            ("cycles\nstate C <<choice>>\n[*] --> C\nC --> C", "through `C`"),
        ] {
            finds("endless-loop", text, &[expected]);
        }
    }

    #[test]
    fn a_loop_that_can_end_is_left_alone() {
        for text in [
            "A --> B : [a]\nB --> A : [!a]",
            "int n\nA --> A : [n < 9] / n += 1",
            "A --> B : [more]\nB --> A : / take",
            "A --> B\nB --> A : go",
            "cycles\nA --> B\nB --> A",
        ] {
            finds("endless-loop", text, &[]);
        }
    }
}
