//! The status of a cell.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CellStatus {
    Handled,
    Inherited,
    Partial,
    Conflict,
    Deferred,
    Ignored,
    Forbidden,
    OtherRegion,
    Undefined,
}

impl CellStatus {
    pub const ALL: &[Self] = &[
        Self::Handled,
        Self::Inherited,
        Self::Partial,
        Self::Conflict,
        Self::Deferred,
        Self::Ignored,
        Self::Forbidden,
        Self::OtherRegion,
        Self::Undefined,
    ];

    /// As in JSON output.
    pub fn keyword(self) -> &'static str {
        self.words().0
    }

    /// A line for a legend.
    pub fn meaning(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Handled => ("handled", "The state has a transition, and every case is covered"),
            Self::Inherited => ("inherited", "An enclosing state has a transition for every case"),
            Self::Partial => ("partial", "For some guard values, no transition applies"),
            Self::Conflict => {
                ("conflict", "A transition can never fire, since earlier ones cover it")
            }
            Self::Deferred => ("deferred", "Kept, and offered again when the machine has moved"),
            Self::Ignored => ("ignored", "Declared to do nothing"),
            Self::Forbidden => ("forbidden", "Declared never to happen"),
            Self::OtherRegion => ("other-region", "Only a concurrent region deals with it"),
            Self::Undefined => ("undefined", "Nobody has decided"),
        }
    }
}

/// A [`CellStatus`] in which a deferred event counts as ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Handled,
    Inherited,
    Partial,
    Conflict,
    Ignored,
    Forbidden,
    OtherRegion,
    Undefined,
}

impl Status {
    pub const ALL: [Self; 8] = [
        Self::Handled,
        Self::Inherited,
        Self::Partial,
        Self::Conflict,
        Self::Ignored,
        Self::Forbidden,
        Self::OtherRegion,
        Self::Undefined,
    ];

    /// As in JSON output.
    pub fn keyword(self) -> &'static str {
        self.same().keyword()
    }

    /// A line for a legend.
    pub fn meaning(self) -> &'static str {
        self.same().meaning()
    }

    fn same(self) -> CellStatus {
        let same = CellStatus::ALL.iter().rfind(|&&it| Self::from(it) == self);
        same.copied().unwrap_or(CellStatus::Undefined)
    }
}

impl From<CellStatus> for Status {
    fn from(status: CellStatus) -> Self {
        match status {
            CellStatus::Handled => Self::Handled,
            CellStatus::Inherited => Self::Inherited,
            CellStatus::Partial => Self::Partial,
            CellStatus::Conflict => Self::Conflict,
            CellStatus::Deferred | CellStatus::Ignored => Self::Ignored,
            CellStatus::Forbidden => Self::Forbidden,
            CellStatus::OtherRegion => Self::OtherRegion,
            CellStatus::Undefined => Self::Undefined,
        }
    }
}
