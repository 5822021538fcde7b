//! A derived value that is kept until what it depends on changes.

use std::cell::RefCell;
use std::sync::Arc;

/// The value is shared, so that a view can go on reading it while it edits the document.
pub(crate) struct Cached<Key, Value>(RefCell<Option<(Key, Arc<Value>)>>);

impl<Key, Value> Default for Cached<Key, Value> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<Key: PartialEq, Value> Cached<Key, Value> {
    /// Like [`get`](Self::get), but hands an outdated value and its key to `derive` for reuse.
    pub(crate) fn get_from_last(
        &self,
        key: Key,
        derive: impl FnOnce(Option<(Key, Arc<Value>)>) -> Value,
    ) -> Arc<Value> {
        let value = match self.0.take() {
            Some((held, value)) if held == key => value,
            last => Arc::new(derive(last)),
        };
        self.0.replace(Some((key, Arc::clone(&value))));
        value
    }

    pub(crate) fn get(&self, key: Key, derive: impl FnOnce() -> Value) -> Arc<Value> {
        self.get_from_last(key, |_| derive())
    }
}
