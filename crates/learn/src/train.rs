use wakeful_detect::{Model, Task};
use wakeful_recording::Recording;

use crate::{
    DrowsinessTraining, Error, Labelled, Tuning, eye_events, eye_state, optimise::optimise,
    train_drowsiness, tune,
};

/// The settings for training one of the engine's networks.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Training {
    /// Which network.
    pub task: Task,
    /// Makes the run repeatable.
    pub seed: u64,
    /// Steps of the optimiser.
    pub steps: usize,
}

impl Training {
    /// The usual settings. The shipped eye-event network was given more steps.
    pub fn of(task: Task) -> Self {
        let steps = match task {
            Task::EyeState => 3500,
            Task::EyeEvents => 24_000,
            _ => DrowsinessTraining::default().steps,
        };
        Self { task, seed: 1, steps }
    }
}

/// Trains a network, telling `on_step` each step's loss. The tasks of [`tune`] and
/// [`train_drowsiness`] get their default settings, and tell nothing.
///
/// The same recordings, in any order, and the same settings give the same weights on the same kind
/// of processor.
pub fn train(
    recordings: &[&Recording],
    training: Training,
    mut on_step: impl FnMut(f32),
) -> Result<Model, Error> {
    let Training { task, seed, steps } = training;
    if !matches!(task, Task::EyeState | Task::EyeEvents) {
        let quietly = &mut |_| ();
        let mut recordings = Labelled::numbered(recordings.iter().copied());
        let trained = match task.detector() {
            Some(detector) => tune(&mut recordings, &Tuning::of(detector), quietly),
            None => train_drowsiness(
                &mut recordings,
                &DrowsinessTraining { seed, steps, ..Default::default() },
                quietly,
            ),
        };
        return Ok(Model::from_bytes(&trained?.model)?);
    }
    // An order that comes from the content makes training independent of the order of files.
    let mut recordings = recordings.to_vec();
    recordings.sort_by_cached_key(|recording| {
        let channels = eye_state::occipital_channels(recording).chain(&recording.channels);
        channels
            .flat_map(|channel| &channel.samples)
            .take(256)
            .map(|x| x.to_bits())
            .collect::<Vec<_>>()
    });
    let (tensors, people) = if task == Task::EyeState {
        let people = eye_state::people_in(&recordings);
        (
            optimise(&eye_state::Corpus::new(&people)?, seed, steps, &mut on_step)?,
            people.into_keys().collect(),
        )
    } else {
        let corpus = eye_events::Corpus::new(&recordings)?;
        (optimise(&corpus, seed, steps, &mut on_step)?, corpus.people.into_iter().collect())
    };
    Ok(Model::trained(task, tensors, seed, steps, people))
}
