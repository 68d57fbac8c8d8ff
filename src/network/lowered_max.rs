//! Keeps a network with capacities of a 64-bit `MAX` in 64 bits.
//!
//! People write `MAX` for "plenty", but two of them overflow the word. Any number above all other capacities
//! can take its place. If the value then stays below that number, no minimum cut has such an edge, so the
//! minimum cuts are the true ones, and the flow is one of the true network. If not, the caller solves again.

use super::placement::Role;
use crate::Error;
use crate::graph::{Ends, Node};
use crate::number::{Wide, Word};

/// A number that is above every capacity but the largest, and of which those at the terminals sum to at most 2^61.
pub(super) fn lowered_max(
    roles: &[Role],
    edges: &mut dyn Iterator<Item = (Ends, Result<Wide, Error>)>,
    terminal_arcs: &mut dyn Iterator<Item = Result<(Node, Wide, Wide), Error>>,
) -> Result<Option<Wide>, Error> {
    let (mut largest, mut second, mut at_terminals) = (Wide::ZERO, Wide::ZERO, 0_i64);
    let mut note = |capacity: Wide, is_terminal: bool| {
        if capacity > largest {
            (largest, second, at_terminals) = (capacity, largest, 0);
        }
        if capacity == largest {
            at_terminals += i64::from(is_terminal);
        } else {
            second = second.max(capacity);
        }
    };
    for arcs in terminal_arcs {
        let (_, supply, demand) = arcs?;
        note(supply, true);
        note(demand, true);
    }
    let is_terminal = |node: Node| roles.get(node.index()) != Some(&Role::Inner);
    for (ends, capacity) in edges {
        note(capacity?, is_terminal(ends.tail) || is_terminal(ends.head));
    }
    let lowered = Wide::of((1_i64 << 61) / at_terminals.max(1));
    Ok((second < lowered && lowered < largest).then_some(lowered))
}
