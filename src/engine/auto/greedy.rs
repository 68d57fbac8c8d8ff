//! An opening that sends all that it can over single arcs, at a fraction of what an engine pays for a path.
//!
//! The nodes with the commoner kind of imbalance are *servers*, and each has one turn. Those with the other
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

use super::measure::{Census, size};
use super::tuning::GREEDY_BATCH;
use crate::engine::monitor::{Interrupt, Monitor};
use crate::engine::stats::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Kind, Network};
use crate::number::Word;

/// Cancels imbalances between neighbours, in the time of sorting each node's arcs.
pub(super) fn push_to_neighbours<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let (count, census) = (network.node_count(), Census::of(network));
    let mut greedy = Greedy {
        serving: if 2 * census.deficits > 3 * census.excesses {
            Kind::Deficit
        } else {
            Kind::Excess
        },
        clients: NodeMap::filled(count, Client { need: W::ZERO, offers: 0.0 }),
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
        network.index.prefetch(batch.iter().copied());
        std::hint::black_box(batch.iter().map(|&server| network.imbalance[server]).max());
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
    /// Where the two are about as common, it is the excesses, since edges are often listed by their tails.
    serving: Kind,
    clients: NodeMap<Client<W>>,
    is_waiting: NodeMap<bool>,
    /// The clients whose offers have come down to their need.
    urgent: Vec<Node>,
    /// For each client of one server, the complement of its share's bits and then the position of its arc.
    ranking: Vec<u64>,
}

impl<W: Word> Greedy<W> {
    #[inline]
    fn offer(&self, network: &Network<W>, stock: W, entry: Entry) -> f32 {
        size(network.residuals.room_for(self.serving.outward(entry.arc), stock)) as f32
    }

    /// Returns the servers.
    fn gather_offers(&mut self, network: &Network<W>, stats: &mut Stats) -> Vec<Node> {
        let (mut servers, mut clients) = (Vec::new(), Vec::new());
        for node in network.imbalance.nodes() {
            let stock = self.serving.signed(network.imbalance[node]);
            if stock > W::ZERO {
                servers.push(node);
                self.is_waiting[node] = true;
                for &entry in network.index.arcs(node) {
                    self.clients[entry.head].offers += self.offer(network, stock, entry);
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

    /// Gives a server its one turn.
    fn serve(&mut self, network: &mut Network<W>, server: Node, stats: &mut Stats) {
        if !std::mem::take(&mut self.is_waiting[server]) {
            return;
        }
        let (mut stock, arcs) =
            (self.serving.signed(network.imbalance[server]), network.index.arcs(server));
        self.ranking.clear();
        let mut offered = 0.0;
        for (position, &entry) in arcs.iter().enumerate() {
            let (offer, Client { need, offers }) =
                (self.offer(network, stock, entry), self.clients[entry.head]);
            if need > W::ZERO && offer > 0.0 {
                let need = size(need) as f32;
                self.clients[entry.head].offers -= offer;
                if offers > need && offers - offer <= need {
                    self.urgent.push(entry.head);
                }
                let rank =
                    (u64::from(!(need / offers.max(offer)).to_bits()) << 32) | position as u64;
                self.ranking.push(rank);
                offered += offer;
            }
        }
        stats.arc_scans += arcs.len() as u64;
        // The order among those who are served does not matter. So it picks about as many as it can serve, and
        // twice as many each time that is too few.
        let mut count =
            ((self.ranking.len() as f32 * size(stock) as f32 / offered) as usize).max(1);
        let mut unserved = self.ranking.as_mut_slice();
        while stock > W::ZERO && !unserved.is_empty() {
            count = count.min(unserved.len());
            unserved.select_nth_unstable(count - 1);
            let (chosen, others) = unserved.split_at_mut(count);
            for &mut rank in chosen {
                let Entry { head: client, arc } = arcs[rank as u32 as usize];
                let (arc, need) = (self.serving.outward(arc), self.clients[client].need);
                let amount = network.residuals.room_for(arc, stock).min(need);
                if amount > W::ZERO {
                    network.residuals.send(arc, amount);
                    network.imbalance[client] = self.serving.signed(amount - need);
                    self.clients[client].need = need - amount;
                    stock -= amount;
                    stats.pushes += 1;
                }
            }
            (unserved, count) = (others, 2 * count);
        }
        network.imbalance[server] = self.serving.signed(stock);
    }
}
