//! Conditions and executable content, as guards and actions.

use harelkit_model::{Type, codes, fold_space, label};

use super::Reader;
use super::ecmascript::{may_exceed_32_bits, split, text_argument, translate, truth};
use super::events::Sending;
use super::geometry::is_editor_info;
use super::variables::assignment;
use crate::xml::Element;

/// Less than labels allow.
const DEPTH_LIMIT: usize = 30;

/// A hook that is never taken for an expression.
fn hook(name: &str) -> String {
    let is_plain = name.chars().all(|it| it.is_alphanumeric() || " _.?".contains(it))
        && !name.starts_with("send ");
    if is_plain { label::quote(name) } else { format!("`{}`", fold_space(name).replace('`', "'")) }
}

/// `send ASK(topic: 'tide')`, for a `<send>` with parameters or content.
fn sending_with_data(send: Element<'_>) -> Option<String> {
    let value = |it: Element<'_>| {
        it.attribute("expr")
            .or(it.attribute("location"))
            .unwrap_or(it.text().value)
            .trim()
            .to_owned()
    };
    let argument = |it: Element<'_>| {
        it.attribute("name").map_or(value(it), |name| format!("{name}: {}", value(it)))
    };
    let arguments: Vec<String> = send
        .children()
        .filter(|it| matches!(it.name(), "param" | "content"))
        .map(argument)
        .collect();
    let others = send
        .attributes()
        .filter(|it| it.0 != "event")
        .map(|it| format!(" {}={}", it.0, it.1.value));
    let event = send.attribute("event").filter(|_| !arguments.is_empty())?;
    Some(format!("send {event}({}){}", arguments.join(", "), others.collect::<String>()))
}

impl<'a> Reader<'a> {
    /// Empty if the element has no condition.
    pub(super) fn guard(&mut self, element: Element<'a>) -> String {
        let code = element.attribute("cond").unwrap_or_default().trim();
        if code.is_empty() { String::new() } else { self.condition(element, code, 0) }
    }

    fn condition(&mut self, at: Element<'a>, code: &str, depth: usize) -> String {
        let code = code.trim();
        if let Some(translated) = self.expression(at, code) {
            return truth(translated);
        }
        if let Some(structure) = self.logic(at, code, depth + 1) {
            return structure;
        }
        if let Some(id) = text_argument(code, "In") {
            if let Some(&state) = self.by_id.get(id.as_str()) {
                return self.is_active(state);
            }
            self.warn(at, codes::UNDECLARED_NAME, format!("no state has the id `{id}`"));
            self.original.unread.push(format!("the condition `{code}`"));
            return "false".to_owned();
        }
        if let Some(name) = text_argument(code, "hook") {
            return hook(&name);
        }
        let cause = if code.contains("_event") { "there is no `_event` here, so " } else { "" };
        let message =
            format!("{cause}the condition `{}` is not run, and is a hook", fold_space(code));
        self.warn(at, codes::UNSUPPORTED, message);
        let written = hook(code);
        self.original.conditions.insert(label::name_of(&written), code.to_owned());
        written
    }

    pub(super) fn expression(&mut self, at: Element<'a>, code: &str) -> Option<(String, Type)> {
        let translated = translate(code, &self.scope)?;
        if may_exceed_32_bits(code) {
            let message =
                format!("in `{code}`, bit operators keep 64 bits, and not ECMAScript's 32");
            self.warn(at, codes::UNSUPPORTED, message);
        }
        Some(translated)
    }

    /// The condition by its parts, if it is made with `||`, `&&`, `!` or parentheses.
    fn logic(&mut self, at: Element<'a>, code: &str, depth: usize) -> Option<String> {
        if depth > DEPTH_LIMIT || split(code, "?").len() > 1 {
            return None;
        }
        for operator in ["||", "&&"] {
            let parts = split(code, operator);
            if parts.len() > 1 && parts.iter().all(|it| !it.trim().is_empty()) {
                let parts: Vec<_> = parts.iter().map(|it| self.condition(at, it, depth)).collect();
                return Some(parts.join(&format!(" {operator} ")));
            }
        }
        let is_one_term = |code: &str| {
            ["=", "<", ">", "+", "-", "*", "&", "|"].iter().all(|it| split(code, it).len() == 1)
        };
        if let Some(inner) = code.strip_prefix('!').filter(|it| !it.is_empty() && is_one_term(it)) {
            return Some(format!("!({})", self.condition(at, inner, depth)));
        }
        let inside = code.strip_prefix('(')?.strip_suffix(')')?;
        let is_enclosed = split(inside, ")").len() == 1 && !inside.trim().is_empty();
        is_enclosed.then(|| format!("({})", self.condition(at, inside, depth)))
    }

    /// The actions inside an element.
    pub(super) fn actions(&mut self, block: Element<'a>) -> Vec<String> {
        block.children().filter_map(|it| self.action(it, 0)).collect()
    }

    pub(super) fn action(&mut self, element: Element<'a>, depth: usize) -> Option<String> {
        let is_target = self.tag(element) == "target" && element.attribute("next").is_some();
        if is_target || is_editor_info(element) || self.events.is_part_of_timer(element) {
            return None;
        }
        let (variable, code) = assignment(element);
        let translated = match self.tag(element) {
            "send" if element.child("param").is_some() => self.queue_with_values(element),
            "raise" | "send" => {
                Sending::of(element).filter(|it| it.delay == 0).map(|it| self.queue(&it))
            }
            "assign" if self.scope.contains_key(variable) => {
                self.expression(element, code).map(|(value, _)| format!("{variable} = {value}"))
            }
            "if" if depth + element.children_named("elseif").count() < DEPTH_LIMIT => {
                Some(self.branches(element, depth + 1))
            }
            "script" => text_argument(element.text().value, "hook").map(|it| hook(&it)),
            _ => None,
        };
        Some(translated.unwrap_or_else(|| self.as_hook(element)))
    }

    fn branches(&mut self, element: Element<'a>, mut depth: usize) -> String {
        let test = |guard: String| if guard.is_empty() { "false".to_owned() } else { guard };
        let mut text = format!("if [{}] {{", test(self.guard(element)));
        for child in element.children() {
            match self.tag(child) {
                "elseif" => {
                    depth += 1;
                    text += &format!(" }} else if [{}] {{", test(self.guard(child)));
                }
                "else" => text += " } else {",
                _ => {
                    if let Some(action) = self.action(child, depth) {
                        text += if text.ends_with('{') { " " } else { "; " };
                        text += &action;
                    }
                }
            }
        }
        text + " }"
    }

    fn as_hook(&mut self, element: Element<'a>) -> String {
        let (variable, code) = assignment(element);
        let name = match self.tag(element) {
            "assign" if !code.is_empty() => format!("{variable} = {code}"),
            "script" if !code.is_empty() => code.to_owned(),
            "send" if let Some(call) = sending_with_data(element) => call,
            _ => {
                let attributes = element.attributes().map(|it| format!(" {}={}", it.0, it.1.value));
                let content = element.content_span().map_or("", |span| &self.text[span]);
                format!("{}{} {content}", element.written_name(), attributes.collect::<String>())
            }
        };
        if self.tag(element) != "log" {
            let message = format!("this `<{}>` is not run, and is a hook", element.written_name());
            self.warn(element, codes::UNSUPPORTED, message);
        }
        let written = hook(&name);
        match self.portable(element).filter(|_| element.name() != "invoke") {
            Some(source) => drop(self.original.actions.insert(label::name_of(&written), source)),
            None => self.original.unread.push(format!("`<{}>`", element.written_name())),
        }
        written
    }
}
