use crate::graph::{MAX_EDGES, MAX_NODES};

/// What the reader accepts before it refuses a file.
///
/// Memory follows the records that have been read, never the problem line alone. A file that
/// declares more nodes than its arcs could touch is the one case that needs a limit of its own.
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, Limits};
///
/// let text = "p max 2 5\nn 1 s\nn 2 t\na 1 2 7\n";
/// let error = dimacs::read::<u32>(text.as_bytes(), Limits::new()).unwrap_err();
/// assert_eq!(error.to_string(), "line 1: the problem line declares 5 arcs, but the file has 1");
/// assert!(dimacs::read::<u32>(text.as_bytes(), Limits::new().any_arc_count(true)).is_ok());
/// assert!(dimacs::read::<u32>(text.as_bytes(), Limits::new().any_arc_count(true).nodes(1)).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(super) nodes: usize,
    pub(super) arcs: usize,
    pub(super) unused_nodes: usize,
    pub(super) edits: usize,
    pub(super) line_bytes: usize,
    pub(super) any_arc_count: bool,
}

impl Limits {
    /// The defaults, which each method states.
    pub fn new() -> Self {
        Self {
            nodes: MAX_NODES,
            arcs: MAX_EDGES,
            unused_nodes: 4_000_000,
            edits: MAX_EDGES,
            line_bytes: 1 << 20,
            any_arc_count: false,
        }
    }

    /// The most nodes. The default is also the highest setting: the solvers' limit of 500 million.
    pub fn nodes(self, most: usize) -> Self {
        Self { nodes: most.min(MAX_NODES), ..self }
    }

    /// The most arcs. The default is also the highest setting: the solvers' limit of a billion.
    pub fn arcs(self, most: usize) -> Self {
        Self { arcs: most.min(MAX_EDGES), ..self }
    }

    /// The most nodes beyond two for each arc in the file. The default is 4 million.
    pub fn unused_nodes(self, most: usize) -> Self {
        Self { unused_nodes: most, ..self }
    }

    /// The most edits in a script. The default is a billion.
    pub fn edits(self, most: usize) -> Self {
        Self { edits: most, ..self }
    }

    /// The most bytes in a line. The default is 1 MiB.
    pub fn line_bytes(self, most: usize) -> Self {
        Self { line_bytes: most, ..self }
    }

    /// Whether to accept another number of arcs than the problem line declares. The default is not
    /// to, because that is how a truncated file looks.
    pub fn any_arc_count(self, accept: bool) -> Self {
        Self { any_arc_count: accept, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
