//! Finds the markers that an unfinished merge leaves in a file.

use harelkit_model::{Diagnostic, Element, codes};

use crate::Reading;

/// The line of seven `=` between the two sides is not looked for, since it also underlines titles.
fn is_marker(line: &str) -> bool {
    let rest = line.strip_prefix("<<<<<<<").or_else(|| line.strip_prefix(">>>>>>>"));
    rest.is_some_and(|it| it.is_empty() || it.starts_with(' '))
}

fn markers(text: &str) -> impl Iterator<Item = (u32, &str)> {
    let has_any = text.contains("<<<<<<<") || text.contains(">>>>>>>");
    (1..).zip(if has_any { text } else { "" }.lines()).filter(|it| is_marker(it.1))
}

fn error(marker: &str) -> Diagnostic {
    let message = format!(
        "`{}` is a conflict marker of an unfinished merge: keep one side, and delete the markers",
        marker.trim()
    );
    Diagnostic::error(codes::MERGE_CONFLICT, message)
}

pub(crate) fn in_file(text: &str) -> Option<Diagnostic> {
    markers(text).next().map(|(line, marker)| error(marker).at_line(line))
}

/// A file opens, with errors, only if all its markers are inside labels and can be deleted there.
/// Elsewhere, reading would mix the two sides or fail for a cause that hides the real one.
pub(crate) fn check(text: &str, read: Result<Reading, Diagnostic>) -> Result<Reading, Diagnostic> {
    let mut reading = read.map_err(|cause| in_file(text).unwrap_or(cause))?;
    let document = &reading.document;
    let nodes =
        document.nodes().flat_map(|it| [&it.name, &it.body].map(|text| (it.id.into(), text)));
    let arrows = document.arrows().map(|it| (Element::from(it.id), &it.label));
    let mut in_labels = 0;
    for (element, label) in nodes.chain(arrows) {
        in_labels += markers(label).count();
        reading.diagnostics.extend(markers(label).next().map(|it| error(it.1).on(element)));
    }
    in_file(text).filter(|_| markers(text).count() > in_labels).map_or(Ok(reading), Err)
}
