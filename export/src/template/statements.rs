//! `stmt_render` and `stmts_render`: operations as lines of a language, in a style.

use std::collections::HashMap;
use std::sync::Arc;

use harelkit_model::Type;
use minijinja::{Error, State, Value, context};

use super::functions::{invalid, named_arguments};
use super::jinja::Calls;
use super::styles::Language;
use super::term::Term;

/// The keys of a style that hold a template.
pub(super) const FORMS: [&str; 11] = [
    "state_var_target",
    "temp_var_target",
    "assign",
    "declare_temp",
    "if",
    "elif",
    "else",
    "block_end",
    "pass",
    "call",
    "raise",
];

pub(super) struct StatementStyle {
    pub(super) base: Language,
    /// The name of the style of its expressions.
    pub(super) expressions: String,
    /// The name of the template that replaces each form, or `None` for no line at all.
    pub(super) forms: HashMap<String, Option<String>>,
    /// What `int`, `float` and `bool` are called, where that is not as in the language.
    pub(super) types: HashMap<String, String>,
}

impl StatementStyle {
    pub(super) fn built_in(name: &str) -> Option<Self> {
        let name = if name == "default" { "dsl" } else { name };
        let (forms, types) = Default::default();
        Some(Self { base: Language::named(name)?, expressions: name.to_owned(), forms, types })
    }

    fn type_name(&self, kind: Type) -> &str {
        let (key, own) = match (kind, self.base) {
            (Type::Int, Language::Rust) => ("int", "i64"),
            (Type::Int, Language::TypeScript) => ("int", "number"),
            (Type::Int, _) => ("int", "int"),
            (Type::Float, Language::Rust) => ("float", "f64"),
            (Type::Float, Language::TypeScript) => ("float", "number"),
            (Type::Float, Language::Go) => ("float", "float64"),
            (Type::Float, _) => ("float", "double"),
            (Type::Bool, Language::Java | Language::TypeScript) => ("bool", "boolean"),
            (Type::Bool, Language::C) => ("bool", "int"),
            (Type::Bool, _) => ("bool", "bool"),
        };
        self.types.get(key).map_or(own, String::as_str)
    }
}

/// The template of a form in a language. An empty one gives no line.
fn usual_form(key: &str, language: Language) -> &'static str {
    use Language::{C, Cpp, Go, JavaScript, Label, Python, Rust, TypeScript};
    match (key, language) {
        ("state_var_target", Label) | ("temp_var_target", _) => "{{ name }}",
        ("state_var_target", Python) => "scope[{{ name | tojson }}]",
        ("state_var_target", C | Cpp) => "scope->{{ name }}",
        ("state_var_target", _) => "scope.{{ name }}",
        ("assign", Python | Go) => "{{ target }} = {{ expr }}",
        ("assign", _) => "{{ target }} = {{ expr }};",
        ("declare_temp", Label | Python) | ("block_end", Python) => "",
        ("declare_temp", JavaScript) => "let {{ name }};",
        ("declare_temp", TypeScript) => "let {{ name }}: {{ temp_type }};",
        ("declare_temp", Rust) => "let mut {{ name }}: {{ temp_type }};",
        ("declare_temp", Go) => "var {{ name }} {{ temp_type }}",
        ("declare_temp", _) => "{{ temp_type }} {{ name }};",
        ("if", Label) => "if [{{ condition }}] {",
        ("if", Python) => "if {{ condition }}:",
        ("if", Rust | Go) => "if {{ condition }} {",
        ("if", _) => "if ({{ condition }}) {",
        ("elif", Label) => "} else if [{{ condition }}] {",
        ("elif", Python) => "elif {{ condition }}:",
        ("elif", Rust | Go) => "} else if {{ condition }} {",
        ("elif", _) => "} else if ({{ condition }}) {",
        ("else", Python) => "else:",
        ("else", _) => "} else {",
        ("block_end", _) => "}",
        ("pass", Python) => "pass",
        ("call", Python | Go) => "{{ code }}",
        ("call", _) => "{{ code }};",
        ("raise", Label) => "raise {{ event }};",
        ("raise", Python | Go) => "raise_event({{ event | tojson }})",
        ("raise", _) => "raise_event({{ event | tojson }});",
        _ => "",
    }
}

/// Writes the operations of one call.
struct Writer<'a> {
    calls: &'a Calls,
    state: &'a State<'a, 'a>,
    style: &'a StatementStyle,
    /// The names that count as the machine's variables, if the template has listed them.
    variables: Option<Vec<String>>,
    /// Those that the template has declared itself.
    visible: Vec<String>,
    temporaries: HashMap<String, Type>,
    indent: String,
}

/// `is_list` tells `stmts_render` from `stmt_render`.
pub(super) fn render(
    calls: &Calls,
    state: &State<'_, '_>,
    arguments: &[Value],
    is_list: bool,
) -> Result<String, Error> {
    let first = if is_list { "nodes" } else { "node" };
    let keys = [
        first,
        "style",
        "state_vars",
        "var_types",
        "visible_names",
        "visible_var_types",
        "indent",
        "level",
        "sep",
    ];
    // Types are known from the machine.
    let [nodes, style, variables, _, visible, _, indent, level, separator] =
        named_arguments(keys, arguments)?;
    let text =
        |value: Option<Value>, usual: &str| value.map_or(usual.to_owned(), |it| it.to_string());
    let names =
        |list: Value| Ok::<Vec<_>, Error>(list.try_iter()?.map(|it| it.to_string()).collect());
    let name = text(style, "default");
    let built_in = StatementStyle::built_in(&name);
    let style = calls.statement_styles.get(&name).or(built_in.as_ref()).ok_or_else(|| {
        invalid(format!("there is no statement style `{name}`; built in are {}", Language::NAMES))
    })?;
    let mut writer = Writer {
        calls,
        state,
        style,
        variables: variables.map(names).transpose()?,
        visible: visible.map(names).transpose()?.unwrap_or_default(),
        temporaries: HashMap::new(),
        indent: text(indent, "    "),
    };
    let level = level.and_then(|it| it.as_usize()).unwrap_or(0).min(usize::from(u8::MAX));
    let nodes = nodes.unwrap_or_default();
    let nodes = if is_list { nodes.try_iter()?.collect() } else { vec![nodes] };
    let written = nodes.iter().map(|it| Ok(writer.operation(it, level)?.join("\n")));
    Ok(written.collect::<Result<Vec<_>, Error>>()?.join(&text(separator, "\n")))
}

impl Writer<'_> {
    fn form(&self, key: &str, variables: Value) -> Result<String, Error> {
        match self.style.forms.get(key) {
            Some(Some(template)) => self.calls.call(self.state, template, variables),
            Some(None) => Ok(String::new()),
            None => self.state.env().render_str(usual_form(key, self.style.base), variables),
        }
    }

    fn lines(&self, key: &str, variables: Value, level: usize) -> Result<Vec<String>, Error> {
        let indent = self.indent.repeat(level);
        Ok(self.form(key, variables)?.lines().map(|line| format!("{indent}{line}")).collect())
    }

    fn operation(&mut self, operation: &Value, level: usize) -> Result<Vec<String>, Error> {
        match operation.get_attr("kind").unwrap_or_default().as_str() {
            Some("assign") => self.assignment(operation, level),
            Some("if") => self.branches(&operation.get_attr("branches")?, level),
            Some(kind @ ("call" | "raise")) => self.lines(kind, operation.clone(), level),
            _ => Err(invalid("this is no operation; give one of `operations` or `effects`")),
        }
    }

    fn assignment(&mut self, operation: &Value, level: usize) -> Result<Vec<String>, Error> {
        let name = operation.get_attr("var_name")?.to_string();
        let value = self.resolved(&operation.get_attr("expr")?)?;
        let mut lines = Vec::new();
        if operation.get_attr("declares")?.is_true() {
            self.temporaries.insert(name.clone(), value.type_of());
            if !self.visible.contains(&name) {
                let temp_type = self.style.type_name(value.type_of());
                lines = self.lines("declare_temp", context! { name, temp_type }, level)?;
            }
        }
        let target =
            self.resolved(&operation.call_method(self.state, "var_name_to_ast_node", &[])?)?;
        let (target, expr) = (Language::Label.write(&target), self.expression(value)?);
        lines.extend(self.lines("assign", context! { name, target, expr }, level)?);
        Ok(lines)
    }

    fn branches(&mut self, branches: &Value, level: usize) -> Result<Vec<String>, Error> {
        let mut lines = Vec::new();
        for (index, branch) in branches.try_iter()?.enumerate() {
            let test = Some(branch.get_attr("condition")?).filter(|it| !it.is_none());
            let condition = test.map(|it| self.expression(self.resolved(&it)?)).transpose()?;
            let key = if index == 0 {
                "if"
            } else if condition.is_some() {
                "elif"
            } else {
                "else"
            };
            lines.extend(self.lines(key, context! { condition }, level)?);
            let before = lines.len();
            for operation in branch.get_attr("statements")?.try_iter()? {
                lines.extend(self.operation(&operation, level + 1)?);
            }
            if lines.len() == before {
                lines.extend(self.lines("pass", context! {}, level + 1)?);
            }
        }
        lines.extend(self.lines("block_end", context! {}, level)?);
        Ok(lines)
    }

    /// With each name as the style writes it, and each temporary with its type.
    fn resolved(&self, expression: &Value) -> Result<Arc<Term>, Error> {
        let term =
            expression.downcast_object::<Term>().ok_or_else(|| invalid("this is no expression"))?;
        term.renamed(&|name, kind| {
            let is_variable =
                self.variables.as_ref().map_or(kind.is_some(), |it| it.iter().any(|it| it == name));
            let key = if is_variable { "state_var_target" } else { "temp_var_target" };
            Ok(Term::Name(
                self.form(key, context! { name })?,
                kind.or(self.temporaries.get(name).copied()),
            ))
        })
    }

    fn expression(&self, term: Arc<Term>) -> Result<String, Error> {
        let arguments = [Value::from_dyn_object(term), self.style.expressions.as_str().into()];
        self.calls.expr_render(self.state, &arguments)
    }
}
