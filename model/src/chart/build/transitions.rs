//! Turns links into transitions and into the actions of states.

use super::names::Resolver;
use super::{Draft, Link, event_groups};
use crate::chart::{
    Chart, Decision, Effect, Guard, TimerId, Transition, TransitionId, Trigger, VertexId,
    VertexKind,
};
use crate::expression::Expression;
use crate::label::{self, Phase};
use crate::{Diagnostic, Notation, Stepping, codes, fold_space};

pub(super) fn resolve(draft: Draft<'_>) -> Chart {
    let Draft { document, mut chart, mut links } = draft;
    let notation = document.settings().notation;
    add_ticks(&chart, &mut links, notation);
    event_groups::expand(&mut chart, &mut links, document.settings());
    let mut resolver = Resolver::new(chart, document);
    // Arrows first, so that the matrix lists events in the order in which they were drawn.
    let (arrows, bodies): (Vec<_>, Vec<_>) =
        links.iter().partition(|link| !link.targets.is_empty());
    for &trigger in arrows.into_iter().chain(bodies).flat_map(|it| &it.behaviour.triggers) {
        if !resolver.is_computed_timer(trigger) {
            resolver.declare_event_of(trigger);
        }
    }
    links.sort_by(|one, other| {
        rank(one).partial_cmp(&rank(other)).unwrap_or(std::cmp::Ordering::Equal)
    });
    let timers = resolver.add_timers(&links);
    for (index, (link, scope)) in links.iter().zip(resolver.scopes(&links)).enumerate() {
        if link.behaviour.triggers.is_empty() && !scope.is_empty() {
            resolver.chart.parameters_after.insert(link.source, scope.clone());
        }
        resolver.parameters = scope;
        add_link(&mut resolver, link, |position| timers.get(&(index, position)).copied());
    }

    super::activities::add(&mut resolver, document);
    let mut chart = resolver.chart;
    // A forced transition is resolved once for each state that it leaves.
    chart.diagnostics.dedup();
    if let Some(tick) = chart.tick.filter(|_| notation.ignores_unhandled_ticks()) {
        chart.vertices[0].decisions.push((tick, Decision::Ignore));
    }
    super::scopes::apply(&mut chart, document);
    for index in 0..chart.vertices.len() {
        chart.vertices[index].is_immediate = is_immediate(&chart, VertexId::new(index));
    }
    chart.add_statements();
    chart
}

/// Gives the tick to the behaviours that wait for it without naming it.
fn add_ticks(chart: &Chart, links: &mut [Link<'_>], notation: Notation) {
    for link in links.iter_mut().filter(|link| chart[link.source].kind.is_state()) {
        let triggers = &mut link.behaviour.triggers;
        if triggers.is_empty() && notation.waits_for_tick() {
            triggers.push(label::Trigger::Tick);
        }
        for trigger in triggers.iter_mut().filter(|_| chart.rules.during_as_event) {
            if *trigger == label::Trigger::Phase(Phase::During) {
                *trigger = label::Trigger::Tick;
            }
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

/// What a behaviour does once its trigger has come.
struct Reaction {
    guard: Guard,
    effects: Vec<Effect>,
    consumes: Option<Expression>,
}

/// `timer` gives that of the trigger at a position, if it is one.
fn add_link(
    resolver: &mut Resolver<'_>,
    link: &Link<'_>,
    timer: impl Fn(usize) -> Option<TimerId>,
) {
    let behaviour = &link.behaviour;
    resolver.element = Some(link.element);
    let guard = resolver.guard(behaviour.guard.as_ref());
    let goes_on = resolver.chart.rules.all_behaviours && link.targets.is_empty();
    // Read once for all triggers, and only if one needs them, since reading reports problems.
    let mut effects = None;
    let mut reaction = |resolver: &mut Resolver<'_>, trigger: Trigger| {
        let (effects, consumes) = match trigger {
            Trigger::Event(event) if goes_on => {
                let is_tick = Some(event) == resolver.chart.tick;
                let (effects, consumes) = resolver.consuming_actions(&behaviour.actions, !is_tick);
                (effects, Some(consumes))
            }
            _ => {
                (effects.get_or_insert_with(|| resolver.actions(&behaviour.actions)).clone(), None)
            }
        };
        Reaction { guard: guard.clone(), effects, consumes }
    };
    if behaviour.triggers.is_empty() {
        let mut reaction = reaction(resolver, Trigger::Automatic);
        reaction.guard = awaiting_completion(&resolver.chart, link, reaction.guard);
        return add_transition(&mut resolver.chart, link, Trigger::Automatic, reaction);
    }
    let mut seen = Vec::new();
    for (position, &written) in behaviour.triggers.iter().enumerate() {
        let timer = timer(position).map(Trigger::Timer);
        let trigger = match written {
            label::Trigger::Event(name) if timer.is_none() => {
                resolver.check_listed_parameters(name);
                Trigger::Event(resolver.event(name))
            }
            label::Trigger::Tick if resolver.chart.stepping == Stepping::Cycles => {
                Trigger::Automatic
            }
            label::Trigger::Tick => Trigger::Event(resolver.tick()),
            label::Trigger::Event(_)
            | label::Trigger::After(_)
            | label::Trigger::Every(_)
            | label::Trigger::Always => timer.unwrap_or(Trigger::Automatic),
            label::Trigger::Decided(decision, name) => {
                add_decision(resolver, link.source, decision, name);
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
                    .push(Diagnostic::warning(codes::ONLY_IN_CYCLES, message).on(link.element));
                continue;
            }
            label::Trigger::Phase(phase) => {
                let reaction = reaction(resolver, Trigger::Automatic);
                add_phase(&mut resolver.chart, link.source, phase, reaction);
                continue;
            }
        };
        if !seen.contains(&trigger) {
            seen.push(trigger);
            let reaction = reaction(resolver, trigger);
            add_transition(&mut resolver.chart, link, trigger, reaction);
        }
    }
}

fn add_decision(resolver: &mut Resolver<'_>, state: VertexId, decision: Decision, name: &str) {
    let listing = resolver.listing_parameters(name).map(|it| it.0);
    match listing.or_else(|| resolver.chart.event_named(name)) {
        Some(event) => resolver.chart.vertices[state.index()].decisions.push((event, decision)),
        None => {
            let message = format!("there is no event `{}` to defer", fold_space(name));
            resolver.report(Diagnostic::warning(codes::UNDECLARED_NAME, message), name);
        }
    }
}

fn add_phase(chart: &mut Chart, state: VertexId, phase: Phase, reaction: Reaction) {
    let own = &mut chart.vertices[state.index()].effects;
    let list = match phase {
        Phase::Entry => &mut own.entry,
        Phase::Exit => &mut own.exit,
        Phase::During => &mut own.during,
        Phase::BeforeEntering => &mut own.before_entering,
        Phase::AfterLeaving => &mut own.after_leaving,
        Phase::BeforeDuring => &mut own.before_during,
        Phase::AfterDuring => &mut own.after_during,
    };
    let Reaction { guard, effects, .. } = reaction;
    if guard.always_holds() {
        list.extend(effects);
    } else {
        let test = Expression::all(guard.conditions().cloned().collect());
        list.push(Effect::If(test, effects, Vec::new()));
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

fn add_transition(chart: &mut Chart, link: &Link<'_>, trigger: Trigger, reaction: Reaction) {
    let Reaction { guard, effects, consumes } = reaction;
    let id = TransitionId::new(chart.transitions.len());
    chart.vertices[link.source.index()].transitions.push(id);
    chart.transitions.push(Transition {
        source: link.source,
        targets: link.targets.clone(),
        domain: domain(chart, link),
        trigger,
        guard,
        actions: Vec::new(),
        effects,
        consumes,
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
