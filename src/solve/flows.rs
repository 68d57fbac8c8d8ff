//! Reads the flow on each edge off a cancelled network.

use crate::graph::{Edge, Ends, NodeMap};
use crate::network::{Network, Place, Residuals, Role, Slot, TerminalArcs};
use crate::number::Word;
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

/// Reads each edge at most once.
pub(crate) struct FlowReader<'a, W> {
    residuals: &'a Residuals<W>,
    roles: &'a [Role],
    /// Parallel terminal arcs were folded together. Each takes what it can of this, in turn.
    unassigned: NodeMap<TerminalArcs<W>>,
    /// Whether the maximum flow is zero. Whatever circulates in the network is then left out.
    is_zero: bool,
}

impl<'a, W: Word> FlowReader<'a, W> {
    pub fn new(network: &'a mut Network<W>, roles: &'a [Role], is_zero: bool) -> Self {
        let unassigned = network.take_terminal_flows();
        Self { residuals: &network.residuals, roles, unassigned, is_zero }
    }

    /// The flow on the terminal arcs of each node, or nothing if some nodes are terminals.
    #[inline]
    pub fn own_terminal_flows<C: Capacity>(&self) -> NodeMap<(C, C)> {
        if self.roles.iter().any(|&role| role != Role::Inner) {
            return NodeMap::default();
        }
        // None is above the value, which fits.
        let amount = |flow: W| flow.to_capacity().filter(|_| !self.is_zero).unwrap_or(C::zero());
        let flows = self.unassigned.iter().take(self.roles.len());
        flows.map(|arcs| (amount(arcs.supply), amount(arcs.demand))).collect()
    }

    /// Sets the capacity and the flow of a load that has the edge's ends.
    #[inline(always)]
    pub fn load<C: Capacity>(&mut self, edge: Edge, load: &mut Load<C>) -> Result<(), Error> {
        let (capacity, flow) = self.read(edge, load.ends);
        // Only the stand-in for an unlimited capacity does not fit.
        load.capacity = capacity.to_capacity().unwrap_or(C::max_value());
        load.set(flow)
    }

    /// The edge's capacity, and its flow from tail to head.
    #[inline(always)]
    pub fn read(&mut self, edge: Edge, ends: Ends) -> (W, W) {
        let (capacity, flow) = match self.residuals.slot(edge) {
            Slot::Folded(capacity) => {
                (capacity, self.assign(edge, ends, capacity).unwrap_or(W::ZERO))
            }
            _ => self.residuals.capacity_and_flow(edge),
        };
        (capacity, if self.is_zero { W::ZERO } else { flow })
    }

    #[inline]
    fn assign(&mut self, edge: Edge, ends: Ends, capacity: W) -> Option<W> {
        let (tail, head) = (self.roles.get(ends.tail.index())?, self.roles.get(ends.head.index())?);
        let place = Place::of(ends, *tail, *head, !self.residuals.is_undirected(edge));
        let left = match place {
            Place::Supply(node) | Place::Direct(node) => &mut self.unassigned[node].supply,
            Place::Demand(node) => &mut self.unassigned[node].demand,
            Place::Own | Place::Idle => return None,
        };
        let amount = capacity.min(*left);
        *left -= amount;
        Some(if place.runs_backward(ends) { -amount } else { amount })
    }
}

/// Makes one flow of those on an edge's arcs, where each edge became one arc, or two opposite ones in a row.
pub(crate) struct Netting<W> {
    ways: usize,
    next: Edge,
    /// The flow along the edge, while that against it is yet to come.
    along: Option<W>,
}

impl<W: Word> Netting<W> {
    pub fn new(ways: usize) -> Self {
        Self { ways, next: Edge::new(0), along: None }
    }

    /// Takes the next arc's flow. If that was its edge's last arc, returns the edge and the flow along it.
    #[inline]
    pub fn add(&mut self, flow: W) -> Option<(Edge, W)> {
        let net = match self.along.take() {
            Some(along) => along - flow,
            None if self.ways == 1 => flow,
            None => {
                self.along = Some(flow);
                return None;
            }
        };
        let edge = self.next;
        self.next = edge.next();
        Some((edge, net))
    }
}
