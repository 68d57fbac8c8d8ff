//! Recognises an assignment problem by its structure.
//!
//! Each node but one or two *hubs* is on one of two sides. If every edge led out of the first side or into the
//! second, each node of the first would have one unit, and each of the second would need one. An edge that points the
//! other way is full in that picture. So it does not matter which edges start full, or whether a node has its unit or
//! gets it from a source. A node with an edge to a hub may *stay out*, and send or get its unit that way.

use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::graph::{Counts, Ends, Node, NodeMap, Sets};
use crate::network::{ArcId, Kind};
use crate::number::Word;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The kind of imbalance that it has in the picture.
    Side(Kind),
    /// A node with two edges fits both sides, so its neighbours decide.
    Either,
    Hub,
    Idle,
}

pub(crate) struct Roles {
    roles: NodeMap<Role>,
    /// Each node's edges, until the offers are counted from them.
    pub(super) degrees: Counts,
    pub(super) hubs: Vec<Node>,
    /// The one edge between the hubs. The engines take it to have room both ways.
    pub(super) bridge: Option<ArcId>,
    /// Each node's cheapest arc for staying out, the way that it leads in the picture. Empty without hubs.
    pub(super) stays: NodeMap<ArcId>,
    /// The arcs that are full in the picture.
    pub(super) full: Vec<ArcId>,
}

impl Roles {
    /// Every edge must be empty.
    pub fn of<W: CostWord>(instance: &Instance<W>) -> Option<Self> {
        let mut large = instance.imbalance.iter().filter(|&&own| own.max(-own) > W::Sum::ONE);
        let is_unit = |edge| instance.residuals.pair(edge)[0] <= W::ONE;
        if large.nth(2).is_some() && !instance.probes().any(is_unit) {
            return None;
        }
        let (roles, degrees) = first_roles(instance);
        let hubs: Vec<Node> =
            roles.nodes().filter(|&node| roles[node] == Role::Hub).take(3).collect();
        if hubs.len() > 2 {
            return None;
        }
        let stays = NodeMap::filled(hubs.first().map_or(0, |_| roles.len()), ArcId::NONE);
        let mut found = Self { roles, degrees, hubs, bridge: None, stays, full: Vec::new() };
        if found.roles.contains(&Role::Either) {
            found.settle_doubts(instance);
        }
        (found.read_edges(instance) && !found.has_fixed_amount(instance)).then_some(found)
    }

    /// Those that have doubts form chains, each of which takes sides from one end on.
    fn settle_doubts<W: CostWord>(&mut self, instance: &Instance<W>) {
        let roles = &mut self.roles;
        let mut neighbours = NodeMap::filled(roles.len(), [Node::NONE; 2]);
        for (_, ends) in instance.live_edges() {
            for Ends { tail, head } in [ends, ends.reversed()] {
                if roles[tail] == Role::Either {
                    neighbours[tail] = [head, neighbours[tail][0]];
                }
            }
        }
        let mut waiting = Vec::new();
        for default in [None, Some(Kind::Excess)] {
            for start in roles.nodes() {
                waiting.extend((roles[start] == Role::Either).then_some(start));
                while let Some(node) = waiting.pop() {
                    let others = neighbours[node].into_iter().filter_map(Node::some);
                    let side = others.clone().find_map(|other| roles[other].side());
                    if let Some(side) = side.map(Kind::other).or(default) {
                        roles[node] = Role::Side(side);
                        waiting.extend(others.filter(|&other| roles[other] == Role::Either));
                    }
                }
            }
        }
    }

    /// Returns whether every edge has a place in the picture.
    fn read_edges<W: CostWord>(&mut self, instance: &Instance<W>) -> bool {
        let mut to_hubs = Vec::new();
        let have_places = instance.live_edges().all(|(edge, ends)| {
            let (arc, ends) = self.as_pictured(ArcId::forward(edge), ends);
            if !arc.is_forward() {
                self.full.push(arc.reverse());
            }
            match [ends.tail, ends.head].map(|end| self.side(end)) {
                [None, None] => return self.bridge.replace(arc).is_none(),
                [Some(_), None] => to_hubs.push((ends.tail, arc)),
                [None, Some(_)] => to_hubs.push((ends.head, arc)),
                [tail, head] => return tail != head,
            }
            true
        });
        // Which is the cheapest depends on the bridge.
        for (node, arc) in to_hubs {
            let cost = |arc| self.cost_to_ground(arc, instance);
            if self.stay(node).is_none_or(|other| cost(arc) < cost(other)) {
                self.stays[node] = arc;
            }
        }
        have_places
    }

    /// The price of the bridge's head at which that costs nothing. It is zero for all other nodes.
    pub(super) fn level<W: CostWord>(&self, node: Node, instance: &Instance<W>) -> W::Sum {
        let bridge = self.bridge.filter(|&bridge| instance.ends_of(bridge).head == node);
        bridge.map_or(W::Sum::ZERO, |bridge| instance.cost_of(bridge).widen())
    }

    /// That of an arc at a hub, where both hubs count as one.
    fn cost_to_ground<W: CostWord>(&self, arc: ArcId, instance: &Instance<W>) -> W::Sum {
        let Ends { tail, head } = instance.ends_of(arc);
        instance.cost_of(arc).widen() + self.level(tail, instance) - self.level(head, instance)
    }

    /// Zero for a node that may not stay out.
    #[inline]
    pub(super) fn staying_cost<W: CostWord>(&self, node: Node, instance: &Instance<W>) -> W::Sum {
        self.stay(node).map_or(W::Sum::ZERO, |arc| self.cost_to_ground(arc, instance))
    }

    /// Whether two hubs without a bridge are connected, so that they dictate how many stay out.
    fn has_fixed_amount<W: CostWord>(&self, instance: &Instance<W>) -> bool {
        let (&[one, other], None) = (&self.hubs[..], self.bridge) else { return false };
        let mut parts = Sets::default();
        parts.reset(self.roles.len());
        instance.live_edges().for_each(|(_, ends)| parts.join(ends));
        parts.leader(one) == parts.leader(other)
    }

    #[inline]
    pub(super) fn side(&self, node: Node) -> Option<Kind> {
        self.roles[node].side()
    }

    /// An arc or its reverse, whichever leads the way of the picture.
    #[inline]
    pub(super) fn as_pictured(&self, arc: ArcId, ends: Ends) -> (ArcId, Ends) {
        let is_against = (self.side(ends.tail) == Some(Kind::Deficit))
            | (self.side(ends.head) == Some(Kind::Excess));
        if is_against { (arc.reverse(), ends.reversed()) } else { (arc, ends) }
    }

    #[inline]
    pub(super) fn stay(&self, node: Node) -> Option<ArcId> {
        self.stays.get(node.index()).copied().filter(|&arc| arc != ArcId::NONE)
    }

    pub fn has_hubs(&self) -> bool {
        !self.hubs.is_empty()
    }

    /// A side of which all may stay out.
    pub fn spare_side(&self) -> Option<Kind> {
        let is_spare = |&side: &Kind| {
            self.roles
                .nodes()
                .all(|node| self.side(node) != Some(side) || self.stay(node).is_some())
        };
        [Kind::Deficit, Kind::Excess].into_iter().find(is_spare)
    }
}

impl Role {
    #[inline]
    fn side(self) -> Option<Kind> {
        if let Self::Side(side) = self { Some(side) } else { None }
    }
}

/// What each node could be, judging by itself, and its edges.
fn first_roles<W: CostWord>(instance: &Instance<W>) -> (NodeMap<Role>, Counts) {
    // Its imbalance if all edges into it were full, and if all out of it were.
    let mut extremes: NodeMap<_> = instance.imbalance.iter().map(|&own| [own; 2]).collect();
    let mut degrees = Counts::new(extremes.len());
    for (arc, ends, _) in instance.open_arcs().filter(|(_, ends, _)| ends.tail != ends.head) {
        extremes[ends.head][0] += instance.residuals[arc].widen();
        extremes[ends.tail][1] -= instance.residuals[arc].widen();
        degrees.add_ends(ends);
    }
    let role = |&[most, least]: &[W::Sum; 2]| match [most, -least].map(|own| own == W::Sum::ONE) {
        [true, true] => Role::Either,
        [true, false] => Role::Side(Kind::Excess),
        [false, true] => Role::Side(Kind::Deficit),
        _ if [most, least] == [W::Sum::ZERO; 2] => Role::Idle,
        _ => Role::Hub,
    };
    (extremes.iter().map(role).collect(), degrees)
}
