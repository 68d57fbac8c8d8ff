//! Every number of the minimum-cost engines that was found by measuring, and what it trades.
//!
//! `benches/run cost` shows a change to any of them, except where another command is named. A *pass* is
//! the work of reading every node and arc once.

use crate::number::shrunk;

// The plan

/// The passes that repairing a warm start may take, before a fresh solve is the better bet.
/// `cargo bench --bench measure -- warm` shows it.
pub(super) const REPAIR_PASSES: u64 = 6;
/// With up to this many imbalances, tides go first, for up to this many passes. The simplex takes a pivot for most
/// nodes, however little there is to send. With hundreds, tides lose more often than they win.
pub(super) const FEW_IMBALANCES: usize = 32;
pub(super) const OPENING_PASSES: u64 = shrunk(32, 4);
/// They do so only if this many typical edges hold all the excess, or the second number where the simplex has a working set.
pub(super) const SOME_EDGES_FULL: u32 = 256;
pub(super) const FEW_EDGES_FULL: u32 = 8;
/// With more imbalances, paths to a ground go first if it has an edge to one node in this many, for up to this
/// many passes. Where they suit, they need two or three.
pub(crate) const GROUNDED_SHARE: usize = 8;
pub(super) const GROUNDED_PASSES: u64 = shrunk(8, 2);
/// How often tides are judged within their budget. Several in a row may cancel nothing, and the next one all.
pub(super) const TIDES_LOOKS: u64 = 4;
/// The simplex's work when it is first judged, in passes. Sooner, it has not begun to place the supply. It has
/// *stalled*, and gives way, once doubling its work at a high penalty sends less than a quarter of what was unsent.
/// `cargo bench --bench survey -- times --only costs --size 20000` shows this and the next six.
pub(super) const FIRST_PASSES: u64 = shrunk(32, 1);
/// It also gives way when it is *overdue*, after so many passes for each node of the network's width, since those
/// of regions grow with that. The first number applies while flow has *far* to go, because over half is unsent.
/// With less, the tree that would be lost is worth more. So the second applies, and it has the third's at least.
/// It also has those where there are hubs, through which nothing is far.
pub(super) const FAR_PATIENCE: f64 = 0.25;
pub(super) const NEAR_PATIENCE: f64 = shrunk(2.0, 0.3);
pub(super) const NEAR_PASSES: u64 = shrunk(128, 2);
/// Where what it has sent is a poor start, tides get this many. They may send all, and else leave less to mend.
pub(super) const HEAD_START_PASSES: u64 = shrunk(16, 4);
/// Cost scaling goes before the regions after this many pivots for each node, if the network is this many times
/// as wide as a square grid. Few and long pivots mean that flow has far to go, which slows it more.
pub(super) const MANY_PIVOTS: u64 = 3;
pub(super) const WIDE_GRIDS: f64 = 2.0;
/// Many *choose among few* if under one edge in this many does not take a unit between a small node and a hub. The
/// simplex then has so many passes, which do where the hubs have room for most first choices. Next, cost scaling has
/// so many for each phase. `benches/run choices` shows all three.
pub(super) const STRAY_SHARE: usize = 6;
pub(super) const CHOOSING_PASSES: u64 = shrunk(16, 1);
pub(super) const TRIAL_PASSES: u64 = shrunk(64, 4);
/// After this many, a maximum flow tells whether the simplex is pivoting in vain. Sooner, that would slow the many
/// solves that it is about to finish. It is a doubling of the first.
pub(super) const PATIENT_PASSES: u64 = 8 * FIRST_PASSES;
/// The most passes of either simplex in the first round, and of each phase of cost scaling. Whichever engine is
/// cut off starts again in the next round, so both are far above what an engine needs where it suits.
pub(super) const SIMPLEX_PASSES: u64 = shrunk(1 << 14, 12);
pub(super) const PHASE_PASSES: u64 = shrunk(512, 4);
/// The factor by which those grow in each round. A larger one repeats less, and overshoots more.
pub(super) const ROUND_GROWTH: u64 = shrunk(8, 2);
/// The passes that augmenting paths may take where they go first. Prices that all bidders agree on make
/// them cubic, and the other engines then win.
pub(super) const AUGMENTING_PASSES: u64 = shrunk(48, 2);
/// The turns that the auction has before it may give up, where none may stay out. With hubs it has one, since the simplex
/// does better there.
pub(super) const PERFECT_TURNS: u32 = 2;
/// Between turns of the auction, they may take its work divided by this.
pub(super) const AUGMENTING_SHARE: u64 = 4;
/// The bids for each node that an auction may take before the problem is known to be feasible. They spare
/// most problems a maximum flow.
pub(super) const TRIAL_BIDS: u64 = 24;

// Sifting

/// With more edges than this to a node, a few are tried first if most nodes send or receive. That halves the time
/// where it works, and adds up to a half where not. A scout needs the second number, unless most edges are at hubs:
/// with fewer, storing them all costs little beside its pivots.
pub(crate) const CROWDED_DENSE: usize = shrunk(16, 6);
pub(crate) const SCOUTED_DENSE: usize = shrunk(48, 10);
/// With this many it is tried anyway, since a failure costs less.
pub(crate) const SURELY_DENSE: usize = shrunk(128, 20);
/// Each pass picks this many out of each node, and into it. More would need fewer rounds, each of them dearer.
pub(crate) const SIFTED_EDGES: usize = shrunk(6, 2);
/// The picks are solved afresh up to this many times, which is quicker than scouting while few rounds are needed. That
/// ends if more than this share of the supply is stuck, or more edges pay than the nodes divided by this, or their
/// number does not halve. `benches/run matrices` shows all from here to the sketches.
pub(crate) const FRESH_ROUNDS: usize = shrunk(4, 2);
pub(crate) const STUCK_SHARE: f64 = shrunk(0.005, 0.05);
pub(crate) const WANTED_SHARE: usize = 4;
/// With fewer first picks than this to a node, most nodes have few edges. A fresh solve takes those out, and so goes first.
pub(crate) const LEAFY_PICKS: usize = 2;
/// The scout gives up after this much work for each edge of the graph, which is about what a hard solve of all takes.
pub(crate) const SCOUTING_PASSES: u64 = shrunk(128, 400);
/// Sifting also ends once one edge in this many is picked, or the scout's flow looks like using one in the second number.
pub(crate) const PICKED_SHARE: usize = shrunk(2, 1);
pub(crate) const USED_SHARE: usize = shrunk(32, 4);
/// Its first penalty is this many times the gap between a node's first pick and its last. That doubles so many times
/// in a round. With more, prices run ahead of the picks, and with fewer, passes do the work of pivots.
pub(crate) const FIRST_PENALTY_GAPS: f64 = 4.0;
pub(crate) const ROUND_DOUBLINGS: u32 = 3;
/// Until this share of the demand is met, the flow tells little about the rest.
pub(crate) const LEAST_TELLING_SHARE: f64 = 0.06;
/// An arc is narrow if its hub needs this many like it.
pub(crate) const NARROW_SHARE: i128 = 8;
/// Float costs up to this many doublings above most first picks are not cut down. More would leave those fewer bits.
pub(crate) const SCOUTED_HEADROOM: i32 = 24;

// Sketches

/// A sketch is made if the scout's first round leaves over this share of the demand unmet, or this many edges for each
/// node wanted. Less than that comes from chance, which a sample does not share.
pub(crate) const SKETCHED_UNMET: f64 = 0.25;
pub(crate) const SKETCHED_WANTED: usize = shrunk(16, 2);
/// A hub weighs this many times the mean. If hubs have over this share of all weight, the sketch comes first.
pub(crate) const HUB_WEIGHT: f64 = 4.0;
pub(crate) const LOPSIDED_SHARE: f64 = 1.0 / 3.0;
/// It keeps one node in this many. One that has kept this many gets a sketch of its own.
pub(crate) const SKETCH_SHARE: usize = 4;
pub(crate) const LEAST_SKETCHED: usize = shrunk(256, 8);
/// It may leave this share of its demand unmet, and has at most this many rounds.
pub(crate) const SKETCH_UNMET: f64 = 0.05;
pub(crate) const SKETCH_ROUNDS: usize = 16;

// Forced flow

/// With this many edges to a node, only a node with an imbalance starts the taking out. Idle dead ends hide
/// a tree in a sparse network, but in a dense one they cost more to take out than to leave.
pub(crate) const SPARSE_EDGES: usize = 8;
/// For so many generations of forced nodes, only their own edges are picked out. That reads all edges each
/// time, but costs a fraction of the full index, which then serves all later ones.
pub(crate) const LOCAL_GENERATIONS: usize = 3;

// Levels

/// What every flow pays is taken out of the costs where it is over this share of them.
pub(crate) const TOLL_SHARE: f64 = 0.5;

// Nodes in series

/// Nodes are merged if more than one edge in this many is at one that goes. With fewer, the engines gain less than
/// copying the others costs.
pub(crate) const MERGED_SHARE: usize = 4;
/// Merging ends once it has moved this many pieces for each edge, since it keeps a record of each move.
pub(crate) const MOVES_PER_EDGE: usize = shrunk(2, 1);

// Cheapest paths and tides

/// A node with this many arcs is a hub. Tides may fill its arcs at once, and a search for one path keeps its
/// cheapest at hand. Picking those costs about two readings of all, which is lost whenever the others are needed.
pub(crate) const HUB_ARCS: usize = shrunk(256, 16);

// Augmenting paths

/// How many offers a bidder keeps at hand. More are slower to pick and to read, and are picked anew less often.
pub(crate) const SHORTLIST: usize = 12;

// Cost scaling and the auction

/// Each phase divides ε by 2 to this power. Larger steps make fewer phases, each with more to undo.
pub(crate) const EPSILON_STEP: usize = 4;
/// ε starts this many halvings below the largest cost, since coarser phases decide little.
pub(crate) const EPSILON_HEAD_START: usize = 3;
/// The largest cost counts as at most this many doublings above the spread of most, until the first phase has taken
/// so many bids for each node, or so many passes.
pub(crate) const OUTLIER_BITS: usize = 3;
pub(crate) const FINE_BIDS: u64 = shrunk(6, 1);
pub(crate) const FINE_PASSES: u64 = shrunk(16, 1);
/// The passes that trying prices as exact may take. Success spares the remaining phases.
pub(crate) const SETTLING_PASSES: u64 = 2;
/// Prices are also tried as exact once ε is this many halvings below the largest cost. Costs with so many
/// places, as floats have, are seldom decided by their last ones.
pub(crate) const TELLING_BITS: usize = 32;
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
pub(crate) const PASSES_IN_DISORDER: u64 = shrunk(12, 1);
/// With more edges than this to a node, only a working set is priced at each pivot. Each extension of it
/// reads all edges.
pub(crate) const WORKING_SET_EDGES: usize = shrunk(16, 5);
/// A working set that has taken this many passes' worth of work is extended before it is exhausted, since
/// its last pivots gain little.
pub(crate) const PASSES_PER_EXTENSION: u64 = 2;
/// Until the penalty is final, a search ends after the candidates divided by this. Raising the penalty
/// then gains more than finding the last good arcs.
pub(crate) const GLANCE: usize = 16;
/// A block is searched in this many lanes, each of which keeps its best arc for the next search. More
/// give better pivots, and each is priced again every time.
pub(crate) const LANES: usize = 16;
/// A block has at most as many arcs as this many pivots take steps. A step costs several times more.
pub(crate) const PIVOTS_PER_BLOCK: usize = 8;
/// Arcs that pay are scarce if a search reads this many after its first block. The arcs of one moved node are
/// then priced for every so many of those, which costs about as much.
pub(crate) const SCARCE_OVERRUN: usize = shrunk(64, 2);
pub(crate) const OVERRUN_PER_NODE: usize = shrunk(16, 1);
/// A moved node with more arcs than this is left out.
pub(crate) const NEARBY_ARCS: u32 = 32;
/// Edges are mixed in runs of this many. Longer runs share more of the cache, and offer more of the same pivot.
pub(crate) const MIXED_RUN: usize = 4;
/// Prices get anchors while those spare this many raisings for each arc that is read, which they make dearer.
pub(crate) const RAISED_PER_SCAN: u64 = shrunk(2, 1);
/// A visit to a node takes this many times as long with anchors.
pub(crate) const ANCHORED_VISIT: u64 = shrunk(3, 1);
/// What is left of a trial's ratio after each renumbering without anchors.
pub(crate) const TRIAL_MEMORY: f64 = 0.9;
/// The anchors number up to this many times the square root of the nodes. A large pivot looks at all of them, but with
/// fewer it visits more other nodes.
pub(crate) const ANCHORS_PER_ROOT: usize = 2;
/// A subtree of up to this many nodes is quicker to search than most cycles are to walk.
pub(crate) const SMALL_SUBTREE: u32 = shrunk(64, 3);

// The simplex by regions

/// The first flow avoids the edges whose costs lie above a gap of this many doublings. That takes a second
/// maximum flow, but what has gone over such an edge would have to be moved all its way by pivots.
pub(crate) const PENALTY_GAP: u32 = 7;
/// The smallest regions have 2 to this power nodes, and 2 to this power regions are joined at a time. Smaller steps
/// mend the same places more often, and larger ones do so in larger trees.
pub(crate) const REGION_BITS: u32 = shrunk(5, 2);
pub(crate) const JOINED_BITS: usize = shrunk(2, 1);

// Convex costs. `cargo bench --bench survey -- times --only convex --size 20000` shows these.

/// Each piece ends 2 to this power times as far out as it starts. Finer pieces save few rounds, and slow each.
pub(crate) const PIECE_BITS: u32 = 2;
/// The finest piece starts this many halvings below the mean supply, and falls as far after a round with no move.
pub(crate) const WINDOW_BITS: u32 = 8;
/// So many linear stretches of a cost, each way, are found exactly. A tariff of few tiers then takes one round.
pub(crate) const EXACT_PIECES: usize = 8;
/// A step of cost scaling takes as long as this many of the simplex. Until it has had a round, it is expected to
/// take this many passes. That is on the high side, since a round that does not suit it cannot be cut short.
pub(crate) const SCALING_STEP: u64 = 3;
pub(crate) const LIKELY_SCALING_PASSES: u64 = 192;
