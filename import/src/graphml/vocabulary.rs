//! The ways in which GraphML files say how things look.

use super::outline::Outline;
use super::{cyberiada, desktop, live};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    Cyberiada,
    Desktop,
    Live,
    Plain,
}

impl Vocabulary {
    pub fn of(outline: &Outline<'_>) -> Self {
        if cyberiada::is_used(outline) {
            Self::Cyberiada
        } else if desktop::is_used(outline) {
            Self::Desktop
        } else if live::is_used(outline) {
            Self::Live
        } else {
            Self::Plain
        }
    }
}
