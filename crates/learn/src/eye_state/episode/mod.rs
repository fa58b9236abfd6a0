//! Training episodes. There are few real people, so each episode is a new one: real EEG cut to a
//! random schedule of closures, reshaped, spoilt, and sent through the engine's front end.

mod nuisance;
mod person;
mod schedule;
mod track;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{
    CALIBRATION_S, ClosureCue, Mains, STEP_S,
    training::{
        FrontEnd,
        eye_state::{AlphaFrontEnd, Features},
    },
};
use wakeful_recording::ChannelInfo;

use self::schedule::{LEAD_IN_S, Schedule};
use crate::{
    Error,
    eye_state::corpus::{Corpus, Person, RATE_HZ, Stretch},
    random::pick,
};

const WATCHED_S: f64 = 100.0;
/// Episodes that teach the population defaults, which hold until calibration is done.
const UNCALIBRATED_SHARE: f64 = 0.1;
/// Episodes of ordinary daytime activity, in which any closure is a false alarm.
const DAYTIME_SHARE: f64 = 0.15;
/// Of the rest, those that keep one real person's own contrast between open and closed.
const CUED_SHARE: f64 = 0.6;
/// Episodes that begin with a closure check, and those of them in which calibration is over by then.
const CHECKED_SHARE: f64 = 0.45;
const LATE_CHECK_SHARE: f64 = 0.5;
/// The engine passes no check with less; a little below its limit, so that the network knows the edge.
const LEAST_RISE: f32 = 1.5;

pub(crate) struct Step {
    pub features: Option<Features>,
    /// `None` just after the lids move, when the EEG has yet to follow.
    pub closed: Option<bool>,
    pub is_urgent: bool,
}

pub(crate) fn episode(corpus: &Corpus, rng: &mut ChaCha8Rng) -> Result<Vec<Step>, Error> {
    let cue = rng.random_bool(CHECKED_SHARE).then(|| random_cue(rng)).transpose()?;
    let (start_s, end_s) = match cue {
        Some(cue) => (cue.result_s() + STEP_S, cue.result_s() + WATCHED_S),
        None if rng.random_bool(UNCALIBRATED_SHARE) => (0.0, CALIBRATION_S),
        None => (LEAD_IN_S, LEAD_IN_S + WATCHED_S),
    };
    let is_daytime = cue.is_none() && !corpus.daytime.is_empty() && rng.random_bool(DAYTIME_SHARE);
    let mut schedule = if is_daytime {
        Schedule::always_open(end_s)
    } else {
        Schedule::random(start_s, end_s, rng)
    };
    cue.iter().for_each(|&cue| schedule.follow(cue, rng));
    let mut channels = if is_daytime {
        person::daytime(corpus, &schedule, rng)
    } else if corpus.donors.is_empty() || rng.random_bool(CUED_SHARE) {
        // Without a check, nothing tells the network that someone has no alpha to find.
        let people = if cue.is_some() { &corpus.cued } else { &corpus.responsive };
        person::cued(pick::<&Person>(people, rng), &schedule, rng)
    } else {
        person::grafted(corpus, &schedule, rng)
    };
    nuisance::spoil(&mut channels, rng);
    match through_front_end(&channels, &schedule, cue)? {
        Some(steps) => Ok(steps.into_iter().skip((start_s / STEP_S) as usize).collect()),
        None => episode(corpus, rng),
    }
}

fn random_cue(rng: &mut ChaCha8Rng) -> Result<ClosureCue, Error> {
    let earliest_s = if rng.random_bool(LATE_CHECK_SHARE) { LEAD_IN_S } else { 2.0 };
    let start_s = earliest_s + rng.random_range(0.0..12.0);
    Ok(ClosureCue::new(start_s, start_s + rng.random_range(4.0..10.0))?)
}

/// `None` if the check fails.
fn through_front_end(
    channels: &Stretch,
    schedule: &Schedule,
    mut cue: Option<ClosureCue>,
) -> Result<Option<Vec<Step>>, Error> {
    let infos = vec![ChannelInfo::new("Oz", RATE_HZ, ""); channels.len()];
    let mut front_end = FrontEnd::new(&infos, Mains::Auto)?;
    for (index, samples) in channels.iter().enumerate() {
        front_end.push(index, samples);
    }
    let (mut alpha, mut steps) = (AlphaFrontEnd::new(&front_end), Vec::new());
    while front_end.step().is_some() {
        let time_s = (steps.len() + 1) as f64 * STEP_S;
        let features = alpha.step(&front_end, cue.map_or(0, |cue| cue.seen_at(time_s).steps()));
        let closed = schedule.label(time_s);
        alpha.eyes_are_closed = closed.unwrap_or(alpha.eyes_are_closed);
        steps.push(Step { features, closed, is_urgent: schedule.is_urgent(time_s) });
        if let Some(cue) = cue.take_if(|cue| time_s >= cue.result_s())
            && alpha.adapt(cue.seen_at(time_s)).is_none_or(|rise| rise < LEAST_RISE)
        {
            return Ok(None);
        }
    }
    Ok(Some(steps))
}
