//! A maximum flow by searching from both ends, in the phases of Dinitz's algorithm.
//!
//! The search whose next layer has fewer arcs grows, so a cut costs about its smaller side. A phase ends
//! with the first layer that finds any path. Stamps tell the phases apart, so nothing is cleared.
//!
//! E. A. Dinic, "Algorithm for solution of a problem of maximum flow in networks with power estimation",
//! Soviet Mathematics Doklady 11, 1970.

mod guided;
mod signposted;

use super::carried::Carried;
use super::guide::Guide;
use super::tuning::{HEAD_START, LAYER_BATCH, NEAR_WORK};
use super::wiring::{BACKWARD, FORWARD, Front, Wiring};
use crate::Stats;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Index};
use crate::number::Word;

/// The level of a node that has lost its ways back.
const DEAD: u32 = u32::MAX - 1;
const NO_WAY: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Visit {
    /// The phase's stamp plus the front, if that has reached the node.
    stamp: u32,
    level: u32,
    /// The first of its ways back that is not known to be useless.
    way: u32,
    /// Where among its arcs a scan last sent flow. The next starts there, past arcs that are full.
    resume: u32,
}

/// A step to the level before, with the arc that flow takes between the two nodes.
#[derive(Clone, Copy)]
struct WayBack {
    via: Entry,
    next: u32,
}

/// Of an arc that leaves a node and its reverse, the one that flow takes if this search follows it.
#[inline]
fn followed(front: Front, arc: ArcId) -> ArcId {
    ArcId::new(arc.index() ^ front)
}

/// What a flow is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a, W> {
    /// The sources and the sinks. Without any of those, there is no backward search.
    pub roots: [&'a [Node]; 2],
    /// The nodes with a strength of at least `threshold` are sinks too, which only the forward search finds.
    pub strength: &'a [W],
    pub threshold: W,
    /// The flow stops once it has this much.
    pub demand: W,
}

impl<'a, W: Word> Request<'a, W> {
    pub fn between(sources: &'a [Node], sinks: &'a [Node], demand: W) -> Self {
        Self { roots: [sources, sinks], strength: &[], threshold: W::ZERO, demand }
    }
}

pub(crate) struct Sent<W> {
    pub amount: W,
    /// The least strength among the nodes that took any because of it.
    pub weakest: Option<W>,
    /// The search that ran out of nodes before the demand was met.
    pub exhausted: Option<Front>,
}

impl<W: Word> Sent<W> {
    const NOTHING: Self = Self { amount: W::ZERO, weakest: None, exhausted: None };
}

/// All that changes during a flow. Every call takes the [`Wiring`] that it was made for.
pub(crate) struct Local<W> {
    pub flow: Carried<W>,
    /// The nodes that each search has reached in this phase.
    pub reached: [Vec<Node>; 2],
    /// How many of them it has scanned.
    scanned: [usize; 2],
    visits: NodeMap<Visit>,
    stamp: u32,
    ways: Vec<WayBack>,
    /// Room for a path's nodes, and for the arcs that flow has opened at a node.
    path: Vec<Node>,
    opened: Vec<Entry>,
    /// The general engines' own copy of the index, once they have been needed.
    pub(super) lent_index: Option<Index>,
}

impl<W: Word> Local<W> {
    pub fn new(wiring: &Wiring<W>) -> Self {
        Self {
            flow: Carried::none(wiring),
            reached: Default::default(),
            scanned: [0; 2],
            visits: NodeMap::filled(
                wiring.graph.node_count,
                Visit { stamp: 0, level: 0, way: NO_WAY, resume: 0 },
            ),
            stamp: 0,
            ways: Vec::new(),
            path: Vec::new(),
            opened: Vec::new(),
            lent_index: None,
        }
    }

    /// Goes back to zero flow, after which no search depends on an earlier one.
    pub fn reset(&mut self, wiring: &Wiring<W>) {
        self.flow.clear(wiring, |node| self.visits[node].resume = 0);
    }

    /// Whether this search reached the node in the last phase.
    #[inline]
    pub fn has_reached(&self, front: Front, node: Node) -> bool {
        self.visits[node].stamp == self.stamp + front as u32
    }

    /// The edges that lead out of what an exhausted search has reached, which are a minimum cut.
    pub fn border<'a>(
        &'a self,
        wiring: &'a Wiring<W>,
        front: Front,
    ) -> impl Iterator<Item = Entry> + 'a {
        let arcs = self.reached[front].iter().flat_map(move |&node| wiring.onward(front, node));
        arcs.copied().filter(move |entry| !self.has_reached(front, entry.head))
    }

    /// Adds to the flow. If it is interrupted, that is still a flow.
    pub fn send(
        &mut self,
        wiring: &Wiring<W>,
        request: Request<'_, W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Sent<W>, Interrupt> {
        let mut sent = Sent::NOTHING;
        self.go_on(wiring, request, &mut sent, monitor).map(|()| sent)
    }

    /// Searches briefly around the roots, then follows the guide, and then finishes the search. `None` if the
    /// last two take more than the `budget`.
    pub fn send_with_guide(
        &mut self,
        wiring: &Wiring<W>,
        guide: &Guide,
        request: Request<'_, W>,
        budget: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Sent<W>>, Interrupt> {
        let mut sent = Sent::NOTHING;
        let brief = |monitor: &mut Monitor<'_>| self.go_on(wiring, request, &mut sent, monitor);
        if monitor.within_budget(budget.min(NEAR_WORK), brief)?.is_some() {
            return Ok(Some(sent));
        }
        monitor.within_budget(budget, |monitor| {
            let rest = Request { demand: request.demand - sent.amount, ..request };
            sent.amount += match guide {
                Guide::Signposts(signposts) => {
                    self.send_signposted(wiring, signposts, rest, monitor)
                }
                Guide::Landmarks(landmarks) => self.send_guided(wiring, landmarks, rest, monitor),
            }?;
            self.go_on(wiring, request, &mut sent, monitor).map(|()| sent)
        })
    }

    fn go_on(
        &mut self,
        wiring: &Wiring<W>,
        request: Request<'_, W>,
        sent: &mut Sent<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        monitor.enter(Method::LocalSearch);
        while sent.amount < request.demand && sent.exhausted.is_none() {
            monitor.tick()?;
            self.phase(wiring, request, sent, monitor)?;
        }
        Ok(())
    }

    fn phase(
        &mut self,
        wiring: &Wiring<W>,
        request: Request<'_, W>,
        sent: &mut Sent<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        self.plant(request.roots);
        let arcs = |front, nodes: &[Node]| {
            nodes.iter().map(|&node| wiring.onward(front, node).len() + 1).sum::<usize>()
        };
        // The arcs of all that each search has reached.
        let mut cost = [FORWARD, BACKWARD].map(|front| arcs(front, request.roots[front]));
        cost[BACKWARD] += if request.strength.is_empty() { 0 } else { HEAD_START };
        let (before, is_one_sided) = (sent.amount, request.roots[BACKWARD].is_empty());
        loop {
            let front =
                if is_one_sided || cost[FORWARD] <= cost[BACKWARD] { FORWARD } else { BACKWARD };
            let layer = self.scanned[front]..self.reached[front].len();
            if layer.is_empty() {
                sent.exhausted = Some(front);
                return Ok(());
            }
            self.scanned[front] = layer.end;
            for position in layer.clone() {
                if (position - layer.start) % LAYER_BATCH == 0 && layer.len() >= LAYER_BATCH {
                    wiring.index.prefetch(
                        self.reached[front][position..].iter().take(LAYER_BATCH).copied(),
                    );
                }
                self.scan(wiring, front, self.reached[front][position], &request, sent, monitor)?;
                monitor.tick()?;
                if sent.amount == request.demand {
                    return Ok(());
                }
            }
            if sent.amount > before {
                return Ok(());
            } else if !is_one_sided {
                cost[front] += arcs(front, &self.reached[front][layer.end..]);
            }
        }
    }

    fn plant(&mut self, roots: [&[Node]; 2]) {
        if self.stamp > u32::MAX - 4 {
            self.visits.iter_mut().for_each(|visit| visit.stamp = 0);
            self.stamp = 0;
        }
        self.stamp += 2;
        self.ways.clear();
        self.scanned = [0; 2];
        for (front, roots) in roots.into_iter().enumerate() {
            self.reached[front].clear();
            roots.iter().for_each(|&root| self.reach(front, root, 0));
        }
    }

    #[inline]
    fn reach(&mut self, front: Front, node: Node, level: u32) {
        let visit = &mut self.visits[node];
        (visit.stamp, visit.level, visit.way) = (self.stamp + front as u32, level, NO_WAY);
        self.reached[front].push(node);
    }

    /// Reaches a node that has only this way back.
    #[inline]
    fn reach_from(&mut self, front: Front, node: Node, via: Entry) {
        self.reach(front, node, 1);
        self.visits[node].way = self.ways.len() as u32;
        self.ways.push(WayBack { via, next: NO_WAY });
    }

    /// Sends up to `most` over an arc between two such nodes, one of each search. Returns how much.
    fn send_over(
        &mut self,
        wiring: &Wiring<W>,
        (arc, ends): (ArcId, [Node; 2]),
        most: W,
        stats: &mut Stats,
    ) -> W {
        self.path.clear();
        if ends.into_iter().all(|end| self.descend(end)) {
            self.augment(wiring, arc, most, stats)
        } else {
            W::ZERO
        }
    }

    /// Follows a node's arcs, and sends flow wherever one meets a sink or the other search.
    #[inline(always)]
    fn scan(
        &mut self,
        wiring: &Wiring<W>,
        front: Front,
        node: Node,
        request: &Request<'_, W>,
        sent: &mut Sent<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        let onward = wiring.onward(front, node);
        let resume = onward.len().min(self.visits[node].resume as usize);
        let mut goes_on = self.follow(
            wiring,
            (front, node),
            (resume, &onward[resume..]),
            request,
            sent,
            monitor,
        )?;
        if goes_on && resume > 0 {
            goes_on =
                self.follow(wiring, (front, node), (0, &onward[..resume]), request, sent, monitor)?;
        }
        if goes_on && self.flow.has_opened(front, node) {
            let mut opened = std::mem::take(&mut self.opened);
            self.flow.list_opened(wiring, front, node, &mut opened);
            self.follow(wiring, (front, node), (0, &opened), request, sent, monitor)?;
            self.opened = opened;
        }
        Ok(())
    }

    /// The same for some of its arcs, of which the first is at `start`. Returns whether to go on with others.
    #[inline(always)]
    fn follow(
        &mut self,
        wiring: &Wiring<W>,
        (front, node): (Front, Node),
        (start, entries): (usize, &[Entry]),
        request: &Request<'_, W>,
        sent: &mut Sent<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        let (Visit { level, stamp: own, .. }, mut position) = (self.visits[node], 0);
        let strength = if front == FORWARD { request.strength } else { &[] };
        if level == DEAD {
            return Ok(false);
        }
        loop {
            let (visits, open, rest) =
                (self.visits.as_mut_slice(), self.flow.residuals.open(), &entries[position..]);
            let (ways, reached) = (&mut self.ways, &mut self.reached[front]);
            let meeting = rest.iter().position(|&Entry { head, arc }| {
                let (visit, arc) = (&mut visits[head.index()], followed(front, arc));
                if (visit.stamp == own && visit.level != level + 1) || !open.contains(arc) {
                    return false;
                }
                if visit.stamp != own {
                    if visit.stamp == own ^ 1
                        || strength
                            .get(head.index())
                            .is_some_and(|&strength| strength >= request.threshold)
                    {
                        return true;
                    }
                    (visit.stamp, visit.level, visit.way) = (own, level + 1, NO_WAY);
                    reached.push(head);
                }
                let next = std::mem::replace(&mut visit.way, ways.len() as u32);
                ways.push(WayBack { via: Entry { head: node, arc }, next });
                false
            });
            monitor.stats.arc_scans += meeting.map_or(rest.len(), |passed| passed + 1) as u64;
            let Some(passed) = meeting else { return Ok(true) };
            position += passed + 1;
            if !self.cross(
                wiring,
                (front, node),
                (start + position - 1, rest[passed]),
                request,
                sent,
                monitor,
            )? {
                return Ok(false);
            }
        }
    }

    /// Sends all that it can over an arc that meets a sink or the other search. Returns whether the node may
    /// have more to send.
    #[inline(never)]
    fn cross(
        &mut self,
        wiring: &Wiring<W>,
        (front, node): (Front, Node),
        (position, Entry { head, arc }): (usize, Entry),
        request: &Request<'_, W>,
        sent: &mut Sent<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        let (arc, strength) = (followed(front, arc), request.strength.get(head.index()).copied());
        let strength =
            strength.filter(|&strength| front == FORWARD && strength >= request.threshold);
        while self.flow.residuals.is_open(arc) && sent.amount < request.demand {
            self.path.clear();
            if !self.descend(node) {
                return Ok(false);
            } else if strength.is_none() && !self.descend(head) {
                break;
            }
            sent.amount +=
                self.augment(wiring, arc, request.demand - sent.amount, &mut monitor.stats);
            sent.weakest = sent.weakest.into_iter().chain(strength).min();
            self.visits[node].resume = position as u32;
            monitor.tick()?;
        }
        Ok(sent.amount < request.demand)
    }

    /// Adds to `path` the nodes of a way with room from `start` down the levels, or finds it dead. Each way
    /// is given up at most once in a phase, so this costs no more than the scans and the pushes do.
    #[inline]
    fn descend(&mut self, start: Node) -> bool {
        let (base, mut node) = (self.path.len(), start);
        while self.visits[node].level != 0 {
            match self.ways.get(self.visits[node].way as usize) {
                Some(&WayBack { via, .. })
                    if self.flow.residuals.is_open(via.arc)
                        && self.visits[via.head].level != DEAD =>
                {
                    self.path.push(node);
                    node = via.head;
                }
                Some(way) => self.visits[node].way = way.next,
                None => {
                    self.visits[node].level = DEAD;
                    if self.path.len() == base {
                        return false;
                    }
                    node = self.path.pop().unwrap_or(start);
                }
            }
        }
        true
    }

    /// Sends all that `bridge` and the ways of the nodes in `path` can take, up to `most`.
    #[inline]
    fn augment(&mut self, wiring: &Wiring<W>, bridge: ArcId, most: W, stats: &mut Stats) -> W {
        let arcs = self
            .path
            .iter()
            .map(|&node| self.ways[self.visits[node].way as usize].via.arc)
            .chain([bridge]);
        let amount = arcs.clone().fold(most, |least, arc| least.min(self.flow.residuals[arc]));
        arcs.for_each(|arc| self.flow.send(wiring, arc, amount));
        stats.paths += 1;
        stats.pushes += self.path.len() as u64 + 1;
        amount
    }

    /// After one search has been `exhausted`, goes on with the other for as long as it has fewer nodes that
    /// `count`. Returns the one that has all of the smaller side, and the forward one if they are level.
    pub fn smaller_side(
        &mut self,
        wiring: &Wiring<W>,
        exhausted: Front,
        counts: impl Fn(Front, Node) -> bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Front, Interrupt> {
        let other = exhausted ^ 1;
        let count_of =
            |front: Front| self.reached[front].iter().filter(|&&node| counts(front, node)).count();
        let (too_many, mut count) =
            (count_of(exhausted) + usize::from(other == FORWARD), count_of(other));
        let mut opened = std::mem::take(&mut self.opened);
        while let Some(&node) =
            self.reached[other].get(self.scanned[other]).filter(|_| count < too_many)
        {
            self.scanned[other] += 1;
            self.flow.list_opened(wiring, other, node, &mut opened);
            for &Entry { head, arc } in wiring.onward(other, node).iter().chain(&opened) {
                monitor.stats.arc_scans += 1;
                if self.flow.residuals.is_open(followed(other, arc))
                    && !self.has_reached(other, head)
                {
                    self.reach(other, head, DEAD);
                    count += usize::from(counts(other, head));
                    if count == too_many {
                        break;
                    }
                }
            }
            monitor.tick()?;
        }
        self.opened = opened;
        Ok(if count < too_many { other } else { exhausted })
    }
}
