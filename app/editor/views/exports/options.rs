//! The options for code, and which of them a target takes.

use harelkit_export::{Feature, Target};
use harelkit_model::CodeOptions;

/// A row of [`OPTIONS`].
pub(super) struct CodeOption {
    pub(super) title: &'static str,
    pub(super) help: &'static str,
    pub(super) value: Value,
    feature: Feature,
}

#[derive(Clone, Copy)]
pub(super) enum Value {
    Word(fn(&mut CodeOptions) -> &mut String),
    Lines(fn(&mut CodeOptions) -> &mut String),
    Count(fn(&mut CodeOptions) -> &mut Option<std::num::NonZeroU8>),
    Switch(fn(&mut CodeOptions) -> &mut bool),
    /// The name of an event, for the stub.
    StubEvent(fn(&mut CodeOptions) -> &mut String),
}

static OPTIONS: [CodeOption; 12] = [
    CodeOption {
        title: "Name",
        feature: Feature::Name,
        help: "Of the files and the type; else the machine's",
        value: Value::Word(|it| &mut it.name),
    },
    CodeOption {
        title: "Package",
        feature: Feature::Package,
        help: "Or namespace, or prefix; else the machine's",
        value: Value::Word(|it| &mut it.package),
    },
    CodeOption {
        title: "Prelude",
        feature: Feature::Prelude,
        help: "Lines for the top, such as imports",
        value: Value::Lines(|it| &mut it.prelude),
    },
    CodeOption {
        title: "SIGINT",
        feature: Feature::Sigint,
        help: "The event that the stub sends on Ctrl+C",
        value: Value::StubEvent(|it| &mut it.sigint),
    },
    CodeOption {
        title: "Queue",
        feature: Feature::Queue,
        help: "How many events can wait, up to 255; else 16",
        value: Value::Count(|it| &mut it.queue),
    },
    CodeOption {
        title: "Listener",
        feature: Feature::Listener,
        help: "Adds a hook that is told of each transition.",
        value: Value::Switch(|it| &mut it.listener),
    },
    CodeOption {
        title: "Thread-safe",
        feature: Feature::ThreadSafe,
        help: "Adds a wrapper that several threads can use.",
        value: Value::Switch(|it| &mut it.thread_safe),
    },
    CodeOption {
        title: "No queue",
        feature: Feature::NoQueue,
        help: "Leaves out the hooks' queue, event data, and the previous and next state.",
        value: Value::Switch(|it| &mut it.no_queue),
    },
    CodeOption {
        title: "Event data",
        feature: Feature::EventData,
        help: "With a size for the queue, keeps event data and the previous and next state.",
        value: Value::Switch(|it| &mut it.event_data),
    },
    CodeOption {
        title: "Driver",
        feature: Feature::Driver,
        help: "Adds a driver that runs timers from the platform's clock.",
        value: Value::Switch(|it| &mut it.driver),
    },
    CodeOption {
        title: "Store",
        feature: Feature::Store,
        help: "Adds functions that store the machine by names, for a later version to load.",
        value: Value::Switch(|it| &mut it.store),
    },
    CodeOption {
        title: "Stub",
        feature: Feature::Stub,
        help: "Also writes, once, the hooks to fill in and a main loop.",
        value: Value::Switch(|it| &mut it.stub),
    },
];

pub(super) fn taken_by(target: &Target) -> Vec<&'static CodeOption> {
    OPTIONS.iter().filter(|it| target.supports(it.feature)).collect()
}

/// The name and the package.
pub(super) fn taken_by_templates() -> Vec<&'static CodeOption> {
    OPTIONS.iter().filter(|it| matches!(it.value, Value::Word(_))).collect()
}

/// Clears whatever is not among `taken`, which a target would refuse.
pub(super) fn keep_only(taken: &[&CodeOption], options: &mut CodeOptions) {
    for option in OPTIONS.iter().filter(|it| taken.iter().all(|kept| kept.title != it.title)) {
        match option.value {
            Value::Word(text) | Value::Lines(text) | Value::StubEvent(text) => {
                text(options).clear();
            }
            Value::Count(count) => *count(options) = None,
            Value::Switch(switch) => *switch(options) = false,
        }
    }
}
