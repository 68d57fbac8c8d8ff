use super::forests::Forests;
use crate::graph::NodeMap;
use crate::network::Side;

/// What an engine has learnt of the two sides of the cut, which spares searching for them again.
pub(crate) enum Findings {
    Nothing,
    /// All of one forest is on the source side, and all of the other on the sink side.
    Forests(Box<Forests>),
    /// The nodes with an imbalance are decided, and some others.
    SomeSides(NodeMap<Side>),
    AllSides(NodeMap<Side>),
}

impl From<Forests> for Findings {
    fn from(forests: Forests) -> Self {
        Self::Forests(Box::new(forests))
    }
}

impl Findings {
    pub fn into_forests(self) -> Option<Forests> {
        if let Self::Forests(forests) = self { Some(*forests) } else { None }
    }
}
