//! Decodes bytes to text. All importers do so through this module.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;
use harelkit_model::{Diagnostic, codes};

/// The most that a compressed file may unpack to, in MiB.
pub(crate) const UNPACKED_LIMIT: u64 = harelkit_model::limits::FILE_MIB;

/// How much of a file is looked at to tell what it is.
const SAMPLE_LENGTH: usize = 4096;

/// What people take for a diagram file, by its first bytes.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF87a", "a GIF picture"),
    (b"GIF89a", "a GIF picture"),
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive or an office document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"\x7fELF", "a program"),
    (b"\xff\xfe\0\0", "UTF-32 text"),
    (b"\0\0\xfe\xff", "UTF-32 text"),
    (b"version https://git-lfs", "a Git LFS pointer whose content has not been fetched"),
];

/// The text of a file, with `\n` for every line end, and a warning if its encoding was guessed.
///
/// The encoding is the first that is given by: a byte order mark, `label`, the zero bytes of
/// UTF-16, being valid UTF-8, an XML declaration, a guess.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
) -> Result<(Cow<'a, str>, Vec<Diagnostic>), Diagnostic> {
    let (text, _, mut diagnostics) = decode_as_written(bytes, label)?;
    let text = without_colour_codes(with_line_feeds(text), &mut diagnostics);
    if text.trim().is_empty() {
        return Err(Diagnostic::error(codes::EMPTY, "this file is empty"));
    }
    Ok((text, diagnostics))
}

/// How the text of a file is packed into its bytes.
#[derive(Clone, Copy, Debug)]
pub struct Envelope {
    is_compressed: bool,
    mark_count: usize,
    encoding: &'static Encoding,
}

impl Envelope {
    /// The text with its own line ends, and how to pack it again.
    pub fn open<'a>(
        bytes: &'a [u8],
        label: Option<&str>,
    ) -> Result<(Cow<'a, str>, Self), Diagnostic> {
        decode_as_written(bytes, label).map(|(text, envelope, _)| (text, envelope))
    }

    pub fn is_unicode(self) -> bool {
        self.encoding.output_encoding() == UTF_8
    }

    /// The same with UTF-8, and the name of the encoding that lacks a character of the text.
    pub fn widened_for(self, text: &str) -> Option<(Self, &'static str)> {
        let lacks_some = !self.is_unicode() && self.encoding.encode(text).2;
        lacks_some.then(|| (Self { encoding: UTF_8, ..self }, self.encoding.name()))
    }

    /// Packs a text whose characters the encoding has.
    pub fn seal(self, mut text: String) -> std::io::Result<Vec<u8>> {
        text.insert_str(0, &"\u{feff}".repeat(self.mark_count));
        let bytes = match self.encoding {
            it if it == UTF_8 => text.into_bytes(),
            it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            other => other.encode(&text).0.into_owned(),
        };
        if !self.is_compressed {
            return Ok(bytes);
        }
        let mut packed = Vec::new();
        flate2::read::GzEncoder::new(&bytes[..], flate2::Compression::default())
            .read_to_end(&mut packed)?;
        Ok(packed)
    }
}

type Decoded<'a> = (Cow<'a, str>, Envelope, Vec<Diagnostic>);

fn decode_as_written<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>, Diagnostic> {
    let Cow::Owned(unpacked) = unpack(bytes, UNPACKED_LIMIT)? else {
        return decode_unpacked(bytes, label);
    };
    let (text, envelope, diagnostics) = decode_unpacked(&unpacked, label)?;
    Ok((text.into_owned().into(), Envelope { is_compressed: true, ..envelope }, diagnostics))
}

fn decode_unpacked<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>, Diagnostic> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        let message = format!("this file is {what}, which Harelkit cannot open");
        return Err(Diagnostic::error(codes::UNKNOWN_FORMAT, message));
    }
    let chosen = label.map(encoding_named).transpose()?;
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let known = marked.or(chosen).or_else(|| unmarked_utf16(bytes));
    if known.is_none_or(Encoding::is_ascii_compatible) {
        check_is_text(bytes)?;
    }
    let mut diagnostics = Vec::new();
    let encoding = known.or_else(|| evident_encoding(bytes)).unwrap_or_else(|| {
        let (encoding, warning) = guess_encoding(bytes);
        diagnostics.push(warning);
        encoding
    });
    let text = decode_strictly(bytes, encoding)?;
    // A tool that converts a marked file may add a second mark.
    let has_second_mark = text.starts_with('\u{feff}');
    let text = if has_second_mark { text.replacen('\u{feff}', "", 1).into() } else { text };
    let mark_count = usize::from(marked.is_some()) + usize::from(has_second_mark);
    Ok((text, Envelope { is_compressed: false, mark_count, encoding }, diagnostics))
}

fn unpack(bytes: &[u8], limit: u64) -> Result<Cow<'_, [u8]>, Diagnostic> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes.into());
    }
    let damaged = |cause| {
        Diagnostic::error(codes::SYNTAX, format!("the compressed file is damaged: {cause}"))
    };
    // Measuring first takes no memory for what is then refused.
    let mut measured = MultiGzDecoder::new(bytes).take((limit << 20) + 1);
    if std::io::copy(&mut measured, &mut std::io::sink()).map_err(damaged)? > limit << 20 {
        let message = format!("the file unpacks to more than the limit of {limit} MiB");
        return Err(Diagnostic::error(codes::LIMIT, message));
    }
    let mut unpacked = Vec::new();
    MultiGzDecoder::new(bytes).read_to_end(&mut unpacked).map_err(damaged)?;
    Ok(unpacked.into())
}

fn encoding_named(label: &str) -> Result<&'static Encoding, Diagnostic> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let examples = "utf-8, utf-16le, windows-1252, windows-1251, shift_jis or gbk";
        Diagnostic::error(
            codes::ENCODING,
            format!("there is no encoding `{label}`: try {examples}"),
        )
    })
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE_LENGTH)]
}

/// The syntax of every format is ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = sample(bytes).chunks_exact(2);
    let zeros_at = |side: usize| pairs.clone().filter(|pair| pair[side] == 0).count();
    let is_high = |side: usize| zeros_at(side) > (pairs.len() / 4).max(zeros_at(1 - side) * 8);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|it| is_high(it.0)).map(|it| it.1)
}

fn check_is_text(bytes: &[u8]) -> Result<(), Diagnostic> {
    let head = sample(bytes);
    let controls = head.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    if controls > (head.len() / 20).max(1) {
        return Err(Diagnostic::error(
            codes::UNKNOWN_FORMAT,
            "this file holds binary data, not text",
        ));
    }
    if bytes.contains(&0) {
        let beginning = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        let error =
            Diagnostic::error(codes::ENCODING, "there is a zero byte here, which is not text");
        return Err(after(&String::from_utf8_lossy(beginning), error));
    }
    Ok(())
}

/// Editors change a file's encoding and leave its declaration, so valid UTF-8 comes first: text in
/// a code page is all but never valid UTF-8 by chance.
fn evident_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declared = declared_encoding(bytes).filter(|&it| it.output_encoding() != UTF_8);
    match str::from_utf8(bytes) {
        Ok(_) if bytes.is_ascii() => declared.or(Some(UTF_8)),
        Ok(_) => Some(UTF_8),
        Err(_) if declared.is_none() && is_shift_jis_table(evidence(bytes)) => Some(SHIFT_JIS),
        Err(_)
            if declared.is_none()
                && let Some(found) = encoding_of_own_table(bytes) =>
        {
            Some(found)
        }
        Err(_) => declared.or_else(|| is_damaged_utf8(evidence(bytes)).then_some(UTF_8)),
    }
}

/// The lines around the first byte that is not UTF-8: enough to tell an encoding by.
fn evidence(bytes: &[u8]) -> &[u8] {
    const REACH: usize = 256 << 10;
    let at = Encoding::utf8_valid_up_to(bytes);
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let start = bytes[..at.saturating_sub(REACH)].iter().rposition(is_line_end).unwrap_or(0);
    let far = bytes.len().min(at + REACH);
    &bytes[start..bytes[far..].iter().position(is_line_end).map_or(bytes.len(), |it| far + it)]
}

/// cushion's `▽` at the start of a cell tells the encoding of a table that is too short to guess.
fn is_shift_jis_table(bytes: &[u8]) -> bool {
    bytes.windows(3).any(|it| matches!(it, [b',' | b';' | b'\t' | b'"' | b'\n', 0x81, 0xa4]))
        && SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes).is_some()
}

/// Harelkit's own table has `→` before each target, and each of these encodings spells that its way.
fn encoding_of_own_table(bytes: &[u8]) -> Option<&'static Encoding> {
    let fits = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(evidence(bytes));
        text.is_some_and(|it| it.contains("→ "))
    };
    let is_own = String::from_utf8_lossy(sample(bytes)).contains(crate::table::CORNER);
    [SHIFT_JIS, GBK, BIG5, EUC_KR, EUC_JP].into_iter().filter(|_| is_own).find(fits)
}

/// A guessed code page would garble the whole of a UTF-8 file that has a few bad bytes.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good > bad * 4
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(sample(bytes));
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
}

fn guess_encoding(bytes: &[u8]) -> (&'static Encoding, Diagnostic) {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(evidence(bytes), true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let message = format!(
        "the file is not UTF-8, and was read as {}: if letters look wrong, name its encoding with \
         `--encoding`",
        encoding.name()
    );
    let valid = String::from_utf8_lossy(&bytes[..Encoding::utf8_valid_up_to(bytes)]);
    (encoding, after(&valid, Diagnostic::warning(codes::ENCODING, message)))
}

fn decode_strictly<'a>(
    bytes: &'a [u8],
    encoding: &'static Encoding,
) -> Result<Cow<'a, str>, Diagnostic> {
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok(text);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let _ = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let message = format!(
        "the text here is not {}: the file is damaged, or needs another `--encoding`",
        encoding.name()
    );
    Err(after(&text, Diagnostic::error(codes::ENCODING, message)))
}

/// Places a problem where the readable beginning of a file ends.
fn after(beginning: &str, diagnostic: Diagnostic) -> Diagnostic {
    let beginning = with_line_feeds(beginning.into());
    diagnostic.at_offset(&beginning, beginning.len())
}

fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains('\r') {
        return text;
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), &*text);
    while let Some((line, after)) = rest.split_once('\r') {
        plain.extend([line, "\n"]);
        // A file that was twice converted to Windows line ends has `\r\r\n`.
        rest = after.strip_prefix("\r\n").or(after.strip_prefix('\n')).unwrap_or(after);
    }
    (plain + rest).into()
}

/// Gives the lines of `edited` the line ends that they have in `written`, and new lines the first
/// of those. Lines that had colour codes get them back.
pub fn with_line_ends_of(written: &str, edited: String) -> String {
    if !written.contains(['\r', '\x1b']) {
        return edited;
    }
    let (mut originals, mut usual) = (HashMap::<String, VecDeque<&str>>::new(), None);
    let mut rest = written;
    while !rest.is_empty() {
        let end = rest.find(['\r', '\n']).unwrap_or(rest.len());
        let ending =
            ["\r\r\n", "\r\n", "\r", "\n"].into_iter().find(|it| rest[end..].starts_with(it));
        let line;
        (line, rest) = rest.split_at(end + ending.map_or(0, str::len));
        usual = usual.or(ending);
        let plain = without_colour_codes(with_line_feeds(line.into()), &mut Vec::new());
        originals.entry(plain.into_owned()).or_default().push_back(line);
    }
    let restored = edited.split_inclusive('\n').map(|line| {
        let original = originals.get_mut(line).and_then(VecDeque::pop_front);
        original.map_or_else(|| line.replace('\n', usual.unwrap_or("\n")), str::to_owned)
    });
    restored.collect()
}

/// Output that was captured from a terminal has them, and nobody sees them.
fn without_colour_codes<'a>(text: Cow<'a, str>, warnings: &mut Vec<Diagnostic>) -> Cow<'a, str> {
    const START: &str = "\x1b[";
    let Some(first) = text.find('\x1b') else { return text };
    let mut pieces = text.split(START);
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .trim_start_matches(|it: char| it.is_ascii_digit() || it == ';')
            .strip_prefix('m')
        {
            Some(rest) => plain += rest,
            None => plain.extend([START, piece]),
        }
    }
    if plain.len() < text.len() {
        let message = "a terminal's colour codes are skipped, from here on";
        warnings.push(Diagnostic::warning(codes::ENCODING, message).at_offset(&text, first));
    }
    plain.into()
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use encoding_rs::WINDOWS_1251;
    use flate2::{Compression, write::GzEncoder};

    use super::*;

    const TEXT: &str = "<a>Дверь открыта\nи ждёт, пока её закроют</a>\n";

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn every_marked_or_evident_form_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        let mut forms = vec![
            marked.clone().into_bytes(),
            TEXT.replace('\n', "\r\n").into_bytes(),
            TEXT.replace('\n', "\r").into_bytes(),
            gzip(marked.as_bytes()),
        ];
        for text in [TEXT, &marked] {
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        for form in forms {
            assert_eq!(decode(&form, None).unwrap(), (TEXT.into(), Vec::new()));
        }
    }

    #[test]
    fn an_envelope_packs_a_text_as_it_was_packed() {
        let marked = format!("\u{feff}{}", TEXT.replace('\n', "\r\n")).into_bytes();
        let packed = gzip(&marked);
        let (text, envelope) = Envelope::open(&packed, None).unwrap();
        let sealed = envelope.seal(text.into_owned()).unwrap();
        assert!(sealed.starts_with(b"\x1f\x8b"));
        assert_eq!(unpack(&sealed, 1).unwrap(), marked);
    }

    #[test]
    fn a_code_page_is_guessed_aloud_unless_it_is_named() {
        let bytes = WINDOWS_1251.encode(TEXT).0;
        let (text, warnings) = decode(&bytes, None).unwrap();
        assert_eq!(text, TEXT);
        assert!(warnings[0].message.contains("windows-1251"));
        assert!(warnings[0].message.contains("--encoding"));
        assert_eq!(decode(&bytes, Some("cp1251")).unwrap(), (TEXT.into(), Vec::new()));
        assert!(decode(&bytes, Some("runes")).unwrap_err().message.contains("`runes`"));
    }

    #[test]
    fn a_declaration_counts_unless_the_file_was_converted_to_utf8() {
        let text = format!("<?xml version='1.0' encoding='windows-1251'?>{TEXT}");
        for bytes in [&WINDOWS_1251.encode(&text).0, text.as_bytes()] {
            assert_eq!(decode(bytes, None).unwrap(), (text.as_str().into(), Vec::new()));
        }
    }

    #[test]
    fn a_bad_byte_in_utf8_is_an_error_at_its_line() {
        let error = decode(&[TEXT.as_bytes(), b"\xff"].concat(), None).unwrap_err();
        assert_eq!((error.code, error.place.line), ("encoding", Some(3)));
    }

    #[test]
    fn what_is_not_text_is_refused_by_name() {
        let refusal = |bytes: &[u8]| decode(bytes, None).unwrap_err().message;
        assert!(refusal(b"\xef\xbb\xbf \n").contains("empty"));
        assert!(refusal(b"\x89PNG\r\n").contains("PNG"));
        assert_eq!(decode(b"one\ntw\0o", None).unwrap_err().place.line, Some(2));
        assert!(refusal(&[0; 64]).contains("binary"));
        assert!(refusal(&gzip(TEXT.as_bytes())[..20]).contains("damaged"));
        assert_eq!(unpack(&gzip(&vec![b' '; 2 << 20]), 1).unwrap_err().code, "limit");
    }
}
