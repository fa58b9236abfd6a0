use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Result;
use serde::Serialize;
use wakeful_recording::{Annotation, ChannelInfo, import::Description};

use crate::{
    input::ReadOptions,
    output::{Printing, one_line},
};

const LISTED_ANNOTATIONS: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// A recording: EDF, BDF, XDF, BrainVision, WAV, a Wakeful log or a table of text
    file: PathBuf,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    printing: Printing,
}

#[derive(Serialize)]
struct Info<'a> {
    channels: Vec<ChannelSummary<'a>>,
    annotations: &'a [Annotation],
    duration_s: f64,
    format: &'a str,
    start_time: Option<String>,
    participant: &'a str,
    condition: &'a str,
    simulated: bool,
}

#[derive(Serialize)]
struct ChannelSummary<'a> {
    #[serde(flatten)]
    info: &'a ChannelInfo,
    samples: u64,
}

pub fn run(args: &Args) -> Result<()> {
    let source = args.reading.open(&args.file)?;
    let recording = source.description();
    let channels = recording.channels.iter().zip(&recording.lengths);
    let info = Info {
        channels: channels.map(|(info, &samples)| ChannelSummary { info, samples }).collect(),
        annotations: &recording.annotations,
        duration_s: recording.duration_s(),
        format: &recording.format,
        start_time: recording.start.time.map(|time| time.to_string()),
        participant: &recording.study.participant,
        condition: &recording.study.condition,
        simulated: recording.start.simulated,
    };
    args.printing.print(&info, None, |out| describe(recording, out))
}

fn describe(recording: &Description, out: &mut dyn Write) -> io::Result<()> {
    let start = recording.start.time.map(|time| format!(" from {time}")).unwrap_or_default();
    let simulated = if recording.start.simulated { ", simulated" } else { "" };
    writeln!(out, "{:.1} s{start}, {}{simulated}\n", recording.duration_s(), recording.format)?;
    writeln!(
        out,
        "{:<17} {:<14} {:>9}  {:<8} {:>10}",
        "channel", "role", "rate, Hz", "unit", "samples"
    )?;
    for (channel, samples) in recording.channels.iter().zip(&recording.lengths) {
        let ChannelInfo { name, role, rate_hz, unit, .. } = channel;
        let (name, unit) = (one_line(name), one_line(unit));
        writeln!(out, "{name:<17} {role:<14} {rate_hz:>9.2}  {unit:<8} {samples:>10}")?;
    }
    if recording.annotations.is_empty() {
        return writeln!(out, "\nNo annotations.");
    }
    writeln!(out, "\n{:>10} {:>12}  annotation", "onset, s", "duration, s")?;
    for Annotation { onset_s, duration_s, text, .. } in
        recording.annotations.iter().take(LISTED_ANNOTATIONS)
    {
        writeln!(out, "{onset_s:>10.3} {duration_s:>12.3}  {}", one_line(text))?;
    }
    match recording.annotations.len().saturating_sub(LISTED_ANNOTATIONS) {
        0 => Ok(()),
        more => writeln!(out, "and {more} more; --json lists all"),
    }
}
