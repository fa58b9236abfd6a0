use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::{Context, Result, ensure};
use wakeful_detect::{
    Analysis, Analyzer, CALIBRATION_S, ClosureCue, Engine, EventKind, MIN_RATE_HZ, Options, Task,
    WatchedChannel,
};
use wakeful_recording::{ChannelInfo, import::Source};
use wakeful_study::{MadeBy, stored_cues};

use crate::{
    engine::EngineOptions,
    input::ReadOptions,
    output::{Printing, share_bar, warn},
};

#[derive(clap::Args)]
pub struct Args {
    /// A recording: EDF, BDF, XDF, BrainVision, WAV, a Wakeful log or a table of text
    file: PathBuf,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    engine: EngineOptions,
    /// A closure check, in seconds: the eyes were told to close at START and to open at END; may be
    /// repeated, and replaces the checks that a Wakeful log has stored
    #[arg(long = "cue", value_name = "START:END", value_parser = parse_cue)]
    cues: Vec<ClosureCue>,
    /// Give the drowsiness index with hindsight, smoothed both ways; the alerts stay as they were live
    #[arg(long)]
    review: bool,
    #[command(flatten)]
    printing: Printing,
}

pub fn run(args: &Args) -> Result<()> {
    let mut source = args.reading.open(&args.file)?;
    let mut options = args.engine.load()?;
    options.cues = if args.cues.is_empty() { stored_cues(&source) } else { in_order(&args.cues)? };
    let mut analysis =
        analyze(&mut source, &options).with_context(|| args.file.display().to_string())?;
    if args.review {
        analysis.drowsiness = analysis.drowsiness_in_review();
    }
    let channels = &source.description().channels;
    for warning in
        [guess(channels, &analysis), reason_for_doubt(channels, &analysis)].iter().flatten()
    {
        warn(&args.file, warning);
    }
    let has_model = options.model_for(Task::Drowsiness).is_ok();
    if has_model && analysis.drowsiness.iter().all(|point| point.score.is_none()) {
        warn(&args.file, "there is too little usable signal for the drowsiness model to tell");
    }
    let made_by = MadeBy::of_options(&options)?;
    args.printing.print(&analysis, Some(&made_by), |out| describe(channels, &analysis, out))
}

fn parse_cue(text: &str) -> Result<ClosureCue> {
    let seconds = |text: &str| text.trim().parse::<f64>().ok();
    let times = text.split_once(':').and_then(|(start, end)| seconds(start).zip(seconds(end)));
    let (start_s, end_s) = times.context("write it as START:END in seconds, such as 20:26")?;
    Ok(ClosureCue::new(start_s, end_s)?)
}

fn in_order(cues: &[ClosureCue]) -> Result<Vec<ClosureCue>> {
    let mut cues = cues.to_vec();
    cues.sort_by(|a, b| a.start_s().total_cmp(&b.start_s()));
    for pair in cues.windows(2) {
        let (end_s, start_s) = (pair[0].end_s(), pair[1].start_s());
        ensure!(
            end_s <= start_s,
            "--cue: one starts at {start_s} s, before another ends at {end_s} s"
        );
    }
    Ok(cues)
}

fn analyze(source: &mut Source<'_>, options: &Options) -> Result<Analysis> {
    let mut analyzer = Analyzer::new(&source.description().channels, options)?;
    let duration_s = source.description().duration_s();
    let (bar, mut progress) = share_bar("analysing")?;
    for block in source.blocks() {
        let block = block?;
        analyzer.push(&block.channels)?;
        progress(block.end_s / duration_s);
    }
    bar.finish_and_clear();
    Ok(analyzer.finish())
}

fn names<'a>(
    channels: &[ChannelInfo],
    watched: impl Iterator<Item = &'a WatchedChannel>,
) -> String {
    let names = watched.filter_map(|it| Some(channels.get(it.channel)?.name.as_str()));
    names.collect::<Vec<_>>().join(", ")
}

fn guess(channels: &[ChannelInfo], analysis: &Analysis) -> Option<String> {
    let guessed = names(channels, analysis.watched.iter().filter(|it| it.is_guess));
    (!guessed.is_empty()).then(|| {
        format!(
            "reading the lids from {guessed} is a guess from the blinks; --cue START:END checks it"
        )
    })
}

fn reason_for_doubt(channels: &[ChannelInfo], analysis: &Analysis) -> Option<String> {
    let watched = || channels.iter().filter(|channel| Engine::watches(channel));
    let is_blind = analysis.watched.is_empty();
    Some(if let Some(check) = analysis.checks.iter().find(|check| !check.passed) {
        format!("the closure check at {} s failed. {}", check.cue.start_s(), check.reason)
    } else if is_blind && watched().next().is_none() {
        "no channel shows blinks or is named as EOG or occipital EEG, so eye state cannot be told; \
         give a closure with --cue START:END, or a role with --role LABEL=eog-v, eeg-frontal or \
         eeg-occipital"
            .into()
    } else if is_blind && watched().all(|channel| channel.rate_hz < MIN_RATE_HZ) {
        format!("the EOG or EEG is slower than {MIN_RATE_HZ} Hz, so eye state cannot be told")
    } else if analysis.eyes_closed.iter().all(|point| point.p.is_none()) {
        "the signal is never usable, or shows no blink to scale it by, so eye state cannot be told"
            .into()
    } else if analysis.calibration.progress < 1.0 {
        format!(
            "less than {CALIBRATION_S} s of good signal, so population defaults stand in for calibration"
        )
    } else if analysis.calibration.doubtful {
        "the eyes seem closed during calibration, so later closures may be missed".into()
    } else {
        return None;
    })
}

fn describe(channels: &[ChannelInfo], analysis: &Analysis, out: &mut dyn Write) -> io::Result<()> {
    let points = &analysis.eyes_closed;
    let blind = points.iter().filter(|point| point.p.is_none()).count();
    let closures: Vec<f64> = analysis
        .events
        .iter()
        .filter(|e| e.kind == EventKind::Closure)
        .map(|e| e.duration_s)
        .collect();
    writeln!(out, "analysed          {:.1} s", points.last().map_or(0.0, |point| point.time_s))?;
    if !analysis.watched.is_empty() {
        writeln!(out, "eyes read from    {}", names(channels, analysis.watched.iter()))?;
    }
    if analysis.checks.is_empty() {
        writeln!(out, "closure check     none, so closures may have been missed")?;
    }
    for check in &analysis.checks {
        let verdict = if check.passed { "passed" } else { "failed" };
        writeln!(
            out,
            "closure check     {verdict} at {} s. {}",
            check.cue.start_s(),
            check.reason
        )?;
    }
    writeln!(
        out,
        "cannot tell       {:.1}% of the time",
        100.0 * blind as f64 / points.len().max(1) as f64
    )?;
    writeln!(
        out,
        "closures          {}, {:.1} s in all",
        closures.len(),
        closures.iter().fold(0.0, |a, b| a + b)
    )?;
    let count = |kind| analysis.events.iter().filter(|event| event.kind == kind).count();
    let yawns = analysis.events.iter().filter(|event| event.yawn).count();
    writeln!(out, "blinks            {}", count(EventKind::Blink))?;
    writeln!(out, "saccades          {}", count(EventKind::Saccade))?;
    writeln!(out, "slow movements    {}", count(EventKind::SlowEyeMovement))?;
    writeln!(out, "artefacts         {}, of which {yawns} like yawns", count(EventKind::Artefact))?;
    if let Some(last) = analysis.heart.last() {
        let (beats, rate_bpm) = (count(EventKind::Beat), last.heart.rate_bpm);
        writeln!(out, "heart beats       {beats}, {rate_bpm:.0} a minute at the end")?;
    }
    if let contractions @ 1.. = count(EventKind::Contraction) {
        writeln!(out, "contractions      {contractions}")?;
    }
    if let Some(highest) =
        analysis.drowsiness.iter().filter_map(|point| point.score).reduce(f32::max)
    {
        writeln!(out, "drowsiness index  {highest:.2} at most")?;
    }
    if let Some(highest) = analysis.drowsiness.iter().filter_map(|point| point.kss).reduce(f32::max)
    {
        writeln!(out, "KSS estimate      {highest:.1} at most")?;
    }
    if analysis.alerts.is_empty() {
        return writeln!(out, "\nNo alerts.");
    }
    writeln!(out, "\n{:>9}  {:<9} cause", "time, s", "alert")?;
    for alert in &analysis.alerts {
        writeln!(
            out,
            "{:>9.2}  {:<9} {}",
            alert.time_s,
            alert.level.name(),
            alert.cause.description()
        )?;
    }
    Ok(())
}
