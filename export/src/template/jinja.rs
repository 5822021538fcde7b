//! Renders a Jinja folder, with the styles and functions that its configuration defines.

use std::collections::HashMap;
use std::error::Error as _;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use harelkit_model::expression::Value as Literal;
use minijinja::value::{Kwargs, Rest, ValueKind, from_args};
use minijinja::{AutoEscape, Environment, Error, ErrorKind, State, Value, context};

use super::budget::{self, Budget, Capped};
use super::config::{self, Config};
use super::config_styles::{add_template, statement_styles, styles};
use super::functions::{self, invalid, named_arguments};
use super::machine::Machine;
use super::objects::{self, EXIT_STATE, INIT_STATE};
use super::statements::{self, StatementStyle};
use super::styles::{Language, Style};
use super::term::Term;
use super::{Rendered, Subject, TemplateError, size_limit, text_of};
use crate::File;

pub(super) const SUFFIX: &str = ".j2";
/// Enough for a style to write the tallest expression.
const DEEPEST_CALL: usize = 450;
/// Starting a template takes about as long as so many steps.
const STEPS_OF_A_CALL: u64 = 50;

/// Calls the small templates of the configuration. The engine counts steps and depth for each
/// template apart, so they are added up here.
pub(super) struct Calls {
    budget: Budget,
    depth: AtomicUsize,
    styles: HashMap<String, Style>,
    pub(super) statement_styles: HashMap<String, StatementStyle>,
    /// The style of the expression that is being written, which its operands take too.
    current_style: Mutex<String>,
}

pub(super) fn render<'a>(
    subject: &Subject<'_>,
    folder: &'a [File],
    budget: &Budget,
) -> Rendered<'a> {
    let config = Config::read(folder)?;
    let environment = environment(&config, folder, budget)?;
    let model = objects::model(Machine::new(subject));
    let make = |file: &'a File| {
        let name = file.name.strip_suffix(SUFFIX).filter(|it| !it.is_empty() && !it.ends_with('/'));
        let Some(name) = name else { return Ok((file.name.as_str(), file.clone())) };
        let mut output = Capped::default();
        let template = environment.get_template(&file.name).map_err(|it| located(&it, file))?;
        template
            .render_captured_to(context! { model }, &mut output)
            .map_err(|it| located(&it, file))?;
        Ok((file.name.as_str(), File { name: name.to_owned(), bytes: output.0 }))
    };
    folder
        .iter()
        .filter(|it| it.name != config::FILE && !config.ignores(&it.name))
        .map(make)
        .collect()
}

fn environment(
    config: &Config,
    folder: &[File],
    budget: &Budget,
) -> Result<Environment<'static>, TemplateError> {
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    size_limit::watch(&mut environment);
    environment.set_fuel(Some(budget.steps));
    let files: HashMap<String, File> =
        folder.iter().map(|it| (it.name.clone(), it.clone())).collect();
    environment.set_loader(move |name| {
        let text = files.get(name).map(text_of).transpose();
        Ok(text.map_err(|error| invalid(error.to_string()))?.as_deref().map(size_limit::measured))
    });
    functions::add_all(&mut environment);
    environment.add_global(INIT_STATE, INIT_STATE);
    environment.add_global(EXIT_STATE, EXIT_STATE);

    let mut styles = styles(config, &mut environment)?;
    let calls = Arc::new(Calls {
        budget: budget.clone(),
        depth: AtomicUsize::new(0),
        statement_styles: statement_styles(config, &mut environment, &mut styles)?,
        styles,
        current_style: Mutex::new("default".to_owned()),
    });
    type Render = fn(&Calls, &State<'_, '_>, &[Value]) -> Result<String, Error>;
    let renderers: [(&str, Render); 3] = [
        ("expr_render", Calls::expr_render),
        ("stmt_render", |calls, state, arguments| {
            statements::render(calls, state, arguments, false)
        }),
        ("stmts_render", |calls, state, arguments| {
            statements::render(calls, state, arguments, true)
        }),
    ];
    for (name, render) in renderers {
        let calls = Arc::clone(&calls);
        let function =
            Value::from_function(move |state: &State<'_, '_>, arguments: Rest<Value>| {
                render(&calls, state, &arguments)
            });
        functions::add_filter(&mut environment, name, function.clone());
        environment.add_global(name, function);
    }
    for section in ["globals", "filters", "tests"] {
        for (name, item) in config.section(section)? {
            let value = definition(config, &mut environment, &calls, [section, &name], item)?;
            match section {
                "globals" => environment.add_global(name, value),
                "filters" => functions::add_filter(&mut environment, &name, value),
                _ => environment.add_test(
                    name,
                    move |state: &State<'_, '_>, arguments: Rest<Value>| {
                        value.call(state, &arguments).map(|it| it.is_true())
                    },
                ),
            }
        }
    }
    Ok(environment)
}

/// The value of a global, a filter or a test.
fn definition(
    config: &Config,
    environment: &mut Environment<'static>,
    calls: &Arc<Calls>,
    path: [&str; 2],
    item: Value,
) -> Result<Value, TemplateError> {
    let field = |key| item.get_attr(key).unwrap_or_default();
    Ok(match field("type").as_str() {
        Some("value") => field("value"),
        Some("import") => imported(environment, &field("from").to_string()),
        Some("template") => {
            let name = add_template(config, environment, &path, &field("template"))?;
            let parameters: Vec<Value> = field("params").try_iter().into_iter().flatten().collect();
            let calls = Arc::clone(calls);
            Value::from_function(move |state: &State<'_, '_>, arguments: Rest<Value>| {
                calls.call(state, &name, bound(&parameters, &arguments)?)
            })
        }
        _ => item.clone(),
    })
}

/// The variables of a call. Without parameters, a mapping may stand for the keywords.
fn bound(parameters: &[Value], arguments: &[Value]) -> Result<Value, Error> {
    let (positional, keywords): (&[Value], Kwargs) = from_args(arguments)?;
    let mut variables: Vec<_> =
        parameters.iter().cloned().zip(positional.iter().cloned()).collect();
    let mapping =
        positional.first().filter(|it| parameters.is_empty() && it.kind() == ValueKind::Map);
    variables.extend(mapping.and_then(|it| it.as_object()?.try_iter_pairs()).into_iter().flatten());
    for name in keywords.args() {
        variables.push((name.into(), keywords.peek(name)?));
    }
    Ok(variables.into_iter().collect())
}

/// Ours of the same name. What only Python has is an error where it is called.
fn imported(environment: &Environment<'_>, path: &str) -> Value {
    let (module, name) = path.rsplit_once('.').unwrap_or(("builtins", path));
    let is_known = module == "builtins" || module.starts_with("pyfcstm.utils");
    match (path, environment.globals().find(|it| is_known && it.0 == name)) {
        (_, Some((_, own))) => own,
        ("math.pi", _) => std::f64::consts::PI.into(),
        ("math.e", _) => std::f64::consts::E.into(),
        _ => {
            let message =
                format!("`{path}` is Python, which is not run; define it with `type: template`");
            Value::from_function(move |_: Rest<Value>| Err::<Value, _>(invalid(message.clone())))
        }
    }
}

impl Calls {
    pub(super) fn call(
        &self,
        state: &State<'_, '_>,
        name: &str,
        variables: Value,
    ) -> Result<String, Error> {
        let depth = self.depth.fetch_add(1, Ordering::Relaxed);
        let attempt = || {
            if depth > DEEPEST_CALL {
                return Err(Error::from(ErrorKind::OutOfFuel));
            }
            let done = state.get_template(name)?.render_captured(variables)?;
            let steps = done.state().fuel_levels().map_or(0, |it| it.0);
            if !self.budget.spend(STEPS_OF_A_CALL + steps) {
                return Err(Error::from(ErrorKind::OutOfFuel));
            }
            Ok(done.into_output())
        };
        let result = attempt();
        self.depth.fetch_sub(1, Ordering::Relaxed);
        // A new error gets the line of the file that made the outermost call.
        result.map_err(|error| match depth {
            0 => invalid(format!("in {}: {}", error.name().unwrap_or(name), cause(&error))),
            _ => error,
        })
    }

    pub(super) fn expr_render(
        &self,
        state: &State<'_, '_>,
        arguments: &[Value],
    ) -> Result<String, Error> {
        let [node, style] = named_arguments(["node", "style"], arguments)?;
        let current = || self.current_style.lock().unwrap_or_else(PoisonError::into_inner);
        let outer = current().clone();
        let name = style.map_or_else(|| outer.clone(), |it| it.to_string());
        let built_in = Language::named(&name).map(|base| Style { base, forms: HashMap::new() });
        let style = self.styles.get(&name).or(built_in.as_ref()).ok_or_else(|| {
            invalid(format!("there is no style `{name}`; built in are {}", Language::NAMES))
        })?;
        let Some(node) = node else { return Ok("None".to_owned()) };
        let term = term_of(&node)?;
        *current() = name;
        let text = self.write(state, style, &term);
        *current() = outer;
        text
    }

    fn write(
        &self,
        state: &State<'_, '_>,
        style: &Style,
        term: &Arc<Term>,
    ) -> Result<String, Error> {
        match style.form_of(term) {
            Some(form) => self.call(
                state,
                form,
                context! { node => Value::from_dyn_object(Arc::clone(term)) },
            ),
            None => style.base.write_with(term, &|part| self.write(state, style, part)),
        }
    }
}

fn term_of(value: &Value) -> Result<Arc<Term>, Error> {
    let literal = match value.kind() {
        ValueKind::Bool => Literal::Bool(value.is_true()),
        ValueKind::Number if value.is_integer() => Literal::Int(i64::try_from(value.clone())?),
        ValueKind::Number => Literal::Float(f64::try_from(value.clone())?),
        ValueKind::Undefined => {
            return Err(invalid(
                "`expr_render` got an undefined value; only an operation whose `kind` is `assign` has an `expr`",
            ));
        }
        kind => {
            let message = || invalid(format!("`expr_render` needs an expression, not a {kind}"));
            return value.downcast_object().ok_or_else(message);
        }
    };
    Ok(Arc::new(Term::Literal(literal)))
}

/// An error in an included template is wrapped in one for each `include`.
fn located(outer: &Error, file: &File) -> TemplateError {
    let chain = std::iter::successors(Some(outer), |&it| it.source()?.downcast_ref::<Error>());
    let error = chain.filter(|it| it.line().is_some()).last().unwrap_or(outer);
    TemplateError::new(error.name().unwrap_or(&file.name), error.line(), cause(error))
}

pub(super) fn cause(error: &Error) -> String {
    match (error.kind(), error.detail()) {
        (ErrorKind::OutOfFuel, _) => budget::SPENT.to_owned(),
        (ErrorKind::WriteFailure, _) => budget::TOO_LONG.to_owned(),
        (ErrorKind::InvalidOperation, Some(detail)) => detail.to_owned(),
        (kind, Some(detail)) => format!("{kind}: {detail}"),
        (kind, None) => kind.to_string(),
    }
}
