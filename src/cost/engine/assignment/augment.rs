//! Shortest augmenting paths: seats one bidder after another, and moves others along to make room.
//!
//! A bidder with many offers keeps a *shortlist* of its best, and a *bar* that none of the others beats.
//! Lots only get dearer, so the bar stays true, and a search reads the others only once it has come that
//! far. Most dense problems are thus solved in little more than one pass.
//!
//! R. Jonker and A. Volgenant, "A shortest augmenting path algorithm for dense and sparse linear
//! assignment problems", Computing 38, 1987. A. Volgenant, "Linear and semi-assignment problems: a core
//! oriented approach", Computers & Operations Research 23(10), 1996.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_traits::Bounded;

use super::offers::{Assignment, Offer, Sale, UNSOLD};
use crate::cost::engine::auto::tuning::SHORTLIST;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::engine::{Interrupt, Method, Monitor, is_checked};
use crate::graph::{Node, NodeMap};
use crate::number::Word;

#[derive(Clone, Copy)]
struct Shortlist<P> {
    positions: [u32; SHORTLIST],
    bar: P,
}

/// What a search does when it has come to some distance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// Goes on from a lot to its bidder's offers.
    Outbid,
    /// Makes a bidder's shortlist anew.
    Relist,
    /// Reads all of a bidder's offers.
    ReadAll,
}

pub(crate) struct Augmenter<'a, W: MachineWord> {
    problem: &'a Assignment<W>,
    /// How many bidders have a lot.
    seated: usize,
    /// A bidder's *outlay* for a lot is the cost less this, which only falls.
    price: NodeMap<W::Sum>,
    sales: NodeMap<Sale>,
    /// The lot of each bidder, and the place of its shortlist.
    held: NodeMap<(Node, Option<u32>)>,
    shortlists: Vec<Shortlist<W::Sum>>,
    /// For a lot, how far it is and by which offer. For a bidder, what its outlays are added to.
    distance: NodeMap<W::Sum>,
    approach: NodeMap<Sale>,
    reached: Vec<Node>,
    tasks: BinaryHeap<Reverse<(W::Sum, Task, Node)>>,
    /// The nearest unsold lot that the search has seen, and its distance.
    goal: (Node, W::Sum),
}

impl<'a, W: MachineWord> Augmenter<'a, W> {
    /// If there is a hub, every lot must be able to stay out.
    pub fn new(problem: &'a Assignment<W>) -> Self {
        let count = problem.runs.len();
        Self {
            problem,
            seated: 0,
            price: first_prices(problem),
            sales: NodeMap::filled(count, UNSOLD),
            held: NodeMap::filled(count, (Node::NONE, None)),
            shortlists: Vec::new(),
            distance: NodeMap::filled(count, W::Sum::max_value()),
            approach: NodeMap::filled(count, UNSOLD),
            reached: Vec::new(),
            tasks: BinaryHeap::new(),
            goal: (Node::NONE, W::Sum::ZERO),
        }
    }

    pub fn waiting(&self) -> usize {
        self.problem.bidders.len() - self.seated
    }

    /// Seats bidders until this much work is done, or none waits. Returns false if one cannot be seated.
    pub fn seat(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Interrupt> {
        monitor.enter(Method::AugmentingPaths);
        let last = monitor.stats.work().saturating_add(work);
        while self.waiting() > 0 && monitor.stats.work() < last {
            self.search(self.problem.bidders[self.seated], monitor)?;
            if self.goal.0 == Node::NONE {
                return Ok(false);
            }
            self.augment(monitor);
            self.check_contract();
        }
        Ok(true)
    }

    /// No bidder may wait. Returns whether that solves the instance.
    pub fn finish(&self, instance: &mut Instance<W>) -> bool {
        self.problem.store(instance, &self.sales, self.price.clone())
    }

    /// Each seated bidder has a lot of least outlay, and a lot that may stay out has no price until it is sold.
    fn check_contract(&self) {
        for lot in self.sales.nodes().take_while(|_| is_checked(self.problem.size())) {
            match self.sales[lot] {
                UNSOLD if self.problem.ground == Node::NONE => {}
                UNSOLD => assert!(self.price[lot] == W::Sum::ZERO, "an unsold lot has a price"),
                (bidder, position) => {
                    let own = self.outlay(self.problem.offers[position as usize]);
                    let mut offers = self.problem.offers(bidder).iter();
                    assert!(offers.all(|&offer| self.outlay(offer) >= own), "a bidder overpaid");
                }
            }
        }
    }

    #[inline]
    fn outlay(&self, offer: Offer<W>) -> W::Sum {
        offer.cost.widen() - self.price[offer.lot]
    }

    fn search(&mut self, start: Node, monitor: &mut Monitor<'_>) -> Result<(), Interrupt> {
        self.goal = (Node::NONE, W::Sum::max_value());
        self.tasks.clear();
        self.distance[start] = W::Sum::ZERO;
        monitor.stats.arc_scans += self.visit(start);
        while let Some(Reverse((distance, task, node))) = self.tasks.pop() {
            if distance >= self.goal.1 {
                break;
            }
            monitor.tick()?;
            monitor.stats.arc_scans += match task {
                Task::Outbid if distance > self.distance[node] => 1,
                Task::Outbid => {
                    let (bidder, position) = self.sales[node];
                    self.distance[bidder] =
                        distance - self.outlay(self.problem.offers[position as usize]);
                    self.visit(bidder)
                }
                Task::Relist => self.relist(node),
                Task::ReadAll => self.relax_all(node),
            };
        }
        monitor.tick()
    }

    /// This and the next three return how many offers they read.
    #[inline]
    fn visit(&mut self, bidder: Node) -> u64 {
        match self.held[bidder].1 {
            Some(place) => self.relax_shortlist(bidder, place, Task::Relist),
            None if self.problem.offers(bidder).len() > 2 * SHORTLIST => self.relist(bidder),
            None => self.relax_all(bidder),
        }
    }

    fn relax_all(&mut self, bidder: Node) -> u64 {
        let ([start, end], base) = (self.problem.runs[bidder], self.distance[bidder]);
        for (position, &offer) in (start..).zip(self.problem.offers(bidder)) {
            self.relax((bidder, position), offer, base);
        }
        (end - start).into()
    }

    fn relax_shortlist(&mut self, bidder: Node, place: u32, beyond: Task) -> u64 {
        let (Shortlist { positions, bar }, base) =
            (self.shortlists[place as usize], self.distance[bidder]);
        for position in positions {
            self.relax((bidder, position), self.problem.offers[position as usize], base);
        }
        if base + bar < self.goal.1 {
            self.tasks.push(Reverse((base + bar, beyond, bidder)));
        }
        SHORTLIST as u64
    }

    /// Among equal outlays it prefers unsold lots, so that bidders who are alike list different ones.
    #[inline(never)]
    fn relist(&mut self, bidder: Node) -> u64 {
        let (offers, mut best) =
            (self.problem.offers(bidder), [(W::Sum::max_value(), true, 0); SHORTLIST + 1]);
        for (position, &offer) in (self.problem.runs[bidder][0]..).zip(offers) {
            let outlay = self.outlay(offer);
            if outlay <= best[SHORTLIST].0 {
                let key = (outlay, self.sales[offer.lot] != UNSOLD);
                let mut at = SHORTLIST + 1;
                while at > 0 && key < (best[at - 1].0, best[at - 1].1) {
                    at -= 1;
                    best[(at + 1).min(SHORTLIST)] = best[at];
                }
                if let Some(place) = best.get_mut(at) {
                    *place = (key.0, key.1, position);
                }
            }
        }
        let shortlist =
            Shortlist { positions: std::array::from_fn(|at| best[at].2), bar: best[SHORTLIST].0 };
        let place = *self.held[bidder].1.get_or_insert(self.shortlists.len() as u32);
        match self.shortlists.get_mut(place as usize) {
            Some(old) => *old = shortlist,
            None => self.shortlists.push(shortlist),
        }
        offers.len() as u64 + self.relax_shortlist(bidder, place, Task::ReadAll)
    }

    #[inline]
    fn relax(&mut self, by: Sale, offer: Offer<W>, base: W::Sum) {
        let (lot, distance) = (offer.lot, base + self.outlay(offer));
        if distance < self.goal.1.min(self.distance[lot]) {
            if std::mem::replace(&mut self.distance[lot], distance) == W::Sum::max_value() {
                self.reached.push(lot);
            }
            self.approach[lot] = by;
            match self.sales[lot] {
                UNSOLD => self.goal = (lot, distance),
                _ => self.tasks.push(Reverse((distance, Task::Outbid, lot))),
            }
        }
    }

    /// Makes every lot that is nearer than the goal dearer by as much, and moves the bidders along.
    fn augment(&mut self, monitor: &mut Monitor<'_>) {
        let (mut lot, furthest) = self.goal;
        monitor.stats.relabels += self.reached.len() as u64;
        for lot in self.reached.drain(..) {
            let distance = std::mem::replace(&mut self.distance[lot], W::Sum::max_value());
            self.price[lot] -= (furthest - distance).positive_part();
        }
        while lot != Node::NONE {
            let sale @ (bidder, _) = self.approach[lot];
            self.sales[lot] = if lot == self.problem.ground { UNSOLD } else { sale };
            lot = std::mem::replace(&mut self.held[bidder].0, lot);
            monitor.stats.pushes += 1;
        }
        monitor.stats.paths += 1;
        self.seated += 1;
    }
}

/// Where every lot is sold, each starts at the price that makes it some bidder's best. Else all would first want the
/// same few.
fn first_prices<W: MachineWord>(problem: &Assignment<W>) -> NodeMap<W::Sum> {
    if problem.ground != Node::NONE {
        return NodeMap::filled(problem.runs.len(), W::Sum::ZERO);
    }
    let mut price = NodeMap::filled(problem.runs.len(), problem.largest.widen() << 1);
    for offers in problem.bidders.iter().map(|&bidder| problem.offers(bidder)) {
        let best = offers.iter().map(|offer| offer.cost).min().unwrap_or(W::ZERO).widen();
        for &Offer { lot, cost } in offers {
            price[lot] = price[lot].min(cost.widen() - best);
        }
    }
    price
}
