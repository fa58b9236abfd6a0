//! The report on a whole study. Every figure is worked out for each person first, so that the person
//! is the unit of every confidence interval.

mod episodes;
mod estimate;
mod wording;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wakeful_dsp::{median, pearson};

pub use self::{episodes::Episodes, estimate::Estimate, wording::TextTable};
use crate::{Confusion, MadeBy, report::DROWSY_KSS};

/// More would not be told apart in a figure.
const MOST_TIMES: f64 = 24.0;
const USUAL_INTERVAL_MIN: f64 = 5.0;

/// A row of the ratings table, as far as the report needs it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Observation {
    /// The code by which a person's rows are grouped.
    pub participant: String,
    /// It tells a person's recordings apart, and may be empty.
    pub session: String,
    /// It may be empty.
    pub condition: String,
    /// The other conditions are to be compared with this one.
    pub is_baseline: bool,
    /// When the prompt appeared, from the start of its recording.
    pub time_s: f64,
    /// `None` for a missed prompt.
    pub kss: Option<f64>,
    /// The mean before the prompt, from 0 to 1. `None` if the engine could not tell.
    pub drowsiness_index: Option<f64>,
    /// Whether a drowsiness warning stood in that time. `None` if the engine could not tell.
    pub warned: Option<bool>,
    /// The recording is of no real person.
    pub simulated: bool,
    /// `None` if the table does not say.
    pub made_by: Option<MadeBy>,
}

impl Observation {
    fn follows(&self, earlier: &Self) -> bool {
        (&self.participant, &self.session, &self.condition)
            == (&earlier.participant, &earlier.session, &earlier.condition)
            && self.time_s > earlier.time_s
    }
}

/// KSS and the index by condition and time, and how well the engine agrees with the ratings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GroupReport {
    /// How many participants there are.
    pub people: usize,
    /// How many KSS prompts there were, missed ones included.
    pub prompts: usize,
    /// How many of those got no answer.
    pub missed: usize,
    /// Whether any of the recordings is simulated.
    pub simulated: bool,
    /// Each prompt counts at the nearest multiple of this.
    pub time_step_min: f64,
    /// The baseline, then the others by name, and last the recordings that have none.
    pub conditions: Vec<Condition>,
    /// Of KSS with the index, within people.
    pub correlation: Option<Estimate>,
    /// Of the warnings, for ratings of [`DROWSY_KSS`] or more.
    pub sensitivity: Option<Estimate>,
    /// Of the warnings, for the lower ratings.
    pub specificity: Option<Estimate>,
    /// Of the warnings, by [episode](Episodes).
    pub episode_sensitivity: Option<Estimate>,
    /// By code.
    pub participants: Vec<Participant>,
    /// Each engine behind the measures, once.
    pub engines: Vec<MadeBy>,
}

/// One condition's ratings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Condition {
    /// Empty for recordings that have no condition.
    pub name: String,
    /// Over all its times.
    pub overall: Means,
    /// Less the baseline, in the people who have both. `None` for the baseline.
    pub difference: Option<Means>,
    /// Each with its minutes from the start.
    pub over_time: Vec<(f64, Means)>,
}

/// The mean rating and the mean index.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Means {
    /// `None` if no prompt was answered.
    pub kss: Option<Estimate>,
    /// `None` if the engine could never tell.
    pub index: Option<Estimate>,
}

/// One person's figures, over all their sessions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Participant {
    /// As in the ratings table.
    pub code: String,
    /// KSS and the index, for each rating that has both.
    pub pairs: Vec<(f64, f64)>,
    /// Pearson's. `None` for fewer than three pairs, or if either side never varies.
    pub correlation: Option<f64>,
    /// Their ratings of [`DROWSY_KSS`] or more, against the warnings.
    pub warnings: Confusion,
    /// The same by episode.
    pub episodes: Episodes,
}

type Measure = fn(&Observation) -> Option<f64>;

impl GroupReport {
    /// Each session's observations should be together and in order of time, which shows the usual
    /// interval between prompts.
    pub fn new(observations: &[Observation]) -> Self {
        let all: Vec<&Observation> = observations.iter().collect();
        let people = grouped(&all, |it| it.participant.as_str());
        let participants: Vec<Participant> =
            people.iter().map(|(code, own)| Participant::new(code, own)).collect();
        let each = |figure: fn(&Participant) -> Option<f64>| -> Vec<f64> {
            participants.iter().filter_map(figure).collect()
        };
        let time_step_min = time_step_min(observations);
        let baseline = baseline(observations);
        let by_condition = grouped(&all, |it| {
            ((it.condition != baseline, it.condition.is_empty()), it.condition.as_str())
        });
        let first = by_condition.values().next();
        let condition = |(place, ((_, name), own)): (usize, (&(_, &str), &Vec<&Observation>))| {
            let times = grouped(own, |it| (it.time_s / 60.0 / time_step_min).round() as i64);
            let at =
                |(&step, rows): (&i64, &Vec<_>)| (step as f64 * time_step_min, Means::of(rows));
            Condition {
                name: (*name).into(),
                overall: Means::of(own),
                difference: first.filter(|_| place > 0).map(|first| Means::difference(own, first)),
                over_time: times.iter().map(at).collect(),
            }
        };
        Self {
            people: participants.len(),
            prompts: observations.len(),
            missed: observations.iter().filter(|it| it.kss.is_none()).count(),
            simulated: observations.iter().any(|it| it.simulated),
            time_step_min,
            conditions: by_condition.iter().enumerate().map(condition).collect(),
            correlation: Estimate::of_correlations(&each(|it| it.correlation)),
            sensitivity: Estimate::of_shares(&each(|it| it.warnings.sensitivity())),
            specificity: Estimate::of_shares(&each(|it| it.warnings.specificity())),
            episode_sensitivity: Estimate::of_shares(&each(|it| it.episodes.sensitivity())),
            participants,
            engines: MadeBy::distinct(observations.iter().filter_map(|it| it.made_by.as_ref())),
        }
    }
}

impl Means {
    fn of(rows: &[&Observation]) -> Self {
        Self::from_people(|measure| by_person(rows, measure).into_values().collect())
    }

    fn difference(rows: &[&Observation], reference: &[&Observation]) -> Self {
        Self::from_people(|measure| {
            let reference = by_person(reference, measure);
            let less = |(code, value): (&str, f64)| Some(value - reference.get(code)?);
            by_person(rows, measure).into_iter().filter_map(less).collect()
        })
    }

    fn from_people(values: impl Fn(Measure) -> Vec<f64>) -> Self {
        Self {
            kss: Estimate::of_mean(&values(|it| it.kss)),
            index: Estimate::of_mean(&values(|it| it.drowsiness_index)),
        }
    }
}

impl Participant {
    fn new(code: &str, rows: &[&Observation]) -> Self {
        let pairs: Vec<_> = rows.iter().filter_map(|it| it.kss.zip(it.drowsiness_index)).collect();
        let (ratings, indices): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
        let mut warnings = Confusion::default();
        for (kss, warned) in rows.iter().filter_map(|it| Some((it.kss?, it.warned))) {
            warnings.add(kss >= DROWSY_KSS, warned);
        }
        let correlation = pearson(&ratings, &indices);
        Self { code: code.into(), pairs, correlation, warnings, episodes: Episodes::count(rows) }
    }
}

/// The planned one, or else the first that has a name.
fn baseline(observations: &[Observation]) -> &str {
    let named = || observations.iter().filter(|it| !it.condition.is_empty());
    named().find(|it| it.is_baseline).or_else(|| named().next()).map_or("", |it| &it.condition)
}

fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

fn grouped<'a, Key: Ord>(
    rows: &[&'a Observation],
    key: impl Fn(&'a Observation) -> Key,
) -> BTreeMap<Key, Vec<&'a Observation>> {
    let mut groups: BTreeMap<Key, Vec<_>> = BTreeMap::new();
    rows.iter().for_each(|&row| groups.entry(key(row)).or_default().push(row));
    groups
}

/// Each person's mean.
fn by_person<'a>(rows: &[&'a Observation], measure: Measure) -> BTreeMap<&'a str, f64> {
    let of_person = |(code, own): (_, Vec<&Observation>)| {
        Some((code, mean(&own.into_iter().filter_map(measure).collect::<Vec<_>>())?))
    };
    grouped(rows, |it| it.participant.as_str()).into_iter().filter_map(of_person).collect()
}

/// The usual time between two prompts of a session, in whole minutes, or a multiple of it.
fn time_step_min(observations: &[Observation]) -> f64 {
    let interval_min =
        |[a, b]: &[Observation; 2]| b.follows(a).then(|| (b.time_s - a.time_s) / 60.0);
    let mut intervals: Vec<f64> = observations.array_windows().filter_map(interval_min).collect();
    let usual_min = median(&mut intervals).unwrap_or(USUAL_INTERVAL_MIN).round().max(1.0);
    let latest_min = observations.iter().map(|it| it.time_s / 60.0).fold(0.0, f64::max);
    usual_min * ((latest_min / usual_min).round() / MOST_TIMES).ceil().max(1.0)
}
