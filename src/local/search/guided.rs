//! Sends flow between distant nodes along paths that head straight for their goal.
//!
//! In a map or a mesh, a breadth-first search for each path covers much of the graph. One that always goes on
//! from the node that seems nearest to the other end looks at little more than the path. It need not find a
//! shortest one, or any, since the breadth-first search has the last word. A long path has a narrow edge
//! somewhere, so at first only wide arcs are followed, as in capacity scaling.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Local, Request, followed};
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::Node;
use crate::local::landmarks::Landmarks;
use crate::local::tuning::{FAR_GAP, GUIDED_NODES};
use crate::local::wiring::{BACKWARD, FORWARD, Front, Wiring};
use crate::network::{ArcId, Entry};
use crate::number::Word;

impl<W: Word> Local<W> {
    /// Adds some flow, if the roots lie far apart. Returns how much.
    pub(super) fn send_guided(
        &mut self,
        wiring: &Wiring<W>,
        landmarks: &Landmarks,
        request: Request<'_, W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<W, Interrupt> {
        let [Some(&sink), Some(&source)] =
            [BACKWARD, FORWARD].map(|front| request.roots[front].first())
        else {
            return Ok(W::ZERO);
        };
        let gap = landmarks.gap(source, sink);
        if gap < FAR_GAP {
            return Ok(W::ZERO);
        }
        monitor.enter(Method::GuidedSearch);
        let widest = |front, root| {
            wiring
                .onward(front, root)
                .iter()
                .fold(W::ZERO, |widest, &entry| widest.max(wiring.weight(entry)))
        };
        let mut least = widest(FORWARD, source)
            .min(widest(BACKWARD, sink))
            .min(request.demand)
            .power_of_two_below();
        let mut sent = W::ZERO;
        while least > W::ZERO && sent < request.demand {
            self.plant(request.roots);
            let Some(bridge) = self.find_bridge(
                wiring,
                landmarks,
                [sink, source],
                least,
                gap as usize * GUIDED_NODES,
                monitor,
            )?
            else {
                least = least.half();
                continue;
            };
            sent += self.send_over(wiring, bridge, request.demand - sent, &mut monitor.stats);
        }
        Ok(sent)
    }

    /// Searches from both ends in turn, each towards its `goal`, over arcs with room for `least`. Returns the
    /// arc where they meet with its ends, unless one runs out of nodes or they scan `most`.
    fn find_bridge(
        &mut self,
        wiring: &Wiring<W>,
        landmarks: &Landmarks,
        goal: [Node; 2],
        least: W,
        most: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<(ArcId, [Node; 2])>, Interrupt> {
        let waiting = |front: Front, node| Reverse((landmarks.gap(node, goal[front]), node));
        let mut heaps = [FORWARD, BACKWARD].map(|front| {
            self.reached[front].iter().map(|&root| waiting(front, root)).collect::<BinaryHeap<_>>()
        });
        let mut opened = Vec::new();
        for front in [FORWARD, BACKWARD].into_iter().cycle().take(most) {
            let Some(Reverse((_, node))) = heaps[front].pop() else { break };
            self.flow.list_opened(wiring, front, node, &mut opened);
            monitor.stats.arc_scans += (wiring.onward(front, node).len() + opened.len() + 1) as u64;
            monitor.tick()?;
            for &Entry { head, arc } in wiring.onward(front, node).iter().chain(&opened) {
                let arc = followed(front, arc);
                if self.has_reached(front, head) || self.flow.residuals[arc] < least {
                    continue;
                } else if self.has_reached(front ^ 1, head) {
                    return Ok(Some((arc, [node, head])));
                }
                self.reach_from(front, head, Entry { head: node, arc });
                heaps[front].push(waiting(front, head));
            }
        }
        Ok(None)
    }
}
