//! Keeps a network blocked through edits.

mod backoff;
mod editor;
mod maintained;

pub(crate) use maintained::Maintained;
