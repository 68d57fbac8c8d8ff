//! Loads of which few carry anything, as in a dense graph. Listing them all would take longer than solving it.

use fixedbitset::FixedBitSet;

use super::loads::Load;
use crate::Capacity;
use crate::graph::{Edge, Ends};

#[derive(Clone, Debug)]
pub(crate) struct SparseLoads<C> {
    pub ends: Vec<Ends>,
    /// Up to the last that differs from the one before. It is not empty, unless there are no edges.
    capacities: Vec<C>,
    carries: FixedBitSet,
    /// Those of the edges that carry something, in order.
    pub amounts: Vec<(Edge, C)>,
    zero: C,
}

impl<C: Capacity> SparseLoads<C> {
    pub fn with_room(edge_count: usize) -> Self {
        Self {
            ends: Vec::with_capacity(edge_count),
            capacities: Vec::new(),
            carries: FixedBitSet::with_capacity(edge_count),
            amounts: Vec::new(),
            zero: C::zero(),
        }
    }

    /// Adds an edge that carries nothing.
    #[inline]
    pub fn push(&mut self, ends: Ends, capacity: C) {
        match self.capacities.last() {
            Some(&last) if last == capacity => {}
            last => self.change_capacity(last.copied().unwrap_or(capacity), capacity),
        }
        self.ends.push(ends);
    }

    #[inline]
    fn change_capacity(&mut self, last: C, next: C) {
        if self.capacities.len() == 1 {
            self.capacities.reserve_exact(self.carries.len().saturating_sub(1));
        }
        self.capacities.resize(self.ends.len(), last);
        self.capacities.push(next);
    }

    /// Positions must rise from call to call.
    pub fn set(&mut self, position: usize, Load { ends, amount, .. }: Load<C>) {
        self.ends[position] = ends;
        if !amount.is_zero() {
            self.carries.insert(position);
            self.amounts.push((Edge::new(position), amount));
        }
    }
}

impl<C: Copy> SparseLoads<C> {
    #[inline]
    pub fn amount(&self, position: usize) -> C {
        if self.carries.contains(position) { self.search(position) } else { self.zero }
    }

    #[inline(never)]
    fn search(&self, position: usize) -> C {
        self.amounts[self.amounts.partition_point(|(edge, _)| edge.index() < position)].1
    }

    #[inline]
    pub fn capacity(&self, position: usize) -> C {
        self.capacities[position.min(self.capacities.len() - 1)]
    }

    /// The same in another type. `amount` is told the position of each edge that carries something.
    pub fn map<A>(
        self,
        mut amount: impl FnMut(usize, C) -> A,
        number: impl Fn(C) -> A,
    ) -> SparseLoads<A> {
        let Self { ends, capacities, carries, amounts, zero } = self;
        let amounts = amounts.into_iter().map(|(edge, own)| (edge, amount(edge.index(), own)));
        let (amounts, capacities) =
            (amounts.collect(), capacities.into_iter().map(&number).collect());
        SparseLoads { ends, capacities, carries, amounts, zero: number(zero) }
    }
}
