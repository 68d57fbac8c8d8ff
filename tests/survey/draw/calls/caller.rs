use std::cell::Cell;
use std::hash::Hash;
use std::time::{Duration, Instant};

use petflow::incremental::{self, Change, EditableGraph};
use petflow::{Capacity, Error, Flow, InCuts, Linear, Options, Terminals};
use petgraph::Undirected;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::super::{Case, Form};
use super::{Answer, Call, Run, Setting, Watch};

pub trait Held:
    IntoEdges<EdgeWeight = u32, NodeId: Hash + Eq, EdgeId: Hash + Eq>
    + NodeIndexable
    + IntoNodeIdentifiers
    + GraphProp
{
}

impl<G> Held for G where
    G: IntoEdges<EdgeWeight = u32, NodeId: Hash + Eq, EdgeId: Hash + Eq>
        + NodeIndexable
        + IntoNodeIdentifiers
        + GraphProp
{
}

pub struct Caller<'a> {
    pub(super) case: &'a Case,
    setting: Setting,
    watch: Watch<'a>,
    /// Apart from the links, so that reading one costs about what reading a weight does.
    capacities: Vec<i64>,
    /// A node's index is its number shifted up by this.
    spacing: u32,
    time: Cell<Duration>,
}

impl<'a> Caller<'a> {
    pub fn new(case: &'a Case, setting: Setting, watch: Watch<'a>) -> Self {
        let capacities = case.links.iter().map(|link| link.most).collect();
        Self {
            case,
            setting,
            watch,
            capacities,
            spacing: (case.form == Form::StableGraph).into(),
            time: Cell::default(),
        }
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        (0..self.case.nodes).map(|node| node << self.spacing)
    }

    pub(super) fn node<G: NodeIndexable>(&self, graph: G, id: G::NodeId) -> usize {
        graph.to_index(id) >> self.spacing
    }

    pub(super) fn timed<T>(&self, call: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = std::hint::black_box(call());
        self.time.set(self.time.get() + started.elapsed());
        result
    }

    fn finish(&self, answer: Result<Answer, Error>) -> Run {
        Run { answer, time: self.time.get() }
    }

    pub(super) fn terminals<'t, G: Held + 't>(&'t self, graph: G) -> Terminals<'t, G::NodeId, i64> {
        let id = |&node: &usize| graph.from_index(node << self.spacing);
        match (&self.case.sources[..], &self.case.sinks[..]) {
            ([], []) => Terminals::per_node(move |id| self.case.own[self.node(graph, id)]),
            ([source], [sink]) => Terminals::pair(id(source), id(sink)),
            (sources, sinks) => Terminals::sets(sources.iter().map(id), sinks.iter().map(id)),
        }
    }

    /// The flow that the setting starts from, if it does.
    pub(super) fn given<G: Held, C: Capacity>(
        &self,
        graph: G,
    ) -> Option<Flow<G::NodeId, G::EdgeId, C>> {
        let is_stale = matches!(self.setting, Setting::StartFromClamped | Setting::WarmStart);
        (is_stale || self.setting == Setting::StartFrom).then(|| {
            let mut rng = fastrand::Rng::with_seed(self.case.links.len() as u64);
            let amount = |edge: G::EdgeRef| {
                let link = self.case.links[*edge.weight() as usize];
                let range = if is_stale {
                    0..=2000
                } else {
                    link.least.max(0)..=link.most.min(link.least.max(2000))
                };
                C::from(rng.i64(range)).unwrap()
            };
            Flow::new(graph, amount).unwrap().with_potentials(|_| rng.i128(-500..500))
        })
    }

    pub(super) fn options<'o, N: Copy, E: Copy, C: Capacity>(
        &'o self,
        given: &'o Option<Flow<N, E, C>>,
    ) -> Options<'o, C> {
        let mut options = Options::new();
        if let Some(watch) = self.watch {
            options = options.progress(watch);
        }
        if self.case.has_unlimited || self.setting == Setting::MaxIsUnlimited {
            options = options.max_is_unlimited();
        }
        match (self.setting, given) {
            (Setting::Algorithm(algorithm), _) => options.algorithm(algorithm),
            (Setting::CostAlgorithm(algorithm), _) => options.cost_algorithm(algorithm),
            (Setting::Start(start), _) => options.start(start),
            (Setting::Limit(limit), _) => options.limit(C::from(limit).unwrap()),
            (Setting::AnyAmount, _) => options.any_amount(),
            (Setting::StartFrom, Some(flow)) => options.start_from(flow),
            (Setting::StartFromClamped, Some(flow)) => options.start_from_clamped(flow),
            (Setting::WarmStart, Some(flow)) => options.warm_start(flow),
            _ => options,
        }
    }

    pub fn flow_or_cut<G: Held>(&self, graph: G) -> Run {
        let (terminals, given) = (self.terminals(graph), self.given(graph));
        let (capacity, options) =
            (|edge: G::EdgeRef| self.capacities[*edge.weight() as usize], self.options(&given));
        self.finish(if matches!(self.case.call, Call::Ask | Call::AskThroughNodes) {
            self.ask(graph, &terminals, options)
        } else if self.case.call == Call::MinCut {
            self.timed(|| petflow::min_cut_with(graph, &terminals, capacity, options))
                .map(|cut| self.of_cut(&cut))
        } else {
            let flow = self.timed(|| petflow::max_flow_with(graph, &terminals, capacity, options));
            flow.map(|flow| self.of_max_flow(graph, &flow))
        })
    }

    pub fn cut_tree<G: Held + GraphProp<EdgeType = Undirected>>(&self, graph: G) -> Run {
        let (capacity, given) =
            (|edge: G::EdgeRef| self.capacities[*edge.weight() as usize], self.given(graph));
        self.finish(
            self.timed(|| petflow::gomory_hu_tree(graph, capacity, self.options(&given))).map(
                |tree| {
                    let tree = tree
                        .edges()
                        .map(|(a, b, weight)| (self.node(graph, a), self.node(graph, b), weight));
                    Answer { tree: tree.collect(), ..Answer::default() }
                },
            ),
        )
    }

    /// Any call but the cut tree.
    pub fn any<G: Held + EditableGraph>(&self, graph: G) -> Run {
        match self.case.call {
            Call::MinCut | Call::MaxFlow | Call::Ask | Call::AskThroughNodes => {
                self.flow_or_cut(graph)
            }
            Call::Resolve => self.finish(self.resolve(graph)),
            call if call.has_costs() => self.finish(self.with_costs(graph)),
            _ => self.finish(self.other(graph)),
        }
    }

    /// Solves with ten wrong capacities, and then mends them one by one.
    fn resolve<G: Held + EditableGraph>(&self, graph: G) -> Result<Answer, Error> {
        let (terminals, given, mut capacities) =
            (self.terminals(graph), self.given(graph), self.capacities.clone());
        let edited: Vec<_> =
            graph.edge_references().step_by(self.capacities.len() / 10 + 1).collect();
        for (turn, edge) in edited.iter().enumerate() {
            let capacity = &mut capacities[*edge.weight() as usize];
            *capacity = (*capacity).min(1 << 36) * (turn as i64 % 3);
        }
        let read = |edge: G::EdgeRef| capacities[*edge.weight() as usize];
        let mut state =
            self.timed(|| incremental::solve(graph, &terminals, read, self.options(&given)))?;
        for edge in edited {
            capacities[*edge.weight() as usize] = self.capacities[*edge.weight() as usize];
            let change = [Change::Capacity(edge.id())];
            self.timed(|| {
                incremental::update(
                    graph,
                    &terminals,
                    |edge| capacities[*edge.weight() as usize],
                    &mut state,
                    change,
                )
            })?;
        }
        Ok(self.of_max_flow(graph, &state.max_flow(graph)?))
    }

    fn other<G: Held>(&self, graph: G) -> Result<Answer, Error> {
        let (case, terminals, given) = (self.case, &self.terminals(graph), self.given(graph));
        let (options, none) = (self.options(&given), Answer::default());
        let link = |edge: G::EdgeRef| &case.links[*edge.weight() as usize];
        let capacity = |edge: G::EdgeRef| self.capacities[*edge.weight() as usize];
        let bounds = |edge| link(edge).least..=link(edge).most;
        let node = |id| self.node(graph, id);
        let (node_capacity, supply) =
            (|id| case.node_capacity[node(id)], |id| case.supply[node(id)]);
        let gain = |id| case.own[node(id)].0 - case.own[node(id)].1;
        let line = |id| Linear::new(gain(id), case.slope[node(id)]);
        let switches = |found: petflow::Parametric<_>| Answer {
            switches: found.switches().map(|pair| pair.1).collect(),
            ..Answer::default()
        };
        Ok(match case.call {
            Call::AllCuts => {
                let all =
                    self.timed(|| petflow::all_min_cuts(graph, terminals, capacity, options))?;
                let is_small = case.nodes <= 100;
                let kinds =
                    (0..case.links.len()).filter(|_| is_small).map(|at| all.edge_at(at).unwrap());
                let in_cuts =
                    kinds.map(|kind| [kind == InCuts::Always, kind != InCuts::Never]).collect();
                Answer { value: Some(all.value().into()), in_cuts, ..none }
            }
            Call::NodeFlow => {
                let flow = self.timed(|| {
                    petflow::max_flow_through_nodes(
                        graph,
                        terminals,
                        capacity,
                        node_capacity,
                        options,
                    )
                })?;
                self.of_max_flow(graph, &flow)
            }
            Call::NodeCut => self
                .timed(|| petflow::min_node_cut(graph, terminals, node_capacity, options))?
                .map_or(none, |cut| self.of_cut(&cut)),
            Call::Feasible => {
                match self.timed(|| petflow::feasible_flow(graph, supply, bounds, options))? {
                    Ok(flow) => self.with_flow(graph, &flow, none),
                    Err(proof) => self.of_proof(&proof),
                }
            }
            Call::Bounded => match self
                .timed(|| petflow::max_flow_with_bounds(graph, terminals, bounds, options))?
            {
                Ok(flow) => self.of_max_flow(graph, &flow),
                Err(proof) => self.of_proof(&proof),
            },
            Call::Closure => {
                let best = self.timed(|| petflow::max_closure(graph, gain, options))?;
                Answer {
                    value: Some(best.value().into()),
                    smallest: self.set(best.smallest()),
                    largest: self.set(best.largest()),
                    ..none
                }
            }
            Call::GlobalCut => self
                .timed(|| petflow::global_min_cut(graph, capacity, options))?
                .map_or(none, |cut| self.of_cut(&cut)),
            Call::NodeConnectivity => {
                let given = self.given(graph);
                let weakest =
                    self.timed(|| petflow::node_connectivity(graph, self.options(&given)))?;
                let smallest = weakest.cut().map_or(Vec::new(), |cut| self.parts(cut));
                Answer {
                    value: Some(weakest.value() as i128),
                    limit_reached: weakest.limit_reached(),
                    smallest,
                    ..none
                }
            }
            Call::ParametricCuts => switches(self.timed(|| {
                petflow::parametric_cuts(
                    graph,
                    |id| (line(id), Linear::new(0, 0)),
                    capacity,
                    options,
                )
            })?),
            Call::ParametricClosures => {
                switches(self.timed(|| petflow::parametric_closures(graph, line, options))?)
            }
            Call::Densest => {
                let core = self
                    .timed(|| {
                        petflow::densest_subgraph(
                            graph,
                            |edge| capacity(edge).min(1 << 36),
                            options,
                        )
                    })?
                    .unwrap();
                Answer { density: Some(core.density()), largest: self.set(core.nodes()), ..none }
            }
            _ => {
                unreachable!("they have methods of their own")
            }
        })
    }
}
