//! The small files that describe a BIDS data set and its recordings.

use serde_json::json;

use super::{edf, records::Plan};
use crate::{Role, cells::cell, import::Description};

pub(super) const README: &str = "\
Recordings of biosignals, exported by Wakeful, which is a research tool and not a certified safety
or medical device. The task of each is named after its condition.

Lost samples hold the digital minimum, and are annotated BAD_ACQ_SKIP or BAD_gap in the recording.
The events hold the KSS ratings, the PVT trials and the alerts. Those of the kinds eye_event and
alert are what the software found, not ground truth.
";

pub(super) fn data_set(recordings: usize, simulated: usize) -> String {
    let what = if recordings == 1 { "recording" } else { "study" };
    let origin = match simulated {
        0 => "",
        all if all == recordings => " (simulated)",
        _ => " (partly simulated)",
    };
    let description = json!({
        "Name": format!("Wakeful {what}{origin}"),
        "BIDSVersion": "1.10.0",
        "DatasetType": "raw",
        "GeneratedBy": [{"Name": "Wakeful", "Version": env!("CARGO_PKG_VERSION")}],
    });
    format!("{description:#}\n")
}

pub(super) fn participant_columns() -> String {
    format!("{:#}\n", json!({"code": {"Description": "The code as it was entered"}}))
}

pub(super) fn session_columns() -> String {
    format!("{:#}\n", json!({"condition": {"Description": "The condition as it was entered"}}))
}

pub(super) fn event_columns() -> String {
    let columns = json!({
        "trial_type": {"Description": "The annotation's text"},
        "kind": {"Description": "What kind of mark it is in the Wakeful log"},
        "value": {"Description": "A KSS rating from 1 to 9, a PVT response time in ms, or 1 for a \
                                  detection that was judged right and 0 for one judged wrong"},
        "utc": {"Description": "The onset in UTC, by the recording computer's clock"},
    });
    format!("{columns:#}\n")
}

fn channel_type(role: Role) -> &'static str {
    match role {
        Role::EogV => "VEOG",
        Role::EogH => "HEOG",
        Role::EegOccipital | Role::EegFrontal | Role::Eeg => "EEG",
        Role::Ecg => "ECG",
        Role::Emg => "EMG",
        Role::Other => "MISC",
    }
}

pub(super) fn eeg(found: &Description, task: &str, rates: &[f64], plan: &Plan) -> String {
    let count =
        |kind| found.channels.iter().filter(|it| channel_type(it.role).ends_with(kind)).count();
    let mut sidecar = json!({
        "TaskName": task,
        "SamplingFrequency": rates.iter().copied().fold(0.0, f64::max),
        "EEGReference": "n/a",
        "PowerLineFrequency": "n/a",
        "SoftwareFilters": "n/a",
        "RecordingType": "continuous",
        "RecordingDuration": (plan.records * plan.record_us) as f64 / 1e6,
        "EEGChannelCount": count("EEG"),
        "EOGChannelCount": count("EOG"),
        "ECGChannelCount": count("ECG"),
        "EMGChannelCount": count("EMG"),
        "MISCChannelCount": count("MISC"),
    });
    let description = format!("{}\n{}", found.study.condition, found.study.notes);
    if !description.trim().is_empty() {
        sidecar["TaskDescription"] = description.trim().into();
    }
    format!("{sidecar:#}\n")
}

pub(super) fn channels(found: &Description, rates: &[f64]) -> String {
    let mut table = String::from("name\ttype\tunits\tsampling_frequency\n");
    for ((info, label), rate_hz) in
        found.channels.iter().zip(edf::labels(&found.channels)).zip(rates)
    {
        let unit = if info.unit.trim().is_empty() { "n/a" } else { &info.unit };
        let (label, unit) = (cell(&label, '\t'), cell(unit, '\t'));
        table += &format!("{label}\t{}\t{unit}\t{rate_hz}\n", channel_type(info.role));
    }
    table
}
