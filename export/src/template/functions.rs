//! The functions of Python and pyfcstm that templates count on, beyond Jinja's own.

use minijinja::value::{Kwargs, Rest, from_args};
use minijinja::{Environment, Error, ErrorKind, State, Value};

use super::names;

/// Python's name of a function, and that of the filter which does its work.
const FORWARDED: &[(&str, &str)] = &[
    ("len", "length"),
    ("str", "string"),
    ("sorted", "sort"),
    ("reversed", "reverse"),
    ("set", "unique"),
    ("int", "int"),
    ("float", "float"),
    ("bool", "bool"),
    ("list", "list"),
    ("abs", "abs"),
    ("round", "round"),
    ("sum", "sum"),
    ("zip", "zip"),
];

pub(super) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidOperation, message.into())
}

/// Arguments that may be given by position or by name. `None` counts as not given.
pub(super) fn named_arguments<const N: usize>(
    names: [&str; N],
    arguments: &[Value],
) -> Result<[Option<Value>; N], Error> {
    let (positional, keywords): (&[Value], Kwargs) = from_args(arguments)?;
    if positional.len() > N {
        return Err(ErrorKind::TooManyArguments.into());
    }
    let mut values = [const { None }; N];
    for (index, (name, value)) in names.into_iter().zip(&mut values).enumerate() {
        let by_name: Option<Value> = keywords.get(name)?;
        *value = by_name.or_else(|| positional.get(index).cloned()).filter(|it| !it.is_none());
    }
    keywords.assert_all_used()?;
    Ok(values)
}

pub(super) fn add_filter(environment: &mut Environment<'_>, name: &str, function: Value) {
    environment
        .add_filter(name.to_owned(), move |state: &State<'_, '_>, arguments: Rest<Value>| {
            function.call(state, &arguments)
        });
}

pub(super) fn add_all(environment: &mut Environment<'_>) {
    for &(name, filter) in FORWARDED {
        let function =
            Value::from_function(move |state: &State<'_, '_>, arguments: Rest<Value>| {
                state.apply_filter(filter, &arguments)
            });
        if name != filter {
            add_filter(environment, name, function.clone());
        }
        environment.add_global(name, function);
    }
    for name in ["min", "max"] {
        environment.add_function(name, move |state: &State<'_, '_>, arguments: Rest<Value>| {
            let is_list = arguments.len() == 1;
            state.apply_filter(name, &if is_list { arguments.0 } else { vec![arguments.0.into()] })
        });
    }
    let sign = |number: i64| if number < 0 { "-" } else { "" };
    let own = [
        ("repr", Value::from_function(repr)),
        (
            "hex",
            Value::from_function(move |it: i64| format!("{}{:#x}", sign(it), it.unsigned_abs())),
        ),
        (
            "bin",
            Value::from_function(move |it: i64| format!("{}{:#b}", sign(it), it.unsigned_abs())),
        ),
        ("enumerate", Value::from_function(enumerate)),
        (
            "keys",
            Value::from_function(|state: &State<'_, '_>, map: Value| {
                map.call_method(state, "keys", &[])
            }),
        ),
        (
            "values",
            Value::from_function(|state: &State<'_, '_>, map: Value| {
                map.call_method(state, "values", &[])
            }),
        ),
        ("tojson", Value::from_function(to_json)),
        ("normalize", Value::from_function(|text: String| names::normalize(&text))),
        ("to_identifier", Value::from_function(|text: String| names::to_identifier(&text))),
    ];
    for (name, function) in own {
        add_filter(environment, name, function.clone());
        environment.add_global(name, function);
    }
    environment.add_function("indent", indent);
}

fn repr(value: Value) -> String {
    match value.as_str() {
        Some(text) => {
            format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n"))
        }
        None => value.to_string(),
    }
}

fn to_json(value: Value) -> Result<String, Error> {
    serde_json::to_string(&value).map_err(|error| invalid(error.to_string()))
}

fn enumerate(arguments: Rest<Value>) -> Result<Value, Error> {
    let [items, start] = named_arguments(["iterable", "start"], &arguments)?;
    let start = start.and_then(|it| it.as_i64()).map_or(0, i128::from);
    let items = items.ok_or(ErrorKind::MissingArgument)?.try_iter()?;
    Ok(items.zip(start..).map(|(item, index)| vec![Value::from(index), item]).collect())
}

fn indent(arguments: Rest<Value>) -> Result<String, Error> {
    let [text, prefix] = named_arguments(["text", "prefix"], &arguments)?;
    let [text, prefix] = [text, prefix].map(|it| it.unwrap_or_default().to_string());
    let lines = text.split_inclusive('\n');
    Ok(lines.flat_map(|line| [if line.trim().is_empty() { "" } else { &prefix }, line]).collect())
}
