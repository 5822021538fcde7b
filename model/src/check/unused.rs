//! `unused-name`: a declaration that no label needs.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use super::Subject;
use crate::declaration::{self, Form};
use crate::{Diagnostic, Edit, Settings, Severity, codes, fold_space, mention};

/// A fix holds a copy of all declarations, so only the first few problems are given one.
pub(super) const MAX_FIXES: usize = 32;

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    in_settings(subject, found);
    in_notes(subject, found);
}

/// Constants and types are not reported, since the user's program may need them.
fn in_notes(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let Subject { chart, document, uses, .. } = subject;
    if document.machines().len() > 1 {
        return;
    }
    let variables: HashMap<&str, _> = chart
        .variables()
        .filter(|it| !it.1.is_temporary)
        .map(|it| (it.1.name.as_str(), it.0))
        .collect();
    for note in declaration::notes(document, None) {
        for it in declaration::lines(note).into_iter().flat_map(declaration::parse) {
            let (used, severity) = match it.form {
                // Another initial value may read it.
                Form::Variable { .. } if note.name.matches(it.name).count() == 1 => (
                    variables.get(it.name).map(|it| &uses.variables[it.index()]),
                    Severity::Warning,
                ),
                Form::Hook { .. } => (
                    chart.declared_hook(it.name).map(|it| &uses.hooks[it.index()]),
                    Severity::Warning,
                ),
                Form::Event(_) => {
                    (chart.event_named(it.name).map(|it| &uses.events[it.index()]), Severity::Note)
                }
                _ => continue,
            };
            if used.is_some_and(|it| it.elements.is_empty()) {
                let message = format!("`{}` is declared, but no label uses it", it.name);
                let problem = Diagnostic::new(severity, codes::UNUSED_NAME, message).on(note.id);
                found.push(
                    problem.with_fix("Remove it", vec![declaration::replace(note, it.text, "")]),
                );
            }
        }
    }
}

fn in_settings(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let Subject { chart, document, uses, .. } = subject;
    let (settings, limit) = (document.settings(), found.len() + MAX_FIXES);
    let mut report = |problem: Diagnostic, remove: &dyn Fn(&mut Settings)| {
        if found.len() >= limit {
            return found.push(problem);
        }
        let mut settings = Box::new(settings.clone());
        remove(&mut settings);
        found.push(problem.with_fix("Remove it", vec![Edit::SetSettings(settings)]));
    };
    // Code, initial values and the drawing's other machines may use a variable too.
    let words = LazyCell::new(|| {
        let code = settings.bindings.iter().flat_map(|it| it.code.values());
        let declared = code.chain(settings.variables.iter().map(|it| &it.initial));
        let declared = declared.chain(declaration::notes(document, None).map(|it| &it.name));
        let texts = mention::texts(document).map(|it| it.1).chain(declared.map(String::as_str));
        texts
            .flat_map(|it| it.split(|it: char| !it.is_alphanumeric() && it != '_'))
            .collect::<HashSet<_>>()
    });
    let is_setting = |name: &str| settings.variables.iter().any(|it| it.name.trim() == name);
    for (id, variable) in chart.variables() {
        let name = variable.name.as_str();
        if uses.variables[id.index()].elements.is_empty()
            && is_setting(name)
            && !words.contains(name)
        {
            let message = format!("the variable `{name}` is never used");
            let remove = |it: &mut Settings| it.variables.retain(|it| it.name.trim() != name);
            report(Diagnostic::warning(codes::UNUSED_NAME, message), &remove);
        }
    }
    if settings.events.len() + settings.bindings.len() == 0 || document.machines().len() > 1 {
        return;
    }
    for name in &settings.events {
        let event = chart.event_named(name).filter(|&it| Some(it) != chart.tick());
        if event.is_some_and(|it| uses.events[it.index()].elements.is_empty()) {
            let message = format!("no state deals with the event `{name}`");
            report(Diagnostic::note(codes::UNUSED_NAME, message), &|it| {
                it.events.retain(|it| it != name)
            });
        }
    }
    let hooks: HashSet<&str> = chart
        .hooks()
        .map(|it| &it.1.name)
        .chain(chart.host_types().map(|it| it.1))
        .map(String::as_str)
        .collect();
    for binding in settings.bindings.iter().filter(|it| !hooks.contains(&*fold_space(&it.hook))) {
        let message = format!("`{}` has a binding, but no label uses it", binding.hook);
        report(Diagnostic::warning(codes::UNUSED_NAME, message), &|it| {
            it.bindings.retain(|it| it != binding)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{finds, fixed};
    use crate::{Binding, Edit, Settings, sketch};

    #[test]
    fn a_variable_may_be_used_by_another_or_by_a_hook() {
        let text = "int a\nint b = a\nint c\nint d\nA --> B : go [b > 1] / show(c)";
        finds("unused-name", text, &["the variable `d`"]);
        assert_eq!(fixed("unused-name", sketch::document(text)).settings().variables.len(), 3);
    }

    #[test]
    fn an_unused_event_or_binding_is_removed() {
        let declaring = |events: &[&str], hooks: &[&str]| Settings {
            events: events.iter().map(|&it| it.into()).collect(),
            bindings: hooks
                .iter()
                .map(|&it| Binding { hook: it.into(), ..Binding::default() })
                .collect(),
            ..Settings::default()
        };
        for settings in
            [declaring(&["go", "stop"], &["beep"]), declaring(&["go"], &["beep", "hum"])]
        {
            let mut document = sketch::document("A --> B : go / beep");
            document.apply(Edit::SetSettings(Box::new(settings))).unwrap();
            assert_eq!(*fixed("unused-name", document).settings(), declaring(&["go"], &["beep"]));
        }
    }
}
