//! `undeclared-name`: an event or a hook that is written with values, which it cannot pass on
//! until it is declared.

use std::collections::HashSet;

use super::Subject;
use super::unused::MAX_FIXES;
use crate::chart::{HookRole, VertexId};
use crate::declaration::{self, Form, Vocabulary};
use crate::expression::Value;
use crate::expression::syntax::Syntax;
use crate::{Diagnostic, Element, Notation, Stepping, codes, label, mention};

/// The type that a fix gives to a value of which nothing is known.
const USUAL_TYPE: &str = "i32";

/// The lines that a fix adds, the first of which names it.
type Lines = Vec<String>;

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let Subject { chart, document, uses, .. } = subject;
    let vocabulary = Vocabulary::of(document);
    if vocabulary.notation != Notation::Standard || vocabulary.labels_are_code {
        return;
    }
    let (limit, mut reported) = (found.len() + MAX_FIXES, HashSet::new());
    let mut report = |element: Element, text: &str, message: String, lines: Lines| {
        let mut problem = Diagnostic::warning(codes::UNDECLARED_NAME, message).on(element);
        if found.len() < limit {
            let edit = declaration::add(document, chart[VertexId::ROOT].node, &lines.join("\n"));
            problem = problem.with_fix(format!("Declare {}", lines.join("; ")), vec![edit]);
        }
        if reported.insert(lines[0].clone()) {
            found.push(problem.about_words(document, text));
        }
    };
    for (id, text) in chart.events().filter(|_| !subject.has_cycles()) {
        let Some(&element) = uses.events[id.index()].elements.first() else { continue };
        if let Some(line) = event(text, document.text_of(element).unwrap_or_default()) {
            let message = format!(
                "`{text}` is only the name of an event, which carries no values until it is declared"
            );
            report(element, text, message, vec![line]);
        }
    }
    let bound: HashSet<&str> = vocabulary.bindings.iter().map(|it| it.hook.as_str()).collect();
    for (id, hook) in chart.hooks().filter(|it| it.1.signature.is_none()) {
        let (text, element) = (&hook.name, uses.hooks[id.index()].elements.first());
        let Some(&element) = element.filter(|_| !bound.contains(text.as_str())) else { continue };
        if let Some(lines) = call(subject, &vocabulary, element, text, hook.role) {
            let message = format!(
                "`{text}` is only the name of a hook, which is passed nothing until it is declared"
            );
            report(element, text, message, lines);
        }
    }
}

/// Like [`label::split_call`]. After a space, parentheses hold a remark instead.
fn split_call(text: &str) -> Option<(&str, Vec<&str>)> {
    label::split_call(text).filter(|it| !it.1.is_empty() && text[it.0.len()..].starts_with('('))
}

/// The declaration for `error(code: u8)`, or for `error(code)` where the label goes on to use `code`.
fn event(text: &str, label: &str) -> Option<String> {
    let (name, items) = split_call(text)?;
    let is_meant = |item: &&str| {
        let rest = label.split_once(text).map_or("", |it| it.1);
        item.contains(':')
            || label::find_words(rest.lines().next().unwrap_or_default(), item).is_some()
    };
    let line = event_line(name, &items)?;
    items.iter().any(is_meant).then_some(line)
}

/// `None` unless it is a declaration whose types need no other.
fn event_line(name: &str, items: &[&str]) -> Option<String> {
    let typed =
        |it: &&str| if it.contains(':') { (*it).to_owned() } else { format!("{it}: {USUAL_TYPE}") };
    let line = format!("event {name}({})", items.iter().map(typed).collect::<Vec<_>>().join(", "));
    declaration::parse(&line).is_ok().then_some(line)
}

/// The declaration of a hook, and those of the names in its arguments that have none.
fn call(
    subject: &Subject<'_>,
    vocabulary: &Vocabulary<'_>,
    element: Element,
    text: &str,
    role: HookRole,
) -> Option<Lines> {
    let (name, items) = split_call(text).filter(|it| !it.0.contains(['=', '<', '>', '.']))?;
    let arguments: Vec<Syntax<'_>> =
        items.iter().map(|it| vocabulary.expression(it)).collect::<Option<_>>()?;
    let mut unknown = Vec::new();
    for leaf in arguments.iter().flat_map(mention::leaves) {
        match leaf {
            Syntax::Name(name) if vocabulary.value(name).is_none() && !unknown.contains(&name) => {
                unknown.push(name);
            }
            _ => {}
        }
    }
    let parameter = |(index, argument): (usize, &Syntax<'_>)| match argument {
        Syntax::Name(name) => format!("{name}: {}", type_of(argument, vocabulary)),
        _ if arguments.len() == 1 => format!("value: {}", type_of(argument, vocabulary)),
        _ => format!("value{}: {}", index + 1, type_of(argument, vocabulary)),
    };
    let parameters = arguments.iter().enumerate().map(parameter).collect::<Vec<_>>().join(", ");
    let mut lines =
        match name.strip_prefix("raise ").filter(|it| subject.chart.event_named(it).is_some()) {
            Some(event) => vec![format!("event {event}({parameters})")],
            None if role == HookRole::Condition => vec![format!("hook {name}({parameters}): bool")],
            None => vec![format!("hook {name}({parameters})")],
        };
    if name == "in" || declaration::parse(&lines[0]).is_err() {
        return None;
    }
    match sole_event(subject, vocabulary, element).filter(|_| !unknown.is_empty()) {
        Some(trigger) => {
            let (event, mut listed) = split_call(trigger).unwrap_or((trigger, Vec::new()));
            unknown.retain(|name| {
                listed.iter().all(|it| it.split(':').next().map(str::trim) != Some(name))
            });
            listed.extend(unknown);
            lines.push(event_line(event, &listed)?);
        }
        None => lines.extend(unknown.iter().map(|it| format!("var {it}: {USUAL_TYPE} = 0"))),
    }
    Some(lines)
}

/// The one trigger of a label or a body, if that is an event that could be given parameters.
fn sole_event<'a>(
    subject: &Subject<'a>,
    vocabulary: &Vocabulary<'_>,
    element: Element,
) -> Option<&'a str> {
    let text =
        subject.document.text_of(element).filter(|_| vocabulary.stepping == Stepping::Events)?;
    let behaviours = label::parse_arrow(text, vocabulary.notation).ok()?;
    let [label::Behaviour { triggers, .. }] = &behaviours[..] else { return None };
    let [label::Trigger::Event(name)] = triggers[..] else { return None };
    let is_event = subject.chart.event_named(name).is_some() && vocabulary.event(name).is_none();
    is_event.then_some(name)
}

/// A name has the type that it is declared with, and another expression one that suits its form.
fn type_of<'a>(argument: &Syntax<'_>, vocabulary: &Vocabulary<'a>) -> &'a str {
    let declared = |name: &str| {
        let setting = vocabulary.variables.iter().find(|it| it.name.trim() == name);
        let noted = vocabulary.declarations.iter().find_map(|it| match &it.form {
            Form::Constant { kind, .. } | Form::Variable { kind, .. } if it.name == name => {
                Some(*kind)
            }
            Form::Event(parameters) => {
                parameters.iter().find(|it| it.name == name).map(|it| it.kind)
            }
            Form::Enum(values) if values.contains(&name) => Some(it.name),
            _ => None,
        });
        let setting = setting.map(|it| ["int", "float", "bool"][it.kind as usize]);
        noted.filter(|it| !it.is_empty()).or(setting)
    };
    let is_float = |leaf: &Syntax<'_>| match leaf {
        Syntax::Name(name) => {
            declared(name).is_some_and(|it| matches!(it, "f32" | "f64" | "float"))
        }
        other => matches!(other, Syntax::Literal(Value::Float(_), _)),
    };
    match argument {
        Syntax::Name(name) => declared(name).unwrap_or(USUAL_TYPE),
        _ if argument.is_condition() => "bool",
        _ if mention::leaves(argument).iter().any(is_float) => "float",
        _ => USUAL_TYPE,
    }
}

#[cfg(test)]
mod tests {
    use crate::{Chart, check, codes, declaration, sketch};

    /// The declarations after the first fix, once the machine has no such problem left.
    fn declared(lines: &str) -> Vec<String> {
        let mut document = sketch::document(&format!("[*] --> A\nB --> A : back\n{lines}"));
        let problems = |it: &_| {
            let mut found = check::run(it, &Chart::new(it, None));
            found.retain(|it| {
                [codes::UNDECLARED_NAME, codes::TYPE_ERROR, codes::DECLARATION].contains(&it.code)
            });
            found
        };
        let fix = problems(&document).into_iter().filter_map(|it| it.fix).next_back();
        fix.into_iter().flat_map(|it| it.edits).for_each(|it| document.apply(it).unwrap());
        assert_eq!(problems(&document), []);
        declaration::notes(&document, None).flat_map(declaration::lines).map(Into::into).collect()
    }

    #[test]
    fn an_event_with_parameters_is_declared() {
        assert_eq!(declared("A --> B : error(code: u8)"), ["event error(code: u8)"]);
        assert_eq!(declared("var n: u8\nA --> B : key(k) / n++"), ["var n: u8"]);
    }

    #[test]
    fn a_hook_is_declared_with_all_that_it_is_passed() {
        assert_eq!(
            declared("A --> B : sample / set pwm(mv)"),
            ["hook set pwm(mv: i32)", "event sample(mv: i32)"]
        );
        assert_eq!(
            declared("A --> B : go\nB : entry / show(level)"),
            ["hook show(level: i32)", "var level: i32 = 0"]
        );
        assert_eq!(
            declared("var n: u8\nA --> B : go [is near(n, n * 0.5)]")[1],
            "hook is near(n: u8, value2: float): bool"
        );
    }

    #[test]
    fn remarks_and_literals_need_no_declaration() {
        assert_eq!(declared("A --> B : key (any) / close (slowly), beep(3)"), [""; 0]);
    }
}
