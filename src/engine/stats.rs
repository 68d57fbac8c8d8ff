use std::fmt;

/// The operations that a solve made, over all its stages.
///
/// Equal input gives equal counts. They are for comparing algorithms and starts, and may change
/// between releases.
///
/// Displaying them tells which methods ran, in the order of their first turns, and the work of each. That
/// text is for people and for bug reports: any release may change it, so do not parse it.
///
/// # Examples
///
/// ```
/// use petflow::{Algorithm, Options, Terminals, max_flow_with};
/// use petgraph::Graph;
///
/// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3), (2, 3, 4)]);
/// let terminals = Terminals::pair(0.into(), 3.into());
/// let options = Options::new().algorithm(Algorithm::ArcsFifo);
/// let stats = max_flow_with(&graph, &terminals, |edge| *edge.weight(), options)?.stats();
/// assert!(stats.pushes() > 0 && stats.paths() == 0);
/// println!("{stats}");
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub(crate) paths: u64,
    pub(crate) pushes: u64,
    pub(crate) relabels: u64,
    pub(crate) arc_scans: u64,
    pub(crate) phases: u64,
    trail: Trail,
}

/// Something that a solve spends work on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Sample,
    Diffusion,
    Greedy,
    Forests,
    Trees,
    Pulses,
    Renumbering,
    Paths,
    Arcs,
    Cancelling,
    Repair,
    LocalSearch,
    GuidedSearch,
    Contraction,
    Pieces,
    Simplex,
    Regions,
    CostScaling,
    Auction,
    CheapestPaths,
    Tides,
    AugmentingPaths,
    Presolve,
    Sifting,
    /// Whatever has no place left in a [`Trail`].
    Others,
}

impl Method {
    fn name(self) -> &'static str {
        match self {
            Self::Sample => "sample of the edges",
            Self::Diffusion => "diffusion",
            Self::Greedy => "greedy opening",
            Self::Forests => "forests",
            Self::Trees => "trees",
            Self::Pulses => "pulses",
            Self::Renumbering => "renumbering",
            Self::Paths => "balancing paths",
            Self::Arcs => "pushes on arcs",
            Self::Cancelling => "cancelling",
            Self::Repair => "repair",
            Self::LocalSearch => "local search",
            Self::GuidedSearch => "guided search",
            Self::Contraction => "ordering and contracting",
            Self::Pieces => "splitting into pieces",
            Self::Simplex => "network simplex",
            Self::Regions => "simplex by regions",
            Self::CostScaling => "cost scaling",
            Self::Auction => "auction",
            Self::CheapestPaths => "cheapest paths",
            Self::Tides => "tides",
            Self::AugmentingPaths => "augmenting paths",
            Self::Presolve => "presolve",
            Self::Sifting => "sifting",
            Self::Others => "others",
        }
    }
}

/// The methods that have run. Every result has a copy, so the places are few.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Trail {
    methods: [Option<Method>; Self::PLACES],
    /// The work of each in the turns that have ended.
    work: [u64; Self::PLACES],
    /// The place of the one that has its turn.
    current: u8,
}

impl Trail {
    const PLACES: usize = 7;
}

impl Stats {
    /// Paths along which flow was sent. The tree engine sends along one at each merger, and the
    /// network simplex at each pivot.
    pub fn paths(self) -> u64 {
        self.paths
    }

    /// Changes to the flow on one arc, alone or as part of a path.
    pub fn pushes(self) -> u64 {
        self.pushes
    }

    /// Changes to one node's label or price, outside global relabelling.
    pub fn relabels(self) -> u64 {
        self.relabels
    }

    /// Arcs looked at.
    pub fn arc_scans(self) -> u64 {
        self.arc_scans
    }

    /// Scaling phases, global relabellings, or levels that a search forest grew.
    pub fn phases(self) -> u64 {
        self.phases
    }

    /// The measure of time in which budgets are set.
    #[inline]
    pub(crate) fn work(&self) -> u64 {
        self.pushes + self.relabels + self.arc_scans
    }

    /// Books all work so far, and what follows on `method`.
    pub(super) fn enter(&mut self, method: Method) {
        self.end_turn();
        let Trail { methods, work, current } = &mut self.trail;
        let last = Trail::PLACES - 1;
        let place =
            methods[..last].iter().position(|other| other.is_none_or(|other| other == method));
        let place = place.unwrap_or_else(|| {
            // The method with the least work makes room, and joins the others in the last place.
            let least = (0..last).min_by_key(|&place| work[place]).unwrap_or(0);
            work[last] += work[least];
            (least..last - 1)
                .for_each(|at| (methods[at], work[at]) = (methods[at + 1], work[at + 1]));
            (methods[last], work[last - 1]) = (Some(Method::Others), 0);
            last - 1
        });
        (methods[place], *current) = (Some(method), place as u8);
    }

    fn end_turn(&mut self) {
        let unbooked = self.work() - self.trail.work.iter().sum::<u64>();
        self.trail.work[usize::from(self.trail.current)] += unbooked;
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ended = *self;
        ended.end_turn();
        write!(f, "{} operations", self.work())?;
        for (place, (method, work)) in
            ended.trail.methods.iter().flatten().zip(ended.trail.work).enumerate()
        {
            write!(f, "{} {} {work}", if place == 0 { ':' } else { ',' }, method.name())?;
        }
        Ok(())
    }
}
