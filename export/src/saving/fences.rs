//! Saves the diagrams of a Markdown file, each into its own fenced block.

use std::borrow::Cow;

use harelkit_model::{Arrow, ArrowId, Diagnostic, Document, Fence, Node, NodeId, Source, codes};

use super::Saved;
use crate::splices::Splices;
use crate::{Request, mermaid, plantuml};

/// A document for a new file. Of a Markdown source, only a lone diagram's own text is of use there.
pub(super) fn without_markdown(document: &Document) -> Cow<'_, Document> {
    match document.source().map_or(&[][..], |it| &it.fences) {
        [] => Cow::Borrowed(document),
        [only] => Cow::Owned(document.clone().with_source_of(&only.document)),
        _ => Cow::Owned(document.clone().with_source_of(&Document::default())),
    }
}

pub(super) fn save(
    text: &str,
    source: &Source,
    request: &Request<'_>,
) -> Result<Saved, Diagnostic> {
    check_frames(request.document, source)?;
    let (mut splices, mut diagnostics) = (Splices::default(), Vec::new());
    for (index, fence) in source.fences.iter().enumerate() {
        let document = &part(request.document, fence, index == 0)?;
        if *document != fence.document {
            let is_mermaid =
                fence.document.source().is_some_and(|it| it.format == mermaid::TARGET.name);
            let syntax = if is_mermaid { mermaid::syntax_of(document) } else { plantuml::SYNTAX };
            let (new, warnings) =
                syntax.save(&text[fence.span.clone()], &Request { document, ..*request })?;
            splices.replace(fence.span.clone(), &new);
            diagnostics.extend(warnings);
        }
    }
    Ok((splices.apply(text, 0..text.len()), diagnostics))
}

/// Each frame is a block of the file, and nothing can stand between the blocks.
fn check_frames(document: &Document, source: &Source) -> Result<(), Diagnostic> {
    let frames: Vec<NodeId> = source.fences.iter().filter_map(|it| it.frame).collect();
    let outermost = |id: NodeId| document.ancestors(id).last().map_or(id, |it| it.id);
    let is_as_read =
        |&id: &NodeId| document.node(id).is_some_and(|it| it.behaves_like(&source.as_read[id]));
    let is_whole = frames.iter().all(is_as_read)
        && document.tree().children(None).len() == frames.len()
        && document.arrows().all(|it| {
            outermost(it.source) == outermost(it.target)
                && !frames.contains(&it.source)
                && !frames.contains(&it.target)
        });
    if frames.is_empty() || is_whole {
        return Ok(());
    }
    let message = "each machine of a Markdown file is one fenced block, named by its heading: add, remove or \
                   rename blocks in the text, and keep states and arrows inside their frames";
    Err(Diagnostic::error(codes::NOT_SAVED, message))
}

/// What is inside a fence's frame, with the ids and the source that it has as a file of its own.
fn part(document: &Document, fence: &Fence, has_settings: bool) -> Result<Document, Diagnostic> {
    let plain = |id: &'static str| id.strip_suffix(&fence.suffix).unwrap_or(id);
    let node_id = |id: NodeId| NodeId::new(plain(id.as_str()));
    let is_inside =
        |id: NodeId| fence.frame.is_none_or(|frame| id != frame && document.is_within(id, frame));
    let nodes = document.nodes().filter(|it| is_inside(it.id)).map(|it| Node {
        id: node_id(it.id),
        parent: it.parent.filter(|_| it.parent != fence.frame).map(node_id),
        ..it.clone()
    });
    let arrows = document.arrows().filter(|it| is_inside(it.source)).map(|it| Arrow {
        id: ArrowId::new(plain(it.id.as_str())),
        source: node_id(it.source),
        target: node_id(it.target),
        ..it.clone()
    });
    let settings = if has_settings { document.settings() } else { fence.document.settings() };
    Ok(Document::assemble(settings.clone(), nodes, arrows)?.with_source_of(&fence.document))
}
