//! Reads one declaration, before its types and values are looked up.

use crate::expression::syntax::{self, Syntax};
use crate::label;
use crate::mention::Symbol;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration<'a> {
    /// All of it, as written.
    pub text: &'a str,
    /// That of an event or a hook may be several words, or stand between backticks.
    pub name: &'a str,
    pub form: Form<'a>,
}

/// A type or a value that is not written is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form<'a> {
    Constant { kind: &'a str, value: &'a str },
    Enum(Vec<&'a str>),
    HostType,
    Variable { kind: &'a str, initial: &'a str },
    Event(Vec<Parameter<'a>>),
    Hook { parameters: Vec<Parameter<'a>>, result: &'a str },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter<'a> {
    pub name: &'a str,
    pub kind: &'a str,
}

/// The error is the cause, in the user's terms.
pub fn parse(text: &str) -> Result<Declaration<'_>, String> {
    let text = text.trim();
    let (keyword, rest) = split_at(text, char::is_whitespace);
    let (name, form) = match keyword {
        "const" | "var" => {
            let (head, value) = split_at(rest, |it| it == '=');
            let (name, kind) = split_at(head, |it| it == ':');
            let form = match (keyword, kind, value) {
                ("const", _, "") => return Err(example("a value", "const LIMIT: u8 = 3")),
                ("const", ..) => Form::Constant { kind, value },
                (_, "", "") => return Err(example("a type", "var tries: u8 = 0")),
                _ => Form::Variable { kind, initial: value },
            };
            (identifier(name)?, form)
        }
        "enum" => {
            let (name, list) = split_at(rest, |it| it == '{');
            let values = list.strip_suffix('}').unwrap_or_default().split([',', '\n']);
            let values = values.map(str::trim).filter(|it| !it.is_empty()).map(identifier);
            let values: Vec<&str> = values.collect::<Result<_, _>>()?;
            if values.is_empty() {
                return Err(example("values between braces", "enum Speed { slow, fast }"));
            }
            require_distinct(&values)?;
            (identifier(name)?, Form::Enum(values))
        }
        "type" => (identifier(rest)?, Form::HostType),
        "event" => signature(rest).map(|(name, parameters)| (name, Form::Event(parameters)))?,
        "hook" => {
            let end = label::top_level(rest).rfind(':').unwrap_or(rest.len());
            let (name, parameters) = signature(&rest[..end])?;
            (name, Form::Hook { parameters, result: rest[end..].trim_start_matches(':').trim() })
        }
        _ => {
            let keywords = "`const`, `enum`, `type`, `var`, `event` or `hook`";
            return Err(format!("a declaration starts with {keywords}"));
        }
    };
    Ok(Declaration { text, name, form })
}

/// What stands before and after the first such character.
fn split_at(text: &str, is_divider: impl Fn(char) -> bool) -> (&str, &str) {
    let (before, after) = text.split_once(is_divider).unwrap_or((text, &text[text.len()..]));
    (before.trim(), after.trim())
}

fn example(needed: &str, line: &str) -> String {
    format!("it needs {needed}, as in `{line}`")
}

fn identifier(text: &str) -> Result<&str, String> {
    let is_word = matches!(text, "and" | "or" | "in" | "let" | "else" | "otherwise");
    match syntax::parse(text) {
        Some(Syntax::Name(name)) if name == text && !is_word => Ok(name),
        _ if text.is_empty() => Err("a name is missing".to_owned()),
        _ => Err(format!("`{text}` is no name: use one word of letters, digits and `_`")),
    }
}

fn require_distinct(names: &[&str]) -> Result<(), String> {
    let mut seen = std::collections::HashSet::new();
    names
        .iter()
        .find(|it| !seen.insert(**it))
        .map_or(Ok(()), |it| Err(format!("it has `{it}` twice")))
}

fn signature(text: &str) -> Result<(&str, Vec<Parameter<'_>>), String> {
    let (name, list) = label::split_call(text).unwrap_or((text.trim(), Vec::new()));
    if name.is_empty() {
        return Err("a name is missing".to_owned());
    } else if label::unquote(name).is_none() && name.contains(|it| "()[]{}:,/".contains(it)) {
        return Err(example("a name and then its parameters", "event key(code: u8)"));
    }
    let parameter = |text| match split_at(text, |it| it == ':') {
        (_, "") => Err(format!("the parameter `{text}` needs a type, as in `code: u8`")),
        (name, kind) => Ok(Parameter { name: identifier(name)?, kind }),
    };
    let parameters: Vec<Parameter<'_>> =
        list.into_iter().map(parameter).collect::<Result<_, _>>()?;
    require_distinct(&parameters.iter().map(|it| it.name).collect::<Vec<_>>())?;
    Ok((name, parameters))
}

impl<'a> Declaration<'a> {
    /// What its name stands for.
    pub fn symbol(&self) -> Symbol {
        match self.form {
            Form::Constant { .. } => Symbol::Constant,
            Form::Enum(_) | Form::HostType => Symbol::Type,
            Form::Variable { .. } => Symbol::Variable,
            Form::Event(_) => Symbol::Event,
            Form::Hook { result: "", .. } => Symbol::Action,
            Form::Hook { .. } => Symbol::Condition,
        }
    }

    pub fn parameters(&self) -> &[Parameter<'a>] {
        match &self.form {
            Form::Event(parameters) | Form::Hook { parameters, .. } => parameters,
            _ => &[],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_is_read() {
        let form = |text| parse(text).map(|it| (it.name, it.form)).unwrap();
        let channel = Parameter { name: "channel", kind: "u8" };
        assert_eq!(form("const MAX:u8=3"), ("MAX", Form::Constant { kind: "u8", value: "3" }));
        assert_eq!(form("var on = a == b"), ("on", Form::Variable { kind: "", initial: "a == b" }));
        assert_eq!(form("enum Way {\n up\n down,\n}"), ("Way", Form::Enum(vec!["up", "down"])));
        assert_eq!(form("type Port"), ("Port", Form::HostType));
        assert_eq!(form("event key up()"), ("key up", Form::Event(Vec::new())));
        assert_eq!(
            form("hook read pin (channel: u8) : bool"),
            ("read pin", Form::Hook { parameters: vec![channel], result: "bool" })
        );
    }

    #[test]
    fn a_fault_is_named() {
        for (text, cause) in [
            ("int n", "starts with `const`"),
            ("const MAX: u8", "needs a value"),
            ("var n", "needs a type"),
            ("var two words: u8", "`two words` is no name"),
            ("enum Way { up, up }", "`up` twice"),
            ("enum Way { up", "between braces"),
            ("event key(code)", "`code` needs a type"),
            ("event key(code: u8", "then its parameters"),
            ("hook", "a name is missing"),
        ] {
            assert!(parse(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
