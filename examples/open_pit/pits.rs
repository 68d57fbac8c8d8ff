//! Finds and shows the pits of any graph in which a block has edges to the blocks that it needs.

use std::io::Write;

use petflow::{Fraction, Linear, Options, Scale};
use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::support::Outcome;
use crate::support::text::rounded;

pub struct Mine<G> {
    needs: G,
    scale: Scale,
    /// In units of the scale, by node index.
    values: Vec<i64>,
    /// The numbers of blocks along x, y and z, if they form a grid.
    size: Option<[usize; 3]>,
}

impl<G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp> Mine<G> {
    pub fn new(needs: G, values: &[f64], size: Option<[usize; 3]>) -> Outcome<Self> {
        let scale = Scale::new(values.iter().copied())?;
        Ok(Self {
            needs,
            scale,
            values: values.iter().map(|&value| scale.to_integer(value)).collect(),
            size,
        })
    }

    fn value(&self, block: G::NodeId) -> i64 {
        self.values[self.needs.to_index(block)]
    }

    pub fn report(&self, prices: &[u16], output: &mut dyn Write) -> Outcome {
        let pit = petflow::max_closure(self.needs, |block| self.value(block), Options::new())?;

        let symbol = |block| match (pit.smallest().contains_index(block), self.values[block] > 0) {
            (true, true) => '$',
            (true, false) => ' ',
            (false, true) => 'o',
            (false, false) => '#',
        };
        self.draw(symbol, "$ ore mined, o ore left, # rock left", output)?;
        let (worth, fewest, most) =
            (rounded(self.scale.to_float(pit.value())), pit.smallest().len(), pit.largest().len());
        writeln!(output, "The best pit is worth {worth}, with {fewest} to {most} blocks.")?;
        if prices.is_empty() { Ok(()) } else { self.report_nested(prices.to_vec(), output) }
    }

    /// The price multiplies what the ore is worth, and leaves what the waste costs.
    fn report_nested(&self, mut prices: Vec<u16>, output: &mut dyn Write) -> Outcome {
        let weight = |block| Linear::new(self.value(block).min(0), self.value(block).max(0));
        let pits = petflow::parametric_closures(self.needs, weight, Options::new())?;

        prices.sort_unstable();
        writeln!(output, "\nOver all prices, there are {} nested pits.", pits.breakpoints().len())?;
        writeln!(output, "pit  price    blocks  worth at 100%")?;
        let mut first_pit = vec!['#'; self.values.len()];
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
            let (worth, bar) =
                (self.scale.to_float(worth).round(), "=".repeat(40 * count / self.values.len()));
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
        let ore =
            |&y: &usize| rows(y).flatten().map(|block| self.values[block].max(0)).sum::<i64>();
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
