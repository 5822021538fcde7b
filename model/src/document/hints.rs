//! What a text file says about the picture that is to be made of it.

use std::collections::HashMap;

use super::{ArrowId, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Right,
    Down,
    Left,
    Up,
}

impl Heading {
    /// From `right`, `down`, `left` and `up`, or from `LR`, `TB`, `RL` and `BT`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.trim().to_ascii_lowercase().as_str() {
            "right" | "lr" => Self::Right,
            "down" | "bottom" | "tb" | "td" => Self::Down,
            "left" | "rl" => Self::Left,
            "up" | "top" | "bt" => Self::Up,
            _ => return None,
        })
    }

    pub fn is_level(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }

    /// Whether it goes towards greater coordinates.
    pub fn is_forward(self) -> bool {
        matches!(self, Self::Right | Self::Down)
    }

    #[must_use]
    pub fn opposite(self) -> Self {
        [Self::Left, Self::Up, Self::Right, Self::Down][self as usize]
    }

    /// As in a picture whose axes are swapped.
    #[must_use]
    pub fn transposed(self) -> Self {
        [Self::Down, Self::Right, Self::Up, Self::Left][self as usize]
    }
}

/// They are read from the file and stay there: no edit changes them, and no writer needs them.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// The way in which the children of a node follow each other, and theirs in turn.
    pub flows: HashMap<Option<NodeId>, Heading>,
    /// The way from the source of an arrow to its target.
    pub headings: HashMap<ArrowId, Heading>,
    /// Drawn above the machine.
    pub title: String,
    /// Drawn below it.
    pub legend: String,
}
