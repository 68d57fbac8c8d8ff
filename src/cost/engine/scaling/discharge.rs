//! Moves a node's excess on, along admissible paths of a few arcs.

use num_traits::Bounded;

use super::Scaling;
use super::zones::Hop;
use crate::Stats;
use crate::cost::engine::auto::tuning::PATH_LENGTH;
use crate::cost::engine::words::MachineWord;
use crate::graph::Node;
use crate::network::ArcId;
use crate::number::Word;

impl<W: MachineWord> Scaling<'_, W> {
    /// Stops early once the relabellings reach `due`, since one excess alone can take any number of them.
    #[inline]
    pub(super) fn discharge(&mut self, start: Node, due: u64, stats: &mut Stats) {
        let mut path = [start; PATH_LENGTH + 1];
        while self.instance.imbalance[start] > W::Sum::ZERO {
            let mut length = 0;
            while length < PATH_LENGTH && self.instance.imbalance[path[length]] >= W::Sum::ZERO {
                let tip = path[length];
                let back = length.checked_sub(1).map(|before| path[before]);
                if let Some(head) = self.advance(tip, back, stats) {
                    length += 1;
                    path[length] = head;
                } else if stats.relabels >= due {
                    return self.active.push_front(start);
                } else {
                    length = length.saturating_sub(1);
                }
            }
            // A push moves arcs at its head, so all are looked up first.
            let mut arcs = [ArcId::NONE; PATH_LENGTH];
            (0..length).for_each(|step| arcs[step] = self.zones.at(self.current[path[step]]).0);
            for (step, &arc) in arcs[..length].iter().enumerate() {
                let (tail, head) = (path[step], path[step + 1]);
                let amount =
                    self.instance.imbalance[tail].min(self.instance.residuals[arc].widen());
                let was_active = self.instance.imbalance[head] > W::Sum::ZERO;
                self.send([tail, head], arc, W::of_sum(amount));
                if !was_active && self.instance.imbalance[head] > W::Sum::ZERO {
                    self.active.push_back(head);
                }
            }
            stats.pushes += length as u64;
        }
    }

    /// The head of the node's next admissible arc. If there is none, lowers its price until there is
    /// one, or until the arc by which it was reached from `back` is no longer admissible.
    #[inline]
    fn advance(&mut self, node: Node, back: Option<Node>, stats: &mut Stats) -> Option<Node> {
        let (open, price) = (self.zones.leaving(node), self.instance.price.as_slice());
        let (hops, own) = (self.zones.hops(open.clone()), price[node.index()]);
        let current = ((self.current[node] - open.start) as usize).min(hops.len());
        // The price at which an arc's reduced cost would be zero.
        let worth = |hop: &Hop<W>| price[hop.head.index()] - hop.cost.widen() * self.scale;

        let (mut position, mut best) = (0, W::Sum::min_value());
        for (at, hop) in hops.iter().enumerate().skip(current) {
            if worth(hop) > own {
                stats.arc_scans += (at - current + 1) as u64;
                self.current[node] = open.start + at as u32;
                return Some(hop.head);
            }
            (position, best) = if worth(hop) > best { (at, worth(hop)) } else { (position, best) };
        }
        for (at, hop) in hops[..current].iter().enumerate() {
            (position, best) = if worth(hop) > best { (at, worth(hop)) } else { (position, best) };
        }
        stats.arc_scans += hops.len() as u64;
        self.current[node] = open.start + position as u32;
        if best > own {
            return Some(hops[position].head);
        }
        if let Some(back) = back {
            let cost = self.zones.at(self.current[back]).1.cost;
            best = best.max(price[back.index()] + cost.widen() * self.scale);
        }
        stats.relabels += 1;
        self.instance.price[node] = best - (W::Sum::ONE << self.precision);
        None
    }
}
