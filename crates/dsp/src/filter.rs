use std::f64::consts::PI;

use biquad::{Coefficients, Type};
use num_complex::Complex64;

use crate::{pipeline, section::Section};

/// A cascade of second-order sections. The default is empty and passes its input unchanged.
///
/// A section whose frequency is not between zero and Nyquist is left out: a slow board simply has
/// nothing up there to remove.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    sections: Vec<Section>,
}

impl Filter {
    /// Butterworth low-pass. An odd `order` is rounded up.
    pub fn low_pass(order: usize, cutoff_hz: f64, rate_hz: f64) -> Self {
        Self::butterworth(Type::LowPass, order, cutoff_hz, rate_hz)
    }

    /// Butterworth high-pass. An odd `order` is rounded up.
    pub fn high_pass(order: usize, cutoff_hz: f64, rate_hz: f64) -> Self {
        Self::butterworth(Type::HighPass, order, cutoff_hz, rate_hz)
    }

    /// A Butterworth high-pass and low-pass, each of `order`.
    pub fn band_pass(order: usize, low_hz: f64, high_hz: f64, rate_hz: f64) -> Self {
        Self::high_pass(order, low_hz, rate_hz).then(Self::low_pass(order, high_hz, rate_hz))
    }

    /// A notch that is `width_hz` wide at -3 dB.
    pub fn notch(centre_hz: f64, width_hz: f64, rate_hz: f64) -> Self {
        // This Q undoes the bilinear transform's narrowing of the notch near Nyquist.
        let q = (2.0 * PI * centre_hz / rate_hz).sin() / (2.0 * (PI * width_hz / rate_hz).tan());
        let sections = section(Type::Notch, centre_hz, q, rate_hz).into_iter().collect();
        Self { sections }
    }

    /// A peak with a gain of 1 that is `width_hz` wide at -3 dB.
    pub fn resonator(centre_hz: f64, width_hz: f64, rate_hz: f64) -> Self {
        let gain = 1.0 / (1.0 + (PI * width_hz / rate_hz).tan());
        let (a1, a2) = (-2.0 * gain * (2.0 * PI * centre_hz / rate_hz).cos(), 2.0 * gain - 1.0);
        let section = Coefficients { a1, a2, b0: 1.0 - gain, b1: 0.0, b2: gain - 1.0 };
        let fits = centre_hz > 0.0 && centre_hz < rate_hz / 2.0;
        Self { sections: Vec::from_iter(fits.then(|| Section::new(section))) }
    }

    fn butterworth(kind: Type<f64>, order: usize, cutoff_hz: f64, rate_hz: f64) -> Self {
        let pairs = order.div_ceil(2);
        let sections = (0..pairs)
            .filter_map(|pair| {
                let pole_angle = PI * (2 * pair + 1) as f64 / (4 * pairs) as f64;
                section(kind, cutoff_hz, 0.5 / pole_angle.cos(), rate_hz)
            })
            .collect();
        Self { sections }
    }

    /// This filter followed by `next`.
    #[must_use]
    pub fn then(mut self, next: Self) -> Self {
        self.sections.extend(next.sections);
        self
    }

    /// Takes the response of `design` and keeps the signal's history where the shapes match.
    pub fn retune(&mut self, mut design: Self) {
        if design.sections.len() == self.sections.len() {
            design
                .sections
                .iter_mut()
                .zip(&self.sections)
                .for_each(|(new, old)| new.set_past(old.past()));
        }
        *self = design;
    }

    /// Filters one sample.
    #[inline]
    pub fn step(&mut self, input: f64) -> f64 {
        self.sections.iter_mut().fold(input, |value, section| section.step(value))
    }

    /// Exactly what [`step`](Self::step) makes of each sample, in place and faster.
    pub fn run(&mut self, samples: &mut [f64]) {
        let (quads, rest) = self.sections.as_chunks_mut();
        quads.iter_mut().for_each(|quad| pipeline::run(quad, samples));
        let (triples, rest) = rest.as_chunks_mut::<3>();
        triples.iter_mut().for_each(|triple| Section::run(triple, samples));
        let (pair, single) = rest.as_chunks_mut::<2>();
        pair.iter_mut().for_each(|pair| Section::run(pair, samples));
        single.iter_mut().for_each(|single| Section::run(std::array::from_mut(single), samples));
    }

    /// Exactly [`run`](Self::run) of this filter and then of `next`, and faster where they are short.
    pub fn run_then(&mut self, next: &mut Self, samples: &mut [f64]) {
        let own = self.sections.len();
        self.sections.append(&mut next.sections);
        self.run(samples);
        next.sections.extend(self.sections.drain(own..));
    }

    /// `angle` is in radians a sample.
    pub(crate) fn gain_at(&self, angle: f64) -> f64 {
        let delay = Complex64::cis(-angle);
        let gain = |section: &Section| {
            let Coefficients { a1, a2, b0, b1, b2 } = section.coefficients();
            ((b0 + delay * (b1 + delay * b2)) / (1.0 + delay * (a1 + delay * a2))).norm()
        };
        self.sections.iter().map(gain).product()
    }

    /// Forgets the samples so far.
    pub fn reset(&mut self) {
        self.sections
            .iter_mut()
            .for_each(|section| *section = Section::new(section.coefficients()));
    }
}

fn section(kind: Type<f64>, frequency_hz: f64, q: f64, rate_hz: f64) -> Option<Section> {
    let share_of_nyquist = 2.0 * frequency_hz / rate_hz;
    // Poles right at Nyquist are barely stable.
    if !(share_of_nyquist > 0.0 && share_of_nyquist < 0.99) {
        return None;
    }
    Coefficients::from_normalized_params(kind, share_of_nyquist, q).ok().map(Section::new)
}
