//! Reads the styles of a configuration, and adds their templates to the engine.

use std::collections::HashMap;

use minijinja::{Environment, Value};

use super::config::{self, Config};
use super::jinja::cause;
use super::statements::{FORMS, StatementStyle};
use super::styles::{Language, Style};
use super::{TemplateError, size_limit};

pub(super) fn styles(
    config: &Config,
    environment: &mut Environment<'static>,
) -> Result<HashMap<String, Style>, TemplateError> {
    let mut styles = HashMap::new();
    for (name, entries) in config.section("expr_styles")? {
        let path = ["expr_styles", name.as_str()];
        let (mut base, mut forms) = (None, HashMap::new());
        for (key, value) in config.table(&entries, &path)? {
            if key == "base_lang" {
                base = Language::named(&value.to_string());
            } else {
                let template =
                    add_template(config, environment, &[path[0], path[1], &key], &value)?;
                forms.insert(key, template);
            }
        }
        let message = format!("`base_lang` must be one of {}", Language::NAMES);
        let base = base.ok_or_else(|| config.error(&path, &message))?;
        styles.insert(name, Style { base, forms });
    }
    styles
        .entry("default".to_owned())
        .or_insert(Style { base: Language::Label, forms: HashMap::new() });
    Ok(styles)
}

/// The style of each one's expressions goes into `expressions`.
pub(super) fn statement_styles(
    config: &Config,
    environment: &mut Environment<'static>,
    expressions: &mut HashMap<String, Style>,
) -> Result<HashMap<String, StatementStyle>, TemplateError> {
    let mut styles = HashMap::new();
    for (name, entries) in config.section("stmt_styles")? {
        let language = |key: &str| {
            let found = Language::named(&entries.get_attr(key).unwrap_or_default().to_string());
            let message = format!("`{key}` must be one of {}", Language::NAMES);
            found.ok_or_else(|| config.error(&["stmt_styles", &name], &message))
        };
        let (base, (forms, types)) = (language("base_lang")?, Default::default());
        let mut style =
            StatementStyle { base, expressions: format!("stmt_styles.{name}"), forms, types };
        let mut inner = Style { base, forms: HashMap::new() };
        for (key, value) in config.table(&entries, &["stmt_styles", &name])? {
            let path = ["stmt_styles", &name, &key];
            match key.as_str() {
                // The type of every temporary is known.
                "base_lang" | "temp_type_fallback" => {}
                "expr_lang" => inner.base = language(&key)?,
                "expr_templates" => {
                    for (form, source) in config.table(&value, &path)? {
                        let path = [&path[..], &[&form]].concat();
                        inner.forms.insert(
                            form.clone(),
                            add_template(config, environment, &path, &source)?,
                        );
                    }
                }
                "temp_type_aliases" => {
                    let aliases = config.table(&value, &path)?.into_iter();
                    style.types.extend(aliases.map(|(kind, alias)| (kind, alias.to_string())));
                }
                form if FORMS.contains(&form) => {
                    let template = (!value.is_none())
                        .then(|| add_template(config, environment, &path, &value));
                    style.forms.insert(key.clone(), template.transpose()?);
                }
                _ => return Err(config.error(&path, "a statement style has no such key")),
            }
        }
        inner.forms.remove("Name");
        expressions.insert(style.expressions.clone(), inner);
        styles.insert(name, style);
    }
    Ok(styles)
}

/// Returns its name, which is how errors refer to it.
pub(super) fn add_template(
    config: &Config,
    environment: &mut Environment<'static>,
    path: &[&str],
    source: &Value,
) -> Result<String, TemplateError> {
    let name = format!("`{}` of {}", path.join("."), config::FILE);
    let source = source.as_str().ok_or_else(|| config.error(path, "the template must be text"))?;
    let added = environment.add_template_owned(name.clone(), size_limit::measured(source));
    added.map_err(|error| config.error(path, &cause(&error)))?;
    Ok(name)
}
