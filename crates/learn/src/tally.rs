//! From a detector's answers and the truth to figures.

use wakeful_detect::Decision;

use crate::labelled::Label;

/// Steps of 0.25 s.
pub type Confusion = wakeful_study::Confusion<u64>;

/// The answers at the steps where the truth was no, and where it was yes.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    scores: [Vec<f32>; 2],
    right: [u64; 2],
    untold: [u64; 2],
    /// Steps that count as wrong though they have no answer.
    forfeited: [u64; 2],
    /// Each estimate with its rating.
    ratings: Vec<(f32, f32)>,
}

impl Tally {
    /// "Cannot tell" is wrong in either state, or a blind detector would be perfectly specific.
    pub fn add_eyes(&mut self, is_closed: bool, p: Option<f32>) {
        self.forfeited[usize::from(is_closed)] += u64::from(p.is_none());
        self.add(is_closed, p.map(|p| (p, p >= 0.5)));
    }

    /// A model has to fill its window first, so here "cannot tell" is only counted.
    pub fn add_drowsiness(&mut self, label: Label, decision: &Decision, advisory_index: f32) {
        let says_so = |score| decision.drowsy.map_or(score >= advisory_index, |p| p >= 0.5);
        self.add(label.is_drowsy, decision.drowsiness.map(|score| (score, says_so(score))));
        self.ratings.extend(decision.kss.zip(label.kss));
    }

    fn add(&mut self, is_so: bool, answer: Option<(f32, bool)>) {
        let class = usize::from(is_so);
        match answer {
            Some((score, says_so)) => {
                self.scores[class].push(score);
                self.right[class] += u64::from(says_so == is_so);
            }
            None => self.untold[class] += 1,
        }
    }

    pub fn merged<'a>(tallies: impl Iterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for tally in tallies {
            for class in 0..2 {
                all.scores[class].extend(&tally.scores[class]);
                all.right[class] += tally.right[class];
                all.untold[class] += tally.untold[class];
                all.forfeited[class] += tally.forfeited[class];
            }
            all.ratings.extend(&tally.ratings);
        }
        all
    }

    pub fn confusion(&self) -> Confusion {
        let wrong = |class: usize| self.scores[class].len() as u64 - self.right[class];
        let mut confusion = Confusion::default();
        (confusion.hits, confusion.misses) = (self.right[1], wrong(1));
        (confusion.correct_rejections, confusion.false_alarms) = (self.right[0], wrong(0));
        confusion.cannot_tell = self.untold[0] + self.untold[1];
        confusion
    }

    pub fn sensitivity(&self) -> Option<f64> {
        self.share_right(1)
    }

    pub fn specificity(&self) -> Option<f64> {
        self.share_right(0)
    }

    fn share_right(&self, class: usize) -> Option<f64> {
        ratio(
            self.right[class] as f64,
            self.scores[class].len() as f64 + self.forfeited[class] as f64,
        )
    }

    /// The mean absolute error of the estimates, or of one answer in place of them all.
    pub fn kss_error(&self, fixed: Option<f32>) -> Option<f64> {
        let error =
            |&(estimate, kss): &(f32, f32)| f64::from((fixed.unwrap_or(estimate) - kss).abs());
        mean(self.ratings.iter().map(error))
    }

    pub fn auc(&self) -> Option<f64> {
        let area = |pair: &[[f64; 2]]| (pair[1][0] - pair[0][0]) * (pair[1][1] + pair[0][1]) / 2.0;
        Some(self.roc()?.windows(2).map(area).sum())
    }

    /// The false-positive rate and the sensitivity at every threshold, from (0, 0) to (1, 1).
    pub fn roc(&self) -> Option<Vec<[f64; 2]>> {
        let totals = self.scores.each_ref().map(|scores| scores.len() as f64);
        let of_class = |class: usize| self.scores[class].iter().map(move |&score| (score, class));
        let mut answers: Vec<(f32, usize)> = of_class(0).chain(of_class(1)).collect();
        answers.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut counts = [0.0; 2];
        let points = answers.chunk_by(|a, b| a.0 == b.0).map(|tied| {
            tied.iter().for_each(|&(_, class)| counts[class] += 1.0);
            [counts[0] / totals[0], counts[1] / totals[1]]
        });
        (!totals.contains(&0.0)).then(|| [[0.0; 2]].into_iter().chain(points).collect())
    }
}

/// The mean of each group's AUC or, if no group has both classes, that of them all together.
pub(crate) fn mean_auc<'a>(groups: impl Iterator<Item = &'a Tally> + Clone) -> Option<f64> {
    mean(groups.clone().filter_map(Tally::auc)).or_else(|| Tally::merged(groups).auc())
}

pub(crate) fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

pub(crate) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    ratio(sum, count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_count_half_and_cannot_tell_is_wrong_for_eyes() {
        let mut tally = Tally::default();
        [0.1, 0.6].into_iter().for_each(|p| tally.add_eyes(false, Some(p)));
        assert_eq!(tally.auc(), None);
        [Some(0.6), Some(0.9), None].into_iter().for_each(|p| tally.add_eyes(true, p));
        assert_eq!(tally.auc(), Some(0.875));
        assert_eq!((tally.sensitivity(), tally.specificity()), (Some(2.0 / 3.0), Some(0.5)));
        let Confusion { hits, misses, false_alarms, correct_rejections, cannot_tell, .. } =
            tally.confusion();
        assert_eq!([hits, misses, false_alarms, correct_rejections, cannot_tell], [2, 0, 1, 1, 1]);
    }
}
