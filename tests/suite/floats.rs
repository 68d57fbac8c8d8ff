//! Float weights through a `Scale`.

use petflow::{Error, Options, Scale, max_closure, min_cut};
use petgraph::graph::{DiGraph, edge_index};

use crate::check;

#[test]
fn huge_and_tiny_paths_are_exact() {
    for [wide, narrow] in [
        [2e13, 1e13],
        [4e-7, 3e-7],
        [f64::MAX, f64::MAX / 3.0],
        [1e-323, 5e-324],
        [f64::INFINITY, 0.1],
    ] {
        let graph = DiGraph::<(), f64>::from_edges([(0, 1, wide), (1, 2, narrow)]);
        let scale = Scale::new([wide, narrow]).unwrap();
        let cut =
            min_cut(&graph, 0.into(), 2.into(), |edge| scale.to_integer(*edge.weight())).unwrap();
        assert_eq!(
            (scale.to_float(cut.value()), cut.edges(), scale.max_error()),
            (narrow, &[edge_index(1)][..], 0.0)
        );
    }
}

#[test]
fn the_stated_bounds_hold() {
    fn property(parts: Vec<(i64, u8)>, base: i16) {
        let weight = |&(digits, power): &(i64, u8)| {
            digits as f64 * 2_f64.powi(i32::from(power % 70) + i32::from(base % 880))
        };
        let weights: Vec<f64> = parts.iter().map(weight).collect();
        let scale = Scale::new(weights.iter().copied()).unwrap();
        let units = weights.iter().map(|&weight| i128::from(scale.to_integer(weight)).abs());
        assert!(units.sum::<i128>() <= (1 << 61) + weights.len() as i128);
        assert!(
            scale.max_error()
                <= weights.iter().map(|weight| weight.abs()).sum::<f64>() * 2_f64.powi(-60)
        );
        for weight in weights {
            assert!((scale.to_float(scale.to_integer(weight)) - weight).abs() <= scale.max_error());
        }
    }
    check(2000, property as fn(Vec<(i64, u8)>, i16));
}

#[test]
fn signs_infinity_and_nan() {
    let weights = [0.75_f32, -0.5, f32::NEG_INFINITY];
    let scale = Scale::new(weights).unwrap();
    assert_eq!(weights.map(|weight| scale.to_integer(weight)), [3, -2, -i64::MAX]);
    let needs = DiGraph::<(), ()>::from_edges([(0, 1), (2, 1)]);
    let best = max_closure(&needs, |node| scale.to_integer(weights[node.index()]), Options::new());
    assert_eq!(scale.to_float(best.unwrap().value()), 0.25);
    assert_eq!(scale.to_float(scale.to_integer(f64::INFINITY)), f64::INFINITY);
    assert!(matches!(Scale::new([1.0, f64::NAN]), Err(Error::NotANumber { position: 1, .. })));
}
