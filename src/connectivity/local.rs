//! A maximum flow whose work follows the part of the graph that it needs.
//!
//! Flow goes from one source to whichever sinks are nearest, in the phases of Dinitz's algorithm. A
//! second search may run backwards from one chosen sink, so that a cut costs no more than about its
//! smaller side. Nothing is cleared between searches, and only the edges that carried flow are reset.

use super::weighted::Weighted;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Edge, Node, NodeMap};
use crate::network::{ArcId, Entry, Index};
use crate::number::Word;

/// The two searches, from the source and from the chosen sink.
pub(super) type Front = usize;
pub(super) const FORWARD: Front = 0;
pub(super) const BACKWARD: Front = 1;

/// Most flows end at some sink near by, so the forward search has this many arcs' start.
const HEAD_START: usize = 256;
/// The level of a node that has lost its way back.
const DEAD: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
struct Visit {
    /// The phase's stamp plus the search, if that has reached the node.
    stamp: u32,
    level: u32,
    /// The next node towards the root, and the arc that flow takes between the two.
    via: Entry,
    /// Where in the node's run the search for another way resumes.
    current: u32,
}

/// What a flow is asked for.
#[derive(Clone, Copy)]
pub(super) struct Request<W> {
    pub source: Node,
    /// Where the backward search starts. It must be a sink.
    pub target: Option<Node>,
    /// The sinks are the nodes of at least this strength, which is not negative.
    pub threshold: W,
    /// The flow stops once it has this much.
    pub demand: W,
}

pub(super) struct Sent<W> {
    pub amount: W,
    /// The least strength among the sinks that took any.
    pub weakest: Option<W>,
    /// The search that ran out of nodes before the demand was met.
    pub exhausted: Option<Front>,
}

pub(super) struct Local<W> {
    pub graph: Weighted<W>,
    pub index: Index,
    /// Negative at a node that is no sink.
    pub strength: NodeMap<W>,
    directed: bool,
    residual: Vec<W>,
    /// The edges that have carried flow, as long as that is shorter than a list of all.
    touched: Vec<Edge>,
    visits: NodeMap<Visit>,
    stamp: u32,
    /// The nodes that each search has reached in this phase.
    pub reached: [Vec<Node>; 2],
    path: Vec<Node>,
}

impl<W: Word> Local<W> {
    pub fn new(graph: Weighted<W>, directed: bool) -> Self {
        let unvisited = Visit {
            stamp: 0,
            level: 0,
            via: Entry { head: Node::NONE, arc: ArcId::NONE },
            current: 0,
        };
        let residual = graph
            .edges
            .iter()
            .flat_map(|edge| [edge.1, if directed { W::ZERO } else { edge.1 }])
            .collect();
        let (strength, visits) = (
            NodeMap::filled(graph.node_count, -W::ONE),
            NodeMap::filled(graph.node_count, unvisited),
        );
        Self {
            index: graph.index(),
            graph,
            strength,
            directed,
            residual,
            touched: Vec::new(),
            visits,
            stamp: 0,
            reached: Default::default(),
            path: Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.graph.node_count + self.index.arc_count()
    }

    /// Goes back to zero flow.
    pub fn reset(&mut self) {
        if self.touched.len() == self.graph.edges.len() {
            self.touched = (0..self.touched.len()).map(Edge::new).collect();
        }
        for edge in self.touched.drain(..) {
            let weight = self.graph.edges[edge.index()].1;
            self.residual[2 * edge.index()..][..2]
                .copy_from_slice(&[weight, if self.directed { W::ZERO } else { weight }]);
        }
    }

    pub fn has_room(&self, arc: ArcId) -> bool {
        self.residual[arc.index()] > W::ZERO
    }

    /// Whether this search reached the node in the last phase.
    pub fn has_reached(&self, search: Front, node: Node) -> bool {
        self.visits[node].stamp == self.stamp + search as u32
    }

    /// Each path takes all that it can, so the amount may pass the demand.
    pub fn send(
        &mut self,
        request: Request<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Sent<W>, Interrupt> {
        monitor.enter(Method::LocalSearch);
        let mut sent = Sent { amount: W::ZERO, weakest: None, exhausted: None };
        while sent.amount < request.demand && sent.exhausted.is_none() {
            monitor.tick()?;
            self.begin_phase(request);
            // For each search: the nodes that it has scanned, and the arcs of all that it has reached.
            let (mut done, before) = ([0; 2], sent.amount);
            let mut cost = [
                0,
                request
                    .target
                    .map_or(usize::MAX / 4, |target| HEAD_START + self.index.arcs(target).len()),
            ];
            while sent.amount == before {
                let search = if cost[FORWARD] <= cost[BACKWARD] { FORWARD } else { BACKWARD };
                let layer = done[search]..self.reached[search].len();
                if layer.is_empty() {
                    sent.exhausted = Some(search);
                    break;
                }
                done[search] = layer.end;
                for position in layer {
                    self.scan(search, self.reached[search][position], request, &mut sent, monitor)?;
                    if sent.amount >= request.demand {
                        return Ok(sent);
                    }
                }
                if request.target.is_some() && sent.amount == before {
                    cost[search] += self.reached[search][done[search]..]
                        .iter()
                        .map(|&node| self.index.arcs(node).len())
                        .sum::<usize>();
                }
            }
        }
        Ok(sent)
    }

    fn begin_phase(&mut self, request: Request<W>) {
        if self.stamp > u32::MAX - 4 {
            self.visits.iter_mut().for_each(|visit| visit.stamp = 0);
            self.stamp = 0;
        }
        self.stamp += 2;
        for (search, root) in [Some(request.source), request.target].into_iter().enumerate() {
            self.reached[search].clear();
            if let Some(root) = root {
                (self.visits[root].stamp, self.visits[root].level) =
                    (self.stamp + search as u32, 0);
                self.reached[search].push(root);
            }
        }
    }

    /// Follows a node's arcs, and sends flow wherever one meets a sink or the other search.
    #[inline]
    fn scan(
        &mut self,
        search: Front,
        node: Node,
        request: Request<W>,
        sent: &mut Sent<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        let ((mut position, end), own) = (self.index.span(node), self.stamp + search as u32);
        while position < end && self.visits[node].level != DEAD && sent.amount < request.demand {
            let Entry { head, arc } = self.index.all_entries()[position as usize];
            let arc = if search == FORWARD { arc } else { arc.reverse() };
            monitor.stats.arc_scans += 1;
            position += 1;
            if self.residual[arc.index()] == W::ZERO || self.visits[head].stamp == own {
                continue;
            }
            let (from, to) = if search == FORWARD { (node, head) } else { (head, node) };
            let is_sink = search == FORWARD && self.strength[head] >= request.threshold;
            if !is_sink && self.visits[head].stamp != own ^ 1 {
                self.visits[head] = Visit {
                    stamp: own,
                    level: self.visits[node].level + 1,
                    via: Entry { head: node, arc },
                    current: 0,
                };
                self.reached[search].push(head);
                continue;
            }
            while self.residual[arc.index()] > W::ZERO && sent.amount < request.demand {
                self.path.clear();
                if !(self.descend(FORWARD, from, monitor)
                    && (is_sink || self.descend(BACKWARD, to, monitor)))
                {
                    break;
                }
                sent.amount += self.augment(arc);
                let strength = self.strength[request.target.filter(|_| !is_sink).unwrap_or(to)];
                sent.weakest = Some(sent.weakest.map_or(strength, |weakest| weakest.min(strength)));
                monitor.stats.paths += 1;
                monitor.stats.pushes += self.path.len() as u64 + 1;
                monitor.tick()?;
            }
        }
        monitor.tick()
    }

    /// Adds to `path` the nodes of a way with room from `start` down the levels, or finds it dead.
    #[inline]
    fn descend(&mut self, search: Front, start: Node, monitor: &mut Monitor<'_>) -> bool {
        let (base, mut node) = (self.path.len(), start);
        while self.visits[node].level != 0 {
            let Visit { stamp, level, via, current } = self.visits[node];
            let leads_on = |way: &Entry| {
                self.residual[way.arc.index()] > W::ZERO
                    && (self.visits[way.head].stamp, self.visits[way.head].level + 1)
                        == (stamp, level)
            };
            if leads_on(&via) {
                self.path.push(node);
                node = via.head;
                continue;
            }
            let arcs = &self.index.arcs(node)[current as usize..];
            let way = |&Entry { head, arc }: &Entry| Entry {
                head,
                arc: if search == FORWARD { arc.reverse() } else { arc },
            };
            let found = arcs.iter().map(way).position(|way| leads_on(&way));
            monitor.stats.arc_scans += found.unwrap_or(arcs.len()) as u64;
            let visit = &mut self.visits[node];
            visit.current += found.unwrap_or(arcs.len()) as u32;
            match found {
                Some(passed) => visit.via = way(&arcs[passed]),
                None if self.path.len() == base => {
                    visit.level = DEAD;
                    return false;
                }
                None => (visit.level, node) = (DEAD, self.path.pop().unwrap_or(start)),
            }
        }
        true
    }

    /// Sends all that `bridge` and the ways of the nodes in `path` can take.
    #[inline]
    fn augment(&mut self, bridge: ArcId) -> W {
        let arcs = self.path.iter().map(|&node| self.visits[node].via.arc);
        let amount = arcs.clone().fold(self.residual[bridge.index()], |least, arc| {
            least.min(self.residual[arc.index()])
        });
        for arc in arcs.chain([bridge]) {
            self.residual[arc.index()] -= amount;
            self.residual[arc.reverse().index()] += amount;
            if self.touched.len() < self.graph.edges.len() {
                self.touched.push(arc.edge());
            }
        }
        amount
    }
}
