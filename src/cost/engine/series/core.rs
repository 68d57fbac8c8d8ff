//! What the steps leave, as an instance of its own: each piece of a link is an edge.

use super::Link;
use super::curves::Slope;
use crate::cost::engine::instance::{Instance, PriceRoom};
use crate::cost::engine::words::CostWord;
use crate::graph::{Ends, Node, NodeMap};
use crate::network::Residuals;
use crate::number::Word;

pub(super) struct Core<W: CostWord> {
    pub instance: Instance<W>,
    /// What each node is in the whole.
    nodes: NodeMap<Node>,
    /// Each edge's link, and whether it points against that.
    links: Vec<(Link, bool)>,
}

impl<W: CostWord> Core<W> {
    /// Returns the amount on each link that is no member of another, and stores the prices of its nodes.
    pub fn into_answer(self, link_count: usize, price: &mut NodeMap<W::Sum>) -> Vec<W::Sum> {
        let Instance { residuals, price: own, .. } = self.instance;
        self.nodes.iter().zip(own.iter()).for_each(|(&node, &own)| price[node] = own);
        let mut amounts = vec![W::Sum::ZERO; link_count];
        for (&(link, is_against), pair) in self.links.iter().zip(residuals.pairs()) {
            amounts[link.index()] += pair[usize::from(!is_against)].widen();
        }
        amounts
    }
}

/// A core in the making, whose nodes are still those of the whole.
pub(super) struct CoreEdges<'a, W: CostWord> {
    price: &'a NodeMap<W::Sum>,
    imbalance: NodeMap<W::Sum>,
    ends: Vec<Ends>,
    /// `None` once one does not fit.
    cost: Option<Vec<W>>,
    residuals: Vec<[W; 2]>,
    links: Vec<(Link, bool)>,
}

impl<'a, W: CostWord> CoreEdges<'a, W> {
    pub fn new(whole: &'a Instance<W>, imbalance: NodeMap<W::Sum>) -> Self {
        let (ends, residuals, links) = Default::default();
        Self { price: &whole.price, imbalance, ends, cost: Some(Vec::new()), residuals, links }
    }

    /// A piece that pays starts full, and so is turned round.
    #[inline]
    pub fn add(&mut self, link: Link, ends: Ends, length: W::Sum, slope: Slope<W::Sum>) {
        let reduced = slope.cost + self.price[ends.tail] - self.price[ends.head];
        let pays = Slope { cost: reduced, ..slope } < Slope::ZERO;
        if pays {
            self.imbalance[ends.tail] -= length;
            self.imbalance[ends.head] += length;
        }
        self.ends.push(if pays { ends.reversed() } else { ends });
        self.residuals.push([W::of_sum(length), W::ZERO]);
        self.links.push((link, pays));
        match (&mut self.cost, W::of_cost(if pays { -slope.cost } else { slope.cost })) {
            (Some(costs), Some(cost)) => costs.push(cost),
            (costs, _) => *costs = None,
        }
    }

    pub fn into_core(self) -> Option<Core<W>> {
        let Self { price, imbalance, mut ends, cost, residuals, links } = self;
        let mut is_kept: NodeMap<bool> = imbalance.iter().map(|&own| own != W::Sum::ZERO).collect();
        ends.iter().for_each(|ends| (is_kept[ends.tail], is_kept[ends.head]) = (true, true));
        let nodes: NodeMap<Node> = is_kept.nodes().filter(|&node| is_kept[node]).collect();
        let mut number = NodeMap::filled(is_kept.len(), Node::NONE);
        nodes.nodes().for_each(|own| number[nodes[own]] = own);
        for ends in &mut ends {
            *ends = Ends { tail: number[ends.tail], head: number[ends.head] };
        }
        let [imbalance, price] =
            [&imbalance, price].map(|whole| nodes.iter().map(|&node| whole[node]).collect());
        let residuals = Residuals::new(residuals, true);
        let instance = Instance { ends, cost: cost?, residuals, imbalance, price };
        (instance.price_room() > PriceRoom::TooLittle).then_some(Core { instance, nodes, links })
    }
}
