//! Every choice that `auto` makes before an engine runs. `tuning` defines *flat*, *crowded*, *wide*,
//! *narrow*, *packed*, *facing* and *thin*.
//!
//! The imbalances meant here are those after folding: an arc from a source is an excess at its head,
//! and an arc to a sink is a deficit at its tail. Those arcs are not counted among the edges.

use super::diffusion::Diffused;
use super::measure::{
    Census, Contact, Drafted, Typical, grows_slowly, has_hub, is_narrow, is_one_way, is_packed,
    is_scattered, leads_on, repeats_neighbours, unevenness,
};
use super::tuning::{
    BRIEF_PASSES, CLUSTERED_NODES, DENSE_EDGES, DIFFUSION_EDGES, EDGES_PER_IMBALANCE,
    EDGES_PER_JOIN, FEW_ARCS, FEW_PATHS, FEW_ROOTS, FINISHING_PASSES, FLAT_ARCS, GLANCE_PASSES,
    Heuristic, LEAST_IMBALANCE, LOPSIDED, MIRROR_MARGIN, NECK_PASSES, PATIENT_PASSES, PULSED_NODES,
    RENUMBERED_ARCS, RENUMBERED_NODES, TINY, UNEVEN_MARGIN,
};
use crate::engine::trees::Order;
use crate::network::{Kind, Network};
use crate::number::Word;

/// How far a network has been read. Each stage can answer more, and [`plan`] is asked at each in turn.
pub(crate) enum Stage<'a, W> {
    /// Only the size is known, with the terminal arcs. `max_flow`, `min_cut` and a re-solve from nothing
    /// come by here, unless they have a start.
    Listed { nodes: usize, edges: usize },
    /// The edges have been read once. This stage is skipped under a limit, and under a start that puts
    /// flow on inner edges.
    Drafted(Drafted<'a, W>),
    /// A diffusion was of use. This stage takes the place of the next.
    Diffused(Diffused),
    /// The index is there too.
    Indexed(&'a Network<W>),
}

/// The turns before the trees' first. After that come the forests, the trees and so on, as `run` says.
///
/// The forests search from the excesses and the deficits at once, and suit short paths. The trees carry excess along
/// ways that they remember, and suit long ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Turns {
    pub forests: Option<Leeway>,
    /// They come after the forests.
    pub has_pulses: bool,
}

impl Turns {
    pub const TREES: Self = Self { forests: None, has_pulses: false };
    const PULSES: Self = Self { forests: Some(Leeway::GLANCE), has_pulses: true };

    pub const fn forests(leeway: Leeway) -> Self {
        Self { forests: Some(leeway), has_pulses: false }
    }
}

/// How a turn of the forests departs from their allowance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leeway {
    /// Up to so many passes and so many paths, their depth does not count against them.
    pub free_passes: f64,
    pub free_paths: u64,
    /// The turn ends here, whatever they have earned.
    pub most_passes: f64,
}

impl Leeway {
    pub const NONE: Self = Self { free_passes: 0.0, free_paths: u64::MAX, most_passes: f64::MAX };
    const BRIEF: Self = Self { most_passes: BRIEF_PASSES, ..Self::NONE };
    const FINISHING: Self = Self { most_passes: FINISHING_PASSES, ..Self::NONE };
    const GLANCE: Self = Self { most_passes: GLANCE_PASSES, ..Self::NONE };
    const FEW_PATHS: Self =
        Self { free_passes: PATIENT_PASSES, free_paths: FEW_PATHS, ..Self::NONE };
    const TO_A_NECK: Self = Self { free_passes: NECK_PASSES, ..Self::NONE };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Plan {
    /// Nothing to do at this stage.
    Pass,
    /// Solve a sample of the edges first. That is a network of its own, which goes through the other stages.
    Sample,
    /// Open with a diffusion.
    Diffusion,
    /// Send along one path after another.
    PlainPaths,
    /// Open greedily, and then take turns.
    Greedy(Turns),
    Turns(Turns),
}

/// What to do with a network at this stage. The first line that applies decides.
#[inline]
pub(crate) fn plan<W: Word>(stage: Stage<'_, W>) -> Plan {
    match stage {
        Stage::Listed { nodes, edges } => {
            let is_dense = edges / DENSE_EDGES > nodes;
            if is_dense && Heuristic::Sample.is_on() { Plan::Sample } else { Plan::Pass }
        }
        // Sweeps pay where paths are many and short, which in a flat network or out of a large block they are not.
        // A hub has one level for all its edges, which then undo each other's steps. The widest word is too rare to
        // be worth a copy of all this in every program.
        Stage::Drafted(draft) => {
            let pays = W::IS_MACHINE
                && draft.edges() >= DIFFUSION_EDGES
                && !is_flat(2 * draft.edges(), draft.busy_nodes())
                && !draft.is_two_sided()
                && !draft.is_in_large_blocks()
                && has_many_paths(&draft)
                && !is_flat(2 * draft.neighbours(), draft.busy_nodes())
                && !draft.has_hub();
            if pays && Heuristic::Diffusion.is_on() { Plan::Diffusion } else { Plan::Pass }
        }
        // What is left has short paths, unless excess was still streaming through a narrow place.
        Stage::Diffused(Diffused::AtRest) => Plan::Turns(Turns::forests(Leeway::FINISHING)),
        Stage::Diffused(Diffused::Restless) => Plan::Turns(Turns::TREES),
        Stage::Indexed(network) => {
            let census = Census::of(network);
            if census.scarcer() == 0 {
                return Plan::Pass;
            } else if network.size() <= TINY {
                return Plan::PlainPaths;
            }
            let (contact, is_crowded) = (census.contact(network), census.is_crowded());
            let is_wide = || Typical::of(network).is_some_and(Typical::is_wide);
            let has_few_arcs = network.index.arc_count() / FEW_ARCS <= network.busy_nodes();
            let (tries_trees, is_patient) =
                (is_crowded && Heuristic::TreesFirst.is_on(), Heuristic::Patience.is_on());
            let has_pulses = has_few_arcs && suits_pulses(network, census);
            let is_dense = network.index.arc_count() / (2 * DENSE_EDGES) > network.busy_nodes();
            Plan::Turns(match contact {
                // As in a matching. The opening may do nearly all. What the forests do not finish soon,
                // pulses finish sooner.
                Contact::Facing if Heuristic::Greedy.is_on() => {
                    let leeway = if has_pulses || is_dense { Leeway::BRIEF } else { Leeway::NONE };
                    return Plan::Greedy(Turns { forests: Some(leeway), has_pulses });
                }
                // Pulses begin by searching everything, so the forests first look whether all is settled nearby.
                _ if has_pulses => Turns::PULSES,
                // As in an image. The trees finish one neighbourhood while it is in the cache.
                Contact::Facing | Contact::Mixed if tries_trees && has_few_arcs => Turns::TREES,
                // As in a pit, or a smooth image. Not all paths are short, unless distances are.
                Contact::Touching if tries_trees && (is_wide() || grows_slowly(&network.index)) => {
                    Turns::TREES
                }
                // Only what is near the other kind may matter, and the forests move nothing else. But wide
                // edges bring in all the rest, which the trees gather and the forests send one by one.
                Contact::Apart if tries_trees && is_wide() => Turns::TREES,
                // Forests that stay shallow never use up their allowance, though each orphan has many arcs to read.
                _ if is_dense => Turns::forests(Leeway::BRIEF),
                // As between two places on a map. A few paths may do, however long they are.
                _ if is_patient && census.scarcer() <= FEW_ROOTS => {
                    Turns::forests(Leeway::FEW_PATHS)
                }
                Contact::Apart if is_patient && is_crowded => Turns::forests(Leeway::TO_A_NECK),
                _ => Turns::forests(Leeway::NONE),
            })
        }
    }
}

fn is_flat(arcs: usize, nodes: usize) -> bool {
    arcs <= nodes.saturating_mul(FLAT_ARCS)
}

/// Whether each of many units needs a path of its own, as in a matching or routes over time, and there is room for
/// those. Each step of a hub would cost a good part of a pass.
fn suits_pulses<W: Word>(network: &Network<W>, census: Census) -> bool {
    Heuristic::Pulses.is_on()
        && network.busy_nodes() >= PULSED_NODES
        && census.scarcer() > FEW_ROOTS
        && is_narrow(network)
        && is_one_way(&network.index, network.residuals.open())
        && !has_hub(network)
        && !is_packed(network, census)
}

/// Whether most edges would have something to move in a sweep.
fn has_many_paths<W: Word>(draft: &Drafted<'_, W>) -> bool {
    let Some(typical) = draft.typical().filter(|typical| typical.imbalance >= LEAST_IMBALANCE)
    else {
        return false;
    };
    let (scarcer, enough) = (draft.census().scarcer(), draft.neighbours() / EDGES_PER_IMBALANCE);
    let needs_several_edges = typical.imbalance / 2 > typical.capacity;
    if needs_several_edges {
        scarcer >= enough / 2 || draft.joins_more_than_one_in(EDGES_PER_JOIN)
    } else if typical.is_wide() {
        // An engine gathers many imbalances into one path, so sweeps win only where those are short.
        scarcer >= enough && draft.joins_more_than_one_in(2 * EDGES_PER_JOIN)
    } else {
        scarcer >= enough
    }
}

/// Which kind of imbalance serves in the greedy opening. Only a client can be urgent, so the clients should be those
/// among which some have far fewer arcs than others.
pub(super) fn serving<W: Word>(network: &Network<W>) -> Kind {
    let census = Census::of(network);
    let (commoner, count) = census.commoner();
    if 2 * count > 3 * census.scarcer() {
        commoner
    } else if UNEVEN_MARGIN * unevenness(network, Kind::Deficit) < unevenness(network, Kind::Excess)
    {
        Kind::Deficit
    } else {
        // Edges are often listed by their tails.
        Kind::Excess
    }
}

/// Which kind of imbalance the pulses and the trees move first. Each further turn changes kinds.
///
/// What is stuck must climb until it has filled its side of the cut, so one kind can cost ten times more than the other.
/// The guess is that the cut lies near the kind with the narrower outlet.
pub(crate) fn first_to_move<W: Word>(network: &Network<W>) -> Kind {
    let census = Census::of(network);
    let moves_deficits = if !census.is_crowded() {
        MIRROR_MARGIN * census.outlet(network, Kind::Deficit) < census.outlet(network, Kind::Excess)
    } else if census.excesses.max(census.deficits) > LOPSIDED * census.scarcer() {
        census.deficits < census.excesses
    } else {
        // Of the smaller total, nothing need be stuck.
        network.total_deficit() < network.total_excess()
    };
    if moves_deficits && Heuristic::Mirror.is_on() { Kind::Deficit } else { Kind::Excess }
}

/// Whether to merge the edges between the same nodes before the trees run. Unless the network `is_hard`, they
/// may be done in less than a pass. Merging then pays only by leaving fewer arcs to renumber.
pub(super) fn merges_edges<W: Word>(network: &Network<W>, is_hard: bool) -> bool {
    network.only_cuts
        && Heuristic::Merging.is_on()
        && (is_hard || Numbering::of(network) == Numbering::Anew)
        && repeats_neighbours(&network.index)
}

/// The order of the nodes while the trees run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbering {
    Given,
    /// Along the network, if it turns out thin.
    AlongIfThin,
    /// The same, and by clusters if not.
    Anew,
}

impl Numbering {
    fn of<W: Word>(network: &Network<W>) -> Self {
        let nodes = network.node_count();
        let pays = Heuristic::Renumbering.is_on()
            && nodes >= RENUMBERED_NODES
            && network.index.arc_count() / RENUMBERED_ARCS <= nodes
            && is_scattered(&network.index, network.residuals.open());
        match pays {
            false => Self::Given,
            true if nodes >= CLUSTERED_NODES && Heuristic::Clusters.is_on() => Self::Anew,
            true => Self::AlongIfThin,
        }
    }
}

/// How the trees run. It is chosen anew for each of their turns.
#[derive(Clone, Copy)]
pub(super) struct TreesPlan {
    pub numbering: Numbering,
    /// Open with a wave, if the network turns out thin. It then has more imbalances than fit across it.
    pub may_send_wave: bool,
    /// Find the distances to the deficits, and start from them if they make wide layers.
    pub tries_exact_labels: bool,
    pub order: Order,
}

impl TreesPlan {
    pub fn of<W: Word>(network: &Network<W>) -> Self {
        let (census, numbering) = (Census::of(network), Numbering::of(network));
        let open = network.residuals.open();
        Self {
            numbering,
            may_send_wave: Heuristic::Wave.is_on()
                && census.excesses.max(census.deficits) > network.node_count().isqrt()
                && census.contact(network) == Contact::Apart,
            tries_exact_labels: Heuristic::ExactLabels.is_on()
                && !census.is_crowded()
                && is_one_way(&network.index, open),
            order: if !census.is_crowded() || !Heuristic::NewestFirst.is_on() {
                Order::OldestFirst
            } else if Heuristic::Upstream.is_on()
                && numbering == Numbering::Given
                && leads_on(&network.index, open)
            {
                // Excess that starts behind other excess gathers that on its way.
                Order::NewestFromFirst
            } else {
                Order::NewestFromLast
            },
        }
    }
}
