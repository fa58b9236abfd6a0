//! Real recordings made ready to have lids laid over them.

use std::{collections::BTreeSet, ops::Range};

use wakeful_detect::MIN_RATE_HZ;
use wakeful_dsp::Resampler;
use wakeful_recording::{Channel, Recording, Role, label};

use super::{
    background::{Background, compare_with_peers},
    rate::{RATE_HZ, samples_in},
    resting_signal::RestingSignal,
};
use crate::{Error, score::person_of};

const SHORTEST_S: f64 = 40.0;
/// The first and last moments of closed eyes may hold the lids' edges.
const EDGE_S: f64 = 2.0;

pub(crate) struct Corpus {
    pub(super) backgrounds: Vec<Background>,
    pub(super) resting: Vec<RestingSignal>,
    pub people: BTreeSet<String>,
}

impl Corpus {
    pub fn new(recordings: &[&Recording]) -> Result<Self, Error> {
        let mut corpus =
            Self { backgrounds: Vec::new(), resting: Vec::new(), people: BTreeSet::new() };
        let mut devices = Vec::new();
        for recording in recordings {
            let sizes_before = (corpus.backgrounds.len(), corpus.resting.len());
            corpus.add(recording)?;
            let names = recording.channels.iter().map(|channel| channel.info.name.as_str());
            devices.resize(corpus.backgrounds.len(), names.collect());
            if (corpus.backgrounds.len(), corpus.resting.len()) != sizes_before {
                corpus.people.insert(person_of(recording).into());
            }
        }
        if corpus.people.is_empty() {
            return Err(Error::MissingData(
                "EOG with 10 s of rest between its eye movements, or 40 s of EOG or frontal EEG \
                 with blinks that is annotated 'eyes open'",
            ));
        }
        compare_with_peers(&mut corpus.backgrounds, &devices);
        Ok(corpus)
    }

    fn add(&mut self, recording: &Recording) -> Result<(), Error> {
        let with_roles = |roles: &[Role]| -> Vec<Vec<f32>> {
            let is_fit =
                |it: &&Channel| roles.contains(&it.info.role) && it.info.rate_hz >= MIN_RATE_HZ;
            recording.channels.iter().filter(is_fit).filter_map(resampled).collect()
        };
        let eog = with_roles(&[Role::EogV, Role::EogH]);
        self.resting.extend(eog.iter().filter_map(|signal| RestingSignal::new(signal, &[])));

        let near_eyes = with_roles(&[Role::EogV, Role::EegFrontal, Role::Eeg]);
        let len = near_eyes.iter().map(Vec::len).min().unwrap_or(0);
        let long_spans = |text: &'static str, margin_s: f64| {
            let spans = recording.annotated(text).map(move |span| {
                samples_in(span.onset_s + margin_s)..samples_in(span.end_s() - margin_s).min(len)
            });
            spans.filter(|span| span.len() >= samples_in(SHORTEST_S))
        };
        let closed = long_spans(label::EYES_CLOSED, EDGE_S).max_by_key(Range::len);
        let closed = closed.unwrap_or_default();
        for open in long_spans(label::EYES_OPEN, 0.0) {
            let joined =
                |signal: &Vec<f32>| [&signal[open.clone()], &signal[closed.clone()]].concat();
            let channels: Vec<Vec<f32>> = near_eyes.iter().map(joined).collect();
            if !closed.is_empty() {
                let resting = channels.iter().filter_map(|signal| {
                    RestingSignal::new(&signal[..open.len()], &signal[open.len()..])
                });
                self.resting.extend(resting);
            }
            self.backgrounds.extend(Background::new(channels, open.len())?);
        }
        Ok(())
    }
}

/// Without its offset, and with any gap bridged.
fn resampled(channel: &Channel) -> Option<Vec<f32>> {
    let mut resampler = Resampler::new(channel.info.rate_hz, RATE_HZ)?;
    let offset = channel.samples.iter().copied().find(|x| x.is_finite())?;
    let (mut signal, mut held) = (Vec::new(), 0.0);
    for sample in &channel.samples {
        held = if sample.is_finite() { sample - offset } else { held };
        resampler.step(held.into(), |y| signal.push(y as f32));
    }
    Some(signal)
}
