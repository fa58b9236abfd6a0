//! The sliding RMS of the alpha band, against a threshold that it must stay beyond.

use wakeful_dsp::Fir;

use super::{
    measures::{Envelope, Levels},
    rule::{ClassicMethod, Threshold},
};

/// The decision flips once this many steps in a row are against it.
const PERSISTENCE_STEPS: usize = 3;
/// Alpha waxes and wanes behind closed lids, so the threshold then drops by a fifth.
const CLOSED_DROP: f32 = 0.223;

pub static ALPHA_ENVELOPE: ClassicMethod = ClassicMethod {
    measure: || {
        let mut fir = Fir::band_pass(100, 7.5, 12.5, 500.0);
        Envelope::boxed(500.0, 225, move |sample| fir.step(sample))
    },
    margin: Some(persistent_margin),
};

/// The recent level that best supports the standing decision is the one that counts.
fn persistent_margin(threshold: &mut Threshold, &[alpha, ..]: &Levels) -> f32 {
    threshold.recent.push_front(alpha);
    threshold.recent.truncate(PERSISTENCE_STEPS);
    let recent = threshold.recent.iter().copied();
    let margin = if threshold.is_closed {
        recent.fold(alpha, f32::max) - (threshold.level - CLOSED_DROP)
    } else {
        recent.fold(alpha, f32::min) - threshold.level
    };
    threshold.is_closed = margin >= 0.0;
    margin
}
