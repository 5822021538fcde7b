//! Reads the document's variables and its notes of declarations into the chart.

use std::collections::{HashMap, HashSet};

use super::names::Resolver;
use crate::chart::{
    Chart, Constant, DataType, Enum, EnumId, EventId, Hook, HookId, HookRole, HostTypeId,
    Signature, VariableId, VertexId,
};
use crate::declaration::{self, Declaration, Form, Parameter};
use crate::expression::syntax::{self, Phrases, Syntax};
use crate::expression::{self, Expression, Fault, Typed, Unfit, Value};
use crate::{Diagnostic, NodeId, Part, Stepping, codes, fold_space, label};

/// The declared names.
#[derive(Default)]
pub(super) struct Declared {
    pub(super) phrases: Phrases,
    pub(super) events: HashSet<EventId>,
    types: HashMap<String, DataType>,
    /// Variables and constants, and the values of enums by their full names.
    values: HashMap<String, Typed>,
    /// The values of enums by their own names, which several may have.
    bare_values: HashMap<String, Vec<Typed>>,
    hooks: HashMap<String, HookId>,
    /// By name: the variable for each type that it has in some event, and the first such event.
    parameters: HashMap<String, Vec<(VariableId, EventId)>>,
}

impl Declared {
    /// What a name stands for that is no temporary, nor a parameter in scope.
    pub(super) fn value(
        &self,
        chart: &Chart,
        name: &str,
        wanted: Option<DataType>,
    ) -> Option<Result<Typed, Unfit>> {
        let bare = self.bare_values.get(name).map_or(&[][..], Vec::as_slice);
        let fitting = || bare.iter().find(|it| Some(it.1) == wanted || bare.len() == 1);
        if let Some(value) = self.values.get(name).or_else(fitting) {
            return Some(Ok(value.clone()));
        }
        let cause = match bare.first() {
            Some(first) => {
                let example = chart.type_name(first.1);
                format!("several enums have `{name}`: say which, as in `{example}.{name}`")
            }
            None if self.hooks.contains_key(name) => return None,
            None => {
                let event = &chart[self.parameters.get(name)?[0].1];
                format!(
                    "`{name}` comes with `{event}`, and not every way here starts with that event"
                )
            }
        };
        Some(Err(Unfit::Type(cause)))
    }

    pub(super) fn hook(&self, written: &str) -> Option<HookId> {
        (!self.hooks.is_empty()).then(|| self.hooks.get(&label::name_of(written)).copied())?
    }
}

/// Types come first, so that their place does not matter. Parameters come after the variables.
fn stage(form: &Form<'_>) -> u8 {
    match form {
        Form::Enum(_) | Form::HostType => 0,
        Form::Constant { .. } | Form::Variable { .. } => 1,
        Form::Event(_) | Form::Hook { .. } => 2,
    }
}

impl Resolver<'_> {
    pub(super) fn declare_all(&mut self) {
        let (document, settings) = (self.document, self.settings);
        for (index, variable) in settings.variables.iter().enumerate() {
            if let Err(message) = self.declare_setting(variable) {
                let mut error = Diagnostic::error(codes::VARIABLE_DECLARATION, message);
                error.part = Some(Box::new(Part::Variable(index)));
                self.chart.diagnostics.push(error);
            }
        }
        let mut parsed = Vec::new();
        for note in declaration::notes(document, self.chart[VertexId::ROOT].node) {
            for line in declaration::lines(note) {
                match declaration::parse(line) {
                    Ok(it) => parsed.push((note.id, it)),
                    Err(cause) => self.report_declaration(note.id, line, &cause),
                }
            }
        }
        self.chart.has_declarations = !parsed.is_empty();
        parsed.sort_by_key(|it| stage(&it.1.form));
        for (note, declaration) in &parsed {
            if let Err(cause) = self.declare(declaration) {
                self.report_declaration(*note, declaration.text, &cause);
            }
        }
        let variables = &self.chart.variables;
        self.chart.parameter_ids =
            variables.partition_point(|it| !it.is_temporary)..variables.len();
    }

    fn report_declaration(&mut self, note: NodeId, text: &str, cause: &str) {
        let message = format!("in the declaration `{}`, {cause}", fold_space(text));
        self.chart.diagnostics.push(Diagnostic::error(codes::DECLARATION, message).on(note));
    }

    fn declare_setting(&mut self, variable: &crate::Variable) -> Result<(), String> {
        let name = variable.name.trim();
        if syntax::parse(name) != Some(Syntax::Name(name)) || self.require_new(name).is_err() {
            return Err(format!(
                "the variable `{name}` needs a name of its own, of letters, digits and `_`"
            ));
        }
        self.declare_variable(name, Some(variable.kind.into()), variable.initial.trim())
            .map_err(|cause| format!("`{name}` cannot start as `{}`: {cause}", variable.initial))
    }

    fn declare(&mut self, declaration: &Declaration<'_>) -> Result<(), String> {
        let name = declaration.name;
        match &declaration.form {
            Form::Enum(values) => self.declare_enum(name, values),
            Form::HostType => {
                self.declare_type(
                    name,
                    DataType::Host(HostTypeId::new(self.chart.host_types.len())),
                )?;
                self.chart.host_types.push(name.to_owned());
                Ok(())
            }
            Form::Constant { kind, value } => {
                self.require_new(name)?;
                let (value, data_type) = self.fixed_value(value, self.optional_type(kind)?)?;
                self.declared
                    .values
                    .insert(name.to_owned(), (Expression::Literal(value), data_type));
                self.chart.constants.push(Constant { name: name.to_owned(), data_type, value });
                Ok(())
            }
            Form::Variable { kind, initial } => {
                self.require_new(name)?;
                self.declare_variable(name, self.optional_type(kind)?, initial)
            }
            Form::Event(parameters) => self.declare_event(name, parameters),
            Form::Hook { parameters, result } => {
                let parameters = self.typed(parameters)?;
                self.declare_hook(
                    name,
                    Signature { parameters, result: self.optional_type(result)? },
                )
            }
        }
    }

    fn require_new(&self, name: &str) -> Result<(), String> {
        let Declared { values, bare_values, .. } = &self.declared;
        match (values.contains_key(name), bare_values.get(name)) {
            (true, _) => Err(format!("`{name}` is declared twice")),
            (_, Some(it)) => {
                Err(format!("`{name}` is a value of `{}`", self.chart.type_name(it[0].1)))
            }
            _ => Ok(()),
        }
    }

    fn data_type(&self, name: &str) -> Result<DataType, String> {
        let built_in = DataType::BUILT_IN.iter().find(|it| it.0 == name).map(|it| it.1);
        built_in.or_else(|| self.declared.types.get(name).copied()).ok_or_else(|| {
            let names: Vec<&str> = DataType::BUILT_IN.iter().map(|it| it.0).collect();
            let names = names.join(" ");
            format!("there is no type `{name}`: use one of `{names}`, an `enum` or a `type`")
        })
    }

    fn optional_type(&self, name: &str) -> Result<Option<DataType>, String> {
        (!name.is_empty()).then(|| self.data_type(name)).transpose()
    }

    fn typed(&self, parameters: &[Parameter<'_>]) -> Result<Vec<(String, DataType)>, String> {
        parameters.iter().map(|it| Ok((it.name.to_owned(), self.data_type(it.kind)?))).collect()
    }

    fn declare_type(&mut self, name: &str, kind: DataType) -> Result<(), String> {
        if self.data_type(name).is_ok() {
            return Err(format!("there is a type `{name}` already"));
        }
        self.declared.types.insert(name.to_owned(), kind);
        Ok(())
    }

    fn declare_enum(&mut self, name: &str, values: &[&str]) -> Result<(), String> {
        let kind = DataType::Enum(EnumId::new(self.chart.enums.len()));
        self.declare_type(name, kind)?;
        for (position, &value) in (0..).zip(values) {
            let (full_name, typed) =
                (format!("{name}.{value}"), (Expression::Literal(Value::Int(position)), kind));
            self.declared.phrases.add(&full_name);
            self.declared.values.insert(full_name, typed.clone());
            self.declared.bare_values.entry(value.to_owned()).or_default().push(typed);
        }
        let values = values.iter().map(|&it| it.to_owned()).collect();
        self.chart.enums.push(Enum { name: name.to_owned(), values });
        Ok(())
    }

    /// One whose initial value is wrong is still declared, so that its uses report nothing more.
    fn declare_variable(
        &mut self,
        name: &str,
        kind: Option<DataType>,
        initial: &str,
    ) -> Result<(), String> {
        let found = (!initial.is_empty()).then(|| self.fixed_value(initial, kind)).transpose();
        let kind = kind.unwrap_or(DataType::I64);
        let (value, kind) = found.clone().ok().flatten().unwrap_or((kind.zero(), kind));
        let id = self.add_variable(name, kind, Some(value));
        self.declared.values.insert(name.to_owned(), (Expression::Variable(id), kind));
        found.map(drop)
    }

    /// The value of a constant, or the one that a variable starts with. Without a type, it has that
    /// of its expression.
    fn fixed_value(&self, text: &str, kind: Option<DataType>) -> Result<(Value, DataType), String> {
        let syntax = self.parse(text).ok_or("it is no expression")?;
        let typed = expression::check(&syntax, kind, self).map_err(|unfit| match unfit {
            Unfit::Unknown(name) => format!("`{name}` is not declared before it"),
            Unfit::Type(cause) => cause,
        })?;
        let kind = kind.unwrap_or(typed.1);
        match expression::stored(typed, kind).map_err(Unfit::cause)?.evaluate(&self.chart) {
            Ok(value) => Ok((value, kind)),
            Err(Fault::Overflow) if kind != DataType::I64 => {
                Err(format!("the value must be {}", self.chart.values_of(kind)))
            }
            Err(fault) => Err(fault.to_string()),
        }
    }

    fn declare_event(&mut self, name: &str, parameters: &[Parameter<'_>]) -> Result<(), String> {
        let event = self.intern_event(label::name_of(name));
        let parameters = self.typed(parameters)?;
        if !self.declared.events.insert(event) {
            return Err(format!("`{name}` is declared twice"));
        } else if parameters.is_empty() {
            return Ok(());
        } else if self.chart.stepping == Stepping::Cycles {
            return Err("the events of a cycle machine have no parameters".to_owned());
        } else if self.chart[event] == self.settings.notation.tick_name() {
            return Err("the tick has no parameters".to_owned());
        }
        let (mut ids, mut hidden) = (Vec::new(), Ok(()));
        for (name, kind) in parameters {
            if self.declared.values.contains_key(&name) {
                hidden = Err(format!(
                    "the parameter `{name}` hides the variable or constant of that name"
                ));
            }
            let known = self.declared.parameters.get(&name).into_iter().flatten();
            let shared = known.map(|it| it.0).find(|&it| self.chart.type_of(it) == kind);
            ids.push(shared.unwrap_or_else(|| {
                let id = self.add_variable(&name, kind, None);
                self.declared.parameters.entry(name).or_default().push((id, event));
                id
            }));
        }
        self.chart.parameters.insert(event, ids);
        hidden
    }

    fn declare_hook(&mut self, name: &str, signature: Signature) -> Result<(), String> {
        let name = label::name_of(name);
        let is_value = signature.result.is_some() && self.declared.values.contains_key(&name);
        if is_value || self.declared.hooks.contains_key(&name) {
            return Err(format!("`{name}` is declared twice"));
        }
        self.declared.phrases.add(&name);
        self.declared.hooks.insert(name.clone(), HookId::new(self.chart.hooks.len()));
        self.chart.hooks.push(Hook {
            name,
            role: if signature.result.is_some() { HookRole::Condition } else { HookRole::Action },
            parameters: signature.parameters.iter().map(|it| Some(it.1.kind())).collect(),
            signature: Some(signature),
        });
        Ok(())
    }
}
