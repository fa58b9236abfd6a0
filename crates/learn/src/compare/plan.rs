//! Which recordings a candidate can be scored on, and by which model, so that none has seen them.

use std::collections::BTreeMap;

use wakeful_detect::{Detector, Engine, ModelCard, Options, Task};

use super::{
    retrain::models_without,
    row::{Row, Scored, Target},
};
use crate::{
    AwakeFigures, CuedFigures, Error, Labelled,
    progress::{OnProgress, part},
};

struct Person {
    name: String,
    /// Each recording's place, and what it can score.
    recordings: Vec<(usize, Vec<Target>)>,
    is_cued: bool,
    is_seen: bool,
}

/// People who are scored with the same model.
struct Fold {
    people: Vec<Person>,
    retrains: bool,
}

pub(crate) struct Plan {
    pub name: String,
    options: Options,
    /// Of the model that gives the answers.
    pub card: ModelCard,
    folds: Vec<Fold>,
}

impl Plan {
    pub fn new(
        name: &str,
        options: Options,
        recordings: &mut [Labelled],
        may_retrain: bool,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let eyes_task = options.detector.tuned_by().unwrap_or(Task::EyeState);
        let model =
            options.model_for(Task::Drowsiness).or_else(|_| options.model_for(eyes_task))?;
        let card = model.card().clone();
        // One person's own model is meant for their other recordings.
        let is_personal = card.people.len() == 1 && !card.recordings.is_empty();

        // The lid network has a say in the same figures, and takes too long to train again.
        let lid_network = (options.detector == Detector::Cnn && card.task == Task::EyeState)
            .then(|| options.model_for(Task::EyeEvents))
            .transpose()?;
        let lids_know =
            |name: &str| lid_network.iter().flat_map(|it| &it.card().people).any(|it| it == name);

        let mut found = BTreeMap::<(String, bool), Vec<_>>::new();
        for (place, recording) in recordings.iter_mut().enumerate() {
            let targets = targets_of(recording, card.task);
            if targets.is_empty() {
                continue;
            }
            if let Err(lack) = options.check(recording.channels()) {
                notes.push(format!("{} is left out for {name}: {lack}", recording.name()));
                continue;
            }
            let is_seen = (!is_personal && card.people.iter().any(|it| it == recording.person()))
                || lids_know(recording.person())
                || card.recordings.contains(&recording.fingerprint()?);
            found.entry((recording.person().into(), is_seen)).or_default().push((place, targets));
        }
        let people = found.into_iter().map(|((name, is_seen), places): (_, Vec<(usize, _)>)| {
            let is_cued = places.iter().any(|&(place, _)| can_score_cues(&recordings[place]));
            Person { name, recordings: places, is_cued, is_seen }
        });
        let (known, others): (Vec<_>, Vec<_>) = people.partition(|person| {
            person.is_seen && may_retrain && !is_personal && !lids_know(&person.name)
        });
        let mut folds = folds_for(known, card.task);
        folds.push(Fold { people: others, retrains: false });
        Ok(Self { name: name.into(), options, card, folds })
    }

    pub fn models_to_train(&self) -> usize {
        self.folds.iter().filter(|fold| fold.retrains).count()
    }

    pub fn scores_seen(&self) -> bool {
        let as_given = self.folds.iter().filter(|fold| !fold.retrains);
        as_given.flat_map(|fold| &fold.people).any(|person| person.is_seen)
    }

    pub fn run(
        &self,
        recordings: &mut [Labelled],
        clock_s: &dyn Fn() -> f64,
        progress: OnProgress,
    ) -> Result<Vec<Row>, Error> {
        let people = self.folds.iter().flat_map(|fold| &fold.people);
        let parts = self.models_to_train() + people.map(|it| it.recordings.len()).sum::<usize>();
        let (mut scored, mut done) = (Vec::new(), self.models_to_train());
        let left_out: Vec<Vec<&str>> = (self.folds.iter().filter(|fold| fold.retrains))
            .map(|fold| fold.people.iter().map(|person| person.name.as_str()).collect())
            .collect();
        let training = &mut |share| progress(share * done as f64 / parts as f64);
        let mut models = models_without(&left_out, &self.card, recordings, training)?.into_iter();
        for fold in &self.folds {
            let mut options = self.options.clone();
            if fold.retrains {
                options.models.extend(models.next());
            }
            for person in &fold.people {
                let mut figures = Scored::new(&person.name, person.is_seen, fold.retrains);
                for (place, targets) in &person.recordings {
                    let progress = &mut part(progress, done, parts);
                    figures.add(&mut recordings[*place], targets, &options, clock_s, progress)?;
                    done += 1;
                }
                scored.push(figures);
            }
        }
        let row = |target| {
            let is_index = target == Target::Drowsy && self.card.task != Task::Drowsiness;
            let name =
                if is_index { format!("index with {}", self.name) } else { self.name.clone() };
            Row::new(&name, target, &scored)
        };
        Ok([Target::EyesClosed, Target::Drowsy].into_iter().filter_map(row).collect())
    }
}

fn can_score_cues(recording: &Labelled) -> bool {
    CuedFigures::can_score(&recording.labels, recording.duration_s())
}

fn targets_of(recording: &Labelled, task: Task) -> Vec<Target> {
    let is_daytime = AwakeFigures::can_score(&recording.labels);
    let is_rated = !recording.truth().spans.is_empty();
    let (eyes, drowsy) = if task == Task::Drowsiness {
        (false, is_rated || is_daytime)
    } else {
        let is_watched = recording.channels().iter().any(Engine::watches);
        (is_watched && (is_daytime || can_score_cues(recording)), is_rated)
    };
    [eyes.then_some(Target::EyesClosed), drowsy.then_some(Target::Drowsy)]
        .into_iter()
        .flatten()
        .collect()
}

/// The eye-state network is slow to train, so each of its folds leaves out one cued and one
/// daytime person.
fn folds_for(people: Vec<Person>, task: Task) -> Vec<Fold> {
    let (alone, beside): (Vec<_>, Vec<_>) =
        people.into_iter().partition(|person| person.is_cued || task != Task::EyeState);
    let (mut alone, mut beside) = (alone.into_iter(), beside.into_iter());
    let next = || {
        let people: Vec<Person> = alone.next().into_iter().chain(beside.next()).collect();
        (!people.is_empty()).then_some(Fold { people, retrains: true })
    };
    std::iter::from_fn(next).collect()
}
