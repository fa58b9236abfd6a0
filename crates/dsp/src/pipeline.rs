//! Four sections of a cascade at once, one in each lane of the processor's vectors. Each works a few
//! samples behind the one before it, so that none waits for another.

use std::array::{from_fn, from_mut};

use crate::{
    section::{Section, difference_equation},
    vectors::with_wide_vectors,
};

pub(crate) const LANES: usize = 4;
/// Samples between two sections: time enough for one's output to be stored and read again.
const LAG: usize = 8;
const DEPTH: usize = LAG * (LANES - 1);

/// Exactly what the sections make of `samples` one after another, in place.
pub(crate) fn run(sections: &mut [Section; LANES], samples: &mut [f64]) {
    let Some(steps) = samples.len().checked_sub(DEPTH) else {
        return Section::run(sections, samples);
    };
    for (lane, section) in sections.iter_mut().enumerate() {
        Section::run(from_mut(section), &mut samples[..DEPTH - lane * LAG]);
    }
    with_wide_vectors(
        #[inline(always)]
        || run_in_step(sections, samples),
    );
    for (lane, section) in sections.iter_mut().enumerate() {
        Section::run(from_mut(section), &mut samples[steps + DEPTH - lane * LAG..]);
    }
}

/// While every lane has a sample.
#[inline(always)]
fn run_in_step(sections: &mut [Section; LANES], samples: &mut [f64]) {
    let weights: [[f64; LANES]; 5] = from_fn(|i| from_fn(|lane| sections[lane].weights()[i]));
    let mut past: [[f64; LANES]; 4] = from_fn(|i| from_fn(|lane| sections[lane].past()[i]));
    for first in 0..samples.len() - DEPTH {
        let window = &mut samples[first..][..=DEPTH];
        let inputs: [f64; LANES] = from_fn(|lane| window[DEPTH - lane * LAG]);
        let outputs = from_fn(|lane| {
            difference_equation(
                from_fn(|i| weights[i][lane]),
                from_fn(|i| past[i][lane]),
                inputs[lane],
            )
        });
        past = [inputs, past[0], outputs, past[2]];
        for (lane, output) in outputs.into_iter().enumerate() {
            window[DEPTH - lane * LAG] = output;
        }
    }
    for (lane, section) in sections.iter_mut().enumerate() {
        section.set_past(from_fn(|i| past[i][lane]));
    }
}
