use super::rhythms::{BINS, Bins, View};

pub const PLANES: usize = 5;

/// Keeps the deep, meaningless dips of a single periodogram out of the logarithm.
const FLOOR: f32 = 0.4;

/// The network's input for one step: planes over frequency.
///
/// In order: the short and the long spectrum over the calibration's, with the broadband level
/// divided out; the shape of the calibration's spectrum; that level; whether calibration is done.
#[derive(Clone, Debug)]
pub struct Features(pub [Bins; PLANES]);

impl Features {
    /// Averages any number of channels into one input; `None` for none.
    pub(crate) fn combine<'a>(
        views: impl Iterator<Item = &'a View>,
        calibrated: bool,
    ) -> Option<Self> {
        let views: Vec<&View> = views.collect();
        if views.is_empty() {
            return None;
        }
        let mean = |pick: fn(&View) -> &Bins| -> Bins {
            let sum = |bin: usize| views.iter().map(|view| pick(view)[bin]).sum::<f32>();
            std::array::from_fn(|bin| sum(bin) / views.len() as f32)
        };
        let (short, long) = (mean(|view| &view.short), mean(|view| &view.long));
        let log_reference = mean(|view| &view.log_reference);
        let level = median(long);
        let reference_level = median(log_reference);
        let contrast = |ratio: f32| (ratio / level + FLOOR).ln().min(8.0) - 0.5;
        let planes = [
            short.map(contrast),
            long.map(contrast),
            log_reference.map(|log_power| 0.5 * (log_power - reference_level).clamp(-6.0, 6.0)),
            [0.5 * level.ln().clamp(-4.0, 4.0); BINS],
            [if calibrated { 0.0 } else { 1.0 }; BINS],
        ];
        (level.is_normal() && planes.as_flattened().iter().all(|x| x.is_finite()))
            .then_some(Self(planes))
    }
}

fn median(mut bins: Bins) -> f32 {
    wakeful_dsp::upper_median(&mut bins).unwrap_or(f32::NAN)
}
