//! The recordings, sorted by person and by what their annotations say about the eyes.

use std::collections::BTreeMap;

use wakeful_detect::MIN_RATE_HZ;
use wakeful_dsp::{Filter, Periodogram, Resampler};
use wakeful_recording::{Annotation, Channel, Recording, Role, label};

use crate::{
    Error,
    score::{is_daytime, person_of},
};

/// Everything is mixed at this rate, which still holds mains.
pub(crate) const RATE_HZ: f64 = 128.0;
/// People take a moment to follow a cue.
const CUE_DELAY_S: f64 = 1.5;
/// In field recordings, a long closed block often begins with fidgeting and no alpha.
const SETTLING_S: f64 = 35.0;
const SHORTEST_STRETCH_S: f64 = 3.0;
/// An alpha peak this many times above its flanks is worth lending to other recordings.
const DONOR_PROMINENCE: f32 = 4.0;
/// Someone responds to closed eyes if their alpha peak then stands out this many times more.
const RESPONSIVE_RISE: f32 = 1.8;

/// Simultaneous occipital channels in one state, without gaps or offset, at [`RATE_HZ`].
pub(crate) type Stretch = Vec<Vec<f32>>;

#[derive(Default)]
pub(crate) struct Person {
    pub open: Vec<Stretch>,
    pub closed: Vec<Stretch>,
    pub daytime: Vec<Stretch>,
    pub rest: Vec<Stretch>,
}

pub(crate) fn occipital_channels(recording: &Recording) -> impl Iterator<Item = &Channel> {
    recording
        .channels
        .iter()
        .filter(|c| c.info.role == Role::EegOccipital && c.info.rate_hz >= MIN_RATE_HZ)
}

pub(crate) fn people_in(recordings: &[&Recording]) -> BTreeMap<String, Person> {
    let mut people = BTreeMap::<String, Person>::new();
    for recording in recordings {
        let channels: Stretch = occipital_channels(recording).map(standardised).collect();
        let person = people.entry(person_of(recording).into()).or_default();
        let stretches = |span: &Annotation| {
            let is_long_closure =
                span.text == label::EYES_CLOSED && span.duration_s > 3.0 * SETTLING_S;
            let delay_s = if is_long_closure { SETTLING_S } else { CUE_DELAY_S };
            gapless(&channels, span.onset_s + delay_s, span.end_s())
        };
        person.open.extend(recording.annotated(label::EYES_OPEN).flat_map(stretches));
        person.closed.extend(recording.annotated(label::EYES_CLOSED).flat_map(stretches));
        for span in recording.annotated(label::AWAKE) {
            let kind = if is_daytime(span) { &mut person.daytime } else { &mut person.rest };
            kind.extend(stretches(span));
        }
    }
    people.retain(|_, p| [&p.open, &p.closed, &p.daytime, &p.rest].iter().any(|s| !s.is_empty()));
    people
}

fn standardised(channel: &Channel) -> Vec<f32> {
    let rate_hz = channel.info.rate_hz;
    let mut output = Vec::new();
    let Some(mut resampler) = Resampler::new(rate_hz, RATE_HZ) else { return output };
    let mut baseline = Filter::high_pass(2, 0.3, rate_hz);
    let offset = channel.samples.iter().copied().find(|x| x.is_finite()).unwrap_or(0.0);
    for &sample in &channel.samples {
        let is_gap = !sample.is_finite();
        let level = baseline.step(if is_gap { 0.0 } else { f64::from(sample - offset) });
        resampler.step(level, |y| output.push(if is_gap { f32::NAN } else { y as f32 }));
    }
    output
}

fn gapless(channels: &Stretch, start_s: f64, end_s: f64) -> Vec<Stretch> {
    let len = channels.iter().map(Vec::len).min().unwrap_or(0);
    let end = ((end_s * RATE_HZ) as usize).min(len);
    let mut start = (start_s * RATE_HZ) as usize;
    let mut stretches = Vec::new();
    while start < end {
        let stop = (start..end).find(|&i| channels.iter().any(|c| c[i].is_nan())).unwrap_or(end);
        if (stop - start) as f64 >= SHORTEST_STRETCH_S * RATE_HZ {
            stretches.push(channels.iter().map(|channel| channel[start..stop].to_vec()).collect());
        }
        start = stop + 1;
    }
    stretches
}

/// The pools that episodes draw from; each entry is one person's.
pub(crate) struct Corpus<'a> {
    /// People with both open and closed eyes.
    pub cued: Vec<&'a Person>,
    /// Those of them whose alpha clearly rises, once for each minute of closed eyes; or else all.
    pub responsive: Vec<&'a Person>,
    pub open: Vec<&'a [Stretch]>,
    pub daytime: Vec<&'a [Stretch]>,
    /// Closed eyes or rest, with a clear alpha rhythm.
    pub donors: Vec<&'a [Stretch]>,
}

impl<'a> Corpus<'a> {
    pub fn new(people: &'a BTreeMap<String, Person>) -> Result<Self, Error> {
        let pool = |pick: fn(&Person) -> &[Stretch]| -> Vec<&[Stretch]> {
            people.values().map(pick).filter(|stretches| !stretches.is_empty()).collect()
        };
        let mut donors = [pool(|p| &p.closed), pool(|p| &p.rest)].concat();
        donors.retain(|stretches| alpha_prominence(&stretches[0][0]) >= DONOR_PROMINENCE);
        let cued: Vec<&Person> =
            people.values().filter(|p| !p.open.is_empty() && !p.closed.is_empty()).collect();
        if cued.is_empty() {
            return Err(Error::MissingData(
                "occipital EEG with both 'eyes open' and 'eyes closed' annotations of one person",
            ));
        }
        let repeated = |person: &&'a Person| {
            let samples: usize = person.closed.iter().map(|stretch| stretch[0].len()).sum();
            let minutes = (samples as f64 / RATE_HZ / 60.0).ceil() as usize;
            let [closed, open] = [&person.closed, &person.open].map(|it| typical_prominence(it));
            std::iter::repeat_n(*person, if closed >= RESPONSIVE_RISE * open { minutes } else { 0 })
        };
        let mut responsive: Vec<&Person> = cued.iter().flat_map(repeated).collect();
        if responsive.is_empty() {
            responsive.clone_from(&cued);
        }
        Ok(Self {
            cued,
            responsive,
            open: pool(|p| &p.open),
            daytime: pool(|p| &p.daytime),
            donors,
        })
    }
}

fn typical_prominence(stretches: &[Stretch]) -> f32 {
    let longest = stretches.iter().max_by_key(|stretch| stretch[0].len());
    longest.map_or(0.0, |stretch| alpha_prominence(&stretch[0]))
}

fn alpha_prominence(samples: &[f32]) -> f32 {
    let mut periodogram = Periodogram::new(256, 256, RATE_HZ);
    let Some(spectrum) = periodogram.welch(samples) else { return 0.0 };
    let peak = spectrum.density()[spectrum.bins(8.0, 13.0)].iter().copied().fold(0.0, f32::max);
    let flank = |low_hz, high_hz| spectrum.mean_density(low_hz, high_hz).unwrap_or(0.0);
    peak / (flank(4.5, 6.5) * flank(14.0, 17.0)).sqrt()
}
