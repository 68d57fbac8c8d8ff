//! The engines for an assignment problem, in which each *bidder* gets a *lot* of its own.

mod auction;
mod augment;
mod offers;

pub(super) use auction::Auction;
pub(super) use augment::Augmenter;
pub(super) use offers::Assignment;
