//! Every number of the maximum flow engines that was found by measuring, and what it trades.
//!
//! `benches/run worth` prints what each [`Heuristic`] is worth over the survey, and `benches/run worth NAME`
//! does so for one. To judge another value for a number, change it and compare that heuristic's line. A
//! number that belongs to none names its own command. A *pass* is the work of reading every node and
//! arc once.

use crate::number::shrunk;

macro_rules! heuristics {
    ($($name:ident)*) => {
        /// What can be left out without changing any answer.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Heuristic { $($name),* }

        #[cfg(petflow_switches)]
        const HEURISTICS: &[Heuristic] = &[$(Heuristic::$name),*];
    };
}

heuristics! {
    Sample Diffusion Spill Greedy TreesFirst Patience Pulses Turns Merging Renumbering Clusters Mirror Wave ExactLabels
    NewestFirst Upstream Hubs Stalls Leap Parking SkippedChildren BlockPrefetch WalkPrefetch Regrowing SortedPasses
}

impl Heuristic {
    /// Always, except in a build with `--cfg petflow_switches`.
    #[inline(always)]
    pub fn is_on(self) -> bool {
        #[cfg(petflow_switches)]
        return switches::OFF.load(switches::Relaxed) != self as usize;
        #[cfg(not(petflow_switches))]
        true
    }
}

/// Lets a benchmark switch one heuristic off. No ordinary build has this module.
#[cfg(petflow_switches)]
pub mod switches {
    use std::sync::atomic::AtomicUsize;
    pub(super) use std::sync::atomic::Ordering::Relaxed;

    pub(super) static OFF: AtomicUsize = AtomicUsize::new(usize::MAX);

    /// Every heuristic's name.
    pub fn names() -> Vec<String> {
        super::HEURISTICS.iter().map(|heuristic| format!("{heuristic:?}")).collect()
    }

    /// Switches off the one with this name, and all others on.
    pub fn switch_off(name: &str) {
        OFF.store(names().iter().position(|other| other == name).unwrap_or(usize::MAX), Relaxed);
    }
}

// Sample

/// The mean number of edges to a node above which a sample is solved first. With fewer, the sample is
/// too large a share to save anything, and a failed one still costs a pass.
pub(crate) const DENSE_EDGES: usize = shrunk(48, 5);
/// A node's first edges out, or in, are all picked, up to this many. Each further pick halves the odds
/// of the next. More make the sample dearer, and fewer make it fail more often.
pub(crate) const CERTAIN_PICKS: u32 = shrunk(4, 1);
/// A sample that only lacks capacity, as at a hub, seldom lacks more after this many rounds.
pub(crate) const PLAIN_ROUNDS: usize = 2;
/// The sample is given up after this much work for each edge of the graph, where making an edge part of a network counts
/// as the second number. So a failure wastes about one more solve. It also is once it has one in this many of the edges.
pub(crate) const SAMPLE_WORK: u64 = shrunk(17, 60);
pub(crate) const BUILDING_WORK: u64 = 8;
pub(crate) const SAMPLE_SHARE: usize = shrunk(4, 2);

// Diffusion

/// With fewer edges, a whole network stays in the cache, and a search is as cheap as a sweep.
pub(super) const DIFFUSION_EDGES: usize = shrunk(8192, 16);
/// Paths are many if the scarcer kind of imbalance has a node for this many edges. A sweep reads every
/// edge, so with fewer paths most of it is idle.
pub(super) const EDGES_PER_IMBALANCE: usize = 25;
/// Where an imbalance needs several edges, it is also enough that one edge in this many joins the two kinds.
pub(super) const EDGES_PER_JOIN: usize = 4;
/// An edge is *wide* if it can take over this many imbalances. Then half that share must join them as well.
pub(super) const WIDE_EDGE: i64 = 8;
/// The imbalances lie in *large blocks* if most edges join two of one kind, and at most one in this many joins the two.
pub(super) const BORDER_SHARE: usize = 128;
/// A *hub* has more than one edge in this many, and more than a few. It also rules out pulses.
pub(super) const HUB_SHARE: usize = 32;
/// A smaller imbalance cannot be shared out, since amounts are whole and a step moves half a difference.
pub(super) const LEAST_IMBALANCE: i64 = 4;
/// The diffusion's budget. The sweeps of a wrong guess cost about as much as an easy solve.
pub(super) const MOST_SWEEPS: u32 = 32;
/// A sweep over this many edges costs as much as an exact engine spends on a node that is not settled.
pub(super) const EDGES_PER_UNSETTLED: f64 = 1500.0;
/// Sweep `t` settles about one in `t` plus this many of the unsettled nodes.
pub(super) const SETTLING_LAG: u32 = 5;
/// From this sweep on, a diffusion that will not be at rest within its budget is ended. Earlier, that cannot be told.
pub(super) const TRIAL_SWEEPS: u32 = 10;
/// Levels swing if the excess rises again by one part in this many of what could be cancelled.
pub(super) const SWING_SHARE: u64 = 50;
/// The result is dropped unless it cancels one part in this many. Spread imbalances slow the engines.
pub(super) const USEFUL_SHARE: u64 = 100;
/// With more edges to a node than this, the full imbalance would lift it so hard that levels swing.
pub(super) const STEADY_EDGES: f32 = 6.0;

// Spill

/// A node may spill if it has over this many arcs, and over one in this many of all. Lesser ones hide little from the
/// plan, and looking at them would cost a good part of a pass.
pub(super) const MANY_ARCS: usize = shrunk(64, 2);
pub(super) const MANY_SHARE: usize = 1024;

// TreesFirst and Greedy

/// A network is *crowded* if more than one node in this many has an imbalance, as in images and closures.
pub(super) const CROWDED_SHARE: usize = 3;
/// A network is *flat* with at most this many arcs to a node, where a plane grid has four. Its paths
/// tend to be long. An edge, or two opposite edges in a row, is one arc at each end.
pub(super) const FLAT_ARCS: usize = 5;
/// Up to this many arcs to a node, rounded down, the trees beat the forests in a crowded network. They
/// relabel more, and each relabelling reads all of a node's arcs.
pub(super) const FEW_ARCS: usize = 16;
/// Twice the distance from a node holds four times the nodes in a plane, and eight times in space. Above this, distances
/// are so short that the forests beat the trees although the imbalances lie in patches.
pub(super) const PLANE_GROWTH: usize = 5;
/// The two kinds of imbalance *face* each other if the scarcer has one edge in this many, and fewer than
/// one in this many of its arcs leads elsewhere. Where signs are random one in two does, and the opening
/// does nothing that an engine would not do as fast.
pub(super) const FACING_SHARE: usize = 3;
/// They lie *apart* if at most one node of the scarcer kind in this many has a neighbour of the other.
pub(super) const APART_SHARE: usize = 32;
/// The deficits serve only if their numbers of arcs are more even by this factor, which a sample can tell.
pub(super) const UNEVEN_MARGIN: f64 = 1.1;

// Patience

/// The flow may need few paths if the scarcer kind of imbalance has at most this many nodes.
pub(super) const FEW_ROOTS: usize = 32;
/// The forests then have this many passes for free, unless they need this many paths. Growing costs a
/// pass at any depth, but each long path can cost as much again. Where paths are many, one pass is lost.
pub(super) const PATIENT_PASSES: f64 = shrunk(5.0, 1.0);
pub(super) const FEW_PATHS: u64 = 16;
/// Where a crowded network's two kinds lie apart, the forests have this many for free. That suffices to scan the
/// roots and close a neck between the kinds, before which the trees would gather all the excess in vain.
pub(super) const NECK_PASSES: f64 = shrunk(3.0, 0.5);

// Pulses

/// With fewer nodes, the trees stay in the cache, and are as fast.
pub(super) const PULSED_NODES: usize = shrunk(1 << 15, 8);
/// A network is *narrow* if most nodes can pass on no more than this many units for every two of their arcs. With more,
/// the trees gather enough to win.
pub(super) const NARROW_UNITS: u64 = 3;
/// It is *packed* if a path from each imbalance would take this share of the nodes. Units then stand in each other's
/// way, and many come back from dead ends, which costs pulses a search each time and the trees nothing.
pub(super) const PACKED_SHARE: f64 = 0.875;
/// Pulses are given up if fewer than one push in this many fills its arc.
pub(crate) const FILLING_SHARE: u64 = 4;
/// A node with more arcs than this waits until no other has an excess to move.
pub(crate) const WAITING_ARCS: usize = shrunk(128, 6);

// Turns

/// The first allowance of the trees, and that of the pulses, in passes, where a pass is so much work. It is about twice
/// what a hard solve takes, which grows slowly with the size. A turn that is cut short loses its labels, but one that
/// moves the wrong kind of imbalance can be quadratic.
pub(super) fn trees_allowance(pass: u64) -> u64 {
    shrunk((3 * pass.isqrt().isqrt() / 2).max(24), 1)
}
/// The forests' first allowance, in passes times depth. More helps where paths are short but slow to
/// start, and is all lost where they are long.
pub(super) const FORESTS_ALLOWANCE: f64 = shrunk(6.0, 0.3);
/// What cancelling all excess would add to that.
pub(super) const FORESTS_REWARD: f64 = shrunk(500.0, 2.0);
/// The passes of a brief turn, between the greedy opening and pulses, or in a dense network. The forests need two or
/// three where they suit.
pub(super) const BRIEF_PASSES: f64 = shrunk(4.0, 1.0);
/// Those after a diffusion that came to rest. Where the forests suit, they need up to about four.
pub(super) const FINISHING_PASSES: f64 = shrunk(5.0, 1.0);
/// Those of a glance, which is enough only where little has to move.
pub(super) const GLANCE_PASSES: f64 = 0.125;
/// How often in a pass the forests are judged. Each look costs little, and ends a bad turn sooner.
pub(super) const LOOKS: u64 = 16;

// Merging

/// Edges are merged if one arc in this many repeats a neighbour. With fewer, the pass saves less than it costs.
pub(super) const REPEATED_SHARE: i32 = shrunk(4, 32);

// Renumbering and Clusters

/// With fewer nodes, no order is slow enough to pay for a few passes. With more, a good one spares cache
/// misses, and lets excess gather along something long instead of running it bit by bit.
pub(super) const RENUMBERED_NODES: usize = shrunk(1 << 9, 8);
/// Clusters only spare cache misses, of which fewer nodes than this have none.
pub(super) const CLUSTERED_NODES: usize = shrunk(1 << 15, 128);
/// With more arcs to a node than this, a visit waits less than it reads, and the index takes many stages to move.
pub(super) const RENUMBERED_ARCS: usize = 16;
/// Neighbours are near if their numbers differ by less than one part in this many of the node count.
pub(super) const NEAR_SHARE: usize = 16;
/// The nodes are *scattered* if one arc in this many is neither near nor in a stream.
pub(super) const ASTRAY_SHARE: i32 = 3;
/// The heads of two arcs are in one stream if they differ by one part in this many, and by this much more.
pub(super) const STREAM_SHARE: usize = 1024;
pub(super) const STREAM_GAP: usize = shrunk(4, 0);

// Mirror

/// In a crowded network, one kind of imbalance moves if the other has over this many times its nodes.
pub(super) const LOPSIDED: usize = 2;
/// In any other, the deficits move only if their outlet is narrower by this factor, since mirroring takes two passes.
pub(super) const MIRROR_MARGIN: f64 = 1.1;

// Upstream

/// Arcs *lead on* if fewer than one open arc in this many leads to an earlier node, as where nodes are numbered by time.
pub(super) const BACKWARD_SHARE: i32 = 4;

// Wave

/// A network is *thin* if a breadth-first search never has more nodes waiting than the side of a square grid, divided by
/// this. In a wider one, a wave piles imbalances up in dead ends, from which they must come back.
pub(super) const THIN_SHARE: usize = 2;

// ExactLabels and Stalls

/// Layers are wide from this many nodes. Narrow ones soon leave a gap, and need no exact labels.
pub(super) const WIDE_LAYER: usize = shrunk(16, 2);
/// A network is *one-way* if fewer than one node in this many lies on a short cycle.
pub(super) const CYCLIC_SHARE: i32 = 4;
/// It is *layered* if fewer than one arc in this many leads further from the deficits.
pub(super) const RISING_SHARE: i32 = 8;
/// Excess has stalled after idle relabellings of one node in this many. The search that follows costs a pass.
pub(super) const STALL_SHARE: u64 = 4;
/// While excess advances, a merger takes fewer relabellings than this.
pub(crate) const RELABELS_PER_MERGER: u64 = 16;
/// After this many stalls in a row with a way out, new labels cost less than going on.
pub(crate) const FALSE_ALARMS: u32 = 3;

// Parking

/// Each of many small amounts can run the whole of a long path alone, which is quadratic. So once there
/// are this many pushes for each arc scan, excess is parked after [`LONGEST_RUN`] arcs. Parking sooner
/// splits trees that would have served again.
pub(crate) const PUSHES_PER_SCAN: u64 = shrunk(4, 1);
pub(crate) const LONGEST_RUN: u32 = shrunk(32, 3);

// SkippedChildren

/// A walk that passes more raised children than this moves them to the back, or a hub would be quadratic.
pub(crate) const MOST_SKIPPED: u32 = shrunk(32, 2);

// BlockPrefetch

/// The trees bring nodes into the cache in blocks of this many, which fit in its second level.
pub(crate) const PREFETCHED_BLOCK: usize = shrunk(1024, 16);

// Regrowing and SortedPasses

/// Orphans are regrown at once when they pass one node in this many, or have cost a pass. That takes a sort,
/// but one by one they can sink a step at a time, which is quadratic.
pub(crate) const REGROWN_SHARE: usize = 16;
/// A pass of a forest over more than one node in this many goes in the order of memory, at the cost
/// of a bit for every node.
pub(crate) const SORTED_SHARE: usize = 32;

// Numbers without a switch. `cargo bench --bench measure -- small` shows the first, and `benches/run` the others.

/// Up to this many nodes and arcs, setting up a tuned engine costs more than it saves.
pub(super) const TINY: u64 = shrunk(64, 8);
/// How much deeper each pass of a forest puts its nodes. The levels between let an orphan hang from a
/// neighbour of its own pass without moving its children. More of them let paths grow longer.
pub(crate) const LEVEL_STEP: i32 = 4;
/// How many orphans, pending or pulsing nodes, and greedy servers are prefetched at a time. A batch should keep the
/// memory busy, and be used before it leaves the cache.
pub(crate) const ORPHAN_BATCH: usize = 16;
pub(crate) const SCAN_BATCH: usize = 32;
pub(super) const GREEDY_BATCH: usize = 64;
/// The passes that cancelling gives to sweeps, which are fast but can go round cycles, before a search.
pub(crate) const SURPLUS_PASSES: u64 = shrunk(4, 1);
/// It sweeps a block of this many nodes up to this many times in a row, while that is in the cache.
pub(crate) const SURPLUS_BLOCK: usize = shrunk(4096, 64);
pub(crate) const SURPLUS_TURNS: usize = 6;
/// The passes that walking round cycles may take before dynamic trees, whose steps cost ten times more.
pub(crate) const CYCLE_PASSES: u64 = shrunk(16, 1);
/// The passes that a super terminal gets to reach a limit, before a whole solve is the better bet.
pub(crate) const LIMIT_PASSES: u64 = 2;
