//! Finds the `<data>` that only ever hold a number or a truth value, and their types.

use std::collections::{HashMap, HashSet, VecDeque};

use harelkit_model::expression::syntax::{self, Syntax};
use harelkit_model::{Type, Variable, codes};

use super::Reader;
use super::ecmascript::{text_argument, translate, wider};
use crate::xml::Element;

/// The variable and the code of a `<data>` or an `<assign>`.
pub(super) fn assignment(element: Element<'_>) -> (&str, &str) {
    let variable = element.attribute("location").or(element.attribute("id"));
    let code = element.attribute("expr").unwrap_or(element.text().value);
    (variable.unwrap_or_default().trim(), code.trim())
}

fn words_in(code: &str) -> impl Iterator<Item = &str> {
    code.split(|it: char| !it.is_alphanumeric() && it != '_')
}

impl<'a> Reader<'a> {
    pub(super) fn declare_variables(&mut self) {
        let models = self.states.iter().flat_map(|it| it.element.children_named("datamodel"));
        let data: Vec<_> = models.flat_map(|it| it.children_named("data")).collect();
        let all = self.root.descendants();
        let assignments: Vec<_> = all.filter(|it| self.tag(*it) == "assign").collect();
        let mut foreign = self.names_in_scripts();
        let truths = assignments.iter().map(|it| assignment(*it));
        let truths: HashSet<_> =
            truths.filter(|it| matches!(it.1, "true" | "false")).map(|it| it.0).collect();
        for &element in &data {
            let (name, code) = assignment(element);
            let is_plain = element.attribute("src").is_none() && element.children().count() == 0;
            let unset = if truths.contains(name) { Type::Bool } else { Type::Int };
            let kind = translate(code, &self.scope).map(|it| it.1);
            let is_name = syntax::parse(name) == Some(Syntax::Name(name));
            if let Some(kind) = kind.or(code.is_empty().then_some(unset))
                && is_plain
                && is_name
                && foreign.insert(name)
            {
                self.scope.insert(name, kind);
            }
        }
        self.widen(data.iter().chain(&assignments).map(|it| assignment(*it)).collect());
        data.into_iter().for_each(|element| self.declare(element));
    }

    /// Whatever code that we do not run may change.
    fn names_in_scripts(&self) -> HashSet<&'a str> {
        let mut names = HashSet::new();
        for element in self.root.descendants() {
            let code = element.text().value;
            if self.tag(element) == "script" && text_argument(code, "hook").is_none() {
                names.extend(words_in(code));
            }
            names.extend(
                ["item", "index", "idlocation"].iter().filter_map(|it| element.attribute(it)),
            );
        }
        names
    }

    /// Makes each variable fit what it is given, or gives it up. An assignment is looked at again
    /// when a variable in it changes.
    fn widen(&mut self, mut pending: VecDeque<(&'a str, &'a str)>) {
        pending.retain(|it| !it.1.is_empty());
        let mut readers: HashMap<&str, Vec<_>> = HashMap::new();
        for &(name, code) in &pending {
            words_in(code).for_each(|word| readers.entry(word).or_default().push((name, code)));
        }
        while let Some((name, code)) = pending.pop_front() {
            let Some(&old) = self.scope.get(name) else { continue };
            let new = translate(code, &self.scope).and_then(|it| wider(old, it.1));
            match new {
                Some(new) => self.scope.insert(name, new),
                None => self.scope.remove(name),
            };
            pending.extend(readers.get(name).filter(|_| new != Some(old)).into_iter().flatten());
        }
    }

    fn declare(&mut self, element: Element<'a>) {
        let (name, code) = assignment(element);
        if let Some(&kind) = self.scope.get(name) {
            let initial = self.expression(element, code).map(|it| it.0).unwrap_or_default();
            self.parts.settings.variables.push(Variable { name: name.to_owned(), kind, initial });
            if self.root.attribute("binding") == Some("late") {
                let message = format!("`{name}` gets its value at the start, despite late binding");
                self.warn(element, codes::UNSUPPORTED, message);
                self.original.unread.push("the late binding".to_owned());
            }
            return;
        }
        let message = format!(
            "`{name}` is no plain number or truth value, or is set by code that Harelkit does not \
             run, so what uses it is a hook"
        );
        self.warn(element, codes::UNSUPPORTED, message);
        match self.portable(element) {
            Some(written) => self.original.data.push(written),
            None => self.original.unread.push(format!("the data `{name}`")),
        }
    }
}
