//! The end-to-end tests, in one binary so that they link once.
#![cfg(test)]

#[cfg(feature = "editor")]
mod editor;
mod examples;
