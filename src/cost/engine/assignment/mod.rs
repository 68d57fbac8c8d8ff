//! The engines for an assignment problem, in which each *bidder* gets a *lot* of its own, or may stay out.

mod auction;
mod augment;
mod offers;
mod reverse;
mod roles;

pub(super) use auction::Auction;
pub(super) use augment::Augmenter;
pub(super) use offers::Assignment;
pub(super) use roles::Roles;
