//! Learns what a target takes by trying it on a small machine, so that no form can offer what has
//! no effect.

use std::sync::LazyLock;

use harelkit_export::{Category, File, Request, TARGETS, Target};
use harelkit_model::{Binding, CodeOptions, Document, Edit};

const FILE_NAME: &str = "sample.puml";
const SAMPLE: &str = "@startuml\n[*] --> Shut\nShut --> Open : push [may] / creak\n@enduml\n";
/// One that the sample has.
pub(crate) const EVENT: &str = "push";

/// The targets that look for bound code under their own name, and not under another language's.
pub(crate) static BOUND_LANGUAGES: LazyLock<Vec<&'static Target>> = LazyLock::new(|| {
    let reads_binding = |target: &&Target| {
        let code = [(target.name.to_owned(), "bound_code()".to_owned())].into();
        let bindings = vec![Binding { hook: "creak".to_owned(), code, ..Binding::default() }];
        let mut bound = sample();
        let settings = Box::new(bound.settings().clone().with(|it| it.bindings = bindings));
        let is_bound = |file: &File| String::from_utf8_lossy(&file.bytes).contains("bound_code()");
        bound.apply(Edit::SetSettings(settings)).is_ok()
            && write(target, &bound, &CodeOptions::default()).iter().flatten().any(is_bound)
    };
    TARGETS.iter().filter(|it| it.category == Category::Code).filter(reads_binding).collect()
});

pub(crate) fn sample() -> Document {
    let options = harelkit_import::Options::default();
    let imported = harelkit_import::read(FILE_NAME, SAMPLE.as_bytes().to_vec(), options);
    imported.expect("the sample is valid PlantUML").document
}

/// The files and the stubs, or `None` if the target refuses.
pub(crate) fn write(
    target: &Target,
    sample: &Document,
    options: &CodeOptions,
) -> Option<Vec<File>> {
    let mut request = Request::new(sample, FILE_NAME);
    request.options = Some(options);
    target.export(&request).ok().map(|output| [output.files, output.stubs].concat())
}
