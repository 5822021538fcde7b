//! What becomes of an event.

/// What became of an event. Where regions differ, the one listed last counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum EventOutcome {
    Undefined,
    Ignored,
    Forbidden,
    Deferred,
    Handled,
    /// Only in generated code, where hooks can send events.
    Queued,
}

impl EventOutcome {
    pub const ALL: &[Self] = &[
        Self::Undefined,
        Self::Ignored,
        Self::Forbidden,
        Self::Deferred,
        Self::Handled,
        Self::Queued,
    ];

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Undefined => {
                "No transition applied, and the drawing does not say that none should"
            }
            Self::Ignored => "The drawing says that it does nothing here",
            Self::Forbidden => "The drawing says that it must not happen here",
            Self::Deferred => "It is kept, and offered again when the machine has moved",
            Self::Handled => "A transition was taken",
            Self::Queued => "A hook sent it, and it waits until the current event is done",
        }
    }
}

impl From<crate::chart::Decision> for EventOutcome {
    fn from(decision: crate::chart::Decision) -> Self {
        use crate::chart::Decision;
        match decision {
            Decision::Ignore => Self::Ignored,
            Decision::Forbid => Self::Forbidden,
            Decision::Defer => Self::Deferred,
        }
    }
}

/// An [`EventOutcome`] in which a deferred event counts as ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Undefined,
    Ignored,
    Forbidden,
    Handled,
    Queued,
}

impl From<EventOutcome> for Outcome {
    fn from(outcome: EventOutcome) -> Self {
        match outcome {
            EventOutcome::Undefined => Self::Undefined,
            EventOutcome::Ignored | EventOutcome::Deferred => Self::Ignored,
            EventOutcome::Forbidden => Self::Forbidden,
            EventOutcome::Handled => Self::Handled,
            EventOutcome::Queued => Self::Queued,
        }
    }
}

impl Outcome {
    pub const ALL: [Self; 5] =
        [Self::Undefined, Self::Ignored, Self::Forbidden, Self::Handled, Self::Queued];

    pub fn meaning(self) -> &'static str {
        let same = EventOutcome::ALL.iter().find(|&&it| Self::from(it) == self);
        same.map_or("", |it| it.meaning())
    }
}
