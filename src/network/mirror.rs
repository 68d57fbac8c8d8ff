//! Lets one text deal with the excesses and, with `EXCESS` false, with the deficits.

use super::index::ArcId;
use crate::number::Word;

/// An amount as one side sees it: an imbalance of that side's own kind is positive.
#[inline]
pub(crate) fn signed<const EXCESS: bool, W: Word>(amount: W) -> W {
    if EXCESS { amount } else { -amount }
}

/// Of `arc`, which leaves a node, and its reverse: the one that flow takes when the node passes its
/// imbalance on.
#[inline]
pub(crate) fn outward<const EXCESS: bool>(arc: ArcId) -> ArcId {
    if EXCESS { arc } else { arc.reverse() }
}

/// The same choice at run time, where a second copy of the code would cost more than it saves.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Excess,
    Deficit,
}

impl Kind {
    /// Zero counts as a deficit.
    #[inline]
    pub fn of<W: Word>(imbalance: W) -> Self {
        if imbalance > W::ZERO { Self::Excess } else { Self::Deficit }
    }

    #[inline]
    pub fn other(self) -> Self {
        if self == Self::Excess { Self::Deficit } else { Self::Excess }
    }

    #[inline]
    pub fn signed<W: Word>(self, amount: W) -> W {
        if self == Self::Excess { amount } else { -amount }
    }

    #[inline]
    pub fn outward(self, arc: ArcId) -> ArcId {
        ArcId::new(arc.index() ^ self as usize)
    }
}
