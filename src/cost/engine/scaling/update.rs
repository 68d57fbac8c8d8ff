//! Lowers all prices at once, so that every excess has an admissible path to a deficit.

use num_traits::ToPrimitive;

use super::Scaling;
use crate::Stats;
use crate::cost::engine::auto::tuning::UPDATE_BATCH;
use crate::cost::engine::words::MachineWord;
use crate::graph::{Node, NodeMap};
use crate::number::Word;

const NONE: u32 = u32::MAX;

/// The state of Dial's search, kept from one update to the next for its room.
#[derive(Default)]
pub(super) struct Dial {
    /// How many steps of ε each node is from a deficit, as far as is known.
    steps: NodeMap<u32>,
    /// The nodes at the distance that the search has come to.
    level: Vec<Node>,
    /// Each further distance has a list through `waiting`. A node that moves up leaves a stale entry.
    first: Vec<u32>,
    waiting: Vec<(Node, u32)>,
}

impl<W: MachineWord> Scaling<'_, W> {
    /// Searches backwards from the deficits until it has met all the excess.
    ///
    /// A node's price is lowered by its steps throughout. So the prices alone tell whether an arc
    /// is a shorter way: it is if its reduced cost is below -ε.
    #[inline(never)]
    pub(super) fn update_prices(&mut self, stats: &mut Stats) {
        let (price, imbalance, precision) =
            (self.instance.price.as_mut_slice(), &self.instance.imbalance, self.precision);
        let (Dial { steps, level, first, waiting }, zones) = (&mut self.search, &self.zones);
        let drop = |steps: u32| W::Sum::from_capacity(steps).unwrap_or(W::Sum::ZERO) << precision;
        let far = price.len() as u32 + 1;
        steps.clear();
        steps.extend(imbalance.iter().map(|&own| if own < W::Sum::ZERO { 0 } else { far }));
        price.iter_mut().zip(steps.iter()).for_each(|(price, &steps)| *price -= drop(steps));
        level.clear();
        level.extend(steps.nodes().filter(|&node| steps[node] == 0));
        first.clear();
        waiting.clear();

        let (mut distance, mut done) = (0, 0);
        let mut unmet = imbalance.iter().filter(|&&own| own > W::Sum::ZERO).count();
        while unmet > 0 && distance < far {
            if done == level.len() {
                level.clear();
                (distance, done) = (distance + 1, 0);
                let mut place = first.get(distance as usize).copied().unwrap_or(NONE);
                while let Some(&(node, next)) = waiting.get(place as usize) {
                    level.push(node);
                    level.truncate(level.len() - usize::from(steps[node] != distance));
                    place = next;
                }
                continue;
            }
            let batch = done..level.len().min(done + UPDATE_BATCH);
            done = batch.end;
            zones.prefetch_entering(&level[batch.clone()]);
            for position in batch {
                let node = level[position];
                unmet -= usize::from(imbalance[node] > W::Sum::ZERO);
                let (hops, bar) = (
                    zones.hops(zones.entering(node)),
                    price[node.index()] - (W::Sum::ONE << precision),
                );
                stats.arc_scans += hops.len() as u64;
                for hop in hops {
                    let gain = bar + hop.cost.widen() * self.scale - price[hop.head.index()];
                    if gain > W::Sum::ZERO {
                        let saved = ((gain - W::Sum::ONE) >> precision).to_u32().unwrap_or(0) + 1;
                        price[hop.head.index()] += drop(saved);
                        steps[hop.head] -= saved;
                        let offer = steps[hop.head] as usize;
                        if offer == distance as usize {
                            level.push(hop.head);
                        } else {
                            if offer >= first.len() {
                                first.resize(offer + 1, NONE);
                            }
                            waiting.push((
                                hop.head,
                                std::mem::replace(&mut first[offer], waiting.len() as u32),
                            ));
                        }
                    }
                }
            }
        }
        price
            .iter_mut()
            .zip(steps.iter())
            .for_each(|(price, &steps)| *price += drop(steps.saturating_sub(distance)));
    }
}
