//! Makes a problem smaller before the engines get it, and their answer one for the whole.

use super::tuning::FIRST_PASSES;
use super::turns::{Verdict, glance};
use crate::Error;
use crate::cost::engine::forced::Forced;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::levels::Levels;
use crate::cost::engine::series::{Reduction, find_steps};
use crate::cost::engine::words::CostWord;
use crate::solve::Solver;

type Engine<'a, W, T> = &'a dyn Fn(&mut Instance<W>, &mut Solver<'_>) -> Result<T, Error>;

/// What runs on an instance of some word, whose edges are empty.
pub(super) struct Engines<'a, W: CostWord> {
    /// Whatever suits its form. Without a verdict, the instance is as it was.
    pub open: Engine<'a, W, Option<Verdict>>,
    pub finish: Engine<'a, W, Verdict>,
}

impl<W: CostWord> Engines<'_, W> {
    pub fn solve(
        &self,
        instance: &mut Instance<W>,
        solver: &mut Solver<'_>,
    ) -> Result<Verdict, Error> {
        (self.open)(instance, solver)?.map_or_else(|| self.levelled(instance, solver), Ok)
    }

    fn levelled(
        &self,
        instance: &mut Instance<W>,
        solver: &mut Solver<'_>,
    ) -> Result<Verdict, Error> {
        let levels = Levels::take_from(instance, &mut solver.monitor);
        let verdict = (self.finish)(instance, solver)?;
        levels.put_back(instance);
        Ok(verdict)
    }
}

/// What is known of a problem once its forced flow is taken out.
enum Finding {
    Verdict(Verdict),
    /// There is no flow, but no proof of that yet.
    Stuck,
}

pub(super) fn presolved<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
    engines: &Engines<'_, W>,
) -> Result<Verdict, Error> {
    let forced = Forced::take_from(instance, &mut solver.monitor)?;
    let is_whole = forced.is_empty();
    let finding =
        if forced.is_stuck { Finding::Stuck } else { solve_rest(instance, solver, engines)? };
    forced.put_back(instance);
    match finding {
        Finding::Verdict(verdict) if is_whole || verdict.is_none() => Ok(verdict),
        // The proof has to be about all edges.
        _ => {
            instance.empty_edges();
            instance.find_stuck(solver)
        }
    }
}

/// The openings go first, since merging takes longer than they do where they suit, and would hide an assignment.
fn solve_rest<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
    engines: &Engines<'_, W>,
) -> Result<Finding, Error> {
    if let Some(verdict) = (engines.open)(instance, solver)? {
        return Ok(Finding::Verdict(verdict));
    }
    let Some(steps) = find_steps(instance, &mut solver.monitor)? else {
        return engines.levelled(instance, solver).map(Finding::Verdict);
    };
    // The simplex leaves out most of many parallel edges, and merging has to sort them all.
    if instance.has_working_set() {
        if let Some(verdict) = glance(instance, FIRST_PASSES, solver)? {
            return Ok(Finding::Verdict(verdict));
        }
    }
    Ok(match Reduction::by(steps, instance, &mut solver.monitor)? {
        Reduction::Useless => Finding::Verdict(engines.levelled(instance, solver)?),
        Reduction::Stuck => Finding::Stuck,
        Reduction::Smaller(mut smaller) => match engines.solve(smaller.instance(), solver)? {
            Some(_) => Finding::Stuck,
            None => {
                smaller.spread_over(instance, &mut solver.monitor);
                Finding::Verdict(None)
            }
        },
    })
}
