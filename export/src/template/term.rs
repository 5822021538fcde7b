//! An expression as templates see it: as it was written, with the parentheses that it needs.

use std::fmt;
use std::sync::Arc;

use harelkit_model::Type;
use harelkit_model::expression::Value as Literal;
use minijinja::value::{Object, ObjectRepr};
use minijinja::{Error, ErrorKind, State, Value};

use super::styles::Language;

#[derive(Debug)]
pub(super) enum Term {
    Literal(Literal),
    /// `pi`, `tau` or `E`.
    Constant(&'static str, f64),
    /// With its type, unless it is a temporary.
    Name(String, Option<Type>),
    /// Its identifier, and the code that calls it.
    Hook(String, String),
    In(String),
    Parentheses(Arc<Term>),
    Function(String, Vec<Arc<Term>>),
    Unary(&'static str, Arc<Term>),
    Binary(&'static str, [Arc<Term>; 2]),
    Conditional([Arc<Term>; 3]),
}

const COMPARISON: u8 = 3;
const SUM: u8 = 8;
const UNARY: u8 = 11;

/// Higher binds tighter.
fn strength(operator: &str) -> u8 {
    match operator {
        "||" => 1,
        "&&" => 2,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "<<" | ">>" => 7,
        "+" | "-" => SUM,
        "*" | "/" | "%" => 9,
        "**" => 10,
        _ => COMPARISON,
    }
}

impl Term {
    pub(super) fn unary(operator: &'static str, inner: Self) -> Self {
        let is_loose = inner.strength() <= UNARY;
        Self::Unary(operator, inner.enclosed(is_loose))
    }

    /// Has parentheses wherever C or Python would group it in another way without.
    pub(super) fn binary(operator: &'static str, left: Self, right: Self) -> Self {
        let outer = strength(operator);
        let side = |term: Self, is_left: bool| {
            let inner = term.strength();
            let is_loose = match (&term, operator) {
                (Self::Unary("!", _), _) => outer >= COMPARISON,
                (Self::Unary(..), "**") => is_left,
                (Self::Binary("&" | "|" | "^", _), _) if outer == COMPARISON => true,
                _ if inner == outer => outer == COMPARISON || is_left == (operator == "**"),
                _ => inner < outer,
            };
            term.enclosed(is_loose)
        };
        Self::Binary(operator, [side(left, true), side(right, false)])
    }

    pub(super) fn conditional(parts: [Self; 3]) -> Self {
        Self::Conditional(parts.map(|part| {
            let is_loose = matches!(part, Self::Conditional(_));
            part.enclosed(is_loose)
        }))
    }

    fn strength(&self) -> u8 {
        match self {
            Self::Conditional(_) => 0,
            Self::Binary(operator, _) => strength(operator),
            Self::Unary(..) => UNARY,
            _ => u8::MAX,
        }
    }

    fn enclosed(self, is_loose: bool) -> Arc<Self> {
        Arc::new(if is_loose { Self::Parentheses(Arc::new(self)) } else { self })
    }

    /// With what `rename` gives in place of each name.
    pub(super) fn renamed(
        self: &Arc<Self>,
        rename: &impl Fn(&str, Option<Type>) -> Result<Self, Error>,
    ) -> Result<Arc<Self>, Error> {
        let part = |term: &Arc<Self>| term.renamed(rename);
        Ok(Arc::new(match &**self {
            Self::Name(name, kind) => rename(name, *kind)?,
            Self::Parentheses(inner) => Self::Parentheses(part(inner)?),
            Self::Function(name, arguments) => {
                Self::Function(name.clone(), arguments.iter().map(part).collect::<Result<_, _>>()?)
            }
            Self::Unary(operator, inner) => Self::Unary(operator, part(inner)?),
            Self::Binary(operator, [left, right]) => {
                Self::Binary(operator, [part(left)?, part(right)?])
            }
            Self::Conditional([test, then, otherwise]) => {
                Self::Conditional([part(test)?, part(then)?, part(otherwise)?])
            }
            Self::Literal(_) | Self::Constant(..) | Self::Hook(..) | Self::In(_) => {
                return Ok(Arc::clone(self));
            }
        }))
    }

    /// As far as its form shows.
    pub(super) fn type_of(&self) -> Type {
        let wider = |all: &[Arc<Self>]| {
            let types = all.iter().map(|it| it.type_of());
            types
                .reduce(|one, other| if one == Type::Int { other } else { one })
                .unwrap_or(Type::Int)
        };
        match self {
            Self::Literal(value) => value.kind(),
            Self::Name(_, kind) => kind.unwrap_or(Type::Int),
            Self::Hook(..) | Self::In(_) | Self::Unary("!", _) => Type::Bool,
            Self::Constant(..) | Self::Binary("/", _) => Type::Float,
            Self::Function(name, arguments) => match name.as_str() {
                "round" | "ceil" | "floor" | "trunc" | "sign" => Type::Int,
                "abs" | "min" | "max" => wider(arguments),
                _ => Type::Float,
            },
            Self::Parentheses(inner) | Self::Unary(_, inner) => inner.type_of(),
            Self::Binary(operator, _) if strength(operator) <= COMPARISON => Type::Bool,
            Self::Binary(_, sides) => wider(sides),
            Self::Conditional([_, values @ ..]) => wider(values),
        }
    }

    /// The key by which a style knows it, and the operator or function that narrows that.
    pub(super) fn kind(&self) -> (&'static str, Option<&str>) {
        match self {
            Self::Literal(Literal::Int(_)) => ("Integer", None),
            Self::Literal(Literal::Float(_)) => ("Float", None),
            Self::Literal(Literal::Bool(_)) => ("Boolean", None),
            Self::Constant(..) => ("Constant", None),
            Self::Name(..) | Self::Literal(Literal::Name(_)) => ("Name", None),
            Self::Hook(..) => ("Hook", None),
            Self::In(_) => ("In", None),
            Self::Parentheses(_) => ("Paren", None),
            Self::Function(name, _) => ("UFunc", Some(name)),
            Self::Unary(operator, _) => ("UnaryOp", Some(operator)),
            Self::Binary(operator, _) => ("BinaryOp", Some(operator)),
            Self::Conditional(_) => ("ConditionalOp", None),
        }
    }
}

impl Object for Term {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }

    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let part = |term: &Arc<Self>| Value::from_dyn_object(Arc::clone(term));
        Some(match (&**self, key.as_str()?) {
            (_, "kind") => self.kind().0.into(),
            (Self::Literal(value), "value") => Value::from_serialize(value),
            (Self::Constant(_, value), "value") => Value::from(*value),
            (Self::Constant(name, _), "name") => Value::from(*name),
            (Self::Name(text, _) | Self::Hook(text, _) | Self::In(text), "name")
            | (Self::Hook(_, text), "code")
            | (Self::Function(text, _), "func") => text.as_str().into(),
            (Self::Function(_, arguments), "expr") => part(arguments.first()?),
            (Self::Function(_, arguments), "arguments") => arguments.iter().map(part).collect(),
            (Self::Unary(operator, _) | Self::Binary(operator, _), "op") => Value::from(*operator),
            (Self::Parentheses(term) | Self::Unary(_, term), "expr")
            | (Self::Binary(_, [term, _]), "expr1")
            | (Self::Binary(_, [_, term]), "expr2")
            | (Self::Conditional([term, _, _]), "cond")
            | (Self::Conditional([_, term, _]), "value_true")
            | (Self::Conditional([_, _, term]), "value_false") => part(term),
            _ => return None,
        })
    }

    fn call_method(
        self: &Arc<Self>,
        _: &State<'_, '_>,
        method: &str,
        _: &[Value],
    ) -> Result<Value, Error> {
        match method {
            "to_ast_node" => Ok(Value::from_dyn_object(Arc::clone(self))),
            _ => Err(ErrorKind::UnknownMethod.into()),
        }
    }

    fn render(self: &Arc<Self>, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&Language::Label.write(self))
    }
}
