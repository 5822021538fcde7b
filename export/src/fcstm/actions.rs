//! Guards and actions in pyfcstm's syntax. An error names what that syntax cannot express.

use harelkit_model::expression::Value;
use harelkit_model::expression::syntax::{self, Syntax};
use harelkit_model::label::{Action, Assignment, Condition, Logic};
use harelkit_model::{Type, Variable};

type Written<T> = Result<T, String>;

/// Knows which names are variables. pyfcstm has no `bool`, so one is an int that is 0 or 1.
#[derive(Clone)]
pub(super) struct Scope<'a> {
    names: Vec<(&'a str, bool)>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(variables: &'a [Variable]) -> Self {
        Self {
            names: variables.iter().map(|it| (it.name.as_str(), it.kind == Type::Bool)).collect(),
        }
    }

    fn is_bool(&self, name: &str) -> Option<bool> {
        self.names.iter().rfind(|it| it.0 == name).map(|it| it.1)
    }

    pub(super) fn is_assignment(&self, text: &str) -> bool {
        Assignment::parse(text).is_some_and(|it| it.declares || self.is_bool(it.variable).is_some())
    }

    pub(super) fn all(&self, conditions: &[Condition<'_>]) -> Written<String> {
        Ok(self.joined(conditions, "&&")?.to_string())
    }

    fn joined<'t>(&self, parts: &[Condition<'t>], operator: &'static str) -> Written<Syntax<'t>> {
        let parts = parts.iter().map(|part| self.condition(part)).collect::<Written<Vec<_>>>()?;
        Ok(parts
            .into_iter()
            .reduce(|left, right| binary(operator, left, right))
            .unwrap_or(Syntax::Literal(Value::Bool(true), "true")))
    }

    fn condition<'t>(&self, condition: &Condition<'t>) -> Written<Syntax<'t>> {
        match (syntax::parse(condition.text).map(|it| self.adapt(it)), &condition.logic) {
            (Some(Ok(whole)), _) if whole.is_condition() => Ok(whole),
            (_, Logic::Not(inner)) => Ok(Syntax::Unary("!", Box::new(self.condition(inner)?))),
            (_, Logic::All(parts)) => self.joined(parts, "&&"),
            (_, Logic::Any(parts)) => self.joined(parts, "||"),
            (_, Logic::Atom) => Err(format!(
                "the condition `{}`, which is no comparison of variables",
                condition.text
            )),
        }
    }

    /// As a number, whatever its type.
    pub(super) fn value(&self, text: &str) -> Written<(String, bool)> {
        let value =
            self.adapt(syntax::parse(text).ok_or(format!("`{text}`, which is no expression"))?)?;
        Ok(match value {
            Syntax::Literal(Value::Bool(value), _) => (u8::from(value).to_string(), true),
            test if test.is_condition() => {
                (Syntax::Conditional(Box::new([test, int(1, "1"), int(0, "0")])).to_string(), true)
            }
            number => (number.to_string(), false),
        })
    }

    fn adapt<'t>(&self, syntax: Syntax<'t>) -> Written<Syntax<'t>> {
        let all = |parts: Vec<Syntax<'t>>| {
            parts.into_iter().map(|it| self.adapt(it)).collect::<Written<Vec<_>>>()
        };
        Ok(match syntax {
            Syntax::Name(name) if self.is_bool(name) == Some(true) => {
                binary("!=", syntax, int(0, "0"))
            }
            Syntax::Name(name)
                if self.is_bool(name).is_some() || matches!(name, "pi" | "E" | "tau") =>
            {
                syntax
            }
            Syntax::Name(name) => return Err(format!("`{name}`, which is no variable")),
            Syntax::In(state) => return Err(format!("`in({state})`")),
            Syntax::Literal(Value::Bool(value), _) => {
                Syntax::Literal(Value::Bool(value), if value { "true" } else { "false" })
            }
            Syntax::Literal(_, text) if text.to_lowercase().starts_with("0b") => {
                return Err(format!("the binary number `{text}`"));
            }
            Syntax::Literal(..) => syntax,
            Syntax::Unary("~", inner) => {
                binary("^", self.adapt(*inner)?, Syntax::Unary("-", Box::new(int(1, "1"))))
            }
            Syntax::Unary(operator, inner) => {
                Syntax::Unary(operator, Box::new(self.adapt(*inner)?))
            }
            Syntax::Binary(operator, sides) => {
                let [left, right] = *sides;
                let (left, right) = (self.adapt(left)?, self.adapt(right)?);
                let logical = [("&", "&&"), ("|", "||"), ("^", "!=")]
                    .into_iter()
                    .find(|it| it.0 == operator && left.is_condition());
                binary(logical.map_or(operator, |it| it.1), left, right)
            }
            Syntax::Conditional(parts) => {
                let [test, then, otherwise] = *parts;
                Syntax::Conditional(Box::new([
                    self.adapt(test)?,
                    self.adapt(then)?,
                    self.adapt(otherwise)?,
                ]))
            }
            Syntax::Call(name, arguments) => {
                match (name, <[Syntax<'t>; 2]>::try_from(all(arguments)?)) {
                    ("pow", Ok([base, exponent])) => binary("**", base, exponent),
                    ("min" | "max", Ok([left, right])) => {
                        let test = binary(
                            if name == "min" { "<" } else { ">" },
                            left.clone(),
                            right.clone(),
                        );
                        Syntax::Conditional(Box::new([test, left, right]))
                    }
                    (_, Err(one))
                        if one.len() == 1 && harelkit_model::expression::is_function(name) =>
                    {
                        Syntax::Call(name, one)
                    }
                    _ => return Err(format!("the function `{name}`")),
                }
            }
        })
    }

    /// The statements of a block, a line each.
    pub(super) fn operations(&mut self, actions: &[Action<'a>]) -> Written<Vec<String>> {
        let mut lines = Vec::new();
        for action in actions {
            match action {
                Action::Simple(text) => {
                    let assignment = Assignment::parse(text).filter(|_| self.is_assignment(text));
                    let assignment = assignment.ok_or(format!(
                        "the hook `{text}` on a transition, under a guard or in an `if`"
                    ))?;
                    let (value, is_bool) = self.value(&assignment.whole_value())?;
                    self.names
                        .extend(assignment.declares.then_some((assignment.variable, is_bool)));
                    lines.push(format!("{} = {value};", assignment.variable));
                }
                Action::If { condition, then, otherwise } => lines.extend(self.conditional(
                    std::slice::from_ref(condition),
                    then,
                    otherwise,
                )?),
            }
        }
        Ok(lines)
    }

    pub(super) fn conditional(
        &self,
        tests: &[Condition<'_>],
        then: &[Action<'a>],
        otherwise: &[Action<'a>],
    ) -> Written<Vec<String>> {
        let indent = |lines: Vec<String>| lines.into_iter().map(|line| format!("    {line}"));
        let mut lines = vec![format!("if [{}] {{", self.all(tests)?)];
        lines.extend(indent(self.clone().operations(then)?));
        let mut rest = self.clone().operations(otherwise)?;
        match otherwise {
            [] => rest.push("}".to_owned()),
            [Action::If { .. }] => rest[0].insert_str(0, "} else "),
            _ => {
                rest = ["} else {".to_owned()]
                    .into_iter()
                    .chain(indent(rest))
                    .chain(["}".to_owned()])
                    .collect()
            }
        }
        Ok([lines, rest].concat())
    }
}

fn int(value: i64, text: &'static str) -> Syntax<'static> {
    Syntax::Literal(Value::Int(value), text)
}

fn binary<'t>(operator: &'static str, left: Syntax<'t>, right: Syntax<'t>) -> Syntax<'t> {
    Syntax::Binary(operator, Box::new([left, right]))
}
