//! Markdown with Mermaid or PlantUML state diagrams in fenced blocks. Each block is read like a file
//! of its own, and is one machine.

use harelkit_model::label::offset_in;
use harelkit_model::source_map::{Role, Span, Statement};
use harelkit_model::{
    Arrow, ArrowId, Diagnostic, Document, Element, Fence, Node, NodeId, NodeKind, codes,
};

use crate::{Format, Imported, Input, Options, Reading, mermaid, plantuml};

struct Found<'a> {
    format: &'static Format,
    span: Span,
    /// The number of lines before it.
    above: u32,
    /// The last one before it.
    heading: &'a str,
}

fn fences(text: &str) -> Vec<Found<'_>> {
    let (mut found, mut heading) = (Vec::new(), "");
    let mut lines = (1..).zip(text.split_inclusive('\n'));
    while let Some((above, line)) = lines.next() {
        let content = line.trim();
        let Some(mark) = ['`', '~']
            .into_iter()
            .find(|it| content.starts_with(&[*it; 3].iter().collect::<String>()))
        else {
            heading = content.strip_prefix('#').map_or(heading, |it| it.trim_matches(['#', ' ']));
            continue;
        };
        let language = content.trim_start_matches(mark);
        let opening = &content[..content.len() - language.len()];
        let closes = |it: &str| it.starts_with(opening) && it.chars().all(|it| it == mark);
        let end =
            lines.find(|it| closes(it.1.trim())).map_or(text.len(), |it| offset_in(text, it.1));
        let span = offset_in(text, line) + line.len()..end;
        let format = match language
            .to_lowercase()
            .split(|it: char| !it.is_alphanumeric())
            .find(|it| !it.is_empty())
        {
            Some("plantuml" | "puml" | "uml") => &plantuml::FORMAT,
            Some("mermaid") | None if (mermaid::FORMAT.recognises)(&text[span.clone()]) => {
                &mermaid::FORMAT
            }
            _ => continue,
        };
        found.push(Found { format, span, above, heading });
    }
    // Beside a state diagram, a flowchart shows something else.
    let is_flowchart = |it: &Found<'_>| mermaid::is_flowchart(&text[it.span.clone()]);
    if !found.iter().all(is_flowchart) {
        found.retain(|it| !is_flowchart(it));
    }
    found
}

/// Whether a text has such a block, and in which format the first is.
pub(crate) fn first_format(text: &str) -> Option<&'static Format> {
    fences(text)
        .into_iter()
        .find(|it| (it.format.recognises)(&text[it.span.clone()]))
        .map(|it| it.format)
}

/// `None` for a file that is not of this kind. PlantUML itself finds diagrams that have markers.
pub(crate) fn read(format: &Format, input: &Input<'_>) -> Option<Result<Reading, Diagnostic>> {
    let is_embeddable = [mermaid::FORMAT.name, plantuml::FORMAT.name].contains(&format.name);
    let found = if is_embeddable { fences(input.text) } else { Vec::new() };
    let is_markdown = input.file_name.to_lowercase().ends_with(".md");
    let has_markers = |it: &Found<'_>| input.text[it.span.clone()].contains("@startuml");
    if found.is_empty() || !is_markdown && found.iter().all(has_markers) {
        return None;
    }
    let (mut diagrams, mut diagnostics) = (Vec::new(), Vec::new());
    for found in found {
        let dialect = input.options.dialect.filter(|_| found.format.name == format.name);
        let options = Options { dialect, encoding: None, ..input.options };
        let bytes = input.text[found.span.clone()].into();
        let shifted = |mut it: Diagnostic| {
            it.place.line = Some(it.place.line.unwrap_or(1) + found.above);
            it
        };
        match crate::read_as(Some(found.format), "", bytes, options).map_err(shifted) {
            Ok(mut imported) => {
                imported.diagnostics = imported.diagnostics.into_iter().map(shifted).collect();
                diagrams.push((found, imported));
            }
            // A diagram of another kind is part of the text around the machines.
            Err(error) if [codes::UNKNOWN_FORMAT, codes::EMPTY].contains(&error.code) => {}
            Err(error) => diagnostics.push(error),
        }
    }
    if diagrams.is_empty() {
        return diagnostics.into_iter().next().map(Err);
    }
    Some(join(diagrams, Reading { diagnostics, ..Reading::default() }))
}

/// Puts each of several diagrams in a frame, named after the heading above it.
fn join(diagrams: Vec<(Found<'_>, Imported)>, mut reading: Reading) -> Result<Reading, Diagnostic> {
    let (mut nodes, mut arrows, mut titles) = (Vec::new(), Vec::new(), Vec::new());
    let (has_frames, settings) = (diagrams.len() > 1, diagrams[0].1.document.settings().clone());
    for (number, (found, Imported { document, diagnostics })) in (1..).zip(diagrams) {
        let suffix = if number > 1 { format!("@{number}") } else { String::new() };
        let node_id = |id: NodeId| NodeId::new(&format!("{id}{suffix}"));
        let arrow_id = |id: ArrowId| ArrowId::new(&format!("{id}{suffix}"));
        let element = |it| match it {
            Element::Node(id) => Element::from(node_id(id)),
            Element::Arrow(id) => arrow_id(id).into(),
        };
        let frame = has_frames.then(|| node_id(NodeId::new("[fence]")));
        if let Some(frame) = frame {
            let wishes = [document.settings().name.clone(), found.heading.to_owned()];
            let title = wishes.into_iter().find(|it| !it.is_empty() && !titles.contains(it));
            titles.push(title.unwrap_or_else(|| format!("Diagram {number}")));
            nodes.push(Node::new(frame, NodeKind::Machine, &titles[number - 1]));
            reading.lines.insert(frame.into(), found.above);
            reading.map.statements.push(Statement::new(
                frame,
                Role::Declaration,
                found.span.clone(),
            ));
        }
        if document.settings().notation != settings.notation
            || document.settings().variables != settings.variables
        {
            let message =
                "this diagram is read with the dialect and variables of the first one in the file";
            reading
                .diagnostics
                .push(Diagnostic::warning(codes::APPROXIMATED, message).at_line(found.above));
        }
        nodes.extend(document.nodes().map(|it| Node {
            id: node_id(it.id),
            parent: it.parent.map(node_id).or(frame),
            ..it.clone()
        }));
        arrows.extend(document.arrows().map(|it| Arrow {
            id: arrow_id(it.id),
            source: node_id(it.source),
            target: node_id(it.target),
            ..it.clone()
        }));
        // These checks of the drawing are made again for the whole file.
        let is_own = |it: &Diagnostic| {
            it.code != codes::INVISIBLE_ARROW
                && (it.code != codes::LOOKS_NESTED || it.place.element.is_none())
        };
        reading.diagnostics.extend(diagnostics.into_iter().filter(is_own).map(|mut it| {
            it.place.element = it.place.element.map(element);
            it
        }));
        if let Some(source) = document.source() {
            reading.dialect = reading.dialect.or(source.dialect.filter(|_| number == 1));
            reading
                .lines
                .extend(source.lines.iter().map(|(&it, line)| (element(it), line + found.above)));
            for statement in &source.map.statements {
                let mut statement = statement.clone().shifted(found.span.start);
                statement.element = element(statement.element);
                statement.mentions.iter_mut().for_each(|it| it.node = node_id(it.node));
                reading.map.statements.push(statement);
            }
        }
        let hints = document.hints();
        reading
            .hints
            .flows
            .extend(hints.flows.iter().map(|(id, &it)| (id.map(node_id).or(frame), it)));
        reading.hints.headings.extend(hints.headings.iter().map(|(&id, &it)| (arrow_id(id), it)));
        if !has_frames {
            (reading.hints.title, reading.hints.legend) =
                (hints.title.clone(), hints.legend.clone());
        }
        reading.fences.push(Fence { span: found.span, frame, suffix, document });
    }
    Ok(Reading { document: Document::assemble(settings, nodes, arrows)?, ..reading })
}
