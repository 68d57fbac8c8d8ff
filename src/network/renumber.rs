//! Gives the nodes other numbers for a while, so that neighbours share the cache.
//!
//! A large mesh or map whose nodes come in no order makes every step of an engine a cache miss.
//! Only the index and the imbalances are renumbered. Residuals stay at their edge ids.

use super::Network;
use super::index::{Entry, Index, Run};
use crate::graph::{Counts, Node, NodeMap};
use crate::number::Word;

/// The runs move through a buffer of this many entries for each node, which is less than an engine takes later.
const BUFFERED_ARCS: usize = 3;

/// The original number of each node.
pub(crate) struct Renumbering(NodeMap<Node>);

impl Renumbering {
    /// `places` has each node's new number.
    pub fn apply<W: Word>(network: &mut Network<W>, places: NodeMap<Node>) -> Self {
        network.index.rearrange(&places);
        network.imbalance = placed(&network.imbalance, &places);
        Self(places.places())
    }

    /// Brings back the original numbers. The runs stay where they are.
    pub fn undo<W: Word>(&self, network: &mut Network<W>) {
        network.index.entries.iter_mut().for_each(|entry| entry.head = self.0[entry.head]);
        network.index.runs = self.original(&network.index.runs);
        network.imbalance = self.original(&network.imbalance);
    }

    /// The same, and the runs go back too. Another turn would otherwise copy the index to put them in order.
    pub fn undo_in_full<W: Word>(self, network: &mut Network<W>) {
        Self::apply(network, self.0);
    }

    /// Puts each node's value at its original number.
    pub fn original<T: Copy>(&self, values: &[T]) -> NodeMap<T> {
        placed(values, &self.0)
    }
}

fn placed<T: Copy>(values: &[T], places: &[Node]) -> NodeMap<T> {
    let mut moved = NodeMap::from(values.to_vec());
    places.iter().zip(values).for_each(|(&place, &value)| moved[place] = value);
    moved
}

impl Index {
    /// Renames the nodes, and puts their runs in order. A second index would exceed the memory bound, so a packed one
    /// is rearranged in place, from the back. Each stage reads the entries that are left in order. It takes out those that
    /// belong in the last stretch, closes the gaps, and puts the stretch behind the rest.
    fn rearrange(&mut self, places: &NodeMap<Node>) {
        self.pack();
        let mut counts = Counts::new(places.len());
        places.nodes().for_each(|node| counts.add(places[node], self.arcs(node).len() as u32));
        let runs: NodeMap<Run> =
            counts.into_places().runs_to_fill().map(|[start, end]| Run { start, end }).collect();
        let mut targets = std::mem::replace(&mut self.runs, runs);
        places.nodes().for_each(|node| targets[node] = self.runs[places[node]]);

        let mut buffer = vec![0; self.arc_count.min(BUFFERED_ARCS * places.len())];
        let mut left = self.entries.as_mut_slice();
        while !left.is_empty() {
            let (start, end) = (left.len().saturating_sub(buffer.len()), left.len());
            let (mut read, mut kept) = (0, 0);
            for target in targets.iter() {
                let (first, last) = (target.start as usize, target.end as usize);
                let [stays, all] = [start, end].map(|bound| bound.clamp(first, last) - first);
                if stays > 0 {
                    left.copy_within(read..read + stays, kept);
                }
                if stays < all {
                    let room = &mut buffer[first + stays - start..];
                    room.iter_mut()
                        .zip(&left[read + stays..read + all])
                        .for_each(|(bits, entry)| *bits = entry.to_bits());
                }
                (read, kept) = (read + all, kept + stays);
            }
            let stretch;
            (left, stretch) = left.split_at_mut(start);
            for (entry, &bits) in stretch.iter_mut().zip(&buffer) {
                let Entry { head, arc } = Entry::from_bits(bits);
                *entry = Entry { head: places[head], arc };
            }
        }
    }
}
