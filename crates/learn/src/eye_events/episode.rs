//! A scene as the engine's front end sees it, closure check included, with what the network should say.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{
    Mains, STEP_S,
    training::{
        FrontEnd, PastCue,
        eye_events::{
            CONTEXT_FRAMES, FRAME_INPUTS, FRAME_S, FRAMES_PER_STEP, LATENCY_S, LidFrontEnd,
            LidStep, Reading,
        },
    },
};
use wakeful_dsp::{Filter, dot};
use wakeful_recording::ChannelInfo;

use super::{
    Corpus,
    amplifier::{add_blind_moments, filter},
    board::coloured_noise,
    rate::{RATE_HZ, samples_in},
    real_scene::real_scene,
    scene::Scene,
    simulated_scene::simulated_scene,
    truth::Target,
};
use crate::{
    Error,
    random::{log_uniform, pick},
};

/// The shares of scenes with a real person, with blind moments, and in which a lead comes off.
const REAL_SHARE: f64 = 0.55;
const BLIND_SHARE: f64 = 0.12;
const LEAD_OFF_SHARE: f64 = 0.07;
/// Of the real scenes: those of people whose closed eyes were recorded, if anyone's were.
const SLEEPER_SHARE: f64 = 0.12;
/// Creeping lids are told from drift by their size alone, so that must be known better.
const CREEPING_MISREADING: f64 = 0.4;

pub(crate) struct Episode {
    pub frames: Vec<[f32; FRAME_INPUTS]>,
    pub targets: Vec<Target>,
}

impl Episode {
    pub fn new(corpus: &Corpus, rng: &mut ChaCha8Rng) -> Result<Self, Error> {
        let sleepers: Vec<_> = corpus.backgrounds.iter().filter(|it| it.closed.is_some()).collect();
        let mut scene = if corpus.backgrounds.is_empty() || !rng.random_bool(REAL_SHARE) {
            simulated_scene(&corpus.resting, rng)
        } else if !sleepers.is_empty() && rng.random_bool(SLEEPER_SHARE) {
            let &sleeper = pick(&sleepers, rng);
            real_scene(sleeper, &corpus.resting, rng)
        } else {
            real_scene(pick(&corpus.backgrounds, rng), &corpus.resting, rng)
        };
        if rng.random_bool(LEAD_OFF_SHARE) {
            lose_lead(&mut scene, rng);
        }
        if rng.random_bool(BLIND_SHARE) {
            add_blind_moments(&mut scene.channels, &scene.sizes, &scene.truth, rng);
        }
        let infos: Vec<_> =
            scene.labels.iter().map(|it| ChannelInfo::new(it, RATE_HZ, "")).collect();
        let mut front_end = FrontEnd::new(&infos, Mains::Auto)?;
        scene
            .channels
            .iter()
            .enumerate()
            .for_each(|(index, samples)| front_end.push(index, samples));

        // The engine's network starts on blank frames too.
        let mut episode = Self { frames: Vec::new(), targets: Vec::new() };
        episode.add_blank(CONTEXT_FRAMES);
        let (mut lids, mut time_s, mut cue) = (LidFrontEnd::new(&front_end), 0.0, scene.cue);
        while front_end.step().is_some() {
            time_s += STEP_S;
            let mut reading =
                lids.step(&front_end, cue.map_or(0, |cue| cue.seen_at(time_s).steps()));
            if let Some(cue) = cue.take_if(|cue| time_s >= cue.result_s()) {
                reading = adapt(&mut lids, &scene, cue.seen_at(time_s));
            }
            episode.add_blank(FRAMES_PER_STEP);
            if let Some(reading) = reading {
                episode.write(&reading, time_s, &scene, misreading(&lids, &scene));
            }
        }
        Ok(episode)
    }

    fn add_blank(&mut self, frames: usize) {
        self.frames.extend(std::iter::repeat_n(LidStep::BLANK.frames[0], frames));
        self.targets.extend(std::iter::repeat_n(Target::default(), frames));
    }

    /// Over the latest frames, since the network is given the past again when that is read again.
    fn write(&mut self, reading: &Reading, time_s: f64, scene: &Scene, misreading: f64) {
        let frames =
            reading.steps.iter().flat_map(|step| step.frames.map(|it| (it, step.is_followed)));
        let slots = self.frames.iter_mut().zip(&mut self.targets).rev();
        for (ago, ((slot, target), (frame, is_followed))) in slots.zip(frames.rev()).enumerate() {
            let now_s = time_s - LATENCY_S - ago as f64 * FRAME_S;
            let truth = scene.truth.at(now_s);
            let is_creeping = scene.truth.is_creeping_at(now_s);
            let is_read_well = misreading < if is_creeping { CREEPING_MISREADING } else { 1.0 };
            // Read upside down, at the wrong size or with no decay, a closure cannot be asked for.
            let denials = Target { class: None, heads: truth.heads.map(|it| it.filter(|it| !it)) };
            *slot = frame;
            *target = match (is_followed, is_read_well) {
                (false, _) => Target::default(),
                (true, false) => denials,
                (true, true) => truth,
            };
        }
    }
}

/// The engine keeps the first reading by which its network finds the closure. Here the truth
/// stands in for that network.
fn adapt(lids: &mut LidFrontEnd, scene: &Scene, cue: PastCue) -> Option<Reading> {
    let is_right = |(channel, sign): (usize, f32)| sign * scene.sizes[channel] > 0.0;
    let adaptations = lids.adaptations(cue);
    lids.adapt(adaptations.iter().find(|it| it.channel_and_sign().is_none_or(is_right))?, cue)
}

/// How wrong the engine has the size or the decay, where 1 hides even a quick closure.
fn misreading(lids: &LidFrontEnd, scene: &Scene) -> f64 {
    let Some((sizes, decay_per_s)) = lids.sizes_and_decay() else { return f64::INFINITY };
    let size_error = (dot(sizes, &scene.sizes) / dot(sizes, sizes)).max(1e-3).ln().abs() / 0.75;
    let decay_per_s = f64::from(decay_per_s);
    size_error.max((scene.coupling.decay_per_s() - decay_per_s) / (2.0 * decay_per_s + 1.3))
}

/// From some moment on, the channels carry smooth noise, in which there is nothing to find.
fn lose_lead(scene: &mut Scene, rng: &mut ChaCha8Rng) {
    let from_s = rng.random_range(25.0..45.0);
    if scene.truth.has_closure_in(from_s - 2.0..from_s + 0.1) {
        return;
    }
    scene.truth.end_at(from_s);
    let (level, corner_hz) = (log_uniform(0.03, 0.8, rng) as f32, log_uniform(0.2, 5.0, rng));
    for (channel, size) in scene.channels.iter_mut().zip(&scene.sizes) {
        let rest = &mut channel[samples_in(from_s)..];
        let (offset, mut noise) = (rest[0], coloured_noise(rest.len(), corner_hz, rng));
        filter(&mut noise, Filter::low_pass(2, log_uniform(2.0, 40.0, rng), RATE_HZ));
        rest.iter_mut()
            .zip(noise)
            .for_each(|(sample, noise)| *sample = offset + level * size * noise);
    }
}
