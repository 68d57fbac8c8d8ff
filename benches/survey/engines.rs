use petflow::Algorithm;

use crate::draw::{Draw, Setting};
use crate::timing::least_of;

const NEAR: f64 = 1.5;
const RIVALS: [Algorithm; 2] = [Algorithm::Trees, Algorithm::Forests];

/// The engines take turns, and a draw on which `auto` seems far behind gets more turns.
pub fn compare(draws: impl Iterator<Item = Draw>, size: usize) {
    let mut ratios = Vec::new();
    for draw in draws {
        let case = draw.case(size);
        let time = |algorithm, most_ms| least_of(1, &case, Setting::Algorithm(algorithm), most_ms);
        let (mut auto, mut best) = (time(Algorithm::Auto, f64::MAX), f64::MAX);
        for turn in 0..5 {
            if turn >= 2 && auto.ms <= NEAR * best {
                break;
            }
            let rivals = RIVALS.map(|rival| time(rival, 1.5 * auto.ms));
            best = rivals
                .iter()
                .filter(|run| !run.was_stopped)
                .fold(best, |best, run| best.min(run.ms));
            auto.ms = auto.ms.min(time(Algorithm::Auto, f64::MAX).ms);
        }
        if auto.ms > NEAR * best {
            println!("{draw}: {:.1} ms against {best:.1}; {}", auto.ms, auto.stats);
        }
        ratios.push(auto.ms / best);
    }
    let near = ratios.iter().filter(|&&ratio| ratio <= NEAR).count();
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    println!(
        "{near} of {} draws are within {NEAR} times, and the worst takes {worst:.2}",
        ratios.len()
    );
}
