//! Carries out an export, whether it is saved in the document or asked for once.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use harelkit_export::{Category, File, Output, Request, Target};
use harelkit_model::scenario::Step;
use harelkit_model::{Diagnostic, Document, SavedExport};

use crate::disk::{self, FileError};
use crate::templates;

/// The files of an export, and where they belong.
pub struct Made {
    pub output: Output,
    pub category: Category,
    /// The one file, or for code the folder.
    pub path: PathBuf,
    /// The folder of the user's templates, if the files were rendered from those.
    pub templates: Option<PathBuf>,
}

/// `file` is the document's. The export's `path` is taken as it is.
pub fn make(
    document: &Document,
    file: &Path,
    export: &SavedExport,
    scenario: Option<&[Step]>,
) -> Result<Made, FileError> {
    let problem = |diagnostic| FileError::new(file, diagnostic);
    let unknown = || {
        problem(Diagnostic::error(
            "unsupported",
            format!("there is no export target `{}`", export.target),
        ))
    };
    let target = Target::named(&export.target).ok_or_else(unknown)?;
    let mut document = Cow::Borrowed(document);
    if target.category.shows_layout() {
        for edit in harelkit_diagram::place_unplaced(&document) {
            document.to_mut().apply(edit).map_err(|error| problem(error.into()))?;
        }
    }
    let (path, file_name) = (PathBuf::from(&export.path), disk::file_name(file));
    let destination = disk::file_name(&path);
    let mut request = request(&document, &file_name, export);
    (request.destination, request.scenario) = (Some(destination.as_str()), scenario);
    let output = target.export(&request).map_err(problem)?;
    Ok(Made { output, category: target.category, path, templates: None })
}

fn request<'a>(document: &'a Document, file_name: &'a str, export: &'a SavedExport) -> Request<'a> {
    let mut request = Request::new(document, file_name);
    request.machine = Some(export.machine.as_str()).filter(|it| !it.is_empty());
    request.options = Some(&export.options);
    request
}

/// Renders the templates in `folder`. The export's `path` is taken as it is.
pub fn make_from_templates(
    document: &Document,
    file: &Path,
    export: &SavedExport,
    folder: &Path,
) -> Result<Made, FileError> {
    let file_name = disk::file_name(file);
    let request = request(document, &file_name, export);
    Ok(Made {
        output: templates::render(&request, file, folder)?,
        category: Category::Code,
        path: PathBuf::from(&export.path),
        templates: Some(folder.to_owned()),
    })
}

/// An export that is saved in the document, whose paths start at the document's folder.
///
/// Since a document may be somebody else's, it can replace only a file of the target's own kind.
pub fn make_saved(
    document: &Document,
    file: &Path,
    export: &SavedExport,
) -> Result<Made, FileError> {
    let mut made = match export.template.as_str() {
        "" => make(document, file, export, None)?,
        folder => {
            make_from_templates(document, file, export, &file.with_file_name("").join(folder))?
        }
    };
    made.path = file.with_file_name("").join(&made.path);
    let extension = |path: &Path| path.extension().map(|it| it.to_ascii_lowercase());
    let is_of_its_kind = |it: &File| extension(&made.path) == extension(Path::new(&it.name));
    let is_source = fs::canonicalize(&made.path)
        .is_ok_and(|it| fs::canonicalize(file).is_ok_and(|file| it == file));
    if made.category != Category::Code
        && (is_source || !made.output.files.iter().all(is_of_its_kind))
    {
        let message = format!(
            "a saved export to {} needs a file of its own, with that format's extension, not `{}`",
            export.target, export.path
        );
        return Err(FileError::new(file, Diagnostic::error("file", message)));
    }
    let is_marked = made.output.files.iter().any(|it| harelkit_export::is_generated(&it.bytes));
    if made.category == Category::Table
        && is_marked
        && fs::read(&made.path).is_ok_and(|old| !harelkit_export::is_generated(&old))
    {
        let message = "Harelkit did not generate this file, so a saved export does not replace it: move it, or choose another path";
        return Err(FileError::new(&made.path, Diagnostic::error("file", message)));
    }
    Ok(made)
}

impl Made {
    fn path_of(&self, file: &File) -> PathBuf {
        if self.category == Category::Code { self.path.join(&file.name) } else { self.path.clone() }
    }

    /// Writes the files, and of the stubs those that are not there yet. Returns their paths.
    pub fn write(&self) -> Result<Vec<PathBuf>, FileError> {
        if let Some(folder) = &self.templates {
            return templates::write(&self.path, folder, &self.output.files);
        }
        if self.category != Category::Code {
            return self
                .output
                .files
                .iter()
                .map(|it| disk::write(&self.path, &it.bytes).map(|()| self.path.clone()))
                .collect();
        }
        let new_stubs =
            self.output.stubs.iter().filter(|stub| self.path_of(stub).symlink_metadata().is_err());
        disk::write_folder(
            &self.path,
            &self.output.files.iter().chain(new_stubs).cloned().collect::<Vec<_>>(),
        )
    }

    /// The files that are missing, or differ from what would be written.
    pub fn stale(&self) -> Vec<PathBuf> {
        let is_stale =
            |file: &&File| fs::read(self.path_of(file)).map_or(true, |old| old != file.bytes);
        self.output.files.iter().filter(is_stale).map(|file| self.path_of(file)).collect()
    }

    /// Names the hooks that a stub from an earlier export does not mention.
    pub fn new_hooks(&self) -> Option<Diagnostic> {
        let texts: Vec<String> = self
            .output
            .stubs
            .iter()
            .filter_map(|stub| fs::read_to_string(self.path_of(stub)).ok())
            .collect();
        let words = || {
            texts.iter().flat_map(|text| text.split(|it: char| !it.is_alphanumeric() && it != '_'))
        };
        let mentioned: std::collections::HashSet<&str> = words().collect();
        let new: Vec<&str> = self
            .output
            .hooks
            .iter()
            .map(String::as_str)
            .filter(|hook| !mentioned.contains(hook))
            .collect();
        let message = format!(
            "these hooks are new since the stub was written, and are yours to add: {}",
            new.join(", ")
        );
        (!texts.is_empty() && !new.is_empty()).then(|| Diagnostic::warning("new-hooks", message))
    }
}
