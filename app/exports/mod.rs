//! Runs an export, either one that is saved in the document or a one-off.

mod manifest;
pub(crate) mod project;
pub(crate) mod templates;

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use harelkit_export::{Category, File, Output, Request, Target, is_generated};
use harelkit_model::scenario::ScenarioStep;
use harelkit_model::{Diagnostic, Document, SavedExport, codes};

use crate::disk::{self, DiskWorld, FileError};
use manifest::Manifest;
use project::{Project, real};

/// The files of an export, and where they belong.
pub(crate) struct Made {
    pub(crate) output: Output,
    pub(crate) category: Category,
    /// The one file, or for code the folder.
    pub(crate) path: PathBuf,
    /// The folder of the user's templates, if the files were rendered from those.
    templates: Option<PathBuf>,
    /// For an export that is saved in a document.
    project: Option<Project>,
    /// Whether the folder's manifest gets to know the file, so that it can be replaced next time.
    is_listed: bool,
}

/// Why a saved export needs the user's leave.
pub(crate) enum Doubt {
    /// The file is outside the document's project, or new and hidden in it.
    Outside(PathBuf, &'static str),
    /// A diagram, picture or table would replace a file that may be somebody's work.
    Replaces(PathBuf, &'static str),
}

impl Doubt {
    /// What is wrong, and where.
    pub(crate) fn cause(&self) -> (&Path, &'static str) {
        let (Self::Outside(path, cause) | Self::Replaces(path, cause)) = self;
        (path, cause)
    }
}

/// For a document whose file had errors.
pub(crate) fn incomplete(file: &Path) -> FileError {
    let message = "no code is written for a file that could not be read in full";
    FileError::new(file, Diagnostic::error(codes::INCOMPLETE, message))
}

/// `file` is the document's. The export's `path` is taken as it is.
#[cfg(feature = "editor")]
pub(crate) fn make(
    document: &Document,
    file: &Path,
    export: &SavedExport,
    scenario: Option<&[ScenarioStep]>,
) -> Result<Made, FileError> {
    make_at(PathBuf::from(&export.path), document, file, export, scenario)
}

/// Likewise, for another path.
pub(crate) fn make_at(
    path: PathBuf,
    document: &Document,
    file: &Path,
    export: &SavedExport,
    scenario: Option<&[ScenarioStep]>,
) -> Result<Made, FileError> {
    let problem = |diagnostic| FileError::new(file, diagnostic);
    let unknown = || {
        problem(Diagnostic::error(
            codes::UNSUPPORTED,
            format!("there is no export target `{}`", export.target),
        ))
    };
    let target = Target::named(&export.target).ok_or_else(unknown)?;
    let mut document = Cow::Borrowed(document);
    // A file that is saved in its own format gets no positions that it did not have.
    let is_own_format =
        document.source().is_some_and(|it| it.format == target.name) && export.machine.is_empty();
    if target.category.shows_layout() && !is_own_format {
        for edit in harelkit_diagram::place_unplaced(&document) {
            document.to_mut().apply(edit).map_err(|error| problem(error.into()))?;
        }
    }
    let (file_name, destination) = (disk::file_name(file), disk::file_name(&path));
    let world = DiskWorld::around(file).writing_to(&path);
    let mut request = request(&document, &file_name, export);
    (request.destination, request.steps) = (Some(destination.as_str()), scenario);
    request.world = Some(&world);
    // Under its own name the file is a copy, which belongs with copies of what it includes.
    let included =
        document.source().filter(|_| is_own_format).and_then(|it| it.included.keys().min());
    let is_elsewhere = !disk::is_same_file(&path.with_file_name(&file_name), file);
    let missing =
        included.filter(|it| is_elsewhere && !path.is_dir() && !path.with_file_name(it).exists());
    request.rewrites = missing.is_some() && destination != file_name;
    let mut output = target.export(&request).map_err(problem)?;
    if let Some(name) = missing.filter(|_| !request.rewrites) {
        let message = format!("the copy includes `{name}`, which is not beside it");
        output.diagnostics.push(Diagnostic::warning(codes::INCLUDE, message));
    }
    Ok(Made {
        output,
        category: target.category,
        path,
        templates: None,
        project: None,
        is_listed: false,
    })
}

fn request<'a>(document: &'a Document, file_name: &'a str, export: &'a SavedExport) -> Request<'a> {
    let mut request = Request::new(document, file_name);
    request.machine = Some(export.machine.as_str()).filter(|it| !it.is_empty());
    request.options = Some(&export.options);
    request
}

/// Renders the templates in `folder`. The export's `path` is taken as it is.
pub(crate) fn make_from_templates(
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
        project: None,
        is_listed: false,
    })
}

/// An export that is saved in the document, whose paths start at the document's folder.
///
/// Since a document may be somebody else's, it can replace only a file of the target's own kind.
pub(crate) fn make_saved(
    document: &Document,
    file: &Path,
    export: &SavedExport,
) -> Result<Made, FileError> {
    let path = file.with_file_name("").join(&export.path);
    let mut made = match export.template.as_str() {
        "" => make_at(path.clone(), document, file, export, None)?,
        folder => {
            make_from_templates(document, file, export, &file.with_file_name("").join(folder))?
        }
    };
    made.path = path;
    let extension = |path: &Path| path.extension().map(|it| it.to_ascii_lowercase());
    let is_of_its_kind = |it: &File| extension(&made.path) == extension(Path::new(&it.name));
    let is_source = disk::is_same_file(&made.path, file);
    if made.category != Category::Code
        && (is_source || !made.output.files.iter().all(is_of_its_kind))
    {
        let message = format!(
            "a saved export to {} needs a file of its own, with that format's extension, not `{}`",
            export.target, export.path
        );
        return Err(FileError::new(file, Diagnostic::error(codes::FILE, message)));
    }
    Ok(Made { project: Some(Project::of(file)), is_listed: true, ..made })
}

impl Made {
    fn path_of(&self, file: &File) -> PathBuf {
        if self.category == Category::Code { self.path.join(&file.name) } else { self.path.clone() }
    }

    fn folder(&self) -> PathBuf {
        match self.category {
            Category::Code => self.path.clone(),
            _ => self.path.with_file_name(""),
        }
    }

    /// What to ask the user before [`write`](Self::write).
    pub(crate) fn doubts(&self) -> Result<Vec<Doubt>, FileError> {
        let Some(project) = &self.project else { return Ok(Vec::new()) };
        let (folder, manifest) = (real(&self.folder()), Manifest::read(&self.folder())?);
        // A list inside the project may have come with the document.
        let is_allowed = !project.contains(&folder)
            && manifest.documents.contains(&way_to_document(project, &folder));
        let astray = |path: PathBuf| match project.contains(&path) {
            true => (project.is_hidden(&path) && !path.exists())
                .then_some(Doubt::Outside(path, "this would be a hidden file")),
            false => (!is_allowed || !path.starts_with(&folder)).then_some(Doubt::Outside(
                path,
                "this is outside the document's folder and repository",
            )),
        };
        let Output { files, stubs, .. } = &self.output;
        let mut paths = files.iter().chain(stubs).map(|it| real(&self.path_of(it)));
        let mut doubts = Vec::from_iter(paths.find_map(astray));
        doubts.extend(self.objection(&manifest).map(|it| Doubt::Replaces(self.path.clone(), it)));
        Ok(doubts)
    }

    /// Why the file in the place of a diagram, picture or table may be somebody's work.
    fn objection(&self, manifest: &Manifest) -> Option<&'static str> {
        let file = self.output.files.first().filter(|_| self.category != Category::Code)?;
        let is_marked =
            || self.path.is_file() && disk::read(&self.path).is_ok_and(|it| is_generated(&it));
        let name = disk::file_name(&self.path);
        manifest.objection(&real(&self.folder()), &name, &file.bytes).filter(|_| !is_marked())
    }

    /// For a path that the user has not chosen. Copies aside a file that may be somebody's work,
    /// and returns the warning that says so.
    pub(crate) fn back_up(&mut self) -> Result<Option<Diagnostic>, FileError> {
        if self.category == Category::Code {
            return Ok(None);
        }
        self.is_listed = true;
        let cause =
            self.objection(&Manifest::read(&self.folder())?).filter(|_| self.path.is_file());
        let Some(cause) = cause else { return Ok(None) };
        let backup = disk::back_up(&self.path)?;
        let message = format!("{cause}, so it is kept as `{}`", disk::file_name(&backup));
        Ok(Some(Diagnostic::warning(codes::BACKUP, message)))
    }

    /// Writes the files, and of the stubs those that are not there yet. Returns their paths.
    pub(crate) fn write(&self) -> Result<Vec<PathBuf>, FileError> {
        let Output { files, stubs, .. } = &self.output;
        let written = match (&self.templates, self.category) {
            (Some(folder), _) => templates::write(&self.path, folder, files)?,
            (None, Category::Code) => {
                let new = stubs.iter().filter(|it| self.path_of(it).symlink_metadata().is_err());
                disk::write_folder(
                    &self.path,
                    &files.iter().chain(new).cloned().collect::<Vec<_>>(),
                )?
            }
            (None, _) => {
                files.iter().try_for_each(|it| disk::write(&self.path, &it.bytes))?;
                vec![self.path.clone()]
            }
        };
        if self.is_listed {
            self.remember()?;
        }
        Ok(written)
    }

    /// So that the next time there is no doubt.
    fn remember(&self) -> Result<(), FileError> {
        let folder = real(&self.folder());
        Manifest::update(&folder, |manifest| {
            if let Some(project) = self.project.as_ref().filter(|it| !it.contains(&folder)) {
                manifest.documents.insert(way_to_document(project, &folder));
            }
            for file in &self.output.files {
                if self.category != Category::Code && !is_generated(&file.bytes) {
                    manifest.note(&disk::file_name(&self.path), &file.bytes);
                }
            }
        })
    }

    /// The files that are missing, or differ from what would be written.
    pub(crate) fn stale(&self) -> Vec<PathBuf> {
        let is_stale =
            |file: &&File| fs::read(self.path_of(file)).map_or(true, |old| old != file.bytes);
        self.output.files.iter().filter(is_stale).map(|file| self.path_of(file)).collect()
    }

    /// Names the hooks that a stub from an earlier export does not mention.
    pub(crate) fn new_hooks(&self) -> Option<Diagnostic> {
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
        (!texts.is_empty() && !new.is_empty())
            .then(|| Diagnostic::warning(codes::NEW_HOOKS, message))
    }
}

fn way_to_document(project: &Project, folder: &Path) -> String {
    project::way(folder, &project.document)
        .unwrap_or_else(|| project.document.display().to_string())
}
