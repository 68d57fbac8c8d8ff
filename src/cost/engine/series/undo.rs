//! Takes the steps back: first for the amounts, and then for the prices that prove them.

use super::Link;
use super::merge::{Merged, Share};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::network::ArcId;
use crate::number::Word;

impl<W: CostWord> Merged<W> {
    /// `amounts` has those of the links that are no members, and zero for all others.
    pub fn send(&self, mut amounts: Vec<W::Sum>, instance: &mut Instance<W>) {
        let steps = &self.steps;
        for (position, (&step, sharing)) in steps.steps.iter().zip(&self.sharings).enumerate().rev()
        {
            let amount = amounts[steps.edge_count + position];
            let first = position.checked_sub(1).map_or(0, |last| self.sharings[last].shares_end);
            for &Share { member, start, length } in &self.shares[first..sharing.shares_end] {
                amounts[member.index()] += (amount - start).clamp(W::Sum::ZERO, length.widen());
            }
            for (side, least) in sharing.least().into_iter().enumerate() {
                let mut rest = least + amount;
                for (link, is_against) in steps.side(step, side, &instance.ends) {
                    let share = &mut amounts[link.index()];
                    rest -= *share;
                    *share =
                        if is_against { self.capacity(link, instance) - *share } else { *share };
                }
                // Only the base's side has any.
                amounts[sharing.base.index()] += rest;
            }
        }
        for (edge, amount) in instance.edges().zip(amounts) {
            if amount > W::Sum::ZERO {
                instance.send_over(ArcId::forward(edge), W::of_sum(amount));
            }
        }
    }

    /// The instance must have its flow, and the prices of the nodes that no step takes out.
    pub fn set_prices(&self, instance: &mut Instance<W>) {
        let mut allowed: Vec<[Rise<W::Sum>; 2]> = Vec::with_capacity(self.sharings.len());
        for &step in &self.steps.steps {
            let along = |(link, is_against): (Link, bool)| {
                let own = match self.steps.maker(link) {
                    Some(step) => allowed[step][0].then(allowed[step][1]),
                    None => Rise::along(link.arc(), instance),
                };
                if is_against { own.reversed() } else { own }
            };
            let members = |side| self.steps.side(step, side, &instance.ends).map(along);
            allowed.push([0, 1].map(|side| members(side).fold(Rise::ANY, Rise::beside)));
        }
        for (step, [inward, outward]) in self.steps.steps.iter().zip(allowed).rev() {
            let [tail, head] = [step.ends.tail, step.ends.head].map(|end| instance.price[end]);
            let Rise { least, most } =
                Rise::of(tail).then(inward).beside(Rise::of(head).then(outward.reversed()));
            instance.price[step.node] = least.or(most).unwrap_or(tail);
        }
        instance.check_prices(W::ONE);
    }
}

/// How much the price may rise along a link, so that neither more nor less on it would pay.
#[derive(Clone, Copy)]
struct Rise<P> {
    least: Option<P>,
    most: Option<P>,
}

impl<P: Word> Rise<P> {
    const ANY: Self = Self { least: None, most: None };

    fn of(exactly: P) -> Self {
        Self { least: Some(exactly), most: Some(exactly) }
    }

    fn along<W: CostWord<Sum = P>>(arc: ArcId, instance: &Instance<W>) -> Self {
        let if_open = |way| instance.residuals.is_open(way).then(|| instance.cost_of(arc).widen());
        Self { least: if_open(arc.reverse()), most: if_open(arc) }
    }

    fn reversed(self) -> Self {
        Self { least: self.most.map(|most| -most), most: self.least.map(|least| -least) }
    }

    fn beside(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            most: self.most.into_iter().chain(other.most).min(),
        }
    }

    fn then(self, next: Self) -> Self {
        let sum = |one: Option<P>, other: Option<P>| Some(one? + other?);
        Self { least: sum(self.least, next.least), most: sum(self.most, next.most) }
    }
}
