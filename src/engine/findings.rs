use fixedbitset::FixedBitSet;

use super::forests::Forests;

/// What an engine has learnt of the two sides of the cut, which spares searching for them again.
pub(crate) enum Findings {
    Nothing,
    /// All of one forest is on the source side, and all of the other on the sink side.
    Forests(Box<Forests>),
    /// Nodes that an excess reaches.
    SourceSide(FixedBitSet),
    /// Nodes that reach a deficit.
    SinkSide(FixedBitSet),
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
