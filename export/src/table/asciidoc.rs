//! The page as AsciiDoc, with its picture in a data URI.

use base64::prelude::{BASE64_STANDARD, Engine as _};
use harelkit_diagram::place_unplaced;
use harelkit_model::Diagnostic;

use super::page::Page;
use crate::code::MARK;
use crate::{Category, Output, Request, Target, picture};

pub(crate) const TARGET: Target = Target {
    name: "asciidoc",
    title: "AsciiDoc",
    category: Category::Table,
    extension: "adoc",
    features: &[],
    write,
};

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let page = Page::new(request)?;
    let mut text = format!("// {MARK}\n= {}\n\n{}", escape(&page.title), picture(request)?);
    for section in page.sections {
        text += &format!("\n== {}\n\n", section.heading);
        if !section.lead.is_empty() {
            text += &format!("{}\n\n", section.lead);
        }
        text += &format!("[%header%autowidth,cols=\"{}*\"]\n|===\n", section.rows[0].len());
        for row in &section.rows {
            let cells: Vec<String> = row.iter().map(|it| format!("| {}", cell(it))).collect();
            text += &format!("{}\n", cells.join(" ").trim_end());
        }
        text += "|===\n";
    }
    Ok(Output::single(request, "adoc", text))
}

fn picture(request: &Request<'_>) -> Result<String, Diagnostic> {
    let mut document = request.document.clone();
    for edit in place_unplaced(&document) {
        document.apply(edit)?;
    }
    let files = picture::SVG.export(&Request { document: &document, ..*request })?.files;
    let data: String = files.iter().map(|file| BASE64_STANDARD.encode(&file.bytes)).collect();
    Ok(format!("image::data:image/svg+xml;base64,{data}[State diagram]\n"))
}

fn cell(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(escape).filter(|it| !it.is_empty()).collect();
    lines.join(" +\n").replace('|', "\\|")
}

/// Text with anything that could be markup is passed through.
fn escape(line: &str) -> String {
    let line = line.replace(char::is_control, " ");
    let line = line.trim();
    let is_plain = |it: char| it.is_alphanumeric() || " /,?→".contains(it);
    if line.chars().all(is_plain) && !line.starts_with("//") {
        return line.to_owned();
    }
    let gap = if line.ends_with('\\') { " " } else { "" };
    format!("pass:c[{}{gap}]", line.replace(']', "\\]"))
}
