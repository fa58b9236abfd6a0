//! The channels without which a chosen detector or model cannot work.

use wakeful_recording::ChannelInfo;

use crate::{Design, Detector, MIN_RATE_HZ, drowsiness::estimate, evidence::classic};

/// Says what is missing, if anything is.
pub(crate) fn unmet_need<'a>(
    detector: Detector,
    design: Option<&Design>,
    channels: impl Iterator<Item = &'a ChannelInfo> + Clone,
) -> Option<String> {
    if detector.tuned_by().is_some() && !channels.clone().any(classic::reads) {
        return Some(format!(
            "the {} detector needs a channel with the role eeg-occipital, at {MIN_RATE_HZ} Hz or more",
            detector.name()
        ));
    }
    let has = |role| channels.clone().any(|info| info.role == role && estimate::reads(info));
    let missing: Vec<&str> =
        design?.roles.iter().filter(|&&role| !has(role)).map(|role| role.name()).collect();
    (!missing.is_empty()).then(|| {
        format!(
            "the drowsiness model needs a channel with the role {}, at {} Hz or more",
            missing.join(" and one with the role "),
            estimate::MIN_RATE_HZ
        )
    })
}
