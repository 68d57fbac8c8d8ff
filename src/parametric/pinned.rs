//! Nodes that an unlimited arc ties to the source or the sink, whatever the parameter.

use super::piece::{Piece, Timing};
use crate::Error;
use crate::graph::{ArcList, Node, NodeMap};

#[derive(Default)]
pub(crate) struct Pins {
    pub to_source: Vec<Node>,
    pub to_sink: Vec<Node>,
}

impl Pins {
    /// Follows the unlimited edges: `Earlier` is always with the source, `Later` always with the sink,
    /// and `Now` is free. `None` if all are free.
    pub(super) fn spread(&self, whole: &Piece) -> Result<Option<NodeMap<Timing>>, Error> {
        if self.to_source.is_empty() && self.to_sink.is_empty() {
            return Ok(None);
        }
        let [mut forward, mut backward] = [(); 2].map(|()| ArcList::new(whole.members.len()));
        for link in whole.links.iter().filter(|&&link| whole.capacity(link).is_none()) {
            for ends in
                [link.ends, link.ends.reversed()].into_iter().take(2 - usize::from(whole.directed))
            {
                forward.add(ends);
                backward.add(ends.reversed());
            }
        }
        let mut is_pinned = NodeMap::filled(whole.members.len(), [false; 2]);
        self.to_source.iter().for_each(|&node| is_pinned[node][0] = true);
        self.to_sink.iter().for_each(|&node| is_pinned[node][1] = true);
        let (is_source, is_sink) = (|node| is_pinned[node][0], |node| is_pinned[node][1]);
        if let Some(path) = forward.path(&is_source, &is_sink) {
            return Err(Error::UnlimitedPath { path });
        }
        let mut turns = NodeMap::filled(whole.members.len(), Timing::Now);
        forward.reached(&is_source).into_iter().for_each(|node| turns[node] = Timing::Earlier);
        backward.reached(&is_sink).into_iter().for_each(|node| turns[node] = Timing::Later);
        Ok(Some(turns))
    }
}
