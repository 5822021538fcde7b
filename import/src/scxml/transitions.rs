//! The arrows and the body of each state.

use std::collections::HashMap;

use harelkit_model::{Arrow, ArrowId, ArrowKind, HistoryRule, NodeId, NodeKind, codes};

use super::events::descriptors;
use super::states::State;
use super::{Reader, words};
use crate::size_precheck::Verdict;
use crate::xml::Element;

/// The guards of a state's arrows so far, by trigger.
type Guards = HashMap<String, Vec<String>>;

fn label(triggers: &str, guard: &str, actions: &str) -> String {
    let parts = [("", triggers, ""), ("[", guard, "]"), ("/ ", actions, "")];
    let parts = parts.iter().filter(|it| !it.1.is_empty()).map(|it| [it.0, it.1, it.2].concat());
    parts.collect::<Vec<_>>().join(" ")
}

/// The ids in an attribute. Drafts of the standard, which Commons SCXML reads, had `initialstate`
/// for `initial` and `<target next="id"/>` for `target`.
fn targets_of<'a>(element: Element<'a>, attribute: &str) -> impl Iterator<Item = &'a str> {
    let (holder, drafted) = match attribute {
        "initial" => (Some(element), "initialstate"),
        _ => (element.child("target"), "next"),
    };
    words(element, attribute).chain(holder.into_iter().flat_map(move |it| words(it, drafted)))
}

impl<'a> Reader<'a> {
    /// A descriptor such as `*` is written out as all the events that it matches, and the end of
    /// each region tests those of all the others.
    pub(super) fn count_transitions(&mut self, state: usize) -> Verdict {
        let is_awaited =
            self.done_event(state).is_some_and(|it| !self.events.listeners(&it).is_empty());
        if is_awaited && self.states[state].kind == NodeKind::Parallel && !self.ends_plainly(state)
        {
            let test = self.is_complete(state).unwrap_or_default();
            self.counter.copies(self.states[state].children.len(), test.len())?;
        }
        for transition in self.states[state].element.children_named("transition") {
            let triggers = self.events.triggers(transition, state);
            let room = |trigger: &String| trigger.len() + size_of::<String>();
            self.counter.copies(1, triggers.iter().map(room).sum())?;
            self.counter.arrows(targets_of(transition, "target").count())?;
        }
        Ok(())
    }

    pub(super) fn add_behaviour(&mut self, state: usize) {
        self.add_initial(state);
        let (element, Some(node)) = (self.states[state].element, self.states[state].node) else {
            return;
        };
        let mut body = Vec::new();
        for (phase, tag) in [("entry", "onentry"), ("exit", "onexit")] {
            let mut actions = Vec::new();
            let invocations = element.children_named("invoke").filter(|_| phase == "entry");
            for child in element.children_named(tag).chain(invocations) {
                let own = if child.name() == tag {
                    self.actions(child)
                } else {
                    self.action(child, 0).into_iter().collect()
                };
                let lines: Vec<String> =
                    own.iter().map(|action| format!("{phase} / {action}")).collect();
                self.map_body(node, child, &lines);
                actions.extend(own);
            }
            if phase == "entry" {
                actions.extend(self.done_events(state));
            }
            let is_end =
                self.states[state].kind == NodeKind::Final && self.states[state].parent == Some(0);
            self.parts.settings.rules.exit_when_done |=
                is_end && phase == "exit" && !actions.is_empty();
            body.extend(actions.iter().map(|action| format!("{phase} / {action}")));
        }
        body.extend(self.timers(state));
        let mut arrows = Guards::new();
        for transition in element.children_named("transition") {
            let lines = self.add_transition(state, node, transition, &mut arrows);
            self.map_body(node, transition, &lines);
            body.extend(lines);
        }
        self.parts.nodes[&node].body = body.join("\n");
    }

    fn add_initial(&mut self, state: usize) {
        let element = self.states[state].element;
        let mut children = self.states[state].children.iter().copied();
        let first = children.find(|&it| !self.states[it].kind.is_history());
        let Some(first) = first.filter(|_| self.states[state].kind != NodeKind::Parallel) else {
            return;
        };
        let initial = element.child("initial");
        let transition = initial.and_then(|it| it.child("transition"));
        for further in initial.into_iter().flat_map(|it| it.children_named("transition").skip(1)) {
            self.skip(further, "a second `<transition>` in `<initial>`".to_owned());
            self.map_unread(further);
        }
        let mut targets = match transition {
            Some(transition) => self.targets(transition, "target"),
            None => self.targets(element, "initial"),
        };
        targets.extend(targets.is_empty().then_some(first));
        if self.states[targets[0]].kind != NodeKind::Initial {
            let actions = transition.map(|it| self.actions(it)).unwrap_or_default().join(", ");
            let at = initial.unwrap_or(element);
            let source = self.add_implied(at, NodeKind::Initial, state);
            if let Some(target) = self.end(at, state, &targets) {
                let arrow = self.add_arrow(at, source, target, label("", "", &actions)).id;
                self.map_initial(arrow, element);
            }
        }
    }

    fn targets(&mut self, element: Element<'a>, attribute: &str) -> Vec<usize> {
        let find = |id: &str| {
            let found = self.by_id.get(id).copied();
            if found.is_none() {
                let message = format!("no state has the id `{id}`, so nothing leads there");
                self.warn(element, codes::UNDECLARED_NAME, message);
                self.original.unread.push(format!("the target `{id}`"));
            }
            found
        };
        targets_of(element, attribute).filter_map(find).collect()
    }

    /// Whether an arrow without a trigger can stand for all that waits for a state's end. It is
    /// taken sooner than an event is run, so nothing else may be able to come first.
    fn ends_plainly(&self, state: usize) -> bool {
        let Some(event) = self.done_event(state) else { return false };
        let is_plain = |it: Element<'_>| {
            descriptors(it).eq([event.as_str()])
                && it.attribute("cond").is_none()
                && words(it, "target").any(|id| self.by_id.contains_key(id))
        };
        !self.events.queues_any
            && !self.has_outer_eventless
            && !self.is_in_region(state)
            && self.events.listeners(&event) == [state]
            && self.states[state].element.children_named("transition").any(is_plain)
            && self.states[state].can_end
    }

    /// What a final state raises, where something waits for it.
    fn done_events(&mut self, state: usize) -> Vec<String> {
        if self.states[state].kind != NodeKind::Final {
            return Vec::new();
        }
        let is_parallel = |it: &usize| self.states[*it].kind == NodeKind::Parallel;
        let above = self.lineage(state).skip(2).take_while(is_parallel);
        let ended: Vec<_> = self.states[state].parent.into_iter().chain(above).collect();
        let mut actions = Vec::new();
        for (level, ended) in ended.into_iter().enumerate() {
            if let Some(event) = self.done_event(ended)
                && !self.events.listeners(&event).is_empty()
                && !self.ends_plainly(ended)
                && self.states[ended].can_end
            {
                let raise = format!("raise {}", self.declared(&event));
                actions.push(match (level > 0).then(|| self.is_complete(ended)).flatten() {
                    Some(test) => format!("if [{test}] {{ {raise} }}"),
                    None => raise,
                });
            }
        }
        actions
    }

    /// Returns the lines of the body that a transition without a target becomes.
    fn add_transition(
        &mut self,
        state: usize,
        source: NodeId,
        element: Element<'a>,
        arrows: &mut Guards,
    ) -> Vec<String> {
        self.check_descriptors(element);
        let mut triggers = self.events.triggers(element, state);
        let (guard, actions) = (self.guard(element), self.actions(element).join(", "));
        let targets = self.targets(element, "target");
        let mut written = triggers.join(", ");
        if triggers.is_empty() {
            triggers.push("always".to_owned());
            written += if self.states[state].can_end { "always" } else { "" };
        } else if descriptors(element).eq(self.done_event(state).as_deref())
            && self.ends_plainly(state)
        {
            written.clear();
        }
        let is_local = element.attribute("type").map(str::trim) == Some("internal")
            && self.states[state].kind != NodeKind::Parallel
            && targets.iter().all(|&it| self.is_inside(it, state));
        let holds_all = |&above: &usize| {
            self.states[above].kind != NodeKind::Parallel
                && targets.iter().all(|&it| self.is_inside(it, above))
        };
        let domain = self.lineage(state).skip(usize::from(!is_local)).find(holds_all).unwrap_or(0);
        let is_default = self.states[state].kind.is_history();
        if !is_default {
            targets.iter().for_each(|&target| self.note_history(element, state, target, domain));
        }
        if element.attribute("type").is_some() && !is_local {
            self.original.unread.push("each `type` that has no effect".to_owned());
        }
        let ends = if is_default && Some(domain) != self.states[state].parent && targets.len() > 1 {
            if targets.iter().any(|&it| self.states[it].parent != self.states[state].parent) {
                self.skip(
                    element,
                    "a parallel state's default history beyond its first target".into(),
                );
            }
            &targets[..1]
        } else {
            &targets[..]
        };
        let Some(target) = self.end(element, domain, ends) else {
            // A missing target would make an eventless transition spin on the spot.
            let is_void = triggers == ["always"] && targets_of(element, "target").count() > 0;
            return if is_void {
                Vec::new()
            } else {
                body_lines(&triggers, &guard, &actions, arrows)
            };
        };
        let arrow = self.add_arrow(element, source, target, label(&written, &guard, &actions));
        arrow.kind = if is_local { ArrowKind::Local } else { ArrowKind::External };
        let arrow = arrow.id;
        self.map_transition(arrow, element);
        triggers.into_iter().for_each(|it| arrows.entry(it).or_default().push(guard.clone()));
        Vec::new()
    }

    /// When a history is recorded matters only to a transition that does not leave its state.
    fn note_history(&mut self, at: Element<'a>, source: usize, target: usize, domain: usize) {
        let State { kind, parent, .. } = self.states[target];
        if !kind.is_history()
            || parent != Some(domain)
            || self.states[source].kind == NodeKind::Initial
        {
            return;
        }
        self.parts.settings.rules.history = HistoryRule::OnExit;
        if kind == NodeKind::DeepHistory && source != domain && self.states[source].parent != parent
        {
            let message = "on the way to this deep history, all states inside the history's own are \
                           left, though SCXML may keep some of them";
            self.warn(at, codes::UNSUPPORTED, message);
        }
    }

    /// The one target, or a fork in `home` that leads to several.
    fn end(&mut self, at: Element<'a>, home: usize, targets: &[usize]) -> Option<NodeId> {
        let nodes: Vec<_> = targets.iter().filter_map(|&it| self.states[it].node).collect();
        if nodes.len() < 2 {
            return nodes.first().copied();
        }
        let fork = self.add_implied(at, NodeKind::Fork, home);
        nodes.into_iter().for_each(|node| _ = self.add_arrow(at, fork, node, String::new()));
        Some(fork)
    }

    fn add_arrow(&mut self, at: Element<'a>, from: NodeId, to: NodeId, text: String) -> &mut Arrow {
        let id = ArrowId::new(&self.parts.counted_id(from, to));
        self.parts.lines.insert(id.into(), self.line(at));
        let route = super::geometry::route(at, [from, to].map(|it| self.parts.nodes[&it].bounds));
        let route = route.filter(|_| at.name() == "transition").unwrap_or_default();
        self.parts.arrows.entry(id).or_insert(Arrow { route, ..Arrow::new(id, from, to, text) })
    }
}

/// A body is tried before arrows, so its lines must give way to the arrows written before them.
fn body_lines(triggers: &[String], guard: &str, actions: &str, arrows: &Guards) -> Vec<String> {
    let actions = if actions.is_empty() { "{}" } else { actions };
    let yielding = |trigger: &String| {
        let earlier = arrows.get(trigger).into_iter().flatten();
        let unless =
            earlier.map(|it| if it.is_empty() { "false".to_owned() } else { format!("!({it})") });
        let own = (!guard.is_empty()).then(|| guard.to_owned());
        unless.chain(own).collect::<Vec<_>>().join(", ")
    };
    let guarded: Vec<_> = triggers.iter().map(|it| (it.as_str(), yielding(it))).collect();
    let line = |alike: &[(&str, String)]| {
        label(&alike.iter().map(|it| it.0).collect::<Vec<_>>().join(", "), &alike[0].1, actions)
    };
    guarded.chunk_by(|one, other| one.1 == other.1).map(line).collect()
}
