//! An opening that sends all that it can over single arcs, at a fraction of what an engine pays for a path.
//!
//! The nodes with one kind of imbalance are *servers*, and each has one turn. Those with the other
//! kind are *clients*. A client's *offers* are all that it could still get from servers that have not had
//! their turn. Serving just any client leaves a tenth of a random matching to long balancing paths. Two
//! rules leave almost none:
//!
//! * A client whose offers are no more than its need is served at once. Between two sides that is never a
//!   mistake. For a matching, it is Karp and Sipser's rule.
//! * A server prefers the clients that need the largest share of their offers.
//!
//! R. M. Karp and M. Sipser, "Maximum matchings in sparse random graphs", FOCS 1981.

use fixedbitset::FixedBitSet;

use super::measure::size;
use super::plan::serving;
use super::tuning::GREEDY_BATCH;
use crate::engine::monitor::{Interrupt, Monitor};
use crate::engine::stats::Stats;
use crate::graph::{Node, NodeMap, untouched};
use crate::network::{ArcId, Entry, Index, Kind, Network, Residuals};
use crate::number::Word;

/// Cancels imbalances between neighbours, in the time of sorting each node's arcs.
pub(super) fn push_to_neighbours<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let count = network.node_count();
    let mut greedy = Greedy {
        serving: serving(network),
        clients: untouched(count, (W::ZERO, 0.0), |(need, offers)| Client { need, offers }).into(),
        is_waiting: vec![false; count].into(),
        urgent: Vec::new(),
        ranking: Vec::new(),
    };
    let mut in_order = greedy.gather_offers(network, &mut monitor.stats).into_iter();
    let mut batch = Vec::with_capacity(GREEDY_BATCH);
    // Rounding can make a client urgent again and again, and a hub would then be quadratic.
    let mut has_called = FixedBitSet::with_capacity(count);
    loop {
        let urgent = greedy.urgent.len().saturating_sub(GREEDY_BATCH);
        if greedy.urgent.is_empty() {
            batch.extend(in_order.by_ref().take(GREEDY_BATCH));
            if batch.is_empty() {
                return Ok(());
            }
        } else {
            network.index.prefetch(greedy.urgent[urgent..].iter().copied());
            let needy =
                greedy.urgent.drain(urgent..).filter(|&node| greedy.clients[node].need > W::ZERO);
            for client in needy.filter(|node| !has_called.put(node.index())) {
                let neighbours = network.index.arcs(client).iter().map(|entry| entry.head);
                monitor.stats.arc_scans += neighbours.len() as u64;
                batch.extend(neighbours.filter(|&node| greedy.is_waiting[node]));
            }
        }
        network.prefetch(batch.iter().copied());
        greedy.prefetch_clients(&network.index, &batch);
        batch.drain(..).for_each(|server| greedy.serve(network, server, &mut monitor.stats));
        monitor.checkpoint(network)?;
    }
}

#[derive(Clone, Copy)]
struct Client<W> {
    /// Zero at other nodes. This copy of the imbalance spares a cache miss.
    need: W,
    /// A float is enough, since it only chooses among pushes that are all valid.
    offers: f32,
}

struct Greedy<W> {
    serving: Kind,
    clients: NodeMap<Client<W>>,
    is_waiting: NodeMap<bool>,
    /// The clients whose offers have come down to their need.
    urgent: Vec<Node>,
    /// For each client of one server, the complement of its share's bits and then the position of its arc.
    ranking: Vec<u64>,
}

/// What a server with this stock can send over an arc.
#[inline]
fn offer<W: Word>(residuals: &Residuals<W>, arc: ArcId, stock: W) -> f32 {
    size(residuals.room_for(arc, stock)) as f32
}

impl<W: Word> Greedy<W> {
    /// Returns the servers.
    #[inline(never)]
    fn gather_offers(&mut self, network: &Network<W>, stats: &mut Stats) -> Vec<Node> {
        let (mut servers, mut clients) = (Vec::new(), Vec::new());
        for node in network.imbalance.nodes() {
            let stock = self.serving.signed(network.imbalance[node]);
            if stock > W::ZERO {
                servers.push(node);
                self.is_waiting[node] = true;
                let (records, serving) = (self.clients.as_mut_slice(), self.serving);
                for &Entry { head, arc } in network.index.arcs(node) {
                    records[head.index()].offers +=
                        offer(&network.residuals, serving.outward(arc), stock);
                }
                stats.arc_scans += network.index.arcs(node).len() as u64;
            } else if stock < W::ZERO {
                clients.push(node);
                self.clients[node].need = -stock;
            }
        }
        clients.retain(|&node| {
            let Client { need, offers } = self.clients[node];
            offers > 0.0 && offers <= size(need) as f32
        });
        self.urgent = clients;
        servers
    }

    /// Ranking has branches that wait for each client, so it could not read the next meanwhile.
    #[inline]
    fn prefetch_clients(&self, index: &Index, servers: &[Node]) {
        let arcs = servers.iter().flat_map(|&server| index.arcs(server));
        std::hint::black_box(
            arcs.fold(W::ZERO, |most, entry| most.max(self.clients[entry.head].need)),
        );
    }

    /// Takes a server's offers back and ranks their clients, with the best first.
    #[inline(never)]
    fn rank_clients(&mut self, residuals: &Residuals<W>, arcs: &[Entry], stock: W) {
        let (clients, serving) = (self.clients.as_mut_slice(), self.serving);
        let (mut best, mut first) = (u64::MAX, 0);
        self.ranking.clear();
        for (position, &Entry { head, arc }) in (0..).zip(arcs) {
            let client = &mut clients[head.index()];
            if client.need == W::ZERO {
                continue;
            }
            let offer = offer(residuals, serving.outward(arc), stock);
            if offer > 0.0 {
                let (need, offers) = (size(client.need) as f32, client.offers);
                client.offers = offers - offer;
                if offers > need && client.offers <= need {
                    self.urgent.push(head);
                }
                let share = need / if offers > offer { offers } else { offer };
                let rank = (u64::from(!share.to_bits()) << 32) | position;
                first = if rank < best { self.ranking.len() } else { first };
                best = rank.min(best);
                self.ranking.push(rank);
            }
        }
        if !self.ranking.is_empty() {
            self.ranking.swap(0, first);
        }
    }

    /// Gives a server its one turn.
    fn serve(&mut self, network: &mut Network<W>, server: Node, stats: &mut Stats) {
        if !std::mem::take(&mut self.is_waiting[server]) {
            return;
        }
        let (mut stock, arcs) =
            (self.serving.signed(network.imbalance[server]), network.index.arcs(server));
        self.rank_clients(&network.residuals, arcs, stock);
        stats.arc_scans += arcs.len() as u64;
        for turn in 0..self.ranking.len() {
            // Most servers have only enough for their first client, so the others are sorted when it is not.
            if turn == 1 {
                self.ranking[1..].sort_unstable();
            }
            let Entry { head: client, arc } = arcs[self.ranking[turn] as u32 as usize];
            let (arc, need) = (self.serving.outward(arc), self.clients[client].need);
            let amount = network.residuals.room_for(arc, stock).min(need);
            if amount > W::ZERO {
                network.residuals.send(arc, amount);
                network.imbalance[client] = self.serving.signed(amount - need);
                self.clients[client].need = need - amount;
                stock -= amount;
                stats.pushes += 1;
            }
            if stock == W::ZERO {
                break;
            }
        }
        network.imbalance[server] = self.serving.signed(stock);
    }
}
