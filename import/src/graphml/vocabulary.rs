//! The vocabularies of GraphML: the different sets of elements in which files describe their
//! graphics.

use super::elements::GraphElements;
use super::{cyberiada, desktop, live};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    Cyberiada,
    Desktop,
    Live,
    Plain,
}

impl Vocabulary {
    pub fn of(graph_elements: &GraphElements<'_>) -> Self {
        if cyberiada::is_used(graph_elements) {
            Self::Cyberiada
        } else if desktop::is_used(graph_elements) {
            Self::Desktop
        } else if live::is_used(graph_elements) {
            Self::Live
        } else {
            Self::Plain
        }
    }
}
