//! The way in which views are given the state.

use std::{ops::DerefMut, panic::Location};

use leptos::prelude::*;

/// A signal that anyone can read and track, and only this folder can change. It is one handle,
/// where Leptos's `ReadSignal` and `WriteSignal` are two, and many closures hold a whole monitor.
pub struct ReadOnly<T, S = SyncStorage>(RwSignal<T, S>);

impl<T, S> Clone for ReadOnly<T, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, S> Copy for ReadOnly<T, S> {}

impl<T, S> Default for ReadOnly<T, S>
where
    RwSignal<T, S>: Default,
{
    fn default() -> Self {
        Self(RwSignal::default())
    }
}

// Leptos derives `get`, `read` and `with` from these three traits.
impl<T, S> DefinedAt for ReadOnly<T, S> {
    fn defined_at(&self) -> Option<&'static Location<'static>> {
        self.0.defined_at()
    }
}

impl<T, S> Track for ReadOnly<T, S>
where
    RwSignal<T, S>: Track,
{
    fn track(&self) {
        self.0.track();
    }
}

impl<T, S> ReadUntracked for ReadOnly<T, S>
where
    RwSignal<T, S>: ReadUntracked,
{
    type Value = <RwSignal<T, S> as ReadUntracked>::Value;

    fn try_read_untracked(&self) -> Option<Self::Value> {
        self.0.try_read_untracked()
    }
}

impl<T: Send + Sync + 'static> From<ReadOnly<T>> for Signal<T> {
    fn from(signal: ReadOnly<T>) -> Self {
        signal.0.into()
    }
}

impl<T, S> ReadOnly<T, S>
where
    RwSignal<T, S>: Write<Value = T> + IsDisposed,
{
    pub(super) fn set(self, value: T) {
        self.0.set(value);
    }

    pub(super) fn update(self, change: impl FnOnce(&mut T)) {
        self.0.update(change);
    }

    pub(super) fn write(&self) -> impl DerefMut<Target = T> {
        self.0.write()
    }

    /// Those who track it are not told.
    pub(super) fn write_untracked(&self) -> impl DerefMut<Target = T> {
        self.0.write_untracked()
    }

    pub(super) fn notify(self) {
        self.0.notify();
    }
}

impl<T: Send + Sync + 'static> ReadOnly<T> {
    pub(super) fn new(value: T) -> Self {
        Self(RwSignal::new(value))
    }

    pub(super) fn copy_from(self, value: &T)
    where
        T: Clone + PartialEq,
    {
        if self.0.with_untracked(|current| current != value) {
            self.0.set(value.clone());
        }
    }

    pub(super) fn set_if_changed(self, value: T)
    where
        T: PartialEq,
    {
        crate::choices::set_if_changed(self.0, value);
    }
}
