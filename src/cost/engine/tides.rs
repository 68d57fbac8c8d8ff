//! Cheapest paths for all imbalances at once.
//!
//! A *tide* searches from every deficit, and sets the prices so that each excess has a path of reduced cost zero
//! to the nearest. It then visits the nodes from the furthest on, and each sends all that it holds a step nearer.
//! Excess thus gathers as it goes, and a tide reads each arc at most twice, however long and many the paths are. What an
//! arc cannot take stays behind, and what a deficit does not need becomes an excess there. The next tide is the
//! mirror image, and moves the deficits to the nearest excess.
//!
//! No reduced cost ever turns negative, so the pseudoflow stays the cheapest for its imbalances. Where flow runs
//! far through few bottlenecks, as along a pipeline or through time, a few tides do what takes the other engines
//! quadratic work. Elsewhere there is no bound on their number, so the caller has to end them.

use super::auto::tuning::HUB_ARCS;
use super::frontier::{Approach, Frontier, Unread};
use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Index, Kind};
use crate::number::Word;

/// The first spread of the prices plus the dearest path may grow by 2 to this power. One more tide can double
/// that, which is still within the room that `Instance::price_room` asks for.
const SPREAD_BITS: u32 = 3;

struct Tides<'a, W: CostWord> {
    instance: &'a mut Instance<W>,
    index: Index,
    frontier: Frontier<W::Sum>,
    /// The position of each node in the last search. Those that it did not come to have the highest.
    rank: NodeMap<u32>,
}

/// Returns whether no imbalance is left, or `None` if some is cut off. The instance has what was sent.
/// No open arc may have a negative reduced cost. After each second tide, `goes_on` is told the work so far and
/// the excess that is left.
pub(super) fn balance<W: CostWord>(
    instance: &mut Instance<W>,
    monitor: &mut Monitor<'_>,
    goes_on: &mut dyn FnMut(u64, W::Sum) -> bool,
) -> Result<Option<bool>, Interrupt> {
    monitor.enter(Method::Tides);
    let (count, dear) = (instance.node_count(), instance.dearer_than_any_path());
    let (frontier, rank) = (Frontier::new(count), NodeMap::filled(count, 0));
    let mut tides = Tides { index: instance.index(), instance, frontier, rank };
    let most_spread = (tides.make_lowest_price_zero() + dear).shifted_up(SPREAD_BITS);
    tides.fill_tight_hubs(dear);
    loop {
        for moving in [Kind::Excess, Kind::Deficit] {
            monitor.stats.phases += 1;
            monitor.stats.arc_scans += count as u64;
            let spread = tides.make_lowest_price_zero();
            if spread > most_spread {
                return Ok(Some(tides.instance.excess() == W::Sum::ZERO));
            } else if !tides.search(moving, monitor)? {
                return Ok(None);
            }
            tides.send(moving, monitor);
            tides.instance.check_prices(W::ONE);
        }
        let left = tides.instance.excess();
        if left == W::Sum::ZERO || !goes_on(monitor.stats.work(), left) {
            return Ok(Some(left == W::Sum::ZERO));
        }
    }
}

impl<W: CostWord> Tides<'_, W> {
    /// Keeps the prices from drifting, and returns their spread.
    fn make_lowest_price_zero(&mut self) -> W::Sum {
        let price = &mut self.instance.price;
        let lowest = price.iter().copied().min().unwrap_or(W::Sum::ZERO);
        price.iter_mut().for_each(|price| *price -= lowest);
        price.iter().copied().max().unwrap_or(W::Sum::ZERO)
    }

    /// A hub that needs most of its arcs would fill them one tide at a time. So it fills them all at once.
    /// Its price moves past that of any path, so that the surplus is offered to all other nodes before it returns.
    fn fill_tight_hubs(&mut self, dear: W::Sum) {
        let (Self { instance, index, .. }, mut has_moved) = (self, false);
        for hub in instance.price.nodes().filter(|&node| index.arcs(node).len() >= HUB_ARCS) {
            let own = instance.imbalance[hub];
            let kind = Kind::of(own);
            let (need, arcs) = (kind.signed(own), index.arcs(hub).iter());
            let mut rooms = arcs.map(|entry| instance.residuals[kind.outward(entry.arc)].widen());
            let all = rooms.clone().fold(W::Sum::ZERO, |all, room| all + room);
            if need > all.half() && rooms.all(|room| room < need) {
                instance.price[hub] -= kind.signed(dear);
                has_moved = true;
            }
        }
        if has_moved {
            instance.saturate_arcs(W::ONE);
        }
    }

    /// The reduced cost of moving that kind of imbalance over one of a node's arcs, if there is room.
    #[inline]
    fn length(&self, moving: Kind, from: Node, entry: Entry) -> Option<W::Sum> {
        let (Instance { price, residuals, .. }, arc) = (&*self.instance, moving.outward(entry.arc));
        let fall = || moving.signed(price[from] - price[entry.head]);
        residuals.is_open(arc).then(|| self.instance.cost_of(arc).widen() + fall())
    }

    /// Searches from the other kind until it has met all of the `moving` kind, and makes the reduced costs of those
    /// paths zero. Returns false if some is cut off.
    fn search(&mut self, moving: Kind, monitor: &mut Monitor<'_>) -> Result<bool, Interrupt> {
        let held = |node| moving.signed(self.instance.imbalance[node]);
        let nodes = self.instance.imbalance.nodes();
        let mut unmet = nodes.clone().filter(|&node| held(node) > W::Sum::ZERO).count();
        self.frontier.restart(nodes.filter(|&node| held(node) < W::Sum::ZERO));
        self.rank.fill(u32::MAX);
        let (mut done, mut distance) = (0, W::Sum::ZERO);
        while unmet > 0 {
            monitor.tick()?;
            let Some(Unread::Node(node)) = self.frontier.next(&mut done) else { return Ok(false) };
            (self.rank[node], distance) = (done as u32, self.frontier.steps[node].distance);
            unmet -= usize::from(held(node) > W::Sum::ZERO);
            monitor.stats.arc_scans += self.index.arcs(node).len() as u64;
            monitor.stats.relabels += self.frontier.effort();
            let arcs = self.index.arcs(node).iter();
            for &Entry { head, arc } in arcs.filter(|entry| self.rank[entry.head] == u32::MAX) {
                let back = Entry { head: node, arc: arc.reverse() };
                if let Some(length) = self.length(moving, head, back) {
                    let step = Approach { distance: distance + length, from: node, arc };
                    self.frontier.offer(head, step, |_| false);
                }
            }
        }
        self.frontier.level.truncate(done);
        for &node in &self.frontier.level {
            let nearer = distance - self.frontier.steps[node].distance;
            self.instance.price[node] += moving.signed(nearer);
        }
        Ok(true)
    }

    /// Each node uses all its arcs of reduced cost zero that lead to a lower rank.
    fn send(&mut self, moving: Kind, monitor: &mut Monitor<'_>) {
        for &node in self.frontier.level.iter().rev() {
            for &entry in self.index.arcs(node) {
                let held = moving.signed(self.instance.imbalance[node]);
                if held <= W::Sum::ZERO {
                    break;
                }
                monitor.stats.arc_scans += 1;
                if self.rank[entry.head] < self.rank[node]
                    && self.length(moving, node, entry) == Some(W::Sum::ZERO)
                {
                    let arc = moving.outward(entry.arc);
                    let amount = held.min(self.instance.residuals[arc].widen());
                    self.instance.send_over(arc, W::of_sum(amount));
                    monitor.stats.pushes += 1;
                }
            }
        }
    }
}
