//! Every number of the minimum-cost engines that was found by measuring, and what it trades.
//!
//! `benches/run cost` shows a change to any of them, except where another command is named. A *pass* is
//! the work of reading every node and arc once.

// The plan

/// The passes that repairing a warm start may take, before a fresh solve is the better bet. All of them
/// are lost if it fails. `cargo bench --bench measure -- warm` shows it.
pub(super) const REPAIR_PASSES: u64 = 64;
/// The simplex's work when it is first judged, in passes. Sooner, it has not begun to place the supply.
pub(super) const FIRST_PASSES: u64 = 32;
/// How often it is judged, each time after twice the work. That keeps the whole within the bound of cost scaling.
pub(super) const JUDGEMENTS: u32 = 12;
/// The bids for each node that an auction may take before the problem is known to be feasible. They spare
/// most problems a maximum flow. Each lowers a price by less than five times the largest cost, so the word
/// has room for these.
pub(super) const TRIAL_BIDS: u64 = 24;

// Cost scaling and the auction

/// Each phase divides ε by 2 to this power. Larger steps make fewer phases, each with more to undo.
pub(crate) const EPSILON_STEP: usize = 4;
/// ε starts this many halvings below the largest cost, since coarser phases decide little.
pub(crate) const EPSILON_HEAD_START: usize = 3;
/// The passes that trying prices as exact may take. Success spares the remaining phases.
pub(crate) const SETTLING_PASSES: u64 = 2;
/// Bids leave prices loose, so they are tried as exact only this many halvings below one unit of cost.
pub(crate) const BID_MARGIN: usize = 8;
/// Looking this far ahead spares most pushes that would come straight back. Further, it scans in vain.
pub(crate) const PATH_LENGTH: usize = 4;
/// How many bidders, and how many nodes of a price update, are prefetched at a time. A batch should keep
/// the memory busy, and be used before it leaves the cache.
pub(crate) const BID_BATCH: usize = 32;
pub(crate) const UPDATE_BATCH: usize = 32;

// The simplex

/// The nodes are put in preorder again after this many passes' worth of steps in the tree. That costs
/// about a pass, and makes the next steps read memory in order.
pub(crate) const PASSES_IN_DISORDER: u64 = 12;
/// With more edges than this to a node, only a working set is priced at each pivot. Each extension of it
/// reads all edges.
pub(crate) const WORKING_SET_EDGES: usize = 16;
/// A working set that has taken this many passes' worth of work is extended before it is exhausted, since
/// its last pivots gain little.
pub(crate) const PASSES_PER_EXTENSION: u64 = 2;
/// Until the penalty is final, a search ends after the candidates divided by this. Raising the penalty
/// then gains more than finding the last good arcs.
pub(crate) const GLANCE: usize = 16;
/// A block is searched in this many lanes, each of which keeps its best arc for the next search. More
/// give better pivots, and each is priced again every time.
pub(crate) const LANES: usize = 16;
/// Edges are mixed in runs of this many. Longer runs share more of the cache, and offer more of the same pivot.
pub(crate) const MIXED_RUN: usize = 4;
/// A subtree of up to this many nodes is quicker to search than most cycles are to walk.
pub(crate) const SMALL_SUBTREE: u32 = 64;
