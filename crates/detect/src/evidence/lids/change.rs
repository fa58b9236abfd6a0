//! Whether pulses that are not the known blink mean that the gain, the polarity or the leads have
//! changed. Glances and reading give such pulses too, for as long as the person does not blink.

use super::{
    blinks::{ALIKE, Pulses, TypicalBlink},
    profile::Profile,
};

/// This many alike pulses, with no known blink among them, are the new blink.
const CLEAR_PULSES: usize = 5;
const FAINT_PULSES: usize = 16;
/// Gain and polarity leave a blink as far above the noise as it was; a twitch is below this share.
const AS_CLEAR: f32 = 0.6;
const USUAL_SALIENCE: f32 = 40.0;
/// One person's blinks and glances differ in size by up to this factor, on an unchanged set-up.
const NATURAL_SPREAD: f32 = 3.2;
/// Few people stare for this long, so then even unlikely pulses outweigh a closure check.
const LONGEST_STARE_S: f64 = 120.0;

/// `pulses` are those of `channel`, and the lids were last seen `blinkless_s` ago.
pub(super) fn shows_new_blink(
    pulses: &Pulses,
    channel: usize,
    profile: &Profile,
    blinkless_s: f64,
) -> bool {
    let Some(stranger) = pulses.typical_stranger() else { return false };
    let (known, is_checked) = (profile.blink.as_ref(), profile.closure.is_some());
    let is_as_clear = stranger.salience > AS_CLEAR * known.map_or(USUAL_SALIENCE, |it| it.salience);
    let is_convincing = stranger.is_beyond_doubt()
        && known.is_none_or(|known| !known.is_beyond_doubt() || stranger.is_shaped_like(known))
        && !(channel == profile.channel && known.is_some_and(|it| is_at_same_gain(&stranger, it)));
    if is_as_clear && (is_convincing || !is_checked) {
        return stranger.votes >= CLEAR_PULSES;
    }
    // An electrode that has slipped shows the blinks smaller, but where and how it did.
    let may_have_slipped =
        channel == profile.channel && stranger.height * profile.sizes[channel] > 0.0;
    let is_likely = !pulses.is_familiar(stranger.height) && (may_have_slipped || !is_checked);
    stranger.votes >= FAINT_PULSES && (is_likely || blinkless_s >= LONGEST_STARE_S)
}

/// Whether the pulses have another size while the noise does not. A new gain would scale both.
fn is_at_same_gain(stranger: &TypicalBlink, known: &TypicalBlink) -> bool {
    let log_size = (stranger.height / known.height).abs().ln();
    let log_noise = log_size - (stranger.salience / known.salience).ln();
    (ALIKE.ln()..NATURAL_SPREAD.ln()).contains(&log_size.abs()) && log_noise / log_size < 0.5
}
