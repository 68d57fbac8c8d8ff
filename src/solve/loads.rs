//! The flow on each of the user's edges, as a result keeps it.

use super::flows::EdgeFlows;
use super::sparse_loads::SparseLoads;
use crate::graph::Ends;
use crate::number::{Wide, Word};
use crate::{Capacity, Error};

/// One of the user's edges with its flow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load<C> {
    /// Turned so that the flow runs from tail to head.
    pub ends: Ends,
    /// Never negative.
    pub amount: C,
    /// Zero in a flow that came without capacities.
    pub capacity: C,
}

impl<C: Capacity> Load<C> {
    #[inline]
    pub fn empty(ends: Ends) -> Self {
        Self { ends, amount: C::zero(), capacity: C::zero() }
    }

    /// Sets the flow along `ends`, which a negative one turns round.
    #[inline]
    pub fn set<W: Word>(&mut self, flow: W) -> Result<(), Error> {
        if flow < W::ZERO {
            self.ends = self.ends.reversed();
        }
        self.amount = flow.max(-flow).narrow()?;
        Ok(())
    }
}

/// A load for each edge, by position.
#[derive(Clone, Debug)]
pub(crate) enum Loads<C> {
    Listed(Vec<Load<C>>),
    InPlace(InPlace<C>),
    Sparse(Box<SparseLoads<C>>),
}

/// Loads in the memory that a network has left, since filling more would take a third of an easy solve.
#[derive(Clone, Debug)]
pub(crate) struct InPlace<C> {
    /// The bits of each edge's ends.
    ends: Vec<u64>,
    flows: EdgeFlows,
    /// Both are [`fitted`]. A result is read without knowing that `C` is an integer.
    of_machine: fn(i64) -> C,
    of_wide: fn(Wide) -> C,
}

/// Only an unlimited capacity does not fit. Its flow is at most the value, which must.
fn fitted<W: Word, C: Capacity>(number: W) -> C {
    number.to_capacity().filter(|_| number >= W::ZERO).unwrap_or(C::max_value())
}

impl<C> InPlace<C> {
    #[inline]
    fn carried(&self, position: usize) -> (Ends, C) {
        let machine = |flow: i64| (flow < 0, (self.of_machine)(flow.abs()));
        let (is_turned, amount) = match &self.flows {
            EdgeFlows::I32(pairs) => machine(pairs[position][1].into()),
            EdgeFlows::I64(pairs) => machine(pairs[position][1]),
            EdgeFlows::Wide(pairs) => self.wide(pairs[position][1]),
        };
        let ends = Ends::from_bits(self.ends[position]);
        (if is_turned { ends.reversed() } else { ends }, amount)
    }

    #[cold]
    fn wide(&self, flow: Wide) -> (bool, C) {
        (flow < Wide::ZERO, (self.of_wide)(flow.max(-flow)))
    }

    #[inline]
    fn capacity(&self, position: usize) -> C {
        match &self.flows {
            EdgeFlows::I32(pairs) => (self.of_machine)(pairs[position][0].into()),
            EdgeFlows::I64(pairs) => (self.of_machine)(pairs[position][0]),
            EdgeFlows::Wide(pairs) => (self.of_wide)(pairs[position][0]),
        }
    }
}

impl<C: Capacity> Loads<C> {
    #[inline]
    pub fn in_place(ends: Vec<u64>, flows: EdgeFlows) -> Self {
        Self::InPlace(InPlace { ends, flows, of_machine: fitted, of_wide: fitted })
    }
}

impl<C: Copy> Loads<C> {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Listed(loads) => loads.len(),
            Self::InPlace(loads) => loads.ends.len(),
            Self::Sparse(loads) => loads.ends.len(),
        }
    }

    #[inline]
    pub fn at(&self, position: usize) -> Load<C> {
        match self {
            Self::Listed(loads) => loads[position],
            Self::InPlace(loads) => {
                let (ends, amount) = loads.carried(position);
                Load { ends, amount, capacity: loads.capacity(position) }
            }
            Self::Sparse(loads) => {
                let (ends, amount) = self.carried(position);
                Load { ends, amount, capacity: loads.capacity(position) }
            }
        }
    }

    /// The load's ends and amount.
    #[inline(always)]
    pub fn carried(&self, position: usize) -> (Ends, C) {
        match self {
            Self::Listed(loads) => (loads[position].ends, loads[position].amount),
            Self::InPlace(loads) => loads.carried(position),
            Self::Sparse(loads) => (loads.ends[position], loads.amount(position)),
        }
    }

    #[inline]
    pub fn get(&self, position: usize) -> Option<Load<C>> {
        (position < self.len()).then(|| self.at(position))
    }

    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Load<C>> + ExactSizeIterator {
        (0..self.len()).map(|position| self.at(position))
    }

    /// The load's ends, except that those of an undirected edge may not be turned. That is quicker to tell.
    #[inline]
    pub fn ends(&self, position: usize) -> Ends {
        match self {
            Self::Listed(loads) => loads[position].ends,
            Self::InPlace(loads) => Ends::from_bits(loads.ends[position]),
            Self::Sparse(loads) => loads.ends[position],
        }
    }

    /// The positions at which an amount need not be zero.
    #[inline]
    pub fn busy(&self) -> impl Iterator<Item = usize> {
        let (few, all) = match self {
            Self::Sparse(loads) => (&loads.amounts[..], 0),
            _ => (&[][..], self.len()),
        };
        few.iter().map(|(edge, _)| edge.index()).chain(0..all)
    }

    /// The same in another type. `amount` is told each [`busy`](Self::busy) position in turn.
    pub fn map<A>(
        self,
        mut amount: impl FnMut(usize, C) -> A,
        number: impl Fn(C) -> A,
    ) -> Loads<A> {
        let listed = match self {
            Self::Sparse(loads) => return Loads::Sparse(Box::new(loads.map(amount, number))),
            Self::Listed(loads) => loads,
            Self::InPlace(_) => self.iter().collect(),
        };
        let convert = |(position, load): (usize, Load<C>)| Load {
            ends: load.ends,
            amount: amount(position, load.amount),
            capacity: number(load.capacity),
        };
        Loads::Listed(listed.into_iter().enumerate().map(convert).collect())
    }
}

impl<C> From<Vec<Load<C>>> for Loads<C> {
    #[inline]
    fn from(loads: Vec<Load<C>>) -> Self {
        Self::Listed(loads)
    }
}
