//! The algorithms of Çalışkan's "Fast new polynomial algorithms for the maximum flow problem".
//! `docs/paper.md` maps its sections to these files.

pub(super) mod arcs;
pub(super) mod paths;
pub(super) mod scaling;
pub(super) mod shortest_paths;
