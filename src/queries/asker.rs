use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use super::prepared::{AnyWiring, Names, PreparedGraph};
use super::question::Question;
use super::reply::Reply;
use crate::graph::Node;
use crate::local::{BACKWARD, FORWARD, Local, Wiring};
use crate::network::Role;
use crate::number::Wide;
use crate::{Capacity, Error, Options, Terminals};

/// Asks a [`PreparedGraph`] one question after another. Make one for each thread, and keep it: making it
/// takes a pass over the graph. The [module](super) has an example.
///
/// Under the conditions that [`PreparedGraph`] names, it holds 17 bytes an edge and 16 a node, and in a directed
/// graph 8 more of each. Questions that reach across the graph raise that to at most 80 and 48.
pub struct Asker<N, E, C> {
    names: Arc<Names<N, E>>,
    scratch: AnyScratch,
    widest: C,
}

enum AnyScratch {
    I64(Arc<Wiring<i64>>, Local<i64>),
    Wide(Arc<Wiring<Wide>>, Local<Wide>),
}

impl<N: Copy, E: Copy, C: Capacity> PreparedGraph<N, E, C> {
    /// The working memory for one thread's questions. It keeps the graph alive, and borrows nothing. **O(n + m)**.
    pub fn asker(&self) -> Asker<N, E, C> {
        let scratch = match &self.wiring {
            AnyWiring::I64(wiring) => AnyScratch::I64(wiring.clone(), Local::new(wiring)),
            AnyWiring::Wide(wiring) => AnyScratch::Wide(wiring.clone(), Local::new(wiring)),
        };
        Asker { names: self.names.clone(), scratch, widest: self.widest }
    }
}

impl<N: Copy + Hash + Eq, E: Copy, C: Capacity> Asker<N, E, C> {
    /// Finds how much can get from the sources to the sinks, and what stops more.
    ///
    /// The reply does not depend on any earlier question, and an error spoils no later one.
    ///
    /// # Arguments
    ///
    /// * `terminals`: a [pair](Terminals::pair) or [sets](Terminals::sets).
    /// * `options`: a [limit](Options::limit) asks whether that much can get through, which is often much
    ///   quicker. There may be no start. The algorithm is for the questions that reach across the graph.
    ///
    /// # Errors
    ///
    /// Those of [`min_cut_with`](crate::min_cut_with), and [`Error::InvalidArgument`] for per-node terminals.
    ///
    /// # Complexity
    ///
    /// Two searches spread from the sources and the sinks, and time and space follow what they touch. Paths that
    /// are not found near by follow directions that were worked out when the graph was read. Once a search has
    /// touched a good part of the graph, the method of [`max_flow`](crate::max_flow) goes on from their flow,
    /// and is slow on the same graphs.
    /// Where node ids are not indices, as in a `GraphMap`, the first question of any thread fills a hash table.
    pub fn ask(
        &mut self,
        terminals: &Terminals<'_, N, C>,
        options: Options<'_, C>,
    ) -> Result<Reply<N, E, C>, Error> {
        let solver = &mut options.into_solver_without_flow()?;
        if solver.start.is_some() || terminals.is_per_node() {
            return Err(Error::InvalidArgument {
                reason: "a question takes no start and no per-node terminals",
            });
        }
        let [sources, sinks] = self.roots(terminals)?;
        let question = Question {
            roots: [&sources, &sinks],
            limit: solver.limit.take(),
            widest: Wide::of(self.widest),
        };
        match &mut self.scratch {
            AnyScratch::I64(wiring, local) => question.answer(&self.names, wiring, local, solver),
            AnyScratch::Wide(wiring, local) => question.answer(&self.names, wiring, local, solver),
        }
    }

    /// The sources and the sinks of the wiring, each once.
    fn roots(&self, terminals: &Terminals<'_, N, C>) -> Result<[Vec<Node>; 2], Error> {
        let mut roots = [Vec::new(), Vec::new()];
        for (node, role) in terminals.sorted_members(|id| self.names.nodes.find(id))? {
            let node = self.names.number[node];
            let roots = &mut roots[if role == Role::Source { FORWARD } else { BACKWARD }];
            if self.names.is_split {
                roots.extend([node.entrance(), node.exit()])
            } else {
                roots.push(node)
            }
        }
        Ok(roots)
    }
}

impl<N, E, C> fmt::Debug for Asker<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Asker").field("edges", &self.names.edges.len()).finish_non_exhaustive()
    }
}
