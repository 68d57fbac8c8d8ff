//! A network with the search forests that repair it.
//!
//! An edit leaves a pseudoflow with a few new imbalances. The search forests are mended round it
//! and balance from there. If that costs about as much as a fresh solve would, it gives way to one.
//! Going on from the half-repaired pseudoflow instead can take several times longer, because the
//! tree engine is slow to find many small, scattered deficits.

use super::backoff::Backoff;
use super::editor::Editor;
use crate::engine::{Findings, Forests, Interrupt, Method, Monitor, run};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::network::{AnyNetwork, Place, Side, Slot, TerminalArcs, with_network};
use crate::number::{Wide, Word};
use crate::solve::{sides, sides_from_forests};

/// A folded network that holds a blocked pseudoflow, except between an edit and [`Maintained::rebalance`].
#[derive(Clone, Debug)]
pub(crate) struct Maintained {
    pub network: AnyNetwork,
    /// `None` until they are next needed.
    forests: Option<Forests>,
    /// The total excess, kept up to date so that the value takes no pass.
    excess: Wide,
    /// The work of the last solve from zero flow, by which a repair is measured.
    fresh_work: u64,
    backoff: Backoff,
}

/// Runs an [`Editor`] method, in a wider word for as long as it asks for one.
macro_rules! edit {
    ($maintained:ident, $monitor:ident, |$editor:ident| $edit:expr) => {
        while with_network!(&mut $maintained.network, |network| {
            let (forests, excess) = (&mut $maintained.forests, &mut $maintained.excess);
            let mut $editor = Editor { network, forests, excess, monitor: $monitor };
            $edit.is_none()
        }) {
            $maintained.network.widen();
        }
    };
}

impl Maintained {
    /// `forests` and `fresh_work` come from the solve that blocked the network.
    pub fn new(network: AnyNetwork, forests: Option<Forests>, fresh_work: u64) -> Self {
        let mut maintained =
            Self { network, forests, excess: Wide::ZERO, fresh_work, backoff: Backoff::default() };
        maintained.count_excess();
        maintained
    }

    pub fn value(&self) -> Wide {
        with_network!(&self.network, |network| network.total.supply.to_wide()) - self.excess
    }

    pub fn sides(&self) -> NodeMap<Side> {
        match &self.forests {
            Some(forests) => sides_from_forests(&self.network, forests),
            None => sides(&self.network, Findings::Nothing),
        }
    }

    /// Finishes both forests of a blocked pseudoflow, so that the first edit is as cheap as any other.
    pub fn grow_forests(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Interrupt> {
        with_network!(&mut self.network, |network| {
            let forests = self.forests.get_or_insert_with(|| Forests::plant(network));
            forests.loosen();
            monitor.enter(Method::Forests);
            forests.balance(network, monitor)?;
            forests.shrink();
        });
        Ok(())
    }

    /// Starts a round of this many edits, which [`Self::rebalance`] ends.
    pub fn begin(&mut self, edits: usize, monitor: &mut Monitor<'_>) {
        monitor.enter(Method::Repair);
        let tries = self.backoff.allows(edits);
        self.forests.take_if(|forests| !tries || forests.need_replanting());
        self.forests.iter_mut().for_each(|forests| forests.loosen());
        // Replanting takes a pass, and a unit of the forests' work takes longer than one of the trees'.
        let size = with_network!(&self.network, |network| network.size());
        monitor.set_budget(Some(if tries { size + self.fresh_work / 2 } else { 0 }));
    }

    pub fn grow(&mut self, node_count: usize, edge_count: usize) {
        with_network!(&mut self.network, |network| network.grow(node_count, edge_count));
        self.forests.iter_mut().for_each(|forests| forests.grow_to(node_count));
    }

    /// Adds to the capacities of a node's terminal arcs. Neither may become negative.
    pub fn add_terminal_arcs(
        &mut self,
        node: Node,
        more: TerminalArcs<Wide>,
        monitor: &mut Monitor<'_>,
    ) {
        edit!(self, monitor, |editor| editor.add_terminal_arcs(node, more));
    }

    /// `place` is what [`Place::of`] gives for the edge.
    pub fn set_capacity(
        &mut self,
        edge: Edge,
        ends: Ends,
        place: Place,
        capacity: Wide,
        monitor: &mut Monitor<'_>,
    ) {
        edit!(self, monitor, |editor| editor.set_capacity(edge, ends, place, capacity));
    }

    /// Gives an edge new ends or a new place, and capacity zero. Either ends may be [`Ends::NONE`].
    pub fn replace(
        &mut self,
        edge: Edge,
        old: (Ends, Place),
        new: (Ends, Place),
        monitor: &mut Monitor<'_>,
    ) {
        edit!(self, monitor, |editor| editor.clear(edge, old.0, old.1));
        with_network!(&mut self.network, |network| {
            if old.0 != new.0 && old.0 != Ends::NONE {
                self.forests.take_if(|forests| !forests.let_go(network, old.0, monitor));
                network.index.remove(edge, old.0);
            }
            if old.0 != new.0 && new.0 != Ends::NONE {
                network.index.insert(edge, new.0);
            }
            let slot = if new.1 == Place::Own {
                Slot::Arcs([Word::ZERO; 2])
            } else {
                Slot::Folded(Word::ZERO)
            };
            network.residuals.set_slot(edge, slot);
        });
    }

    /// Blocks the pseudoflow again. If the repair runs over its budget, it is solved afresh.
    pub fn rebalance(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Interrupt> {
        with_network!(&mut self.network, |network| {
            let outcome = monitor.checkpoint(network).and_then(|()| {
                let forests = self.forests.get_or_insert_with(|| Forests::plant(network));
                forests.balance(network, monitor)?;
                self.excess -= forests.take_sent();
                Ok(())
            });
            monitor.set_budget(None);
            self.backoff.record(outcome.is_ok());
            if outcome != Err(Interrupt::OverBudget) {
                return outcome;
            }
            self.forests = None;
            network.clear_flow();
            let before = monitor.stats.work();
            self.forests = run(network, None, monitor)?.into_forests();
            self.fresh_work = monitor.stats.work() - before;
        });
        self.count_excess();
        Ok(())
    }

    fn count_excess(&mut self) {
        self.forests.iter_mut().for_each(|forests| _ = forests.take_sent());
        self.excess = with_network!(&self.network, |network| network.total_excess().to_wide());
    }
}
