use wakeful_dsp::Filter;
use wakeful_recording::{ChannelInfo, Role};

use super::hold::Hold;

/// Wide enough to hold mains that wanders with a cheap board's clock.
const NOTCH_WIDTH_HZ: f64 = 4.0;

/// Samples that are filtered at once. A cascade takes a few dozen to get all its sections going.
const BLOCK: usize = 1024;

/// Baseline removal, band-pass and mains notch, suited to a channel's role.
#[derive(Clone, Debug)]
pub struct RoleFilter {
    rate_hz: f64,
    band: Filter,
    notch: Filter,
    notch_hz: Option<f64>,
    hold: Hold,
}

fn band_hz(role: Role) -> (f64, f64) {
    match role {
        // A closure is a plateau, which a higher corner would erase.
        Role::EogV | Role::EogH => (0.02, 30.0),
        Role::EegOccipital | Role::EegFrontal | Role::Eeg | Role::Ecg => (0.5, 40.0),
        Role::Emg => (10.0, 200.0),
        _ => (0.05, 100.0),
    }
}

impl RoleFilter {
    /// The filter for this channel's role and rate, with no notch yet.
    pub fn new(channel: &ChannelInfo) -> Self {
        let rate_hz = channel.rate_hz;
        let (low_hz, high_hz) = band_hz(channel.role);
        let band =
            Filter::high_pass(2, low_hz, rate_hz).then(Filter::low_pass(4, high_hz, rate_hz));
        Self { rate_hz, band, notch: Filter::default(), notch_hz: None, hold: Hold::default() }
    }

    /// Moves the mains notch, or takes it out.
    pub fn set_notch(&mut self, notch_hz: Option<f64>) {
        if notch_hz != self.notch_hz {
            self.notch_hz = notch_hz;
            let design = notch_hz.map(|hz| Filter::notch(hz, NOTCH_WIDTH_HZ, self.rate_hz));
            self.notch.retune(design.unwrap_or_default());
        }
    }

    /// A lost sample (NaN) is bridged with the one before it.
    pub fn step(&mut self, sample: f32) -> f64 {
        self.notch.step(self.band.step(self.hold.step(sample)))
    }

    /// As [`step`](Self::step), but faster. Hands `take` each sample, raw and filtered.
    pub fn run(&mut self, samples: &[f32], mut take: impl FnMut(f32, f64)) {
        self.run_blocks(samples, |raw, filtered| {
            raw.iter().zip(filtered).for_each(|(&raw, &filtered)| take(raw, filtered));
        });
    }

    /// As [`run`](Self::run), and faster still. Adds the filtered samples to the end of `output`.
    pub fn run_into(&mut self, samples: &[f32], output: &mut Vec<f32>) {
        self.run_blocks(samples, |_, filtered| output.extend(filtered.iter().map(|&it| it as f32)));
    }

    fn run_blocks(&mut self, samples: &[f32], mut take: impl FnMut(&[f32], &[f64])) {
        let mut block = vec![0.0; samples.len().min(BLOCK)];
        for samples in samples.chunks(BLOCK) {
            let block = self.hold.fill(&mut block, samples);
            self.band.run_then(&mut self.notch, block);
            take(samples, block);
        }
    }

    /// Forgets the past, because the signal may come back at another offset.
    pub fn restart(&mut self) {
        self.band.reset();
        self.notch.reset();
        self.hold = Hold::default();
    }
}
