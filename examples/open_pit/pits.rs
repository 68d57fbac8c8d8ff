//! Finds and shows the pits of any graph in which a block has edges to the blocks that it needs.

use std::io::Write;

use petflow::{Capacity, Fraction, Linear, Options};
use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::support::Outcome;
use crate::support::decimal::Decimal;
use crate::support::units::Units;

pub struct Mine<G> {
    needs: G,
    /// By node index.
    values: Units,
    /// The numbers of blocks along x, y and z, if they form a grid.
    size: Option<[usize; 3]>,
}

impl<G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp> Mine<G> {
    pub fn new(needs: G, values: &[Decimal], size: Option<[usize; 3]>) -> Outcome<Self> {
        Ok(Self { needs, values: Units::new(values.iter().copied())?, size })
    }

    fn value(&self, block: G::NodeId) -> i128 {
        self.values.amounts[self.needs.to_index(block)]
    }

    /// Solves in 64 bits where they hold every sum, since that takes half the memory.
    pub fn report(&self, prices: &[u16], output: &mut dyn Write) -> Outcome {
        let sum: i128 = self.values.amounts.iter().map(|value| value.abs()).sum();
        if sum <= (i64::MAX / 4).into() {
            self.report_in(|value| value as i64, prices, output)
        } else {
            self.report_in(|value| value, prices, output)
        }
    }

    fn report_in<C: Capacity + Into<i128>>(
        &self,
        narrow: impl Fn(i128) -> C,
        prices: &[u16],
        output: &mut dyn Write,
    ) -> Outcome {
        let pit =
            petflow::max_closure(self.needs, |block| narrow(self.value(block)), Options::new())?;

        let symbol =
            |block| match (pit.smallest().contains_index(block), self.values.amounts[block] > 0) {
                (true, true) => '$',
                (true, false) => ' ',
                (false, true) => 'o',
                (false, false) => '#',
            };
        self.draw(symbol, "$ ore mined, o ore left, # rock left", output)?;
        let (worth, fewest, most) =
            (self.values.to_decimal(pit.value().into()), pit.smallest().len(), pit.largest().len());
        writeln!(output, "The best pit is worth {worth}, with {fewest} to {most} blocks.")?;
        if prices.is_empty() { Ok(()) } else { self.report_nested(narrow, prices.to_vec(), output) }
    }

    /// The price multiplies what the ore is worth, and leaves what the waste costs.
    fn report_nested<C: Capacity>(
        &self,
        narrow: impl Fn(i128) -> C,
        mut prices: Vec<u16>,
        output: &mut dyn Write,
    ) -> Outcome {
        let weight =
            |block| Linear::new(narrow(self.value(block).min(0)), narrow(self.value(block).max(0)));
        let pits = petflow::parametric_closures(self.needs, weight, Options::new())?;

        prices.sort_unstable();
        writeln!(output, "\nOver all prices, there are {} nested pits.", pits.breakpoints().len())?;
        writeln!(output, "pit  price    blocks  worth at 100%")?;
        let mut first_pit = vec!['#'; self.values.amounts.len()];
        for (letter, percent) in ('a'..='z').cycle().zip(prices) {
            let (mut count, mut worth) = (0, 0);
            for block in
                pits.source_side(Fraction::new(percent.into(), 100).ok_or("no such price")?)
            {
                let first = &mut first_pit[self.needs.to_index(block)];
                (*first, count, worth) = (
                    if *first == '#' { letter } else { *first },
                    count + 1,
                    worth + self.value(block),
                );
            }
            let worth = self.values.to_decimal(worth);
            let worth = worth.in_units(0).map_or(worth, |whole| Decimal::new(whole, 0));
            let bar = "=".repeat(40 * count / self.values.amounts.len().max(1));
            writeln!(output, "{letter}  {percent:>6}% {count:>9} {worth:>14} {bar}")?;
        }
        self.draw(
            |block| first_pit[block],
            "Each block has the letter of the first pit that takes it.",
            output,
        )
    }

    /// The vertical section with the most ore.
    fn draw(
        &self,
        symbol: impl Fn(usize) -> char,
        legend: &str,
        output: &mut dyn Write,
    ) -> Outcome {
        let Some([width, length, benches]) = self.size else { return Ok(()) };
        let rows = |y| {
            (0..benches)
                .rev()
                .map(move |bench| (bench * length + y) * width)
                .map(move |first| first..first + width)
        };
        let ore = |&y: &usize| {
            rows(y).flatten().map(|block| self.values.amounts[block].max(0)).sum::<i128>()
        };
        let y = (0..length).max_by_key(ore).unwrap_or(0);
        for row in rows(y) {
            writeln!(output, "{}", row.map(&symbol).collect::<String>())?;
        }
        writeln!(output, "{legend}")?;
        Ok(writeln!(
            output,
            "This is section {} of {length}, {width} blocks wide and {benches} deep.",
            y + 1
        )?)
    }
}
