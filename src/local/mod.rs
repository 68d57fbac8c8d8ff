//! Very many flows on one graph, each in time that follows the part of the graph that it needs.
//!
//! The graph is read once, into a [`Wiring`] that never changes. A [`Local`] holds the residuals beside it,
//! and finds flows by searching outwards from their ends, or with the help of a [`Guide`]. It hands those that reach
//! far to the general engines.

mod carried;
mod guide;
mod handover;
mod landmarks;
mod search;
mod signposts;
pub(crate) mod tuning;
mod weighted;
mod wiring;

pub(crate) use guide::Guide;
pub(crate) use handover::LocalWord;
pub(crate) use search::{Local, Request, Sent};
pub(crate) use weighted::{Weighted, Weights, more_than_finite};
pub(crate) use wiring::{BACKWARD, FORWARD, Front, Wiring};
