//! Stable identities of the things in a drawing.

use std::fmt;
use std::hash::{BuildHasher, RandomState};

use serde::{Deserialize, Serialize};

use super::Interned;

/// What new ids are made from. A counter would give a deleted state's id to the next new one, and the
/// same id to states on two branches. A merge would then join the wrong ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct RandomIds(RandomState);

impl RandomIds {
    /// Each is a letter and ten random characters, which have 50 bits.
    pub(super) fn starting_with(&self, first: char) -> impl Iterator<Item = String> {
        const LETTERS: &[u8; 32] = b"0123456789bcdfghjklmnpqrstvwxyz_";
        (0_u64..).map(move |number| {
            let bits = self.0.hash_one((first, number));
            let letter = |index: u32| char::from(LETTERS[(bits >> (5 * index)) as usize % 32]);
            std::iter::once(first).chain((0..10).map(letter)).collect()
        })
    }
}

macro_rules! interned_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(Interned);

        impl $name {
            pub fn new(text: &str) -> Self {
                Self(Interned::new(text))
            }

            pub fn as_str(self) -> &'static str {
                self.0.as_str()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(self.as_str())
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(formatter, "#{self}")
            }
        }
    };
}

interned_id! {
    /// A node's id: the one in its source file, where that has one.
    NodeId
}

interned_id! {
    /// An arrow's id: the one in its source file, where that has one.
    ArrowId
}

/// Anything in a drawing that can be selected or complained about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    Node(NodeId),
    Arrow(ArrowId),
}

impl From<NodeId> for Element {
    fn from(id: NodeId) -> Self {
        Self::Node(id)
    }
}

impl From<ArrowId> for Element {
    fn from(id: ArrowId) -> Self {
        Self::Arrow(id)
    }
}
