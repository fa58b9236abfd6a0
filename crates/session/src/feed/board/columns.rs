use wakeful_boards::Description;
use wakeful_recording::{ChannelInfo, Role, is_computed};

use crate::SourceNote;

/// Turns a board's columns into channels, with a note if a role had to be assumed.
///
/// A stock sketch names nothing, yet must work. So when no label places an electrode, every column
/// that is not a clock, a constant or a computed value is taken for occipital EEG, and the user is
/// told. The engine seeks the lids in such a channel too, so it sees closures wherever the
/// electrodes are.
pub(super) fn channels_from_columns(
    description: &Description,
    samples: &[Vec<f32>],
    rate_hz: f64,
    known_roles: &[(String, Role)],
) -> (Vec<ChannelInfo>, Option<SourceNote>) {
    let named = |name: &String| ChannelInfo::new(name, rate_hz, description.unit);
    let mut channels: Vec<ChannelInfo> = description.names().iter().map(named).collect();
    if known_roles.iter().map(|(name, _)| name).eq(channels.iter().map(|channel| &channel.name)) {
        channels.iter_mut().zip(known_roles).for_each(|(channel, &(_, role))| channel.role = role);
        return (channels, Some(SourceNote::RolesRemembered));
    }
    let is_unplaced = |channel: &ChannelInfo| {
        channel.role == Role::Other
            || channel.name.to_lowercase().trim_end_matches(char::is_numeric).trim() == "eeg"
    };
    if !channels.iter().all(is_unplaced) {
        return (channels, None);
    }
    // With every electrode off, every column is constant, and they must still be watched.
    let any_varies = samples.iter().any(|column| !counts_up(column) && !is_constant(column));
    let any_is_raw = channels.iter().any(|channel| !is_computed(&channel.name));
    let mut assumed = Vec::new();
    for (channel, column) in channels.iter_mut().zip(samples) {
        let is_derived = any_is_raw && is_computed(&channel.name);
        if !(is_derived || counts_up(column) || (any_varies && is_constant(column))) {
            channel.role = Role::EegOccipital;
            assumed.push(channel.name.clone());
        }
    }
    (channels, (!assumed.is_empty()).then_some(SourceNote::RolesAssumed(assumed)))
}

fn is_constant(column: &[f32]) -> bool {
    column.windows(2).all(|pair| pair[0] == pair[1])
}

/// A time stamp or a counter, which may wrap.
fn counts_up(column: &[f32]) -> bool {
    let steps = |is: fn(&f32, &f32) -> bool| {
        column.windows(2).filter(|pair| is(&pair[1], &pair[0])).count()
    };
    steps(f32::gt) > 12 * steps(f32::lt)
}
