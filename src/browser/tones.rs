//! What each sound is made of. They differ in pitch and rhythm, so that each is known by ear.

use std::f32::consts::TAU;

use wakeful_detect::Cause;

/// A note fades in and out over this long, or it would click.
const EDGE_S: f32 = 0.006;

/// A short run of notes, from which a sound's samples are made.
#[derive(Clone, Copy)]
pub struct Tone {
    /// Each note's pitch in hertz and length in seconds.
    notes: &'static [(f32, f32)],
    rest_s: f32,
    volume: f32,
    /// Rings out like a bell, rather than holding its level.
    rings: bool,
}

pub const RATING_PROMPT: Tone = Tone {
    notes: &[(659.0, 0.14), (784.0, 0.14), (988.0, 0.4)],
    rest_s: 0.0,
    volume: 0.4,
    rings: true,
};

pub const CUE: Tone = Tone { notes: &[(784.0, 0.25)], rest_s: 0.0, volume: 0.35, rings: true };

/// Falling and rising, so that they are told apart with closed eyes and without a voice.
pub const CLOSE_CUE: Tone = Tone { notes: &[(988.0, 0.2), (659.0, 0.5)], ..CUE };
pub const OPEN_CUE: Tone = Tone { notes: &[(659.0, 0.2), (988.0, 0.5)], ..CUE };
pub const FAILED_CUE: Tone = Tone { notes: &[(587.0, 0.2), (587.0, 0.2), (587.0, 0.5)], ..CUE };

/// Up for a watch that has begun, and four notes down for one that is paused or over.
pub const WATCHING_CUE: Tone = Tone { notes: &[(587.0, 0.12), (587.0, 0.12), (880.0, 0.5)], ..CUE };
pub const NOT_WATCHING_CUE: Tone =
    Tone { notes: &[(880.0, 0.25), (740.0, 0.25), (659.0, 0.25), (587.0, 0.6)], ..CUE };
pub const MENU_CUE: Tone =
    Tone { notes: &[(698.0, 0.1), (932.0, 0.1), (698.0, 0.1), (932.0, 0.2)], ..CUE };
/// For each press that is counted.
pub const PIP: Tone = Tone { notes: &[(880.0, 0.1)], ..CUE };
/// A rating stands.
pub const SAVED: Tone = Tone { notes: &[(988.0, 0.07), (988.0, 0.15)], volume: 0.2, ..CUE };

impl Tone {
    /// A rating from 1 to 9 without a voice: as many notes, slow enough to count.
    pub fn pips(count: u8) -> Self {
        const NOTES: &[(f32, f32)] = &[(659.0, 0.3); 9];
        Self { notes: &NOTES[..NOTES.len().min(count.into())], ..CUE }
    }

    /// Without the rest that follows its notes.
    pub fn length_s(&self) -> f32 {
        self.notes.iter().map(|note| note.1).sum()
    }

    /// Alarms lie near 2 kHz, where the ear is keen and road noise is weak.
    pub fn of(cause: Cause) -> Self {
        let held = |notes, rest_s, volume| Self { notes, rest_s, volume, rings: false };
        match cause {
            Cause::NoProof => {
                Self { notes: &[(1319.0, 0.12)], rest_s: 0.0, volume: 0.3, rings: true }
            }
            Cause::DrowsinessRising => {
                Self { notes: &[(587.0, 1.4)], rest_s: 0.0, volume: 0.3, rings: true }
            }
            Cause::Drowsy => held(&[(880.0, 0.2), (1175.0, 0.2)], 1.0, 0.8),
            Cause::EyesClosed => held(&[(1760.0, 0.25)], 0.12, 0.85),
            Cause::EyesClosed3s | Cause::NotSeenToOpen | Cause::NudgeUnanswered => {
                held(&[(1760.0, 0.11), (2349.0, 0.11)], 0.03, 0.95)
            }
            Cause::EyesClosed6s => {
                held(&[(1760.0, 0.07), (2349.0, 0.07), (2794.0, 0.07)], 0.0, 1.0)
            }
            Cause::NoData | Cause::NoUsableChannel | Cause::EngineLate => {
                held(&[(466.0, 0.3), (349.0, 0.45)], 0.9, 0.7)
            }
        }
    }

    pub fn samples(&self, rate_hz: f32) -> Vec<f32> {
        let note = |&(pitch_hz, length_s): &(f32, f32)| {
            (0..(length_s * rate_hz) as usize).map(move |i| {
                let time_s = i as f32 / rate_hz;
                let edge = (time_s.min(length_s - time_s) / EDGE_S).min(1.0);
                let decay = if self.rings { (-4.0 * time_s / length_s).exp() } else { 1.0 };
                // The third harmonic carries on a laptop's speakers, and makes room for more level.
                let phase = TAU * pitch_hz * time_s;
                self.volume * edge * decay * (phase.sin() + 0.25 * (3.0 * phase).sin())
            })
        };
        let rest = std::iter::repeat_n(0.0, (self.rest_s * rate_hz) as usize);
        self.notes.iter().flat_map(note).chain(rest).collect()
    }
}
