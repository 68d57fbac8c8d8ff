use petflow::{Error, Flow, MinCost};
use petgraph::visit::EdgeRef;

use super::super::{Case, Link};
use super::caller::Held;
use super::{Answer, Call, Caller};

/// A float cost is the link's divided by this, which is exact.
const PARTS: f64 = 64.0;

impl Case {
    /// What a link costs with this amount. For the convex call, an odd capacity adds the square.
    pub fn cost_of(&self, link: &Link, amount: i128) -> i128 {
        let amount = if self.directed { amount } else { amount.abs() };
        let is_curved = self.call == Call::Convex && link.most % 2 == 1;
        i128::from(link.cost) * amount + if is_curved { amount * amount } else { 0 }
    }

    pub fn total_cost(&self, amounts: &[i64]) -> i128 {
        self.links
            .iter()
            .zip(amounts)
            .map(|(link, &amount)| self.cost_of(link, amount.into()))
            .sum()
    }
}

impl Caller<'_> {
    pub(super) fn with_costs<G: Held>(&self, graph: G) -> Result<Answer, Error> {
        let (case, terminals, given) = (self.case, &self.terminals(graph), self.given(graph));
        let (options, none) = (self.options(&given), Answer::default());
        let link = |edge: G::EdgeRef| &case.links[*edge.weight() as usize];
        let (capacity, bounds) =
            (|edge| link(edge).most, |edge| link(edge).least..=link(edge).most);
        let (cost, float) =
            (|edge| i128::from(link(edge).cost), |edge| link(edge).cost as f64 / PARTS);
        let supply = |id| case.supply[self.node(graph, id)];
        let whole = |found: Result<MinCost<Flow<_, _, _>, i128>, _>| match found {
            Ok(flow) => Answer {
                cost: Some(flow.cost()),
                stats: flow.stats(),
                ..self.with_flow(graph, &flow, Answer::default())
            },
            Err(proof) => self.of_proof(&proof),
        };
        Ok(match case.call {
            Call::MinCost => {
                whole(self.timed(|| petflow::min_cost_flow(graph, supply, bounds, cost, options))?)
            }
            Call::Convex => {
                let cost = |edge, amount: i64| case.cost_of(link(edge), amount.into());
                whole(self.timed(|| {
                    petflow::min_cost_flow_convex(graph, supply, bounds, cost, options)
                })?)
            }
            Call::MinCostFloat => {
                match self
                    .timed(|| petflow::min_cost_flow_float(graph, supply, bounds, float, options))?
                {
                    Ok(flow) => {
                        let answer = self.with_flow(graph, &flow, none);
                        self.of_floats(&flow, |index| flow.potential_at(index), answer)
                    }
                    Err(proof) => self.of_proof(&proof),
                }
            }
            Call::MinCostMaxFlowFloat => {
                let flow = self.timed(|| {
                    petflow::min_cost_max_flow_float(graph, terminals, capacity, float, options)
                })?;
                self.of_floats(
                    &flow,
                    |index| flow.potential_at(index),
                    self.of_max_flow(graph, &flow),
                )
            }
            _ => {
                let flow = self.timed(|| {
                    petflow::min_cost_max_flow(graph, terminals, capacity, cost, options)
                })?;
                Answer { cost: Some(flow.cost()), ..self.of_max_flow(graph, &flow) }
            }
        })
    }

    fn of_floats<F>(
        &self,
        flow: &MinCost<F, f64>,
        potential: impl Fn(usize) -> Option<f64>,
        rest: Answer,
    ) -> Answer {
        let exact = self.case.total_cost(&rest.amounts);
        assert!((flow.cost() - exact as f64 / PARTS).abs() <= flow.max_error());
        let potentials = self.indices().filter_map(potential).map(|price| (price * PARTS) as i128);
        Answer { cost: Some(exact), potentials: potentials.collect(), stats: flow.stats(), ..rest }
    }
}
