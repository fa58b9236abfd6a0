//! The RMS after four resonators at 10 Hz, against a threshold.

use wakeful_dsp::Filter;

use super::{measures::Envelope, rule::ClassicMethod};

pub static NARROW_BAND: ClassicMethod = ClassicMethod {
    measure: || {
        let resonators = [(); 4].map(|()| Filter::resonator(10.0, 2.0, 125.0));
        let mut cascade = resonators.into_iter().fold(Filter::default(), Filter::then);
        Envelope::boxed(125.0, 125, move |sample| cascade.step(sample.into()) as f32)
    },
    margin: Some(|threshold, &[alpha, ..]| alpha - threshold.level),
};
