use super::piece::{Piece, Timing};
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Ends, Node, NodeMap, Sets};

/// Takes a piece apart into the connected lots of nodes that have the same turn.
#[derive(Default)]
pub(super) struct Splitter {
    lots: Sets,
    /// Each member's new piece, and its number there.
    place: NodeMap<(usize, Node)>,
}

impl Splitter {
    /// Adds to `pieces` those whose turn it `keeps`.
    pub fn split(
        &mut self,
        mut piece: Piece,
        turns: &NodeMap<Timing>,
        keeps: impl Fn(Timing) -> bool,
        pieces: &mut Vec<Piece>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        if !turns.iter().any(|&turn| keeps(turn)) {
            return Ok(());
        }
        self.lots.reset(turns.len());
        for &link in &piece.links {
            let Ends { tail, head } =
                if piece.directed || turns[link.ends.tail] <= turns[link.ends.head] {
                    link.ends
                } else {
                    link.ends.reversed()
                };
            if turns[tail] == turns[head] {
                self.lots.join(link.ends);
            } else if let Some(capacity) =
                piece.capacity(link).filter(|_| turns[tail] < turns[head])
            {
                // The edge is cut from when its tail switches until its head does.
                piece.members[tail].constant -= capacity;
                piece.members[head].constant += capacity;
            }
        }

        self.place.clear();
        for node in turns.nodes() {
            monitor.stats.arc_scans += 1;
            monitor.tick()?;
            let (is_kept, leader) = (keeps(turns[node]), self.lots.leader(node));
            if is_kept && leader == node {
                pieces.push(Piece {
                    members: NodeMap::default(),
                    links: Vec::new(),
                    capacities: Vec::new(),
                    directed: piece.directed,
                });
            }
            let new =
                if leader == node { pieces.len().wrapping_sub(1) } else { self.place[leader].0 };
            self.place.push((
                new,
                if is_kept { Node::new(pieces[new].members.len()) } else { Node::NONE },
            ));
            if is_kept {
                pieces[new].members.push(piece.members[node]);
            }
        }
        for &link in piece.links.iter().filter(|link| {
            turns[link.ends.tail] == turns[link.ends.head] && keeps(turns[link.ends.tail])
        }) {
            let ((new, tail), (_, head)) = (self.place[link.ends.tail], self.place[link.ends.head]);
            pieces[new].add_link(Ends { tail, head }, piece.capacity(link));
        }
        Ok(())
    }
}
