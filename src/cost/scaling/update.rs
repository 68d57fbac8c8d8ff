//! Lowers all prices at once, so that every excess has an admissible path to a deficit.

use num_traits::ToPrimitive;

use super::Scaling;
use crate::cost::words::MachineWord;
use crate::engine::Stats;
use crate::graph::{Node, NodeMap};
use crate::number::Word;

impl<W: MachineWord> Scaling<'_, W> {
    /// Dial's search backwards from the deficits, in steps of ε, until it has met all the excess.
    #[inline(never)]
    pub(super) fn update_prices(&mut self, stats: &mut Stats) {
        const NONE: u32 = u32::MAX;
        let (instance, node_count) = (&*self.instance, self.instance.node_count());
        let far = node_count as u32 + 1;
        let mut steps = NodeMap::filled(node_count, far);
        // Each bucket is a list through `waiting`. A node that moves up leaves a stale entry behind.
        let (mut first, mut waiting) = (vec![NONE], Vec::<(Node, u32)>::with_capacity(node_count));
        let mut unmet = 0_usize;
        for node in steps.nodes() {
            unmet += usize::from(instance.imbalance[node] > W::Sum::ZERO);
            if instance.imbalance[node] < W::Sum::ZERO {
                steps[node] = 0;
                waiting.push((node, std::mem::replace(&mut first[0], waiting.len() as u32)));
            }
        }
        let (mut level, open) = (0, instance.residuals.open());
        while unmet > 0 && (level as usize) < first.len() {
            let Some(&(node, next)) = waiting.get(first[level as usize] as usize) else {
                level += 1;
                continue;
            };
            first[level as usize] = next;
            if steps[node] != level {
                continue;
            }
            unmet -= usize::from(instance.imbalance[node] > W::Sum::ZERO);
            let ((start, end), own) = (self.index.span(node), instance.price[node]);
            stats.arc_scans += u64::from(end - start);
            for (entry, cost) in self.arcs(start, end) {
                let length =
                    ((instance.price[entry.head] - own - cost) >> self.precision) + W::Sum::ONE;
                let gap = W::Sum::from_capacity(steps[entry.head].saturating_sub(level))
                    .unwrap_or(W::Sum::ZERO);
                if (length < gap) & open.contains(entry.arc.reverse()) {
                    let offer = level + length.to_u32().unwrap_or(0);
                    steps[entry.head] = offer;
                    if offer as usize >= first.len() {
                        first.resize(offer as usize + 1, NONE);
                    }
                    waiting.push((
                        entry.head,
                        std::mem::replace(&mut first[offer as usize], waiting.len() as u32),
                    ));
                }
            }
        }
        let level = if unmet > 0 { far } else { level };
        for node in steps.nodes() {
            let steps = W::Sum::from_capacity(steps[node].min(level)).unwrap_or(W::Sum::ZERO);
            self.instance.price[node] -= steps << self.precision;
        }
    }
}
