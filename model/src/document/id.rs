//! Stable identities of the things in a drawing.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Interned;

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
