//! The W3C's State Chart XML. The file holds the chart for other engines, and the drawing for
//! Harelkit.

mod content;
mod differences;
mod extras;
mod history;
mod names;
mod states;
mod transitions;

use harelkit_import::scxml::{NAMESPACE, OWN_NAMESPACE, Original, QT_NAMESPACE, digest};
use harelkit_import::xml::Tree;
use harelkit_model::expression::Expression;
use harelkit_model::{Chart, Diagnostic, Document, Stepping, codes, native};

use crate::saving::Syntax;
use crate::{Category, Output, Request, Target};
use names::Names;

pub(crate) const TARGET: Target = Target {
    name: "scxml",
    title: "SCXML",
    category: Category::Diagram,
    extension: "scxml",
    features: &[],
    write: |request| SYNTAX.export(request),
};

const SYNTAX: Syntax = Syntax {
    write_donor: Some(|request| write_chart(request, false)),
    own_mark: Some("<harel:drawing"),
    finish: with_own_namespace,
    carry_over: extras::carry_over,
    ..Syntax::new("scxml", "scxml", |request| write_chart(request, true))
};

const END: &str = "</scxml>\n";

/// Keeps the file's size in line with the machine's, however deep that is.
const INDENT_LIMIT: usize = 40;

struct Writer<'a> {
    document: &'a Document,
    chart: &'a Chart,
    names: Names,
    original: Original,
    tree: states::StateTree,
    wrappers: history::Wrappers,
    text: String,
    depth: usize,
    losses: Vec<Diagnostic>,
}

/// Declares the prefix of Harelkit's own attributes, if a statement has brought one.
fn with_own_namespace(text: String, _: &Document) -> String {
    if !text.contains(" harel:") || text.contains("xmlns:harel") {
        return text;
    }
    text.replacen("<scxml", &format!("<scxml xmlns:harel=\"{OWN_NAMESPACE}\""), 1)
}

fn write_chart(request: &Request<'_>, with_drawing: bool) -> Result<Output, Diagnostic> {
    let document = request.document;
    let chart = &Chart::new(document, document.machine_named(request.machine)?);
    let source = document.source().filter(|it| it.format == TARGET.name);
    let source_text = source.map(harelkit_import::source_text);
    let (mut names, tree) = (Names::new(chart, source.is_some()), states::StateTree::of(chart));
    let mut writer = Writer {
        document,
        chart,
        wrappers: history::Wrappers::of(chart, &mut names, &tree.plain_initials),
        names,
        original: source_text.map(|it| Original::of(&it)).unwrap_or_default(),
        tree,
        text: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned(),
        depth: 0,
        losses: Vec::new(),
    };
    writer.head();
    writer.states();
    writer.report_differences();
    writer.report();
    if with_drawing {
        writer.drawing()?;
    }
    let mut output = Output::single(request, "scxml", writer.text + END);
    output.diagnostics = writer.losses;
    output.diagnostics.dedup();
    Ok(output)
}

fn is_allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

fn allowed(text: &str) -> String {
    text.replace(|it| !is_allowed(it), "\u{fffd}")
}

fn escape(text: &str) -> String {
    quick_xml::escape::partial_escape(allowed(text)).replace('\n', "&#10;")
}

/// A name and those of the attributes that have a value.
fn tag(name: &str, attributes: &[(&str, &str)]) -> String {
    let given = attributes.iter().filter(|it| !it.1.is_empty());
    let given = given.map(|it| format!(" {}=\"{}\"", it.0, escape(it.1).replace('"', "&quot;")));
    format!("{name}{}", given.collect::<String>())
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text += &"  ".repeat(self.depth.min(INDENT_LIMIT));
        self.text += line;
        self.text.push('\n');
    }

    fn empty(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.line(&format!("<{}/>", tag(name, attributes)));
    }

    /// Returns the mark by which `close` knows whether anything has been written since.
    fn open(&mut self, name: &str, attributes: &[(&str, &str)]) -> usize {
        self.line(&format!("<{}>", tag(name, attributes)));
        self.depth += 1;
        self.text.len()
    }

    fn close(&mut self, name: &str, mark: usize) {
        self.depth -= 1;
        if self.text.len() == mark {
            self.text.replace_range(mark - ">\n".len().., "/>\n");
        } else {
            self.line(&format!("</{name}>"));
        }
    }

    fn lose(&mut self, message: impl Into<String>) {
        self.losses.push(Diagnostic::warning(codes::LOST, message));
    }

    fn drawing(&mut self) -> Result<(), Diagnostic> {
        let digest = digest(Tree::parse(&format!("{}{END}", self.text))?.root());
        let drawing = native::write(self.document);
        if !drawing.chars().all(is_allowed) {
            self.lose("XML has no way to write control characters");
        }
        let drawing = allowed(&drawing).replace("]]>", "]]]]><![CDATA[>");
        self.line(&format!(
            "<harel:drawing digest=\"{digest}\"><![CDATA[{drawing}]]></harel:drawing>"
        ));
        Ok(())
    }

    fn head(&mut self) {
        let chart = self.chart;
        let attributes = [
            ("xmlns", NAMESPACE),
            ("xmlns:qt", QT_NAMESPACE),
            ("xmlns:harel", OWN_NAMESPACE),
            ("version", "1.0"),
            ("datamodel", "ecmascript"),
            ("name", &names::token(chart.name())),
            ("initial", &self.start()),
        ];
        self.open("scxml", &attributes);
        for (id, name) in chart.events() {
            let token = self.names.events[id.index()].clone();
            if token != *name {
                self.empty("harel:event", &[("id", &token), ("name", name)]);
                self.lose(format!("other engines know the event `{name}` as `{token}`"));
            }
        }
        let data = std::mem::take(&mut self.original.data);
        let mut flags: Vec<String> = self.wrappers.flags.values().cloned().collect();
        flags.sort_unstable();
        let variables: Vec<_> = chart.variables().filter(|it| !chart.is_parameter(it.0)).collect();
        if variables.len() + data.len() + flags.len() > 0 {
            let mark = self.open("datamodel", &[]);
            for (id, variable) in variables {
                let name = self.names.variables[id.index()].clone();
                self.empty("data", &[("id", &name), ("expr", &variable.initial.to_string())]);
            }
            flags.iter().for_each(|flag| self.empty("data", &[("id", flag), ("expr", "false")]));
            data.iter().for_each(|element| self.line(element));
            self.close("datamodel", mark);
        }
    }

    fn report(&mut self) {
        let (chart, original) = (self.chart, std::mem::take(&mut self.original));
        for what in &original.unread {
            self.lose(format!("the export leaves out {what} of the original file"));
        }
        if chart.stepping() == Stepping::Cycles {
            self.lose("SCXML has no cycles: other engines run this machine event by event");
        }
        if self.document.machines().len() > 1 {
            self.lose("an SCXML file holds one machine: other engines do not see the rest");
        }
        if self.text.contains("hook(") {
            self.lose("another engine needs a function `hook(name, ...)` to stand for the hooks");
        }
        if chart.enums().len() > 0 {
            self.lose("other engines know the values of an enum by their positions, from 0");
        }
        let mut guards = chart.transitions().flat_map(|(_, it)| it.guard.conditions());
        if guards.any(Expression::can_fail) || self.text.contains("<assign") {
            let message = "other engines compute as ECMAScript does: without errors for overflow \
                           or division by zero, and with 32 bits in `&`, `|` and `^`";
            self.losses.push(Diagnostic::note(codes::LOST, message));
        }
    }
}
