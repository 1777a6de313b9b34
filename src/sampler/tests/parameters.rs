//! Moves of the parameters of an error model.

use std::cell::RefCell;

use super::edges::{DRAWS, LISTED};
use super::{Exact, target};
use crate::model::{ErrorModel, ModelSettings, value_of};
use crate::sampler::Target;
use crate::sampler::latent::Latent;

/// States are the cells of a grid on two parameters up to `limit`; a draw is refined within its cell.
/// An axis of one cell is for a parameter that is not sampled.
pub fn assert_kept(target: &Target, names: [&str; 2], limit: f64, cells: [u32; 2]) {
    let edges = [(0, 1, 1), (1, 2, 1), (0, 3, 1)];
    let [mut errors, fixed] = [(); 2].map(|()| Latent::new(target, edges.into_iter(), &[]).errors);
    let parameters = names.map(|name| ErrorModel::parameter(name).unwrap());
    let named = |shape: [f64; 2]| parameters.into_iter().zip(shape).collect();
    let fixed = RefCell::new(fixed);
    let inside = |cell: [u32; 2], offsets: [f64; 2]| {
        [0, 1].map(|axis| (f64::from(cell[axis]) + offsets[axis]) * limit / f64::from(cells[axis]))
    };
    let density = |shape| {
        let mut errors = fixed.borrow_mut();
        errors.set_parameters(&named(shape));
        errors.ln_likelihood().exp()
    };
    let offsets = || (0..1600).map(|k| [k / 40, k % 40].map(|step| (f64::from(step) + 0.5) / 40.0));
    let states: Vec<[u32; 2]> = (0..cells[0])
        .flat_map(|a| (0..cells[1]).map(move |b| [a, b]))
        .collect();
    let densities = |cell| offsets().map(move |at| density(inside(cell, at)));
    let ceiling = 1.1
        * states
            .iter()
            .flat_map(|&cell| densities(cell))
            .fold(0.0, f64::max);
    let exact = Exact::new(states, |&cell| densities(cell).sum::<f64>().ln());
    exact.assert_kept_by(DRAWS, |&cell, random| {
        let shape = loop {
            let shape = inside(cell, [random.unit(), random.unit()]);
            if random.chance(density(shape) / ceiling) {
                break shape;
            }
        };
        errors.set_parameters(&named(shape));
        errors.move_parameters(random);
        let values = errors.parameters();
        [0, 1].map(|axis| {
            (value_of(parameters[axis], &values).unwrap() / limit * f64::from(cells[axis])) as u32
        })
    });
}

#[test]
fn hyperparameter_moves_keep_the_target() {
    const LIMIT: f64 = 10.0;
    for (names, cells, mu) in [
        (["alpha", "beta"], [12, 12], None),
        (["mu", "nu"], [1, 60], Some(0.5)),
    ] {
        let model = ModelSettings {
            errors: ErrorModel::Heterogeneous,
            hyper_max: LIMIT,
            mu,
            ..ModelSettings::paper()
        };
        assert_kept(&target(4, false, &LISTED, model), names, LIMIT, cells);
    }
}
