//! Sends flow along the signposts, from both ends towards a junction. Two walks that get there have met.

use super::{Local, Request, followed};
use crate::Stats;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::Node;
use crate::local::signposts::Signposts;
use crate::local::tuning::{DETOUR_WORK, JUNCTIONS, SIGNPOSTED_PATHS};
use crate::local::wiring::{BACKWARD, FORWARD, Wiring};
use crate::network::{ArcId, Entry};
use crate::number::Word;

impl<W: Word> Local<W> {
    /// Adds some flow, by one junction after another. Returns how much.
    pub(super) fn send_signposted(
        &mut self,
        wiring: &Wiring<W>,
        signposts: &Signposts,
        request: Request<'_, W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<W, Interrupt> {
        monitor.enter(Method::GuidedSearch);
        let (mut sent, mut failures) = (W::ZERO, 0);
        for junction in (0..JUNCTIONS).cycle().take(SIGNPOSTED_PATHS) {
            // One failure may be the junction's, but two in a row are mostly the terminals'.
            if sent == request.demand || failures == 2 {
                break;
            }
            monitor.tick()?;
            self.plant(request.roots);
            let bridge = self.walk_to_meet(wiring, signposts, junction, &mut monitor.stats);
            if let Some(bridge) = bridge {
                sent += self.send_over(wiring, bridge, request.demand - sent, &mut monitor.stats);
            }
            failures = if bridge.is_some() { 0 } else { failures + 1 };
        }
        Ok(sent)
    }

    /// Returns the arc where the walks meet, with its ends. A walk that comes to a full arc starts again from
    /// the other neighbours of the nodes that it has passed.
    fn walk_to_meet(
        &mut self,
        wiring: &Wiring<W>,
        signposts: &Signposts,
        junction: usize,
        stats: &mut Stats,
    ) -> Option<(ArcId, [Node; 2])> {
        'fronts: for front in [FORWARD, BACKWARD] {
            let (mut done, last) = (0, stats.arc_scans + DETOUR_WORK);
            let signpost = |node| signposts.step(wiring, junction, front, node);
            while let Some(&start) = self.reached[front].get(done) {
                done += 1;
                let mut firsts =
                    signpost(start).into_iter().chain(wiring.onward(front, start).iter().copied());
                let (mut node, mut next) = (start, firsts.next());
                while let Some(Entry { head, arc }) = next {
                    let arc = followed(front, arc);
                    stats.arc_scans += 1;
                    if stats.arc_scans > last {
                        continue 'fronts;
                    } else if !self.flow.residuals.is_open(arc) || self.has_reached(front, head) {
                        (node, next) = (start, firsts.next());
                    } else if self.has_reached(front ^ 1, head) {
                        return Some((arc, [node, head]));
                    } else {
                        self.reach_from(front, head, Entry { head: node, arc });
                        (node, next) = (head, signpost(head));
                        if next.is_none() {
                            continue 'fronts;
                        }
                    }
                }
            }
        }
        None
    }
}
