//! Models like a given one, each trained without some people.

use wakeful_detect::{Model, ModelCard, Task};

use crate::{
    Error, Labelled, Training, drowsiness,
    parallel::map_in_parallel,
    progress::{OnProgress, part},
    score::person_of,
    train, tune,
};

/// One for each group of names, in their order.
pub(super) fn models_without(
    groups: &[Vec<&str>],
    card: &ModelCard,
    recordings: &mut [Labelled],
    progress: OnProgress,
) -> Result<Vec<Model>, Error> {
    let ModelCard { task, seed, steps, .. } = *card;
    let blame = |names: &[&str], cause: Error| Error::Fold {
        people: names.join(" and "),
        source: cause.into(),
    };
    // Only this network is slow to train, and only it has the recordings in memory to share.
    if task == Task::EyeState && !groups.is_empty() {
        let whole: Vec<_> =
            recordings.iter_mut().map(Labelled::to_recording).collect::<Result<_, _>>()?;
        let without = |names: &Vec<&str>, on_step: &mut dyn FnMut()| {
            let others: Vec<_> =
                whole.iter().filter(|it| !names.contains(&person_of(it))).collect();
            train(&others, Training { task, seed, steps }, |_| on_step())
                .map_err(|cause| blame(names, cause))
        };
        let all_steps = groups.len() as f64 * steps as f64;
        return map_in_parallel(groups, without, |done| progress(done as f64 / all_steps));
    }
    let without = |(index, names): (usize, &Vec<&str>)| {
        let mut others: Vec<_> =
            recordings.iter_mut().filter(|it| !names.contains(&it.person())).collect();
        let progress = &mut part(progress, index, groups.len());
        let model = match task {
            Task::Drowsiness => drowsiness::retrain(card, &mut others, progress),
            _ => tune::retune(card, others, progress),
        };
        model.map_err(|cause| blame(names, cause))
    };
    groups.iter().enumerate().map(without).collect()
}
