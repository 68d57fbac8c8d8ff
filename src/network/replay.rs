use super::index::Degrees;
use super::placement::Placer;
use super::{Coverage, Frame, Index, Place};
use crate::Error;
use crate::graph::{Edge, Ends};

/// Goes over the edges of a network again, and makes sure that they are the same as the first time.
#[derive(Clone, Copy)]
pub(crate) struct Replay<'a> {
    pub(super) frame: Frame<'a>,
    pub(super) fingerprint: u64,
}

impl Replay<'_> {
    /// Visits the edges that a full index holds.
    #[inline(never)]
    pub fn run(self, edges: impl Iterator<Item = Ends>, mut visit: impl FnMut(Edge, Ends)) -> Result<(), Error> {
        let Frame { roles, edge_count, directed, coverage, .. } = self.frame;
        let mut placer = Placer::new(roles, directed);
        for (position, ends) in edges.enumerate() {
            match placer.place(ends).filter(|_| position < edge_count) {
                None => return Err(Error::InconsistentGraph),
                Some(Place::Follower) => {}
                Some(Place::Own) => visit(Edge::new(position), ends),
                Some(_) if coverage == Coverage::Editable && ends != Ends::NONE => visit(Edge::new(position), ends),
                Some(_) => {}
            }
        }
        if placer.fingerprint == self.fingerprint { Ok(()) } else { Err(Error::InconsistentGraph) }
    }

    pub fn index<I: Iterator<Item = Ends>>(self, edges: impl Fn() -> I) -> Result<Index, Error> {
        let mut degrees = Degrees::new(self.frame.roles.len());
        self.run(edges(), |_, ends| degrees.count(ends))?;
        let mut index = degrees.into_index();
        self.run(edges(), |edge, ends| index.fill(edge, ends))?;
        Ok(index)
    }
}
