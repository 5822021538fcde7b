//! `similar-names`: a rarely used name that differs from another by one typo.

mod spelling;

use std::collections::HashSet;

use super::uses::Use;
use super::{Subject, initial};
use crate::chart::{HookRole, VertexId, VertexKind};
use crate::mention::Symbol;
use crate::{Diagnostic, Element, codes, rename};

/// Only names of one scope can stand for each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scope {
    Symbol(Symbol),
    Inside(VertexId),
}

struct Name<'a> {
    text: &'a str,
    scope: Scope,
    uses: &'a Use,
    is_declared: bool,
    state: Option<VertexId>,
}

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let names = names(subject);
    let mut reported = HashSet::new();
    for mut pair in spelling::slips(names.iter().map(|it| (it.scope, it.text))) {
        // The sort is stable, so of two that are used as often, the later is the slip.
        pair.sort_by_key(|&it| {
            (!names[it].is_declared, usize::MAX - names[it].uses.elements.len())
        });
        let [meant, slip] = pair.map(|it| &names[it]);
        if !slip.is_declared
            && (1..=Use::RARE).contains(&slip.uses.elements.len())
            && !are_told_apart(subject, meant, slip)
            && reported.insert(pair[1])
        {
            found.extend(report(subject, meant, slip));
        }
    }
}

fn names<'a>(subject: &'a Subject<'_>) -> Vec<Name<'a>> {
    let Subject { chart, document, uses, .. } = subject;
    let settings = document.settings();
    let bound = settings.bindings.iter().map(|it| &it.hook);
    let declared: HashSet<&String> = settings.events.iter().chain(bound).collect();
    let symbol = |symbol, text: &'a String, uses| {
        let is_declared = declared.contains(text);
        Name { text, scope: Scope::Symbol(symbol), uses, is_declared, state: None }
    };
    let events =
        chart.events().map(|(id, name)| symbol(Symbol::Event, name, &uses.events[id.index()]));
    let hooks = chart.hooks().map(|(id, hook)| {
        let role = if hook.role == HookRole::Action { Symbol::Action } else { Symbol::Condition };
        symbol(role, &hook.name, &uses.hooks[id.index()])
    });
    // A misspelt bool is read as a condition hook.
    let flags =
        chart.variables().filter(|it| !it.1.is_temporary && it.1.kind() == crate::Type::Bool);
    let flags = flags.map(|(id, it)| Name {
        is_declared: true,
        ..symbol(Symbol::Condition, &it.name, &uses.variables[id.index()])
    });
    let states =
        chart.vertices().filter(|it| it.1.kind == VertexKind::State && it.1.node.is_some());
    let states = states.filter_map(|(id, vertex)| {
        Some(Name {
            text: &vertex.name,
            scope: Scope::Inside(vertex.parent?),
            uses: &uses.vertices[id.index()],
            is_declared: !vertex.children.is_empty(),
            state: Some(id),
        })
    });
    events.chain(hooks).chain(flags).chain(states).collect()
}

/// Whoever uses both in one label, or joins two states by an arrow, knows that they are two.
/// A state that is both entered and left is no slip either.
fn are_told_apart(subject: &Subject<'_>, meant: &Name<'_>, slip: &Name<'_>) -> bool {
    let chart = subject.chart;
    let is_whole = |name: &Name<'_>| {
        let Some(node) = name.state.and_then(|it| chart[it].node) else { return false };
        let arrows = subject.arrows_at(node);
        arrows.iter().any(|it| it.source != node) && arrows.iter().any(|it| it.target != node)
    };
    let source = |element: &Element| match *element {
        Element::Arrow(id) if slip.scope == Scope::Symbol(Symbol::Event) => {
            subject.document[id].source.into()
        }
        other => other,
    };
    let places: Vec<Element> = meant.uses.elements.iter().map(source).collect();
    slip.uses.elements.iter().any(|it| places.contains(&source(it)))
        || is_whole(slip) && is_whole(meant)
}

fn report(subject: &Subject<'_>, meant: &Name<'_>, slip: &Name<'_>) -> Option<Diagnostic> {
    let Subject { chart, document, .. } = subject;
    let (noun, element, edits) = match slip.scope {
        Scope::Symbol(symbol) => {
            let elements = &slip.uses.elements;
            let renamed = |&it| rename::in_element(document, it, symbol, [slip.text, meant.text]);
            (symbol.noun(), elements[0], elements.iter().filter_map(renamed).collect())
        }
        Scope::Inside(_) => {
            let (gone, kept) = (chart[slip.state?].node?, chart[meant.state?].node?);
            let is_bare = document[gone].body.is_empty() && !document[gone].starts;
            (
                "state",
                gone.into(),
                if is_bare { initial::merging(subject, gone, kept) } else { Vec::new() },
            )
        }
    };
    let message = format!("the {noun} `{}` may be a misspelling of `{}`", slip.text, meant.text);
    let warning = Diagnostic::warning(codes::SIMILAR_NAMES, message)
        .on(element)
        .about_words(document, slip.text);
    Some(if edits.is_empty() {
        warning
    } else {
        warning.with_fix(format!("Use {}", meant.text), edits)
    })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{arrows_after_fix, finds};

    #[test]
    fn the_rarer_name_gives_way() {
        let after = |text| arrows_after_fix("similar-names", text).join(", ");
        assert_eq!(
            after("A --> B : recieve / x\nB --> C : receive\nC --> A : receive"),
            "A → B : receive / x, B → C : receive, C → A : receive"
        );
        assert_eq!(after("bool ready\nA --> B : go [raedy]"), "A → B : go [ready]");
        assert_eq!(
            after("Idle --> Busy : go\nBusy --> idle : up"),
            "Idle → Busy : go, Busy → Idle : up"
        );
    }

    #[test]
    fn names_that_are_used_side_by_side_are_meant() {
        finds("similar-names", "A --> B : trial\nA --> C : trail", &[]);
        finds("similar-names", "Trial --> Trail : go", &[]);
        finds("similar-names", "A --> B : start / Start", &[]);
    }
}
