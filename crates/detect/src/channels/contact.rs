//! Whether an EEG electrode still touches the head. An open input is rarely silent: it gives
//! noise, which would otherwise pass for open eyes for ever.

use std::collections::VecDeque;

use wakeful_dsp::{Spectrum, decibels_from_power};

use crate::{CALIBRATION_S, STEP_S};

/// Closing the eyes moves the level by up to 15 dB, and moving about by up to 20 dB.
const LEVEL_RISE_DB: f32 = 22.0;
const LEVEL_FALL_DB: f32 = 18.0;
/// EEG is far stronger at low frequencies than near Nyquist. Muscle can flatten a gentle slope,
/// but not one that was this steep.
const STEEP_SLOPE_DB: f32 = 18.0;
const NO_SLOPE_DB: f32 = 4.0;

/// Muscle can look white too, but not as evenly or as steadily as noise does over 8 s.
const NOISE_STEPS: usize = 32;
const NOISE_EDGES_HZ: [f64; 6] = [0.3, 2.0, 5.0, 16.0, 28.0, 44.0];
const NOISE_BANDS: usize = NOISE_EDGES_HZ.len() - 1;
/// Limits on the spread between bands and the deviation over time, in decibels: to be taken for
/// noise, and then to stay so.
const BECOMES_NOISE_DB: (f32, f32) = (2.0, 0.9);
const STAYS_NOISE_DB: (f32, f32) = (4.5, 1.8);

/// While calibrating, an unusual level is taken for the real one (the electrodes were still being
/// fitted) once it has lasted this many steps, or as long as the usual one.
const SETTLED_STEPS: usize = 12;

#[derive(Default)]
pub(super) struct Contact {
    /// Of the first good signal, each sorted so that the median is at hand.
    usual_levels_db: Vec<f32>,
    usual_slopes_db: Vec<f32>,
    unusual_steps: usize,
    /// Each step's band densities and overall level.
    recent: VecDeque<([f32; NOISE_BANDS], f32)>,
    was_noise: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum ContactState {
    #[default]
    Firm,
    /// This second could be noise, but it is too soon to say.
    Doubtful,
    Lost,
    /// The signal has changed for good during calibration, which must begin again.
    Refitted,
}

impl Contact {
    /// Takes the spectrum of the latest second.
    pub fn assess(&mut self, spectrum: &Spectrum, rate_hz: f64) -> ContactState {
        let level_db = band_db(spectrum, 3.0, 22.0);
        let slope_db = band_db(spectrum, 1.0, 12.0) - noise_floor_db(spectrum, rate_hz);
        let calibrating = (self.usual_levels_db.len() as f64) * STEP_S < CALIBRATION_S;
        let is_unusual = self.is_unusual(level_db, slope_db);
        self.unusual_steps = if is_unusual { self.unusual_steps + 1 } else { 0 };
        let is_noise = self.is_white_noise(spectrum, rate_hz);
        let has_settled = self.unusual_steps >= self.usual_levels_db.len().clamp(1, SETTLED_STEPS);
        if calibrating && (is_noise || has_settled) {
            (self.usual_levels_db, self.usual_slopes_db) = (Vec::new(), Vec::new());
            return ContactState::Refitted;
        }
        if is_noise || is_unusual {
            return ContactState::Lost;
        }
        if calibrating {
            insert_sorted(&mut self.usual_levels_db, level_db);
            insert_sorted(&mut self.usual_slopes_db, slope_db);
        }
        if slope_db < NO_SLOPE_DB { ContactState::Doubtful } else { ContactState::Firm }
    }

    fn is_unusual(&self, level_db: f32, slope_db: f32) -> bool {
        let count = self.usual_levels_db.len();
        count > 0
            && (!(-LEVEL_FALL_DB..LEVEL_RISE_DB)
                .contains(&(level_db - self.usual_levels_db[count / 2]))
                || (self.usual_slopes_db[count / 2] > STEEP_SLOPE_DB && slope_db < NO_SLOPE_DB))
    }

    fn is_white_noise(&mut self, spectrum: &Spectrum, rate_hz: f64) -> bool {
        let top_hz = NOISE_EDGES_HZ[NOISE_BANDS].min(0.44 * rate_hz);
        let band = |i: usize| spectrum.mean_density(NOISE_EDGES_HZ[i], NOISE_EDGES_HZ[i + 1]);
        // A slow board lacks the top band; repeating another leaves the spread as it is.
        let bands = std::array::from_fn(|i| band(i).or(band(2)).unwrap_or(0.0));
        self.recent.push_back((bands, band_db(spectrum, 1.0, top_hz)));
        if self.recent.len() <= NOISE_STEPS {
            return false;
        }
        self.recent.pop_front();

        let total = |i: usize| self.recent.iter().map(|(bands, _)| bands[i]).sum::<f32>();
        let totals: [f32; NOISE_BANDS] = std::array::from_fn(total);
        let weakest = totals.into_iter().fold(f32::INFINITY, f32::min);
        let spread_db = decibels_from_power(totals.into_iter().fold(0.0, f32::max) / weakest);
        let levels_db = || self.recent.iter().map(|&(_, level_db)| level_db);
        let mean_db = levels_db().sum::<f32>() / NOISE_STEPS as f32;
        let variance =
            levels_db().map(|db| (db - mean_db).powi(2)).sum::<f32>() / NOISE_STEPS as f32;

        let (max_spread_db, max_deviation_db) =
            if self.was_noise { STAYS_NOISE_DB } else { BECOMES_NOISE_DB };
        self.was_noise = spread_db < max_spread_db && variance.sqrt() < max_deviation_db;
        self.was_noise
    }
}

fn insert_sorted(values: &mut Vec<f32>, value: f32) {
    values.insert(values.partition_point(|&other| other < value), value);
}

fn band_db(spectrum: &Spectrum, low_hz: f64, high_hz: f64) -> f32 {
    decibels_from_power(spectrum.mean_density(low_hz, high_hz).unwrap_or(0.0))
}

/// The quieter of two bands below Nyquist, since the other may hold hum.
fn noise_floor_db(spectrum: &Spectrum, rate_hz: f64) -> f32 {
    let band = |low: f64, high: f64| band_db(spectrum, low * rate_hz, high * rate_hz);
    band(0.28, 0.38).min(band(0.38, 0.48))
}
