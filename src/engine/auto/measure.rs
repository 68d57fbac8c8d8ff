//! What the plan asks of a network. A census reads every node, and the rest looks at a sample.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;

use super::tuning::{
    APART_SHARE, ASTRAY_SHARE, BACKWARD_SHARE, BORDER_SHARE, CROWDED_SHARE, CYCLIC_SHARE,
    FACING_SHARE, HUB_SHARE, MANY_ARCS, MANY_SHARE, NARROW_UNITS, NEAR_SHARE, PACKED_SHARE,
    PLANE_GROWTH, REPEATED_SHARE, RISING_SHARE, STREAM_GAP, STREAM_SHARE, WIDE_EDGE, WIDE_LAYER,
};
use crate::engine::labels::{DEAD, Label};
use crate::graph::{Edge, Node, NodeMap};
use crate::network::{Entry, Index, Kind, Network, OpenArcs, Slot, Tally};
use crate::number::{Random, Word};

/// How many of a node's arcs a probe reads.
const MOST_ARCS: usize = 64;

/// A network whose edges have been read once, and that has no index yet.
pub(crate) struct Drafted<'a, W> {
    pub network: &'a Network<W>,
    /// The edges that have arcs of their own.
    pub own: &'a Tally,
}

impl<W: Word> Drafted<'_, W> {
    pub(super) fn busy_nodes(&self) -> usize {
        self.network.busy_nodes()
    }

    pub(super) fn edges(&self) -> usize {
        self.own.count
    }

    /// The pairs of nodes that edges join. Opposite edges that are not listed side by side have arcs
    /// each, but make no path shorter.
    pub(super) fn neighbours(&self) -> usize {
        self.own.neighbours()
    }

    pub(super) fn census(&self) -> Census {
        Census::of(self.network)
    }

    /// The medians of a few imbalances and capacities that are not zero.
    pub(super) fn typical(&self) -> Option<Typical> {
        Typical::of(self.network)
    }

    /// Whether that share of the edges joins an excess and a deficit.
    pub(super) fn joins_more_than_one_in(&self, share: usize) -> bool {
        self.joining() > self.own.sample.len() / share
    }

    /// Whether nearly every edge does.
    pub(super) fn is_two_sided(&self) -> bool {
        self.own.sample.len() - self.joining() < self.own.sample.len() / FACING_SHARE
    }

    /// Whether hardly any does, and most join two imbalances of one kind.
    pub(super) fn is_in_large_blocks(&self) -> bool {
        !self.joins_more_than_one_in(BORDER_SHARE) && 2 * self.with_signs(1) > self.own.sample.len()
    }

    /// Whether one node has a good share of the edges.
    pub(super) fn has_hub(&self) -> bool {
        self.own.most_at_a_node() > self.own.sample.len() / HUB_SHARE + 2
    }

    fn joining(&self) -> usize {
        self.with_signs(-1)
    }

    /// The sampled edges at whose ends the signs of the imbalances have this product.
    fn with_signs(&self, product: i8) -> usize {
        let sign = |node| self.network.sign(node);
        self.own.sample.iter().filter(|ends| sign(ends.tail) * sign(ends.head) == product).count()
    }
}

/// How a pseudoflow's imbalances are spread, which tells how far flow has to travel.
#[derive(Clone, Copy)]
pub(crate) struct Census {
    busy_nodes: usize,
    pub excesses: usize,
    pub deficits: usize,
}

impl Census {
    #[inline(never)]
    pub fn of<W: Word>(network: &Network<W>) -> Self {
        let mut census = Self { busy_nodes: network.busy_nodes(), excesses: 0, deficits: 0 };
        for &imbalance in network.imbalance.iter() {
            census.excesses += usize::from(imbalance > W::ZERO);
            census.deficits += usize::from(imbalance < W::ZERO);
        }
        census
    }

    /// Whether so many nodes have an imbalance that most paths are short.
    pub fn is_crowded(self) -> bool {
        CROWDED_SHARE * (self.excesses + self.deficits) > self.busy_nodes
    }

    /// How many nodes have the scarcer kind of imbalance.
    pub fn scarcer(self) -> usize {
        self.excesses.min(self.deficits)
    }

    /// The other kind, and how many nodes have it.
    pub fn commoner(self) -> (Kind, usize) {
        match self.excesses >= self.deficits {
            true => (Kind::Excess, self.excesses),
            false => (Kind::Deficit, self.deficits),
        }
    }

    /// How freely the nodes of one kind can give: their total, and what their arcs to all other nodes can take, as two
    /// conductances in a row. Only a few of them may be on their border, so this judges by many.
    pub fn outlet<W: Word>(self, network: &Network<W>, kind: Kind) -> f64 {
        const PROBES: usize = 1024;
        let count = if kind == Kind::Excess { self.excesses } else { self.deficits };
        let (own, stride) = (|node| kind.signed(network.imbalance[node]), (count / PROBES) | 1);
        let (mut total, mut room) = (0.0, 0.0);
        for (turn, node) in
            network.imbalance.nodes().filter(|&node| own(node) > W::ZERO).enumerate()
        {
            total += size(own(node)) as f64;
            let arcs = if turn % stride == 0 { network.index.arcs(node) } else { &[] };
            for entry in arcs.iter().filter(|entry| own(entry.head) <= W::ZERO) {
                room += size(network.residuals[kind.outward(entry.arc)].positive_part()) as f64;
            }
        }
        1.0 / (1.0 / total + 1.0 / (room * stride as f64))
    }

    /// Judges by a few evenly spread nodes of the scarcer kind.
    pub fn contact<W: Word>(self, network: &Network<W>) -> Contact {
        const PROBES: usize = 128;
        const MOST_TRIES: usize = 4096;
        let sign = if self.excesses <= self.deficits { Ordering::Greater } else { Ordering::Less };
        // A hub that has spilled has one unit left. It is in the place of a terminal, whose arcs would not be there.
        let is_terminal = |node| {
            let own = network.imbalance[node];
            (own == W::ONE || own == -W::ONE) && has_many_arcs(&network.index, node)
        };
        let stride = (self.scarcer() / PROBES).max(network.node_count() / MOST_TRIES) | 1;
        let probes = network
            .imbalance
            .nodes_apart(stride)
            .filter(|&node| network.imbalance[node].cmp(&W::ZERO) == sign);
        let (mut count, mut meeting, mut arcs, mut astray, mut degrees) = (0, 0, 0, 0, 0);
        for node in probes {
            let (mut all, mut across) = (0, 0);
            for &Entry { head, .. } in first_arcs(&network.index, node) {
                let is_across = network.are_opposite(node, head);
                all += usize::from(!is_terminal(head) | is_across);
                across += usize::from(is_across);
            }
            (count, meeting) = (count + 1, meeting + usize::from(across > 0));
            (arcs, astray) = (arcs + all, astray + all - across);
            degrees += network.index.arcs(node).len() as u64;
        }
        let edges_at_scarcer = degrees * self.scarcer() as u64 / count.max(1) as u64;
        let edges = network.index.arc_count() / 2;
        if meeting <= count / APART_SHARE {
            Contact::Apart
        } else if astray * FACING_SHARE < arcs && edges_at_scarcer >= (edges / FACING_SHARE) as u64
        {
            Contact::Facing
        } else if 4 * meeting > 3 * count {
            Contact::Mixed
        } else {
            Contact::Touching
        }
    }
}

/// How many nodes with the scarcer kind of imbalance have a neighbour with the other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Contact {
    /// Hardly any.
    Apart,
    /// Some.
    Touching,
    /// More than three in four.
    Mixed,
    /// Most of their arcs lead to one, and those are a fair share of all edges.
    Facing,
}

/// How unlike the numbers of arcs are at the nodes of one kind: their mean over their harmonic mean, judging by some
/// that are no hubs. It is NaN if there is none, which is neither more nor less than any.
pub(super) fn unevenness<W: Word>(network: &Network<W>, kind: Kind) -> f64 {
    const TRIES: usize = 1024;
    let probes = network.imbalance.nodes_apart((network.node_count() / TRIES) | 1);
    let of_kind = probes.filter(|&node| kind.signed(network.imbalance[node]) > W::ZERO);
    let usual = of_kind.filter(|&node| !has_many_arcs(&network.index, node));
    let degrees =
        usual.map(|node| network.index.arcs(node).len() as f64).filter(|&arcs| arcs > 0.0);
    let [count, sum, inverse] = degrees.fold([0.0; 3], |[count, sum, inverse], arcs| {
        [count + 1.0, sum + arcs, inverse + 1.0 / arcs]
    });
    sum * inverse / (count * count)
}

/// Whether many arcs lead far from their tail, and from where those of the nodes after it lead. Where they
/// make a few streams, as from nodes to their edges, the numbers are as good as near ones. The very next node
/// does not count, since it may be the other half of a split one.
pub(super) fn is_scattered(index: &Index, open: &OpenArcs) -> bool {
    const ARCS_OF_EACH: usize = 8;
    let count = index.node_count();
    let heads = |node: usize| {
        let arcs = first_arcs(index, Node::new(node));
        let live = arcs.filter(|entry| open.contains_either_way(entry.arc));
        live.take(ARCS_OF_EACH).map(|entry| entry.head.index())
    };
    let are_astray = index.probes().map(Node::index).flat_map(|tail| {
        heads(tail).map(move |head| {
            let mut next_heads = (tail + 2..count.min(tail + 4)).flat_map(heads);
            head.abs_diff(tail) > count / NEAR_SHARE
                && next_heads.all(|other| other.abs_diff(head) > count / STREAM_SHARE + STREAM_GAP)
        })
    });
    !are_rare(are_astray, ASTRAY_SHARE)
}

/// Whether the nodes within some distance of a node grow with it no faster than in a plane, judging by a few.
pub(super) fn grows_slowly(index: &Index) -> bool {
    const MOST_NODES: usize = 256;
    let most = MOST_NODES.min(index.node_count() / 32);
    let mut seen = FixedBitSet::with_capacity(index.node_count());
    let grows_fast = |centre: Node| {
        seen.insert(centre.index());
        // The nodes found, and how many of them are nearer than each distance.
        let (mut ball, mut sizes, mut done) = (vec![centre], vec![0, 1], 0);
        while done < ball.len() && ball.len() < most {
            for at in std::mem::replace(&mut done, ball.len())..done {
                let heads = first_arcs(index, ball[at]).map(|entry| entry.head);
                ball.extend(heads.filter(|head| !seen.put(head.index())));
            }
            sizes.push(ball.len());
        }
        ball.iter().for_each(|node| seen.remove(node.index()));
        ball.len() > PLANE_GROWTH * sizes[sizes.len() / 2]
    };
    are_rare(index.probes().step_by(8).map(grows_fast), 2)
}

/// Whether many arcs lead where an earlier one of the same node does.
pub(super) fn repeats_neighbours(index: &Index) -> bool {
    let are_repeats = index.probes().flat_map(|tail| {
        let arcs = index.arcs(tail);
        let is_repeat = move |(at, entry): (usize, &Entry)| {
            arcs[..at].iter().any(|other| other.head == entry.head)
        };
        arcs.iter().take(MOST_ARCS).enumerate().map(is_repeat)
    });
    !are_rare(are_repeats, REPEATED_SHARE)
}

/// Whether fewer than one in `share` of the answers is yes.
fn are_rare(answers: impl Iterator<Item = bool>, share: i32) -> bool {
    answers.map(|is_yes| if is_yes { 1 - share } else { 1 }).sum::<i32>() > 0
}

fn first_arcs(index: &Index, node: Node) -> impl Iterator<Item = &Entry> {
    index.arcs(node).iter().take(MOST_ARCS)
}

/// The heads of the first few open arcs of a node.
fn open_heads(index: &Index, open: &OpenArcs, node: Node) -> impl Iterator<Item = Node> {
    first_arcs(index, node).filter(|entry| open.contains(entry.arc)).map(|entry| entry.head)
}

/// Whether few nodes lie on a short cycle, as in layered networks, judging by a few evenly spread ones.
pub(crate) fn is_one_way(index: &Index, open: &OpenArcs) -> bool {
    const MOST_NODES: usize = 32;
    let comes_back = |start| {
        let mut near = vec![start];
        for done in 0..MOST_NODES {
            let Some(&node) = near.get(done) else { break };
            near.extend(open_heads(index, open, node).take(MOST_NODES));
        }
        near[1..].contains(&start)
    };
    are_rare(index.probes().map(comes_back), CYCLIC_SHARE)
}

/// Whether few open arcs lead to an earlier node.
pub(super) fn leads_on(index: &Index, open: &OpenArcs) -> bool {
    let lead_back = |tail| open_heads(index, open, tail).map(move |head| head < tail);
    are_rare(index.probes().flat_map(lead_back), BACKWARD_SHARE)
}

/// Whether most of the nodes that flow can pass have room for about one unit an arc, judging by a few.
pub(super) fn is_narrow<W: Word>(network: &Network<W>) -> bool {
    let room = |amount: W| size(amount.positive_part()).min(u32::MAX.into()) as u64;
    let are_roomy = network.index.probes().filter_map(|node| {
        let own = network.imbalance[node];
        let (mut into, mut out, mut arcs) = (room(own), room(-own), 0);
        for &Entry { arc, .. } in first_arcs(&network.index, node) {
            into += room(network.residuals[arc.reverse()]);
            out += room(network.residuals[arc]);
            arcs += 1;
        }
        let through = into.min(out);
        (through > 0).then_some(2 * through > NARROW_UNITS * arcs)
    });
    are_rare(are_roomy, 2)
}

/// Whether the node is large enough to spill. That takes far fewer arcs than a hub that rules out pulses has.
#[inline]
pub(super) fn has_many_arcs(index: &Index, node: Node) -> bool {
    index.arcs(node).len() > MANY_ARCS.max(index.arc_count() / MANY_SHARE)
}

/// Whether one node has a good share of the edges, and has not spilled, judging by its first arcs.
pub(super) fn has_hub<W: Word>(network: &Network<W>) -> bool {
    let Network { index, residuals, imbalance, .. } = network;
    let most = MOST_ARCS.max(index.arc_count() / 2 / HUB_SHARE);
    let has_spilled = |node| {
        let is_exit =
            |entry: &Entry| residuals.is_open(Kind::of(imbalance[node]).outward(entry.arc));
        imbalance[node] != W::ZERO && !first_arcs(index, node).any(is_exit)
    };
    imbalance.nodes().any(|node| index.arcs(node).len() > most && !has_spilled(node))
}

/// Whether a path from each imbalance of the commoner kind, side by side, would take about all nodes. It judges their
/// length by a few random walks, so the network must be one-way.
pub(super) fn is_packed<W: Word>(network: &Network<W>, census: Census) -> bool {
    const WALKS: usize = 8;
    let (kind, count) = census.commoner();
    let own = |node| kind.signed(network.imbalance[node]);
    let starts = network.imbalance.nodes().filter(|&node| own(node) > W::ZERO);
    let mut random = Random::new(0);
    let mut step = |&node: &Node| {
        let arcs = network.index.arcs(node);
        let (before, after) = arcs.split_at(random.below(arcs.len().max(1)));
        let is_open = |entry: &&Entry| network.residuals.is_open(kind.outward(entry.arc));
        let exit = after.iter().chain(before).take(MOST_ARCS).find(is_open);
        exit.filter(|_| own(node) >= W::ZERO).map(|entry| entry.head)
    };
    let enough = (PACKED_SHARE * (WALKS * census.busy_nodes) as f64 / count as f64) as usize;
    let mut steps = 0;
    for start in starts.step_by(count / WALKS + 1) {
        steps += std::iter::successors(Some(start), &mut step).skip(1).take(enough - steps).count();
    }
    steps == enough
}

/// Whether the distances to the deficits make wide levels, and few arcs lead to a higher one.
pub(crate) fn has_wide_layers(index: &Index, open: &OpenArcs, distance: &NodeMap<Label>) -> bool {
    let levels = (index.node_count() / WIDE_LAYER) as Label;
    let rises = index.probes().flat_map(|tail| {
        let living = open_heads(index, open, tail).filter(|&head| distance[head] != DEAD);
        living.map(move |head| distance[head] > distance[tail])
    });
    are_rare(rises, RISING_SHARE) && distance.iter().all(|&level| level == DEAD || level < levels)
}

/// The sizes of a network's numbers, as the medians of a few that are not zero.
#[derive(Clone, Copy)]
pub(super) struct Typical {
    pub imbalance: i64,
    pub capacity: i64,
}

impl Typical {
    pub fn of<W: Word>(network: &Network<W>) -> Option<Self> {
        let imbalance = |node| size(network.imbalance[Node::new(node)]);
        let capacity = |edge| match network.residuals.slot(Edge::new(edge)) {
            Slot::Arcs([forward, _]) => size(forward),
            Slot::Follower(_) | Slot::Folded(_) => 0,
        };
        Some(Self {
            imbalance: median(network.node_count(), &imbalance)?,
            capacity: median(network.residuals.edge_count(), &capacity)?,
        })
    }

    pub fn is_wide(self) -> bool {
        self.capacity / WIDE_EDGE > self.imbalance
    }
}

#[inline]
pub(super) fn size<W: Word>(value: W) -> i64 {
    value.max(-value).convert().unwrap_or(i64::MAX)
}

/// The median of the positive ones among a few values at random.
fn median(count: usize, value: &dyn Fn(usize) -> i64) -> Option<i64> {
    const DRAWS: usize = 255;
    let mut random = Random::new(0);
    let drawn = (0..DRAWS).filter(|_| count > 0).map(|_| value(random.below(count)) as u64);
    let mut values: Vec<u64> = drawn.filter(|&value| value > 0).collect();
    values.sort_unstable();
    values.get(values.len() / 2).map(|&median| median as i64)
}
