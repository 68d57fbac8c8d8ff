use super::landmarks::Landmarks;
use super::signposts::Signposts;
use super::wiring::Wiring;
use crate::number::Word;

/// What a graph keeps so that paths between its nodes can be found without searching all around them.
pub(crate) enum Guide {
    /// For a graph whose layers grow fast.
    Signposts(Signposts),
    /// For a map, a mesh or anything else that is wide.
    Landmarks(Landmarks),
}

impl Guide {
    pub fn of<W: Word>(wiring: &Wiring<W>) -> Self {
        let landmarks = || Self::Landmarks(Landmarks::of(&wiring.index, wiring.graph.node_count));
        Signposts::of(wiring).map_or_else(landmarks, Self::Signposts)
    }
}
