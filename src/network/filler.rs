//! Puts the arcs of a list of edges into their runs.
//!
//! Where the list jumps about among many nodes, each store would miss the cache. The arcs then first go to
//! their tail's *block* of nodes, as a few hundred streams, and each block is sorted while it is in the cache.
//! Meanwhile an arc keeps its tail's place within the block in the bits that its head leaves free.

use super::build::Frame;
use super::index::{Entry, Index, Run};
use super::listed::{Digest, read_again};
use super::records::{PILES, PackedEdge};
use super::tally::Tally;
use crate::Error;
use crate::graph::{Counts, Edge, Ends, Node, Places, untouched};

/// A block has up to 2 to this power nodes.
const BLOCK_BITS: u32 = 12;

/// An index in the making.
pub(super) struct Filler {
    /// Those of the blocks, which are single nodes unless there are `finer` places.
    places: Places,
    /// A block has 2 to this power nodes, and these are theirs.
    finer: Option<(u32, Places)>,
    /// One store for each, instead of two, lets more of these scattered stores be under way at once.
    entries: Vec<u64>,
}

impl Filler {
    /// Makes room for the counted arcs, each of which must then be filled in. `tally` has seen their
    /// edges. The memory of `spent` is used, if it has any.
    #[inline]
    pub fn new(degrees: Counts, tally: &Tally, spent: Vec<PackedEdge>) -> Self {
        let places = degrees.into_places();
        let entries = if spent.is_empty() {
            untouched(places.len(), 0_u64, |bits| bits)
        } else {
            let mut pairs: Vec<_> = spent.into_iter().map(PackedEdge::to_bits).collect();
            pairs.resize(places.len() / 2, [0; 2]);
            // An allocator may copy to shrink, which a few blank records are not worth.
            pairs.shrink_to(pairs.len() + PILES);
            pairs.into_flattened()
        };
        let mut filler = Self { places, finer: None, entries };
        if tally.jumps_about(filler.places.node_count()) {
            filler.go_by_blocks();
        }
        filler
    }

    /// The same for these edges, beside the arcs that are counted already.
    #[inline]
    pub fn counting(mut degrees: Counts, edges: impl Iterator<Item = (Edge, Ends)>) -> Self {
        let mut tally = Tally::default();
        edges.for_each(|(_, ends)| {
            degrees.add_ends(ends);
            tally.add(ends);
        });
        Self::new(degrees, &tally, Vec::new())
    }

    /// Fills block by block, unless sorting one would take over 32 bytes a node, which is what the engines take later.
    fn go_by_blocks(&mut self) {
        let node_count = self.places.node_count();
        let bits = BLOCK_BITS.min((node_count as u32).leading_zeros());
        let blocks = self.places.of_blocks(bits);
        if blocks.runs_to_fill().all(|[start, end]| (end - start) as usize <= 4 * node_count) {
            self.finer = Some((bits, std::mem::replace(&mut self.places, blocks)));
        }
    }

    /// Fills in the edges that the index should hold, which a network for cuts only numbers in a row. One that was not
    /// counted spoils the index, and then [`read_again`] fails.
    #[inline(never)]
    pub fn fill<T>(
        &mut self,
        frame: &Frame<'_>,
        first: Digest,
        held: &[u64],
        edges: impl Iterator<Item = (Ends, T)>,
    ) -> Result<(), Error> {
        let (block_bits, only_cuts, mut count) = (self.block_bits(), frame.only_cuts, 0);
        let (entries, places) = (self.entries.as_mut_slice(), &mut self.places);
        read_again(
            frame,
            first,
            held,
            edges,
            #[inline(always)]
            |position, ends| {
                let arcs = Entry::pair(if only_cuts { Edge::new(count) } else { position }, ends);
                count += 1;
                for (tail, entry) in arcs {
                    put(entries, places, block_bits, tail, entry)
                }
            },
        )
    }

    #[inline]
    fn block_bits(&self) -> u32 {
        self.finer.as_ref().map_or(0, |finer| finer.0)
    }

    #[inline]
    pub fn append(&mut self, tail: Node, entry: Entry) {
        let block_bits = self.block_bits();
        put(&mut self.entries, &mut self.places, block_bits, tail, entry);
    }

    #[inline]
    pub fn into_index(self) -> Index {
        let Self { places, finer, mut entries } = self;
        let mut runs = places.into_runs();
        if let Some((block_bits, mut places)) = finer {
            sort_blocks(&mut entries, &runs, block_bits, &mut places);
            runs = places.into_runs();
        }
        let runs = Vec::from(runs).into_iter().map(|[start, end]| Run { start, end }).collect();
        let entries: Vec<_> = entries.into_iter().map(Entry::from_bits).collect();
        Index { runs, arc_count: entries.len(), entries }
    }
}

#[inline(always)]
fn put(entries: &mut [u64], places: &mut Places, block_bits: u32, tail: Node, entry: Entry) {
    let block = Node::new(tail.index() >> block_bits);
    let within = ((tail.index() as u64) << (32 - block_bits)) as u32;
    if let Some(place) = entries.get_mut(places.next(block)) {
        *place = entry.to_bits() | u64::from(within);
    }
}

/// Each run keeps the order in which its arcs came.
fn sort_blocks(entries: &mut [u64], blocks: &[[u32; 2]], block_bits: u32, places: &mut Places) {
    let (mut unsorted, tail_mask) = (Vec::new(), u64::from(!(u32::MAX >> block_bits)));
    for (block, &[start, end]) in blocks.iter().enumerate() {
        unsorted.clear();
        let arcs = entries.get(start as usize..end as usize).unwrap_or_default();
        unsorted.reserve_exact(arcs.len());
        unsorted.extend_from_slice(arcs);
        for &bits in &unsorted {
            let tail = (block << block_bits) + ((bits & tail_mask) >> (32 - block_bits)) as usize;
            if let Some(place) = entries.get_mut(places.next(Node::new(tail))) {
                *place = bits & !tail_mask;
            }
        }
    }
}
