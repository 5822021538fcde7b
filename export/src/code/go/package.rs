//! Lets a machine be generated into a Go package that already contains another machine.
//!
//! The only machine in a package declares plain names, such as `State` and `New`. A machine that is
//! added later prefixes each package-level name with its own name: `DoorState`, `DoorNew`.

use std::collections::HashSet;

use harelkit_model::{CodeOptions, Diagnostic, codes};

use super::LANGUAGE;
use crate::code::identifiers::Case;
use crate::code::{generate, is_generated};
use crate::{File, Output, Request};

const ENDING: &str = "_machine.go";
const PLAIN_DECLARATION: &str = "\ntype Machine struct";

pub(in crate::code) fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let alone = generate("go", &LANGUAGE, request)?;
    let own_name = alone.files[0].name.clone();
    let found = request.world.map(|it| it.output_files(ENDING)).unwrap_or_default();
    let found: Vec<File> = found.into_iter().map(|(name, bytes)| File { name, bytes }).collect();
    let machines = found.iter().filter(|it| is_generated(&it.bytes));
    let (own, others): (Vec<&File>, Vec<&File>) = machines.partition(|it| it.name == own_name);
    let Some(other) = others.first() else { return Ok(alone) };

    let mut options: CodeOptions = request.options.cloned().unwrap_or_default();
    if options.package.is_empty() {
        let package = text(other).lines().find_map(|line| line.strip_prefix("package "));
        package.unwrap_or_default().trim().clone_into(&mut options.package);
    }
    let mut output = generate("go", &LANGUAGE, &Request { options: Some(&options), ..*request })?;
    let is_plain = |file: &&File| text(file).contains(PLAIN_DECLARATION);
    if !others.iter().any(is_plain) && own.iter().all(is_plain) {
        return Ok(output);
    }
    let prefix = Case::Pascal.apply(&own_name.trim_end_matches(ENDING).replace('_', " "));
    let declared: HashSet<String> =
        declarations(text(&output.files[0])).map(str::to_owned).collect();
    for file in
        output.files.iter_mut().chain(&mut output.stubs).filter(|it| it.name.ends_with(".go"))
    {
        file.bytes = with_prefix(text(file), &declared, &prefix).into_bytes();
    }
    if own.iter().all(is_plain) {
        let message = format!(
            "`{}` is in the same package, so this machine's names start with `{prefix}`, as in \
             `{prefix}New`",
            other.name
        );
        output.diagnostics.push(Diagnostic::warning(codes::SHARED_PACKAGE, message));
    }
    Ok(output)
}

fn text(file: &File) -> &str {
    str::from_utf8(&file.bytes).unwrap_or_default()
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The package-level names of a generated file, which is laid out as `gofmt` does it.
fn declarations(code: &str) -> impl Iterator<Item = &str> {
    let mut is_in_constants = false;
    let names = code.lines().flat_map(move |line| {
        is_in_constants = line == "const (" || is_in_constants && line != ")";
        let list = match line.split_once(' ') {
            Some(("const", rest)) => rest.split('=').next().unwrap_or_default(),
            Some(("type" | "var" | "func", rest)) => {
                rest.split([' ', '(']).next().unwrap_or_default()
            }
            _ if is_in_constants => line.split_whitespace().next().unwrap_or_default(),
            _ => "",
        };
        list.split(',').map(str::trim)
    });
    names.filter(|name| name.starts_with(is_word))
}

/// Fields and methods keep their names, even where a type has the same.
fn with_prefix(code: &str, declared: &HashSet<String>, prefix: &str) -> String {
    let (mut renamed, mut lists_members) = (String::new(), false);
    for line in code.split_inclusive('\n') {
        let mut rest = line;
        while let Some(first) = rest.chars().next() {
            let length = match first {
                _ if is_word(first) => rest.find(|it| !is_word(it)).unwrap_or(rest.len()),
                '"' => crate::code::expansion::string_length(rest, first),
                '/' if rest.starts_with("//") => rest.len(),
                _ => first.len_utf8(),
            };
            let (before, (token, after)) =
                (&line[..line.len() - rest.len()], rest.split_at(length));
            let is_member = before.ends_with('.')
                && !before.ends_with("chart.")
                && !before.ends_with("...")
                || lists_members && before.trim().is_empty()
                || line.starts_with("func (") && before.ends_with(") ") && after.starts_with('(')
                || after.starts_with(": ");
            match token {
                _ if is_member || !declared.contains(token) => renamed.push_str(token),
                _ if first.is_uppercase() => renamed.extend([prefix, token]),
                _ => renamed.extend([token, prefix]),
            }
            rest = after;
        }
        let opens = line.ends_with("struct {\n") || line.ends_with("interface {\n");
        lists_members = opens || lists_members && !line.starts_with('}');
    }
    renamed
}
