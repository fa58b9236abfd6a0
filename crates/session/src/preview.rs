//! Samples for the charts between two updates. An update has a hundred fields, and passing one on
//! for each frame of a chart would cost more than drawing the frame.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

const SAMPLE_BYTES: usize = size_of::<f32>();

/// All the samples that the next [`Update`](crate::Update) will begin with. Only a
/// [`Scope`](crate::Scope) needs it, and one that misses it loses nothing.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Preview(ByteBuf);

impl Preview {
    /// `None` unless there are samples, and as many of each channel.
    pub(crate) fn of(channels: &[Vec<f32>]) -> Option<Self> {
        let frames = channels.first()?.len();
        if frames == 0 || channels.iter().any(|samples| samples.len() != frames) {
            return None;
        }
        let mut bytes = ByteBuf::with_capacity(SAMPLE_BYTES * frames * channels.len());
        for sample in channels.iter().flatten() {
            bytes.extend_from_slice(&sample.to_le_bytes());
        }
        Some(Self(bytes))
    }

    /// The samples of one of `channels`, without the first `skipped`.
    pub(crate) fn samples(&self, channel: usize, channels: usize, skipped: usize) -> Vec<f32> {
        let (all, _) = self.0.as_chunks::<SAMPLE_BYTES>();
        let frames = all.len() / channels;
        let own = &all[channel * frames..][..frames];
        own.iter().skip(skipped).map(|&bytes| f32::from_le_bytes(bytes)).collect()
    }
}
