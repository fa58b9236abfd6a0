//! Continuous EDF+ and BDF+, with gaps as annotated padding.

use std::{collections::BTreeSet, io::Write};

use super::{Error, edf_annotations, job::Job, records::Plan, scaling::Scaling, survey::Survey};
use crate::{
    ChannelInfo,
    edf::{
        Format, annotations, gaps,
        heading::{self, Heading, Signal},
        study,
    },
    import::BLOCK_SAMPLES,
};

const LABEL_CHARACTERS: usize = 16;
/// `+604800.000000`, and the three bytes that end the list.
const TIME_KEEPING_BYTES: usize = 18;

pub(super) fn write(
    job: &mut Job,
    surveys: &[Survey],
    format: Format,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let plan = Plan::new(&job.description)?;
    let channels = job.description.channels.clone();
    let labels = labels(&channels);
    let scaling = |(survey, info): (_, &ChannelInfo)| {
        Scaling::new(survey, format).ok_or_else(|| {
            Error::Unfit(format!("channel {:?}: its values are too large", info.name))
        })
    };
    let scalings: Vec<Scaling> =
        surveys.iter().zip(&channels).map(scaling).collect::<Result<_, _>>()?;

    // Annotations may stand in any record, so they are spread evenly and a burst costs no room.
    let lists = edf_annotations::lists(job, surveys, &plan, &labels);
    let (total, longest) =
        lists.iter().fold((0, 0), |(sum, max), list| (sum + list.len(), list.len().max(max)));
    let room = TIME_KEEPING_BYTES + total.div_ceil(plan.records as usize) + longest;
    let room = room.next_multiple_of(format.sample_bytes());
    let mut lists = lists.iter().peekable();

    let header_of = |index: usize| Signal {
        label: labels[index].clone(),
        transducer: gaps::transducer(channels[index].role),
        unit: channels[index].unit.clone(),
        physical_range: scalings[index].limits.clone(),
        samples_per_record: plan.signals[index].samples_per_record as usize,
    };
    let headers: Vec<Signal> =
        (0..channels.len()).map(header_of).chain([Signal::of_annotations(format, room)]).collect();
    let (person, start) = (job.description.person(), job.description.start.clone());
    let heading = Heading {
        format,
        person,
        start,
        records: plan.records as usize,
        record_s: plan.onset_text(1),
    };
    out.write_all(&heading.bytes(&headers))?;

    let record_samples: u64 = plan.signals.iter().map(|signal| signal.samples_per_record).sum();
    let block_records = (BLOCK_SAMPLES / record_samples.max(1)).max(1);
    let mut bytes = Vec::new();
    for first in (0..plan.records).step_by(block_records as usize) {
        let end = plan.records.min(first + block_records);
        let ranges = plan
            .signals
            .iter()
            .map(|signal| first * signal.samples_per_record..end * signal.samples_per_record);
        let windows = job.source.windows(ranges.collect())?;
        for record in first..end {
            bytes.clear();
            for ((signal, window), scaling) in plan.signals.iter().zip(&windows).zip(&scalings) {
                for index in
                    record * signal.samples_per_record..(record + 1) * signal.samples_per_record
                {
                    bytes.extend(scaling.digital(window.get(index)).to_le_bytes());
                    bytes.truncate(bytes.len() - 4 + format.sample_bytes());
                }
            }
            let size = bytes.len() + room;
            bytes.extend(annotations::time_keeping_list(plan.onset_text(record)));
            while let Some(list) = lists.next_if(|list| bytes.len() + list.len() <= size) {
                bytes.extend(list);
            }
            bytes.resize(size, 0);
            out.write_all(&bytes)?;
        }
        job.report(end as f64 / plan.records as f64);
    }
    warn(job, &labels, &plan, &scalings, format);
    Ok(())
}

/// As the header can hold them, and all different.
pub(super) fn labels(channels: &[ChannelInfo]) -> Vec<String> {
    let mut taken = BTreeSet::from(["", "EDF Annotations", "BDF Annotations"].map(String::from));
    let label = |info: &ChannelInfo| {
        let plain = heading::ascii(info.name.trim());
        let suffixes = [String::new()].into_iter().chain((2..).map(|n| format!("#{n}")));
        let mut labels = suffixes.map(|suffix| {
            format!(
                "{}{suffix}",
                plain[..plain.len().min(LABEL_CHARACTERS - suffix.len())].trim_end()
            )
        });
        labels.find(|label| taken.insert(label.clone())).unwrap_or_default()
    };
    channels.iter().map(label).collect()
}

fn warn(job: &mut Job, labels: &[String], plan: &Plan, scalings: &[Scaling], format: Format) {
    for (index, ChannelInfo { name, rate_hz, unit, .. }) in
        job.description.channels.iter().enumerate()
    {
        let mut warn = |text: String| job.warnings.push(format!("channel {name:?}: {text}"));
        if labels[index] != *name {
            warn(format!("the header holds 16 ASCII characters, so it is {:?}", labels[index]));
        }
        if heading::ascii(unit).len() > 8 || heading::ascii(unit).contains('_') {
            warn(format!("the header holds 8 ASCII characters, which changes its unit {unit:?}"));
        }
        let drift_s = plan.signals[index].drift_s;
        if drift_s * rate_hz >= 0.5 {
            warn(format!(
                "{rate_hz} Hz cannot be stated beside the other rates and is rounded, which moves the last sample by {drift_s:.3} s; MAT keeps the rate"
            ));
        }
        if let Some(step) = scalings[index].coarse_step {
            let instead = if format == Format::Edf { "BDF is finer, and CSV" } else { "CSV" };
            warn(format!(
                "a few extreme samples take most of the range, so the values are rounded to steps of {step:.1e}; {instead} is exact"
            ));
        }
    }
    if !study::fits_header(&job.description.study.participant) {
        job.warnings.push(
            "the header holds the participant code in ASCII without spaces, so it is changed"
                .into(),
        );
    }
}
