//! The optional features of code generation. Each target lists those that it supports, and forms
//! show only those.

/// Most stand for the field of the same name in [`CodeOptions`](harelkit_model::CodeOptions).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    Name,
    Package,
    Prelude,
    Listener,
    ThreadSafe,
    NoQueue,
    Stub,
    Sigint,
    /// A test that plays a scenario.
    Test,
    /// Bindings can have code under the target's own name.
    BoundCode,
    /// Host code can have lines for a header.
    HostHeader,
    /// Host code can give the machine's class a base and further members.
    HostClass,
    /// Host code can give the machine variables of the user's own.
    HostVariables,
    Queue,
    EventData,
    Driver,
    Store,
}

impl Feature {
    /// What every language has.
    pub(super) const USUAL: &[Self] = &[
        Self::Name,
        Self::Prelude,
        Self::Listener,
        Self::NoQueue,
        Self::Queue,
        Self::Stub,
        Self::Test,
    ];
    pub(super) const FOR_APPLICATIONS: &[Self] = &[Self::Driver, Self::Store];
}
