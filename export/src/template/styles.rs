//! How each language writes an expression, and the styles that a configuration derives from them.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;

use harelkit_model::Type;
use harelkit_model::expression::Value as Literal;

use super::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Language {
    Label,
    C,
    Cpp,
    Python,
    Java,
    JavaScript,
    TypeScript,
    Rust,
    Go,
}

/// A language, some of whose forms are replaced.
pub(super) struct Style {
    pub(super) base: Language,
    /// By `BinaryOp` or `BinaryOp(**)`: the name of the template that writes it.
    pub(super) forms: HashMap<String, String>,
}

impl Style {
    pub(super) fn form_of(&self, term: &Term) -> Option<&str> {
        let (kind, detail) = term.kind();
        let narrow = detail.and_then(|it| self.forms.get(&format!("{kind}({it})")));
        narrow.or_else(|| self.forms.get(kind)).map(String::as_str)
    }
}

impl Language {
    pub(super) const NAMES: &str = "dsl, c, cpp, python, java, js, ts, rust, go";

    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "dsl" => Self::Label,
            "c" => Self::C,
            "cpp" | "c++" | "cxx" | "cc" => Self::Cpp,
            "python" | "py" | "python3" => Self::Python,
            "java" => Self::Java,
            "js" | "javascript" | "node" | "nodejs" => Self::JavaScript,
            "ts" | "typescript" => Self::TypeScript,
            "rust" | "rs" | "rustlang" => Self::Rust,
            "go" | "golang" => Self::Go,
            _ => return None,
        })
    }

    pub(super) fn write(self, term: &Term) -> String {
        let Ok(text) = self.write_with(term, &|part| Ok::<_, Infallible>(self.write(part)));
        text
    }

    /// `part` writes the operands.
    pub(super) fn write_with<E>(
        self,
        term: &Term,
        part: &dyn Fn(&Arc<Term>) -> Result<String, E>,
    ) -> Result<String, E> {
        let all = |terms: &[Arc<Term>]| terms.iter().map(part).collect::<Result<Vec<_>, E>>();
        Ok(match (term, self) {
            (Term::Literal(Literal::Bool(truth)), _) => self.truth(*truth).to_owned(),
            (Term::Literal(number), _) => number.to_string(),
            (Term::Constant(_, value), _) => format!("{value:?}"),
            (Term::Name(text, _) | Term::Hook(_, text), _) => text.clone(),
            (Term::In(state), Self::Label) => format!("in({state})"),
            (Term::In(state), _) => format!("is_in(\"{state}\")"),
            (Term::Parentheses(inner), _) => format!("({})", part(inner)?),
            (Term::Function(name, arguments), _) => self.function(name, &all(arguments)?),
            (Term::Unary("!", inner), Self::Python) => format!("not {}", part(inner)?),
            (Term::Unary("~", inner), Self::Rust) => format!("!{}", part(inner)?),
            (Term::Unary("+", inner), Self::Rust) => part(inner)?,
            (Term::Unary("~", inner), Self::Go) => format!("^{}", part(inner)?),
            (Term::Unary(operator, inner), _) => format!("{operator}{}", part(inner)?),
            (Term::Binary("**", sides), _) if !matches!(self, Self::Label | Self::Python) => {
                self.function("pow", &all(sides)?)
            }
            // Go ranks these among its arithmetic operators.
            (Term::Binary(operator @ ("&" | "|" | "^" | "<<" | ">>"), [left, right]), Self::Go) => {
                let side = |side: &Arc<Term>| match **side {
                    Term::Binary(..) => part(side).map(|text| format!("({text})")),
                    _ => part(side),
                };
                format!("{} {operator} {}", side(left)?, side(right)?)
            }
            (Term::Binary(operator, [left, right]), _) => {
                let operator = match (*operator, self) {
                    ("&&", Self::Python) => "and",
                    ("||", Self::Python) => "or",
                    (other, _) => other,
                };
                format!("{} {operator} {}", part(left)?, part(right)?)
            }
            (Term::Conditional([test, then, otherwise]), _) => {
                self.conditional(&part(test)?, &part(then)?, &part(otherwise)?, term.type_of())
            }
        })
    }

    fn truth(self, truth: bool) -> &'static str {
        let words = match self {
            Self::Label | Self::Python => ["False", "True"],
            Self::C => ["0x0", "0x1"],
            _ => ["false", "true"],
        };
        words[usize::from(truth)]
    }

    fn conditional(self, test: &str, then: &str, otherwise: &str, kind: Type) -> String {
        match self {
            Self::Python => format!("{then} if {test} else {otherwise}"),
            Self::Java => format!("{test} ? {then} : {otherwise}"),
            Self::Rust => format!("(if {test} {{ {then} }} else {{ {otherwise} }})"),
            Self::Go => {
                let kind = match kind {
                    Type::Int => "int",
                    Type::Float => "float64",
                    Type::Bool => "bool",
                };
                format!("func() {kind} {{ if {test} {{ return {then} }}; return {otherwise} }}()")
            }
            _ => format!("({test}) ? {then} : {otherwise}"),
        }
    }

    fn function(self, name: &str, arguments: &[String]) -> String {
        let list = arguments.join(", ");
        let is_rounding = matches!(name, "round" | "ceil" | "floor" | "trunc");
        match (self, name) {
            (Self::Label, _) | (Self::Python, "abs" | "round" | "min" | "max") => {
                format!("{name}({list})")
            }
            (Self::C | Self::Cpp, "sign") => format!("((({list}) > 0) - (({list}) < 0))"),
            (Self::C, "min" | "max") => format!("f{name}({list})"),
            (Self::C, _) => format!("{name}({list})"),
            (Self::Cpp, _) => format!("std::{name}({list})"),
            (Self::Python, "sign") => format!("int((({list}) > 0) - (({list}) < 0))"),
            (Self::Python, _) => format!("math.{name}({list})"),
            (Self::Java, "sign") => format!("(int) Math.signum({list})"),
            (Self::Java, "trunc") => format!("(long) ({list})"),
            (Self::Java | Self::JavaScript | Self::TypeScript, _) => format!("Math.{name}({list})"),
            (Self::Rust, _) => rust_function(name, arguments, is_rounding),
            (Self::Go, "min" | "max") => format!("{name}({list})"),
            (Self::Go, _) => {
                let floats: Vec<_> = arguments.iter().map(|it| format!("float64({it})")).collect();
                let call = format!("math.{}({})", capitalize(name), floats.join(", "));
                if is_rounding { format!("int({call})") } else { call }
            }
        }
    }
}

fn rust_function(name: &str, arguments: &[String], is_rounding: bool) -> String {
    let float = |argument: &String| {
        if argument.contains(' ') {
            format!("({argument}) as f64")
        } else {
            format!("{argument} as f64")
        }
    };
    let method = match name {
        "log" => "ln",
        "log1p" => "ln_1p",
        "pow" => "powf",
        other => other,
    };
    match (name, arguments) {
        ("abs", [value]) => format!("({value}).abs()"),
        ("sign", [value]) => {
            format!("({}).partial_cmp(&0.0).map_or(0, |it| it as i64)", float(value))
        }
        ("min" | "max", [left, right]) => format!("({left}).{name}({right})"),
        (_, [value]) if is_rounding => format!("(({}).{method}() as i64)", float(value)),
        (_, [left, right]) => format!("({}).{method}({})", float(left), float(right)),
        _ => format!("({}).{method}()", float(&arguments.join(", "))),
    }
}

/// Leaves all but the first letter as they are.
pub(super) fn capitalize(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next();
    first.into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
