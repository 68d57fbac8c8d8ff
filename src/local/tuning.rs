//! The numbers of the local search and its users that were found by measuring, and what they trade.
//!
//! `benches/run tree`, `global`, `directed` and `nodes` show them, and `benches/run pairs`
//! those for questions. A *pass* is the work of reading every node and arc once.

/// How many nodes of a layer are prefetched at a time. A smaller layer is mostly in the cache already.
pub(super) const LAYER_BATCH: usize = 32;
/// Where strong nodes are sinks, most flows end at one near by, so the forward search has this many arcs' start.
pub(super) const HEAD_START: usize = 256;
/// The passes that a question's own searches may take. A few paths are cheaper this way, and many are
/// cheaper by the general engines. With under two, a ring is handed over just before it is done.
pub(crate) const QUESTION_PASSES: u64 = 2;
/// The work of a question's first look around its ends. A guide's paths are longer, and cost about this each.
pub(super) const NEAR_WORK: u64 = 96;
/// The number of junctions. Each costs four bytes a node, or eight if edges are directed, and serves a few paths
/// before its surroundings are full.
pub(super) const JUNCTIONS: usize = 4;
/// Signposts are kept if one node in this many is near each junction.
pub(super) const NEAR_JUNCTION_SHARE: usize = 4;
/// The arcs that a walk along signposts may try, and the most paths that such walks send. Where more is needed,
/// a search finds many paths at once.
pub(super) const DETOUR_WORK: u64 = 256;
pub(super) const SIGNPOSTED_PATHS: usize = 32;
/// The number of landmarks. In a plane, three tell every direction apart, and each costs four bytes a node.
pub(super) const LANDMARKS: usize = 4;
/// Nodes are far apart from this gap, which is some tens of edges.
pub(super) const FAR_GAP: u32 = 48;
/// A guided search gives up after this many nodes for each unit of the gap. That allows for a long way round.
pub(super) const GUIDED_NODES: usize = 64;
/// The passes that one flow of a cut tree or a sweep may take. There a hand-over starts from zero flow.
pub(crate) const CUT_PASSES: u64 = 4;
/// The work that a node's flow may take for each of its arcs before it counts as slow. With less, jumps
/// disturb orders that work well, and with more they come late.
pub(crate) const USUAL_WORK: u64 = 16;
/// A node with more arcs than this costs a search enough to be worth a flow of its own.
pub(crate) const HUB_ARCS: usize = 32;
/// A region is built again once one in this many of its arcs could be contracted, which takes a few passes.
pub(crate) const CLUTTER_SHARE: u64 = 4;
/// The global cut contracts for as long as a round removes one node in this many. Each takes a few passes.
pub(crate) const CONTRACTED_SHARE: usize = 12;
