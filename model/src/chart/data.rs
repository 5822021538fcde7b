//! The types of a machine's data, and what is declared with them.

use super::{Chart, EnumId, EventId, HostTypeId, VariableId};
use crate::expression::{Range, Ranges, Value};
use crate::{Interned, Type};

/// The type of a variable, a parameter or a hook's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DataType {
    Bool,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    F32,
    F64,
    Enum(EnumId),
    /// The simulator and generated tests stand a number in for a value of it.
    Host(HostTypeId),
}

impl From<Type> for DataType {
    fn from(kind: Type) -> Self {
        match kind {
            Type::Int => Self::I64,
            Type::Float => Self::F64,
            Type::Bool => Self::Bool,
        }
    }
}

impl DataType {
    /// The types that need no declaration, by their names.
    pub const BUILT_IN: &[(&str, Self)] = &[
        ("u8", Self::U8),
        ("i8", Self::I8),
        ("u16", Self::U16),
        ("i16", Self::I16),
        ("u32", Self::U32),
        ("i32", Self::I32),
        ("int", Self::I64),
        ("i64", Self::I64),
        ("f32", Self::F32),
        ("float", Self::F64),
        ("f64", Self::F64),
        ("bool", Self::Bool),
    ];

    /// The plain type in which the simulator holds it.
    pub fn kind(self) -> Type {
        match self {
            Self::Bool => Type::Bool,
            Self::F32 | Self::F64 => Type::Float,
            _ => Type::Int,
        }
    }

    pub fn is_number(self) -> bool {
        !matches!(self, Self::Bool | Self::Enum(_) | Self::Host(_))
    }

    #[doc(hidden)]
    pub fn zero(self) -> Value {
        Value::zero(self.kind())
    }

    /// `None` for a type that is no int.
    #[doc(hidden)]
    pub fn int_range(self) -> Option<Range> {
        Some(match self {
            Self::I8 => Range::new(i8::MIN.into(), i8::MAX.into()),
            Self::I16 => Range::new(i16::MIN.into(), i16::MAX.into()),
            Self::I32 => Range::new(i32::MIN.into(), i32::MAX.into()),
            Self::I64 => Range::FULL,
            Self::U8 => Range::new(0, u8::MAX.into()),
            Self::U16 => Range::new(0, u16::MAX.into()),
            Self::U32 => Range::new(0, u32::MAX.into()),
            _ => return None,
        })
    }

    /// What a message calls a value of it.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Bool => "a bool",
            Self::Enum(_) => "an enum's value",
            Self::Host(_) => "a value of the host's type",
            _ => "a number",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enum {
    pub name: String,
    /// At least one. The first is what a variable starts as.
    pub values: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constant {
    pub name: String,
    pub data_type: DataType,
    pub value: Value,
}

/// What a declared hook takes and gives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Signature {
    pub parameters: Vec<(String, DataType)>,
    pub result: Option<DataType>,
}

impl Chart {
    /// Whether a note declares anything for it.
    pub fn has_declarations(&self) -> bool {
        self.has_declarations
    }

    pub fn type_of(&self, id: VariableId) -> DataType {
        self.variable_types[id.index()]
    }

    /// The temporaries in which an event leaves its parameters. Events share one where they have a
    /// parameter of the same name and type.
    pub fn parameters(&self, event: EventId) -> &[VariableId] {
        self.parameters.get(&event).map_or(&[], Vec::as_slice)
    }

    /// Those that the arrows from a choice can use, since all ways into it have them.
    #[doc(hidden)]
    pub fn parameters_after(&self, junction: super::VertexId) -> &[VariableId] {
        self.parameters_after.get(&junction).map_or(&[], Vec::as_slice)
    }

    pub fn has_parameters(&self) -> bool {
        !self.parameters.is_empty()
    }

    pub fn is_parameter(&self, id: VariableId) -> bool {
        self.parameter_ids.contains(&id.index())
    }

    /// As it is declared.
    pub fn type_name(&self, kind: DataType) -> &str {
        match kind {
            DataType::Enum(id) => &self[id].name,
            DataType::Host(id) => &self[id],
            _ => DataType::BUILT_IN.iter().find(|it| it.1 == kind).map_or("", |it| it.0),
        }
    }

    /// A value as scenarios have it: that of an enum by its name, and an `f32` with no more digits
    /// than it needs.
    #[doc(hidden)]
    pub fn shown(&self, kind: DataType, value: Value) -> Value {
        match (kind, value) {
            (DataType::Enum(id), Value::Int(position)) => {
                Value::Name(Interned::new(&self[id].values[position as usize]))
            }
            (DataType::F32, Value::Float(exact)) => {
                Value::Float((exact as f32).to_string().parse().unwrap_or(exact))
            }
            _ => value,
        }
    }

    /// The reverse of [`shown`](Self::shown). The error says what `name` takes instead.
    #[doc(hidden)]
    pub fn accepted(&self, name: &str, kind: DataType, value: Value) -> Result<Value, String> {
        let range = self.of_type(kind);
        let accepted = match (kind, value) {
            (DataType::Enum(id), Value::Name(written)) => {
                let (own, written) = (&self[id], written.as_str());
                let bare = written.split_once('.').filter(|it| it.0 == own.name);
                let position =
                    own.values.iter().position(|it| it == bare.map_or(written, |it| it.1));
                position.map(|it| Value::Int(it as i64))
            }
            (DataType::Enum(_), _) => None,
            (DataType::F32, Value::Int(_) | Value::Float(_)) => Some(value.as_float() as f32)
                .filter(|it| it.is_finite())
                .map(|it| Value::Float(it.into())),
            (DataType::F64, Value::Int(_) | Value::Float(_)) => {
                Some(Value::Float(value.as_float()))
            }
            (DataType::Bool, Value::Bool(_)) => Some(value),
            (_, Value::Int(it)) if kind.kind() == Type::Int && range.has(it.into()) => Some(value),
            _ => None,
        };
        accepted.ok_or_else(|| format!("`{name}` takes {}, not {value}", self.values_of(kind)))
    }

    /// The values of a type, in words.
    #[doc(hidden)]
    pub fn values_of(&self, kind: DataType) -> String {
        let Range { least, most } = self.of_type(kind);
        match kind {
            DataType::Bool => "`true` or `false`".to_owned(),
            DataType::F32 | DataType::F64 => "a number".to_owned(),
            DataType::I64 => "a whole number".to_owned(),
            DataType::Enum(id) => format!("one of `{}`", self[id].values.join("`, `")),
            DataType::Host(id) => format!("a whole number that stands for a `{}`", self[id]),
            _ => format!("a whole number from {least} to {most}"),
        }
    }
}

impl Ranges for Chart {
    fn of_variable(&self, id: VariableId) -> Range {
        self.of_type(self.type_of(id))
    }

    fn of_type(&self, kind: DataType) -> Range {
        match kind {
            DataType::Enum(id) => Range::new(0, self[id].values.len() as i64 - 1),
            DataType::Host(_) => self.of_type(DataType::I32),
            _ => kind.int_range().unwrap_or(Range::FULL),
        }
    }
}

/// Work that runs while a state is active, and reports back with an event.
#[derive(Clone, Debug)]
pub struct Activity {
    pub name: String,
    pub state: super::VertexId,
    pub results: Vec<super::EventId>,
    pub failure: Option<super::EventId>,
    /// The actions that start and cancel it, where no driver does.
    pub hooks: [super::HookId; 2],
}

impl Activity {
    pub fn events(&self) -> impl Iterator<Item = super::EventId> {
        self.results.iter().copied().chain(self.failure)
    }
}
