//! Harelkit's own file, whose grammar lives with the model.

use harelkit_model::native;

use crate::{Category, Output, Target};

pub(crate) const TARGET: Target = Target {
    name: "harel",
    title: "Harelkit",
    category: Category::Diagram,
    extension: "harel",
    features: &[],
    write: |request| Ok(Output::single(request, "harel", native::write(request.document))),
};
