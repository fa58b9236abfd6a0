//! The group report in words and tables, the same for the page and the command line.

use super::{Condition, Estimate, GroupReport, Means, Participant, estimate::two_decimals};

const METHODS: &str = "Artefacts, spans annotated as bad and closures that were asked for were left \
    out of every measure. Each figure is worked out for each person and then averaged over people. \
    Brackets and bars are 95% confidence intervals, from Student's t over people. Each rating is set \
    against the 5 minutes before it, or the time since the one before. The correlation is the mean of \
    each person's Pearson r, through Fisher's z; it needs three ratings that differ. KSS 7 or more \
    counts as drowsy. An episode is a run of such ratings: it is warned if a warning came before any \
    of them, and missed if it reached 8 without one. That follows the idea of Regulation (EU) \
    2021/1341, and shows no compliance with it. Where everyone has the same sensitivity or specificity, the interval is Wilson's, \
    with each person as one trial. The drowsiness index is not a KSS estimate.";

/// A table whose cells are ready to be read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextTable {
    /// Its title.
    pub caption: &'static str,
    /// One for each column.
    pub headings: [&'static str; 5],
    /// The first cell names the row. A figure that is not known is a dash.
    pub rows: Vec<[String; 5]>,
}

impl Condition {
    /// Its name, or words for having none.
    pub fn title(&self) -> &str {
        if self.name.is_empty() { "no condition" } else { &self.name }
    }
}

impl GroupReport {
    /// How much data there is, and whether it is simulated.
    pub fn headline(&self) -> String {
        let Self { people, prompts, missed, .. } = self;
        let (conditions, answered) = (self.conditions.len(), prompts - missed);
        let origin = if self.simulated { " It includes simulated data." } else { "" };
        format!(
            "Participants: {people}. Conditions: {conditions}. KSS prompts answered: {answered}; \
             missed: {missed}.{origin}"
        )
    }

    /// A paragraph on what made the measures, and how the figures are worked out.
    pub fn methods(&self) -> String {
        let engines: Vec<String> = self.engines.iter().map(ToString::to_string).collect();
        let engines = match engines.join(" and ") {
            names if names.is_empty() => "a version of Wakeful that the table does not name".into(),
            names => names,
        };
        format!("Eye events, alerts and the drowsiness index came from {engines}. {METHODS}")
    }

    /// The main results first, and the values behind the figures last.
    pub fn tables(&self) -> [TextTable; 4] {
        [self.by_condition(), self.agreement(), self.by_participant(), self.over_time()]
    }

    fn by_condition(&self) -> TextTable {
        let overall = self.conditions.iter().map(|it| means_row(it.title().into(), it.overall));
        let difference = |it: &Condition| {
            let name = format!("{} minus {}", it.title(), self.conditions.first()?.title());
            Some(means_row(name, it.difference?))
        };
        TextTable {
            caption: "By condition",
            headings: ["Condition", "KSS", "People", "Index", "People"],
            rows: overall.chain(self.conditions.iter().filter_map(difference)).collect(),
        }
    }

    fn agreement(&self) -> TextTable {
        let row = |name: &str, estimate: Option<Estimate>, ratings: fn(&Participant) -> usize| {
            let interval = estimate.and_then(|it| it.interval);
            [
                name.into(),
                figure(estimate.map(|it| it.value)),
                interval.map_or(UNKNOWN.into(), |it| it.map(two_decimals).join(" to ")),
                people(estimate),
                self.participants.iter().map(ratings).sum::<usize>().to_string(),
            ]
        };
        let rows = vec![
            row("Correlation of KSS and index, within people", self.correlation, |it| {
                it.correlation.map_or(0, |_| it.pairs.len())
            }),
            row("Sensitivity of the warnings", self.sensitivity, |it| {
                (it.warnings.hits + it.warnings.misses) as usize
            }),
            row("Specificity of the warnings", self.specificity, |it| {
                (it.warnings.correct_rejections + it.warnings.false_alarms) as usize
            }),
            row("Sensitivity by episode", self.episode_sensitivity, |it| {
                (it.episodes.warned + it.episodes.missed) as usize
            }),
        ];
        let headings = ["Measure", "Mean", "95% interval", "People", "Ratings or episodes"];
        TextTable { caption: "Agreement with KSS", headings, rows }
    }

    fn by_participant(&self) -> TextTable {
        let row = |it: &Participant| {
            let [correlation, sensitivity, specificity] =
                [it.correlation, it.warnings.sensitivity(), it.warnings.specificity()].map(figure);
            [it.code.clone(), it.pairs.len().to_string(), correlation, sensitivity, specificity]
        };
        TextTable {
            caption: "By participant",
            headings: [
                "Participant",
                "Ratings with an index",
                "Pearson",
                "Sensitivity",
                "Specificity",
            ],
            rows: self.participants.iter().map(row).collect(),
        }
    }

    fn over_time(&self) -> TextTable {
        let mut rows = Vec::new();
        for condition in &self.conditions {
            for &(minutes, means) in &condition.over_time {
                rows.push(means_row(format!("{}, {minutes} min", condition.title()), means));
            }
        }
        let headings = ["Condition and time", "KSS", "People", "Index", "People"];
        TextTable { caption: "Over time", headings, rows }
    }
}

const UNKNOWN: &str = "–";

fn figure(value: Option<f64>) -> String {
    value.map_or(UNKNOWN.into(), two_decimals)
}

fn people(estimate: Option<Estimate>) -> String {
    estimate.map_or(0, |it| it.people).to_string()
}

fn means_row(name: String, Means { kss, index }: Means) -> [String; 5] {
    let text = |estimate: Option<Estimate>| estimate.map_or(UNKNOWN.into(), |it| it.to_string());
    [name, text(kss), people(kss), text(index), people(index)]
}
