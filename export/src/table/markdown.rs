//! The page as GitHub-flavoured Markdown, with a Mermaid block for its picture.

use harelkit_model::Diagnostic;

use super::page::Page;
use crate::code::MARK;
use crate::{Category, Output, Request, Target, mermaid};

pub(crate) const TARGET: Target = Target {
    name: "markdown",
    title: "Markdown",
    category: Category::Table,
    extension: "md",
    features: &[],
    write,
};

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let page = Page::new(request)?;
    let mut text = format!("<!-- {MARK} -->\n\n# {}\n\n{}", escape(&page.title), picture(request)?);
    for section in page.sections {
        text += &format!("\n## {}\n\n", section.heading);
        if !section.lead.is_empty() {
            text += &format!("{}\n\n", section.lead);
        }
        for (index, row) in section.rows.iter().enumerate() {
            let cells: Vec<String> = row.iter().map(|cell| escape(cell)).collect();
            text += &format!("| {} |\n", cells.join(" | "));
            if index == 0 {
                text += &format!("|{}\n", "---|".repeat(row.len()));
            }
        }
    }
    Ok(Output::single(request, "md", text))
}

/// Without the comments that let a Mermaid file be opened again as it was drawn.
fn picture(request: &Request<'_>) -> Result<String, Diagnostic> {
    let files = mermaid::TARGET.export(request)?.files;
    let source: String = files.iter().map(|file| String::from_utf8_lossy(&file.bytes)).collect();
    let lines: Vec<&str> =
        source.lines().filter(|it| !it.trim_start().starts_with("%% ")).collect();
    let longest_run = source.split(|it| it != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest_run.max(2) + 1);
    Ok(format!("{fence}mermaid\n{}\n{fence}\n", lines.join("\n")))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '\n' => escaped.push_str("<br>"),
            _ if letter.is_control() => escaped.push(' '),
            _ if "\\`*_[]<>|&~$#".contains(letter) => escaped.extend(['\\', letter]),
            _ => escaped.push(letter),
        }
    }
    escaped
}
