//! `undeclared-name`: a hook that would be an expression, if its variable or state existed.

use std::collections::HashSet;

use super::Subject;
use super::unused::MAX_FIXES;
use crate::chart::{Hook, HookRole, VertexId};
use crate::expression::Value;
use crate::expression::syntax::{self, Syntax};
use crate::label::Assignment;
use crate::{Diagnostic, Edit, Notation, Severity, Type, Variable, codes, declaration, mention};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let (chart, settings) = (subject.chart, subject.document.settings());
    if settings.notation != Notation::Standard || settings.labels_are_code {
        return;
    }
    let bound: HashSet<&str> = settings.bindings.iter().map(|it| it.hook.as_str()).collect();
    let values =
        chart.enums().flat_map(|it| &it.1.values).chain(chart.constants().map(|it| &it.1.name));
    let declared = chart.variables().map(|it| &it.1.name).chain(values);
    let declared: HashSet<&str> = declared.map(String::as_str).collect();
    // A drawing without any variable leaves its data to the program, as most sketches do.
    let severity = if declared.is_empty() { Severity::Note } else { Severity::Warning };
    let mut reported = HashSet::new();
    for (id, hook) in chart.hooks().filter(|it| !bound.contains(it.1.name.as_str())) {
        let Some(&element) = subject.uses.hooks[id.index()].elements.first() else { continue };
        let text = &hook.name;
        if hook.role == HookRole::Condition
            && let Some(Syntax::In(state)) = syntax::parse(text)
        {
            let message = format!("there is no state `{state}`, so `{text}` is a hook");
            found.push(
                Diagnostic::warning(codes::UNDECLARED_NAME, message)
                    .on(element)
                    .about_words(subject.document, state),
            );
        } else if let Some((name, kind)) = lacking_variable(hook, &declared)
            && reported.insert(name)
        {
            let message = format!(
                "`{name}` is not declared, so `{text}` is a hook that your program supplies"
            );
            let mut problem = Diagnostic::new(severity, codes::UNDECLARED_NAME, message)
                .on(element)
                .about_words(subject.document, name);
            if reported.len() <= MAX_FIXES {
                problem =
                    problem.with_fix(format!("Declare {name}"), vec![declare(subject, name, kind)]);
            }
            found.push(problem);
        }
    }
}

/// Beside the machine's other declarations, if a note has any.
fn declare(subject: &Subject<'_>, name: &str, kind: Type) -> Edit {
    let Subject { chart, document, .. } = subject;
    if chart.has_declarations() {
        let kind = if kind == Type::Int { "i32" } else { chart.type_name(kind.into()) };
        return declaration::add(
            document,
            chart[VertexId::ROOT].node,
            &format!("var {name}: {kind}"),
        );
    }
    let mut settings = Box::new(document.settings().clone());
    settings.variables.push(Variable { name: name.to_owned(), kind, initial: String::new() });
    Edit::SetSettings(settings)
}

/// The one name that keeps a comparison or an assignment from being understood, and its type.
fn lacking_variable<'a>(hook: &'a Hook, declared: &HashSet<&str>) -> Option<(&'a str, Type)> {
    let (assigned, value) = match hook.role {
        HookRole::Condition => (None, syntax::parse(&hook.name).filter(Syntax::is_condition)?),
        HookRole::Action => {
            // The chart reports an assignment to a declared variable.
            let assignment = Assignment::parse(&hook.name)
                .filter(|it| !it.declares && !declared.contains(it.variable))?;
            (Some(assignment.variable), syntax::parse(assignment.value)?)
        }
    };
    let (mut unknown, mut kind) = (assigned, Type::Int);
    for leaf in mention::leaves(&value) {
        match leaf {
            Syntax::Name(name)
                if !declared.contains(name) && *unknown.get_or_insert(name) != name =>
            {
                return None;
            }
            Syntax::Literal(value @ (Value::Float(_) | Value::Bool(_)), _) => kind = value.kind(),
            _ => {}
        }
    }
    let is_call =
        hook.name.match_indices('(').any(|it| hook.name[..it.0].ends_with(char::is_alphanumeric));
    let is_plain = |name: &&str| syntax::parse(name) == Some(Syntax::Name(name));
    unknown.filter(|name| !is_call && is_plain(name)).map(|name| (name, kind))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{finds, fixed};
    use crate::{Type, sketch};

    #[test]
    fn a_variable_is_declared_with_the_type_of_its_use() {
        for (label, kind) in [
            ("[n > 3] / n += 1", Type::Int),
            ("[n < 0.5]", Type::Float),
            ("/ n = true", Type::Bool),
        ] {
            let text = format!("A --> B : go {label}");
            finds("undeclared-name", &text, &["note: `n` is not declared"]);
            finds("undeclared-name", &format!("int m\n{text}"), &["warning: `n` is not declared"]);
            assert_eq!(
                fixed("undeclared-name", sketch::document(&text)).settings().variables[0].kind,
                kind
            );
        }
    }

    #[test]
    fn other_hooks_are_left_alone() {
        finds(
            "undeclared-name",
            "int m\nA --> B : go [ready & mode == IDLE & size(x) > 1] / beep(3)",
            &[],
        );
        finds("undeclared-name", "A --> B : go [in(B) | in(Nowhere)]", &["no state `Nowhere`"]);
    }
}
