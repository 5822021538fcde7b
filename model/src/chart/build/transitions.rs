//! Turns links into transitions and into the actions of states.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::names::Resolver;
use super::{Draft, Link};
use crate::chart::{
    Chart, Guard, Refusal, Statement, Timer, TimerId, Transition, TransitionId, Trigger, VertexId,
    VertexKind,
};
use crate::expression::Expression;
use crate::label::{self, Phase};
use crate::{Diagnostic, Notation, Stepping, fold_space};

pub(super) fn resolve(draft: Draft<'_>) -> Chart {
    let Draft { document, mut chart, mut links } = draft;
    let notation = document.settings().notation;
    if notation == Notation::PolledCode {
        poll(&chart, &mut links);
    }
    let timers = add_timers(&mut chart, &links);
    let mut resolver = Resolver::new(chart, document.settings());
    // Arrows first, so that the matrix lists events in the order in which they were drawn.
    let (arrows, bodies): (Vec<_>, Vec<_>) =
        links.iter().partition(|link| !link.targets.is_empty());
    arrows
        .into_iter()
        .chain(bodies)
        .for_each(|link| resolver.declare_events(&link.behaviour.triggers));
    links.sort_by(|one, other| {
        rank(one).partial_cmp(&rank(other)).unwrap_or(std::cmp::Ordering::Equal)
    });
    for link in &links {
        add_link(&mut resolver, link, &timers);
    }
    let mut chart = resolver.chart;
    // A forced transition is resolved once for each state that it leaves.
    chart.diagnostics.dedup();
    if let Some(tick) = chart.tick.filter(|_| notation == Notation::PolledCode) {
        chart.vertices[0].refusals.push((tick, Refusal::Ignore));
    }
    for index in 0..chart.vertices.len() {
        chart.vertices[index].is_immediate = is_immediate(&chart, VertexId::new(index));
    }
    chart
}

/// A state's behaviour without a trigger waits for the tick.
fn poll(chart: &Chart, links: &mut [Link<'_>]) {
    for link in links.iter_mut().filter(|link| chart[link.source].kind.is_state()) {
        if link.behaviour.triggers.is_empty() {
            link.behaviour.triggers.push(label::Trigger::Tick);
        }
    }
}

/// Written order decides among equals, since the sort is stable.
fn rank(link: &Link<'_>) -> (bool, f64) {
    (
        link.behaviour.guard == Some(label::Guard::Else),
        link.behaviour.priority.unwrap_or(f64::INFINITY),
    )
}

fn add_timers(chart: &mut Chart, links: &[Link<'_>]) -> HashMap<Timer, TimerId> {
    for link in links {
        for trigger in &link.behaviour.triggers {
            if let label::Trigger::After(milliseconds) = *trigger {
                chart.timers.push(Timer { state: link.source, milliseconds });
            }
        }
    }
    let vertices = &mut chart.vertices;
    chart
        .timers
        .sort_by_key(|it| (vertices[it.state.index()].last, Reverse(it.state), it.milliseconds));
    chart.timers.dedup();
    let ids = chart.timers.iter().enumerate().map(|(index, &timer)| (timer, TimerId::new(index)));
    ids.inspect(|(timer, id)| vertices[timer.state.index()].timers.push(*id)).collect()
}

fn add_link(resolver: &mut Resolver<'_>, link: &Link<'_>, timers: &HashMap<Timer, TimerId>) {
    let behaviour = &link.behaviour;
    resolver.element = Some(link.element);
    let guard = resolver.guard(behaviour.guard.as_ref());
    let actions = resolver.actions(&behaviour.actions);
    if behaviour.triggers.is_empty() {
        let guard = awaiting_completion(&resolver.chart, link, guard);
        return add_transition(&mut resolver.chart, link, Trigger::Automatic, guard, actions);
    }
    let mut seen = Vec::new();
    for &written in &behaviour.triggers {
        let trigger = match written {
            label::Trigger::Event(name) => Trigger::Event(resolver.event(name)),
            label::Trigger::Tick if resolver.chart.stepping == Stepping::Cycles => {
                Trigger::Automatic
            }
            label::Trigger::Tick => Trigger::Event(resolver.tick()),
            label::Trigger::After(milliseconds) => {
                Trigger::Timer(timers[&Timer { state: link.source, milliseconds }])
            }
            label::Trigger::Always => Trigger::Automatic,
            label::Trigger::Ignore(name) | label::Trigger::Forbid(name) => {
                let refusal = if matches!(written, label::Trigger::Ignore(_)) {
                    Refusal::Ignore
                } else {
                    Refusal::Forbid
                };
                let event = resolver.event(name);
                resolver.chart.vertices[link.source.index()].refusals.push((event, refusal));
                continue;
            }
            label::Trigger::Phase(phase)
                if resolver.chart.stepping == Stepping::Events
                    && !matches!(phase, Phase::Entry | Phase::Exit | Phase::During) =>
            {
                let message = "`during before` and `during after` run only in a cycle machine";
                resolver
                    .chart
                    .diagnostics
                    .push(Diagnostic::warning("only-in-cycles", message).on(link.element));
                continue;
            }
            label::Trigger::Phase(phase) => {
                add_phase(&mut resolver.chart, link.source, phase, &guard, actions.clone());
                continue;
            }
        };
        if !seen.contains(&trigger) {
            seen.push(trigger);
            add_transition(&mut resolver.chart, link, trigger, guard.clone(), actions.clone());
        }
    }
}

fn add_phase(
    chart: &mut Chart,
    state: VertexId,
    phase: Phase,
    guard: &Guard,
    actions: Vec<Statement>,
) {
    let vertex = &mut chart.vertices[state.index()];
    let list = match phase {
        Phase::Entry => &mut vertex.entry,
        Phase::Exit => &mut vertex.exit,
        Phase::During => &mut vertex.during,
        Phase::BeforeEntering => &mut vertex.aspects.before_entering,
        Phase::AfterLeaving => &mut vertex.aspects.after_leaving,
        Phase::BeforeDuring => &mut vertex.aspects.before_during,
        Phase::AfterDuring => &mut vertex.aspects.after_during,
    };
    if guard.always_holds() {
        list.extend(actions);
    } else {
        list.push(Statement::If(
            Expression::all(guard.conditions().cloned().collect()),
            actions,
            Vec::new(),
        ));
    }
}

/// An arrow without a trigger waits for its source's final state, and for its partners in a join.
fn awaiting_completion(chart: &Chart, link: &Link<'_>, mut guard: Guard) -> Guard {
    if !link.targets.is_empty() && chart.stepping == Stepping::Events {
        let partners =
            link.partners.iter().map(|&it| chart.completion(it).unwrap_or(Expression::In(it)));
        let waits = chart.completion(link.source).into_iter().chain(partners);
        guard.parts.splice(0..0, waits.map(|wait| (String::new(), wait)));
    }
    guard
}

fn add_transition(
    chart: &mut Chart,
    link: &Link<'_>,
    trigger: Trigger,
    guard: Guard,
    actions: Vec<Statement>,
) {
    let id = TransitionId::new(chart.transitions.len());
    chart.vertices[link.source.index()].transitions.push(id);
    chart.transitions.push(Transition {
        source: link.source,
        targets: link.targets.clone(),
        domain: domain(chart, link),
        trigger,
        guard,
        actions,
        element: link.element,
        text: fold_space(link.behaviour.text),
        action_text: fold_space(link.behaviour.action_text),
    });
}

fn domain(chart: &Chart, link: &Link<'_>) -> VertexId {
    let ends = || link.targets.iter().chain(&link.partners).chain([&link.source]).copied();
    let common = ends().fold(link.source, |common, end| chart.common_ancestor(common, end));
    let is_end = ends().any(|end| end == common);
    // A history's default is taken while its parent is being entered.
    let is_default = chart[link.source].kind.is_history();
    if link.targets.is_empty()
        || is_default
        || is_end && link.is_local && chart[common].kind.is_state()
    {
        return common;
    }
    let mut above = chart.lineage(common).skip(usize::from(is_end));
    above.find(|&it| chart[it].kind != VertexKind::Parallel).unwrap_or(VertexId::ROOT)
}

fn is_immediate(chart: &Chart, id: VertexId) -> bool {
    let Some(parent) = chart[id].parent.filter(|_| chart[id].kind == VertexKind::Initial) else {
        return false;
    };
    let has_default = |history: VertexId| {
        chart[history].transitions.iter().any(|&it| chart[it].guard.always_holds())
    };
    let leads_back = |target: VertexId| match chart[target].kind {
        VertexKind::Initial => chart[target].parent == Some(parent),
        VertexKind::History { .. } => chart[target].parent == Some(parent) && !has_default(target),
        _ => target == parent,
    };
    chart.candidates(id, Trigger::Automatic).all(|it| {
        let transition = &chart[it];
        transition.domain == parent && !transition.targets.iter().any(|&target| leads_back(target))
    })
}
