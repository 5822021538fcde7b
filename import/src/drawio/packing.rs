//! Takes the pages out of a file: from an SVG's attribute or a PNG's chunk, and out of their compression.

use std::io::Read;

use base64::Engine;
use flate2::read::{DeflateDecoder, ZlibDecoder};
use harelkit_model::{Diagnostic, codes, limits};
use percent_encoding::percent_decode;

use super::cells::Page;
use crate::{size_precheck, xml};

/// How shapes start that draw.io has put on the clipboard.
pub(super) const COPIED: &str = "%3CmxGraphModel";

fn damaged(what: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(codes::SYNTAX, format!("{what} is damaged: {cause}"))
}

/// `room` is how many bytes may still be unpacked.
fn inflated(decoder: impl Read, what: &str, room: &mut u64) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    decoder.take(*room + 1).read_to_end(&mut bytes).map_err(|it| damaged(what, it))?;
    let message = || format!("this file unpacks to more than {} MiB", limits::FILE_MIB);
    *room = room
        .checked_sub(bytes.len() as u64)
        .ok_or_else(|| Diagnostic::error(codes::LIMIT, message()))?;
    Ok(bytes)
}

fn from_base64(text: &str, what: &str) -> Result<Vec<u8>, Diagnostic> {
    let letters: String = text.split_ascii_whitespace().collect();
    base64::prelude::BASE64_STANDARD_NO_PAD
        .decode(letters.trim_end_matches('='))
        .map_err(|it| damaged(what, it))
}

/// XML that may be percent-encoded, even twice.
fn unescaped(mut bytes: Vec<u8>, what: &str) -> Result<String, Diagnostic> {
    for _ in 0..2 {
        if bytes.starts_with(b"%") {
            bytes = percent_decode(&bytes).collect();
        }
    }
    String::from_utf8(bytes).map_err(|it| damaged(what, it))
}

/// The drawing in a PNG picture that has one.
pub(crate) fn in_png(bytes: &[u8]) -> Option<Result<String, Diagnostic>> {
    const WHAT: &str = "the drawing in this picture";
    let mut rest = bytes.strip_prefix(b"\x89PNG\r\n\x1a\n")?;
    let (kind, value) = loop {
        let (length, chunk) = rest.split_first_chunk()?;
        let (kind, chunk) = chunk.split_first_chunk::<4>()?;
        let (data, after) = chunk.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        let value = data.strip_prefix(b"mxfile\0").or(data.strip_prefix(b"mxGraphModel\0"));
        match value {
            Some(value) if matches!(kind, b"tEXt" | b"zTXt") => break (kind, value),
            _ => rest = after.get(4..)?,
        }
    };
    if kind == b"tEXt" {
        return Some(unescaped(value.to_vec(), WHAT));
    }
    // Old versions leave out zlib's header, and write `+` for a space.
    let packed = value.get(1..)?;
    let text = inflated(ZlibDecoder::new(packed), WHAT, &mut { limits::FILE_BYTES })
        .or_else(|_| inflated(DeflateDecoder::new(packed), WHAT, &mut { limits::FILE_BYTES }));
    let spaced =
        |bytes: Vec<u8>| bytes.into_iter().map(|it| if it == b'+' { b' ' } else { it }).collect();
    Some(text.and_then(|it| unescaped(spaced(it), WHAT)))
}

pub(super) fn pages(text: &str) -> Result<Vec<Page>, Diagnostic> {
    const WHAT: &str = "the drawing in this picture";
    if text.starts_with(COPIED) {
        let what = "the copied drawing";
        return within(&unescaped(text.into(), what)?, what, |root| pages_in(root, false));
    }
    let tree = xml::Tree::parse(text)?;
    if tree.root().name() != "svg" {
        return pages_in(tree.root(), true);
    }
    let lacking =
        || Diagnostic::error(codes::UNKNOWN_FORMAT, "this SVG picture holds no drawing of draw.io");
    let content = tree.root().attribute("content").ok_or_else(lacking)?.trim();
    let bytes =
        if content.starts_with(['<', '%']) { content.into() } else { from_base64(content, WHAT)? };
    within(&unescaped(bytes, WHAT)?, WHAT, |root| pages_in(root, false))
}

/// Reads XML that was packed, and whose lines are therefore not those of the file.
fn within<T>(
    text: &str,
    what: &str,
    read: impl FnOnce(xml::Element<'_>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    size_precheck::run(text, super::FORMAT.count)?;
    let tree = xml::Tree::parse(text)
        .map_err(|it| Diagnostic::error(it.code, format!("in {what}: {}", it.message)))?;
    read(tree.root())
}

fn pages_in(root: xml::Element<'_>, is_plain: bool) -> Result<Vec<Page>, Diagnostic> {
    let diagrams: Vec<_> =
        if root.name() == "mxfile" { root.children_named("diagram").collect() } else { vec![root] };
    let (mut pages, mut room, mut counts) = (Vec::new(), limits::FILE_BYTES, [0; 2]);
    for (number, diagram) in (1..).zip(diagrams) {
        let name =
            diagram.attribute("name").map_or_else(|| format!("Page-{number}"), str::to_owned);
        let what = format!("the page `{name}`");
        let model = diagram
            .child("mxGraphModel")
            .or(Some(diagram).filter(|it| it.name() == "mxGraphModel"));
        let page = match (model, diagram.text().value.trim()) {
            (Some(model), _) => Page::read(model, number, name, is_plain)?,
            (None, "") => continue,
            (None, packed) => {
                let bytes = inflated(
                    DeflateDecoder::new(&from_base64(packed, &what)?[..]),
                    &what,
                    &mut room,
                )?;
                within(&unescaped(bytes, &what)?, &what, |model| {
                    Page::read(model, number, name, false)
                })?
            }
        };
        page.cells.iter().for_each(|it| counts[usize::from(it.is_edge)] += 1);
        size_precheck::check("nodes", counts[0], limits::NODES)?;
        size_precheck::check("arrows", counts[1], limits::ARROWS)?;
        pages.push(page);
    }
    if pages.is_empty() {
        Err(Diagnostic::error(codes::EMPTY, "this file has no page"))
    } else {
        Ok(pages)
    }
}
