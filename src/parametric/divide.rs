//! Minimum cuts for every value of a parameter, by divide and conquer.
//!
//! Source sides only grow with the parameter. So one cut splits a piece of the graph into nodes that
//! have switched sides by then and nodes that have not, and each lot is a smaller piece. A piece is cut
//! where its nodes gain nothing in sum: either they all switch there, or both lots have some.
//!
//! M. J. Eisner and D. G. Severance, "Mathematical techniques for efficient record segmentation in
//! large shared databases", JACM 23(4), 1976. G. Gallo, M. D. Grigoriadis and R. E. Tarjan, "A fast
//! parametric maximum flow algorithm and applications", SIAM Journal on Computing 18(1), 1989.

use super::piece::{Piece, Timing};
use super::pinned::Pins;
use super::result::Switch;
use super::split::Splitter;
use crate::engine::Method;
use crate::graph::NodeMap;
use crate::reductions::Condensed;
use crate::solve::Solver;
use crate::{Error, Fraction};

/// Where each node switches. With `first_only`, that is right only for those that switch first.
#[inline]
pub(crate) fn switches(
    whole: Piece,
    pins: &Pins,
    first_only: bool,
    solver: &mut Solver<'_>,
) -> Result<NodeMap<Switch>, Error> {
    solver.monitor.solves = (0, 1);
    let pinned = pins.spread(&whole)?;
    let unlimited =
        || whole.links.iter().filter(|&&link| whole.capacity(link).is_none()).map(|link| link.ends);
    let Some(condensed) =
        Condensed::of(whole.members.len(), whole.directed, unlimited, &mut solver.monitor)?
    else {
        return divide(whole, pinned, first_only, solver);
    };
    let pinned = pinned.map(|turns| {
        let mut shared = NodeMap::filled(condensed.count, Timing::Now);
        turns.nodes().for_each(|node| shared[condensed.component[node]] = turns[node]);
        shared
    });
    Ok(condensed.spread(&divide(whole.condensed(&condensed), pinned, first_only, solver)?))
}

#[inline]
fn divide(
    whole: Piece,
    pinned: Option<NodeMap<Timing>>,
    first_only: bool,
    solver: &mut Solver<'_>,
) -> Result<NodeMap<Switch>, Error> {
    let mut switches = NodeMap::filled(whole.members.len(), Switch::Never);
    solver.monitor.enter(Method::Pieces);
    let (mut pieces, mut splitter) = (Vec::new(), Splitter::default());
    if let Some(turns) = pinned {
        let with_source = turns.nodes().filter(|&node| turns[node] == Timing::Earlier);
        with_source.for_each(|node| switches[node] = Switch::Always);
        splitter.split(
            whole,
            &turns,
            |turn| turn == Timing::Now,
            &mut pieces,
            &mut solver.monitor,
        )?;
    } else {
        pieces.push(whole);
    }
    while let Some(piece) = pieces.pop() {
        solver.monitor.stats.arc_scans += piece.work();
        solver.monitor.solves.1 = solver.monitor.solves.0 + pieces.len() + 1;
        solver.monitor.tick()?;
        let (constant, slope) = piece
            .members
            .iter()
            .fold((0, 0), |sum, member| (sum.0 + member.constant, sum.1 + member.slope));
        let at = Fraction::new(-constant, slope);
        let turns = piece.cut(at.unwrap_or(Fraction::from(0)), solver)?;
        solver.monitor.enter(Method::Pieces);
        for (member, &turn) in piece.members.iter().zip(turns.iter()) {
            switches[member.node] = match (turn, at) {
                (Timing::Now, Some(at)) => Switch::At(at),
                (Timing::Earlier, None) => Switch::Always,
                _ => Switch::Never,
            };
        }
        if at.is_some() {
            splitter.split(
                piece,
                &turns,
                |turn| turn == Timing::Earlier || (turn == Timing::Later && !first_only),
                &mut pieces,
                &mut solver.monitor,
            )?;
        }
        solver.monitor.solves.0 += 1;
    }
    Ok(switches)
}
