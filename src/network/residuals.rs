use std::borrow::Cow;
use std::ops::Index;

use super::index::ArcId;
use crate::graph::{Edge, grow};
use crate::number::Word;

/// What is stored at an edge's number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slot<W> {
    /// The residuals of the edge's forward and backward arc.
    Arcs([W; 2]),
    /// The edge uses the arcs of the edge before it. These are the capacities of that edge and this.
    Follower([W; 2]),
    /// The edge has no arcs, being folded or idle. This is its capacity.
    Folded(W),
}

/// The residual of each arc, at `2 * edge + direction`.
///
/// The slot of an edge without arcs holds capacities instead, as their complements `-1 - c`.
/// Those are negative, so an engine takes them for saturated arcs, and no second vector is needed. In a
/// network for cuts only, such an edge has no slot, and the others move up.
#[derive(Clone, Debug)]
pub(crate) struct Residuals<W> {
    pub(super) pairs: Vec<[W; 2]>,
    open: OpenArcs,
    /// The edges before this position are undirected.
    pub(super) undirected: usize,
}

/// A bit for each arc with a positive residual. Searches ask no more, and this fits in the cache.
#[derive(Clone, Debug)]
pub(crate) struct OpenArcs(Vec<u64>);

/// The bits of the backward arcs in a word.
const BACKWARD: u64 = u64::MAX / 3 * 2;

impl OpenArcs {
    #[inline(never)]
    fn of<W: Word>(pairs: &[[W; 2]]) -> Self {
        let word = |pairs: &[_]| match pairs.len() {
            32 if W::IS_MACHINE => open_word(pairs),
            _ => open_bits(pairs),
        };
        Self(pairs.chunks(32).map(word).collect())
    }

    #[inline]
    pub fn contains(&self, arc: ArcId) -> bool {
        (self.0[arc.index() / 64] >> (arc.index() % 64)) & 1 == 1
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = ArcId> {
        let words = self.0.iter().enumerate();
        words.flat_map(|(at, &word)| ones(word).map(move |bit| ArcId::new(64 * at + bit)))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Those of them that are wanted.
    pub fn filtered(&self, is_wanted: impl Fn(ArcId) -> bool) -> Self {
        let mut words = vec![0; self.0.len()];
        for arc in self.iter().filter(|&arc| is_wanted(arc)) {
            words[arc.index() / 64] |= 1 << (arc.index() % 64);
        }
        Self(words)
    }

    /// The edges whose backward arc is open.
    #[inline]
    pub fn backward_edges(&self) -> impl Iterator<Item = Edge> {
        let words = self.0.iter().enumerate();
        words.flat_map(|(at, word)| {
            ones(word & BACKWARD).map(move |bit| Edge::new(32 * at + bit / 2))
        })
    }

    /// False for an edge that is folded, idle or without capacity.
    #[inline]
    pub fn contains_either_way(&self, arc: ArcId) -> bool {
        (self.0[arc.index() / 64] >> (2 * arc.edge().index() % 64)) & 0b11 != 0
    }
}

/// The places of a mask's set bits, from the lowest.
#[inline]
fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

#[inline]
fn complement<W: Word>(value: W) -> W {
    -W::ONE - value
}

/// The bits of up to 32 edges' arcs.
#[inline]
fn open_bits<W: Word>(pairs: &[[W; 2]]) -> u64 {
    let bits = |pair: &[W; 2]| u64::from(pair[0] > W::ZERO) | (u64::from(pair[1] > W::ZERO) << 1);
    pairs.iter().rfold(0, |word, pair| (word << 2) | bits(pair))
}

/// The same for exactly 32. It makes bytes first and packs eight with one multiplication, because
/// that is the form which compiles to vector instructions.
#[inline]
fn open_word<W: Word>(pairs: &[[W; 2]]) -> u64 {
    let residuals = &pairs.as_flattened()[..64];
    let bytes: [u8; 64] = std::array::from_fn(|arc| u8::from(residuals[arc] > W::ZERO));
    let pack = |at: usize| {
        u64::from_le_bytes(std::array::from_fn(|arc| bytes[8 * at + arc]))
            .wrapping_mul(0x0102_0408_1020_4080)
            >> 56
    };
    (0..8).fold(0, |word, at| word | (pack(at) << (8 * at)))
}

impl<W: Word> Slot<W> {
    #[inline]
    pub(super) fn encode(self) -> [W; 2] {
        match self {
            Self::Arcs(residuals) => residuals,
            Self::Follower(capacities) => capacities.map(complement),
            Self::Folded(capacity) => [complement(capacity), W::ZERO],
        }
    }
}

impl<W: Word> Residuals<W> {
    #[inline(always)]
    pub fn new(pairs: Vec<[W; 2]>, directed: bool) -> Self {
        let mut residuals = Self::unmarked(pairs, directed);
        residuals.mark_open_arcs();
        residuals
    }

    /// Without the bits, until [`Self::mark_open_arcs`].
    #[inline(always)]
    pub(super) fn unmarked(pairs: Vec<[W; 2]>, directed: bool) -> Self {
        Self {
            pairs,
            open: OpenArcs(Vec::new()),
            undirected: if directed { 0 } else { usize::MAX },
        }
    }

    #[inline]
    pub fn open(&self) -> &OpenArcs {
        &self.open
    }

    #[inline]
    pub fn push(&mut self, arc: ArcId, amount: W) {
        let [forward, backward] = self.pairs[arc.edge().index()];
        let amount = if arc.is_forward() { amount } else { -amount };
        self.store(arc.edge(), [forward - amount, backward + amount]);
    }

    /// The same in fewer steps, for an amount that is positive.
    #[inline]
    pub fn send(&mut self, arc: ArcId, amount: W) {
        let (pair, way) = (&mut self.pairs[arc.edge().index()], arc.index() % 2);
        pair[way] -= amount;
        pair[way ^ 1] += amount;
        let (word, bit) = (&mut self.open.0[arc.index() / 64], arc.index() % 64);
        *word = (*word | (1 << (bit ^ 1))) ^ (u64::from(pair[way] == W::ZERO) << bit);
    }

    /// The same in fewer still, if the arc has room for more. Returns whether it has.
    #[inline]
    pub fn send_if_roomy(&mut self, arc: ArcId, amount: W) -> bool {
        let (residuals, back) = (self.pairs.as_flattened_mut(), arc.reverse().index());
        let has_room = residuals[arc.index()] > amount;
        if has_room {
            residuals[arc.index()] -= amount;
            residuals[back] += amount;
            self.open.0[back / 64] |= 1 << (back % 64);
        }
        has_room
    }

    #[inline]
    fn store(&mut self, edge: Edge, pair: [W; 2]) {
        self.pairs[edge.index()] = pair;
        let (word, shift) = (&mut self.open.0[edge.index() / 32], 2 * (edge.index() % 32));
        *word = (*word & !(0b11 << shift)) | (open_bits(&[pair]) << shift);
    }

    /// The arc's residual, which for [`ArcId::NONE`] is zero.
    #[inline]
    pub fn room(&self, arc: ArcId) -> W {
        self.pairs.as_flattened().get(arc.index()).copied().unwrap_or(W::ZERO)
    }

    /// How much of an amount the arc can take. For one unit its bit tells, which is in the cache.
    #[inline]
    pub fn room_for(&self, arc: ArcId, amount: W) -> W {
        if amount == W::ONE {
            if self.is_open(arc) { W::ONE } else { W::ZERO }
        } else {
            self[arc].positive_part().min(amount)
        }
    }

    /// Whether the arc is in the residual network.
    #[inline]
    pub fn is_open(&self, arc: ArcId) -> bool {
        self.open.contains(arc)
    }

    /// Whether the arc is in the Δ-residual network.
    #[inline]
    pub fn admits(&self, arc: ArcId, delta: W) -> bool {
        self.is_open(arc) & (delta == W::ONE || self[arc] >= delta)
    }

    /// All arcs of the Δ-residual network. Unless Δ is 1, that takes a pass.
    #[inline]
    pub fn admitting(&self, delta: W) -> Cow<'_, OpenArcs> {
        if delta == W::ONE {
            return Cow::Borrowed(&self.open);
        }
        let word = |pairs: &[[W; 2]]| {
            pairs
                .as_flattened()
                .iter()
                .rfold(0, |word, &room| (word << 1) | u64::from(room >= delta))
        };
        Cow::Owned(OpenArcs(self.pairs.chunks(32).map(word).collect()))
    }

    #[inline]
    pub fn pairs(&self) -> &[[W; 2]] {
        &self.pairs
    }

    #[inline]
    pub fn pair(&self, edge: Edge) -> [W; 2] {
        self.pairs[edge.index()]
    }

    /// The residuals of the edges that have arcs, in order. The bits for the open arcs do not follow a change.
    #[inline]
    pub fn pairs_of_draft(&mut self) -> impl Iterator<Item = &mut [W; 2]> {
        self.pairs.iter_mut().filter(|pair| pair[0] >= W::ZERO)
    }

    /// Moves all room of `other` and its reverse to an arc beside it, if the sum fits.
    #[inline]
    pub(super) fn merge(&mut self, arc: ArcId, other: ArcId) {
        let (own, mut more) = (self.pair(arc.edge()), self.pair(other.edge()));
        if arc.is_forward() != other.is_forward() {
            more.reverse();
        }
        if (own[0] + own[1]).checked_add(more[0] + more[1]).is_some() {
            self.store(arc.edge(), [own[0] + more[0], own[1] + more[1]]);
            self.store(other.edge(), [W::ZERO; 2]);
        }
    }

    /// Brings the bits up to date with `pairs`.
    #[inline]
    pub(super) fn mark_open_arcs(&mut self) {
        self.open = OpenArcs::of(&self.pairs);
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.pairs.len()
    }

    #[inline]
    pub fn is_undirected(&self, edge: Edge) -> bool {
        edge.index() < self.undirected
    }

    #[inline]
    pub fn slot(&self, edge: Edge) -> Slot<W> {
        match self.pairs[edge.index()] {
            pair if pair[0] >= W::ZERO => Slot::Arcs(pair),
            pair if pair[1] < W::ZERO => Slot::Follower(pair.map(complement)),
            pair => Slot::Folded(complement(pair[0])),
        }
    }

    /// The capacities of an edge and its follower, if it has one.
    #[inline]
    pub fn shared_capacities(&self, edge: Edge) -> Option<[W; 2]> {
        let next = self.pairs.get(edge.index() + 1)?;
        (next[1] < W::ZERO).then(|| next.map(complement))
    }

    /// What the residuals of an edge with arcs are at zero flow.
    #[inline]
    pub(super) fn at_rest(&self, edge: Edge) -> [W; 2] {
        let [forward, backward] = self.pairs[edge.index()];
        if self.is_undirected(edge) {
            [(forward + backward).half(); 2]
        } else {
            self.shared_capacities(edge).unwrap_or([forward + backward, W::ZERO])
        }
    }

    /// The flow that runs against `arc`, and that a push on it would undo.
    #[inline]
    pub fn counterflow(&self, arc: ArcId) -> W {
        if !self.is_open(arc) {
            return W::ZERO;
        }
        (self[arc] - self.at_rest(arc.edge())[usize::from(!arc.is_forward())]).positive_part()
    }

    /// The flow that runs along `arc`.
    #[inline]
    pub fn flow(&self, arc: ArcId) -> W {
        self.counterflow(arc.reverse())
    }

    /// An edge's capacity, and its flow from tail to head. A folded edge's flow is given as zero.
    #[inline]
    pub fn capacity_and_flow(&self, edge: Edge) -> (W, W) {
        match self.slot(edge) {
            Slot::Arcs([forward, _]) => {
                let capacity = self.at_rest(edge)[0];
                let flow = capacity - forward;
                (capacity, if self.is_undirected(edge) { flow } else { flow.positive_part() })
            }
            Slot::Follower([_, capacity]) => {
                (capacity, (capacity - self.pairs[edge.index() - 1][1]).positive_part())
            }
            Slot::Folded(capacity) => (capacity, W::ZERO),
        }
    }

    /// The arc that runs from the tail of `edge` to its head, which must not be folded.
    #[inline]
    pub fn arc_along(&self, edge: Edge) -> ArcId {
        match self.slot(edge) {
            Slot::Follower(_) => ArcId::forward(Edge::new(edge.index() - 1)).reverse(),
            _ => ArcId::forward(edge),
        }
    }

    #[inline]
    pub fn set_slot(&mut self, edge: Edge, slot: Slot<W>) {
        self.store(edge, slot.encode());
    }

    pub(super) fn grow(&mut self, edge_count: usize) {
        if edge_count > self.pairs.len() {
            grow(&mut self.pairs, edge_count, Slot::Folded(W::ZERO).encode());
            self.open.0.resize(edge_count.div_ceil(32), 0);
        }
    }

    pub fn clear_flow(&mut self) {
        const BLOCK: usize = 32;
        let undirected = self.undirected.min(self.pairs.len());
        // A cut tree does this once for each node, so it is in a form that compiles to vector instructions.
        for pair in &mut self.pairs[..undirected] {
            let capacity = (pair[0] + pair[1]).half();
            *pair = if pair[0] < W::ZERO { *pair } else { [capacity; 2] };
        }
        for start in (undirected..self.pairs.len()).step_by(BLOCK) {
            // A directed edge is at rest if the second numbers of its slot and the next are zero.
            let block = start..self.pairs.len().min(start + BLOCK);
            let pairs = &self.pairs[start..self.pairs.len().min(block.end + 1)];
            if pairs.iter().fold(false, |any, pair| any | (pair[1] != W::ZERO)) {
                for edge in block.map(Edge::new) {
                    if let Slot::Arcs(_) = self.slot(edge) {
                        self.pairs[edge.index()] = self.at_rest(edge);
                    }
                }
            }
        }
        self.mark_open_arcs();
    }

    /// Brings these edges into the cache, as [`Index::prefetch`](super::Index::prefetch) does nodes.
    #[inline]
    pub fn prefetch(&self, edges: impl Iterator<Item = Edge>) {
        std::hint::black_box(edges.map(|edge| self.pairs[edge.index()][0]).max());
    }

    pub(super) fn convert<V>(self, convert: impl Fn(W) -> V + Copy) -> Residuals<V> {
        let pairs = self.pairs.iter().map(|pair| pair.map(convert)).collect();
        Residuals { pairs, open: self.open, undirected: self.undirected }
    }

    /// Leaves no edges, and returns the capacity and the flow of the first so many in their place. `folded` is told
    /// each edge without arcs, whether it is directed, and its capacity, and gives its flow.
    #[inline]
    pub fn take_flows(
        &mut self,
        count: usize,
        mut folded: impl FnMut(Edge, bool, W) -> W,
    ) -> Vec<[W; 2]> {
        // The last of them may have a follower, which knows its capacity.
        let is_followed = self.pairs.get(count).is_some_and(|next| next[1] < W::ZERO);
        for edge in (0..self.pairs.len().min(count + usize::from(is_followed))).map(Edge::new) {
            self.pairs[edge.index()] = match self.slot(edge) {
                Slot::Arcs([forward, backward]) if self.is_undirected(edge) => {
                    [(forward + backward).half(), (backward - forward).half()]
                }
                Slot::Arcs([forward, backward]) => [forward + backward, backward],
                // The edge before was taken for a single one.
                Slot::Follower([first, own]) => {
                    let before = &mut self.pairs[edge.index() - 1];
                    let net = before[1] - own;
                    *before = [first, net.positive_part()];
                    [own, (-net).positive_part()]
                }
                Slot::Folded(own) => [own, folded(edge, !self.is_undirected(edge), own)],
            };
        }
        let mut pairs = std::mem::replace(self, Self::unmarked(Vec::new(), true)).pairs;
        pairs.truncate(count);
        pairs
    }

    pub fn largest(&self) -> W {
        self.pairs.as_flattened().iter().copied().max().unwrap_or(W::ZERO)
    }

    /// The most that an edge with arcs carries, either way.
    pub fn largest_flow(&self) -> W {
        let flows = (0..self.pairs.len()).map(Edge::new).map(|edge| self.capacity_and_flow(edge).1);
        flows.fold(W::ZERO, |largest, flow| largest.max(flow).max(-flow))
    }

    pub(super) fn mirror(&mut self) {
        let words = self.open.0.iter_mut().zip(self.pairs.chunks_mut(32));
        for (word, pairs) in words.filter(|(word, _)| **word != 0) {
            pairs.iter_mut().for_each(|pair| pair.swap(0, 1));
            *word = ((*word & BACKWARD) >> 1) | ((*word << 1) & BACKWARD);
        }
    }
}

impl<W> Index<ArcId> for Residuals<W> {
    type Output = W;

    #[inline]
    fn index(&self, arc: ArcId) -> &W {
        &self.pairs.as_flattened()[arc.index()]
    }
}
