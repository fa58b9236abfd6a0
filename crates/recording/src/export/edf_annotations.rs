//! The annotations of an exported EDF file: the recording's own, its study, gaps and padding.

use super::{
    job::Job,
    records::{Plan, SignalPlan},
    survey::Survey,
};
use crate::{
    Annotation,
    edf::{annotations, gaps, study},
    import::Description,
    log::CLOSURE_CHECK,
};

/// Every record has room for the longest annotation, and EDFlib reads 512 bytes of one.
const MAX_TEXT_BYTES: usize = 500;

/// As bytes, by onset.
pub(super) fn lists(
    job: &mut Job,
    surveys: &[Survey],
    plan: &Plan,
    labels: &[String],
) -> Vec<Vec<u8>> {
    let description = &job.description;
    let mut all = description.annotations.clone();
    for annotation in &mut all {
        // An import would take it for a check.
        if annotation.text == CLOSURE_CHECK && !description.is_closure_check(annotation) {
            annotation.text.insert_str(0, "marker: ");
        }
    }
    all.extend(study::annotations(&description.study));
    all.extend(study::start_annotation(description));
    all.extend(of_filler(description, surveys, plan, labels));
    all.sort_by(|a, b| a.onset_s.total_cmp(&b.onset_s));

    if surveys.iter().any(|survey| survey.joined_within > 0) {
        job.warnings.push("there are so many gaps that neighbours share an annotation".into());
    }
    if all.iter().any(|annotation| annotation.text.len() > MAX_TEXT_BYTES) {
        job.warnings
            .push(format!("texts over {MAX_TEXT_BYTES} bytes are split into several annotations"));
    }
    let mut lists = Vec::new();
    for Annotation { onset_s, duration_s, text } in &all {
        // MNE overlooks an annotation with a line end in it.
        let text = text.replace(char::is_control, " ");
        let mut rest = text.as_str();
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.floor_char_boundary(MAX_TEXT_BYTES));
            lists.push(annotations::list(&Annotation::new(*onset_s, *duration_s, piece)));
        }
    }
    lists
}

/// For all that is in the file and was not measured: the gaps, and the end of the last record.
pub(super) fn of_filler(
    description: &Description,
    surveys: &[Survey],
    plan: &Plan,
    labels: &[String],
) -> Vec<Annotation> {
    let mut all = gap_annotations(surveys, plan, labels);
    let channels = plan.signals.iter().zip(&description.lengths);
    let ends = channels.map(|(signal, &length)| plan.time_s(signal, length));
    let file_s = (plan.records * plan.record_us) as f64 / 1e6;
    if let Some(end_s) = ends.reduce(f64::max).filter(|end_s| file_s - end_s > 1e-6) {
        all.push(Annotation::new(end_s, file_s - end_s, gaps::PADDING));
    }
    all
}

/// One for a gap that all channels share, and otherwise one for each channel.
fn gap_annotations(surveys: &[Survey], plan: &Plan, labels: &[String]) -> Vec<Annotation> {
    let in_seconds = |(survey, signal): (&Survey, &SignalPlan)| -> Vec<[f64; 2]> {
        let time_s = |index| plan.time_s(signal, index);
        survey.gaps.iter().map(|gap| [gap.start, gap.end].map(time_s)).collect()
    };
    let channels: Vec<Vec<[f64; 2]>> = surveys.iter().zip(&plan.signals).map(in_seconds).collect();
    let slack_s = 0.99
        * plan.signals.iter().map(|signal| plan.time_s(signal, 1)).fold(0.0, f64::max).min(0.1);
    let has = |list: &[[f64; 2]], [start_s, end_s]: [f64; 2]| {
        let nearest = list.get(list.partition_point(|gap| gap[0] < start_s - slack_s));
        nearest.is_some_and(|gap| gap[0] <= start_s + slack_s && (gap[1] - end_s).abs() <= slack_s)
    };
    let first = channels.first().into_iter().flatten().copied();
    let shared: Vec<[f64; 2]> =
        first.filter(|&gap| channels.iter().all(|list| has(list, gap))).collect();
    let annotation =
        |[start_s, end_s]: [f64; 2], text: &str| Annotation::new(start_s, end_s - start_s, text);
    let mut found: Vec<Annotation> = shared.iter().map(|&gap| annotation(gap, gaps::GAP)).collect();
    for (list, label) in channels.iter().zip(labels) {
        let text = format!("{}{label}", gaps::CHANNEL_GAP);
        found.extend(
            list.iter().filter(|&&gap| !has(&shared, gap)).map(|&gap| annotation(gap, &text)),
        );
    }
    found
}
