use std::{
    io::{self, Write},
    path::PathBuf,
    time::Instant,
};

use anyhow::{Result, anyhow};
use wakeful_figures::{Axis, Figure, Series, svg};
use wakeful_learn::{BeatFigures, Error, Evaluation, Figures, PersonRow, Row, Target};

use crate::{
    engine::EngineOptions,
    input::ReadOptions,
    labels::open_labelled,
    output::{PendingFile, Printing, figure, one_line, rounded, share_bar, table, warn_of_all},
};

#[derive(clap::Args)]
pub struct Args {
    /// Recordings with labels of the eyes or of drowsiness, folders of them, or tables that list them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    engine: EngineOptions,
    /// Mark people whom a model knows as seen, instead of training one without them
    #[arg(long)]
    no_retrain: bool,
    /// Draw the ROC curves in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    printing: Printing,
}

pub fn run(args: &Args) -> Result<()> {
    let mut recordings = open_labelled(&args.files, &args.reading)?;
    let plot_file = args.plot.as_deref().map(PendingFile::create).transpose()?;
    let (candidates, mut comparing) = args.engine.candidates(&recordings)?;
    comparing.retrain = !args.no_retrain;
    let (bar, mut progress) = share_bar("evaluating")?;
    let started = Instant::now();
    let clock_s = || started.elapsed().as_secs_f64();
    let evaluation =
        Evaluation::of(&mut recordings, &candidates, &comparing, &clock_s, &mut progress);
    bar.finish_and_clear();
    let evaluation = evaluation.map_err(|error| match error {
        Error::Fold { .. } => anyhow!("{error}; give more people, or say --no-retrain"),
        _ => error.into(),
    })?;
    let rows = &evaluation.comparison.rows;
    warn_of_all(&evaluation.comparison.notes);
    let by_target = || rows.chunk_by(|a, b| a.target == b.target);
    if let Some(file) = plot_file {
        file.finish(svg(&by_target().map(roc_figure).collect::<Vec<_>>())?.as_bytes())?;
    }
    let files: Vec<PathBuf> = recordings.iter().map(|recording| recording.name().into()).collect();
    let made_by = args.engine.made_by(&recordings)?;
    args.printing.print(&evaluation, Some(&made_by), |out| {
        describe_eog(&evaluation, &files, out)?;
        describe_ecg(&evaluation, &files, out)?;
        if candidates.len() == 1 {
            describe_cued(&evaluation, out)?;
            describe_awake(&evaluation, out)?;
        }
        rows.iter().try_for_each(|row| describe_people(row, out))?;
        by_target().try_for_each(|rows| describe_means(rows, out))
    })
}

fn title(target: Target) -> &'static str {
    if target == Target::Drowsy { "Drowsiness" } else { "Closed eyes" }
}

fn roc_figure(rows: &[Row]) -> Figure {
    let curve = |row: &Row| {
        let points = [[0.0; 2]].iter().chain(&row.roc).map(|&[x, y]| (x, y));
        Series::line(&format!("{} ({})", row.name, figure(row.mean.auc)), points)
    };
    let [x, y] = ["false-positive rate", "sensitivity"].map(|name| Axis::new(name, 0.0..1.0));
    let mut roc = Figure::new(&format!("{} (AUC)", title(rows[0].target)), x, y);
    roc.series.extend(rows.iter().map(curve));
    roc.series.push(Series::line("chance", [(0.0, 0.0), (1.0, 1.0)]));
    roc
}

const COLUMNS: [&str; 6] =
    ["sensitivity", "specificity", "AUC", "delay, s", "alarm in 5 s", "false alerts/h"];

fn cells(figures: &Figures) -> [String; 6] {
    [
        figure(figures.sensitivity),
        figure(figures.specificity),
        figure(figures.auc),
        rounded(figures.delay_s, 1),
        rounded(figures.alarmed_share, 2),
        rounded(figures.false_alerts_per_hour, 1),
    ]
}

fn between<T>(first: T, [a, b, c, d, e, f]: [T; 6], last: T) -> [T; 8] {
    [first, a, b, c, d, e, f, last]
}

fn describe_people(row: &Row, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{}, by {}", title(row.target), one_line(&row.name))?;
    let line = |it: &PersonRow| {
        let model = match (it.seen, it.retrained) {
            (true, _) => "seen",
            (_, true) => "retrained",
            _ => "as given",
        };
        between(it.person.clone(), cells(&it.figures), model.into())
    };
    table(out, between("person", COLUMNS, "model"), row.people.iter().map(line))?;
    let counts = row.mean.confusion;
    let lines = [
        ("truly so", counts.hits, counts.misses),
        ("truly not", counts.false_alarms, counts.correct_rejections),
    ];
    let lines = lines.map(|(truth, yes, no)| [truth.into(), yes.to_string(), no.to_string()]);
    writeln!(out)?;
    table(out, ["steps", "said so", "said not"], lines.into_iter())?;
    writeln!(out, "cannot tell: {}", counts.cannot_tell)?;
    row.mean.kss_error.map_or(Ok(()), |error| writeln!(out, "mean KSS error: {error:.2}"))
}

fn describe_means(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{}, over all people (chance: AUC 0.500)", title(rows[0].target))?;
    let line = |row: &Row| {
        between(row.name.clone(), cells(&row.mean), format!("{:.0}", row.microseconds_per_decision))
    };
    table(out, between("method", COLUMNS, "µs a decision"), rows.iter().map(line))
}

fn describe_eog(evaluation: &Evaluation, files: &[PathBuf], out: &mut dyn Write) -> io::Result<()> {
    if !evaluation.eog.is_empty() {
        writeln!(
            out,
            "{:<26}blink F1  blinks found  false  alarm in 1.5 s  false alarms  warnings",
            "file"
        )?;
    }
    for eog in &evaluation.eog {
        let name = files[eog.recording].file_name().unwrap_or_default().to_string_lossy();
        let found = format!("{} of {}", eog.blinks_found, eog.blinks);
        let alarmed = format!("{} of {}", eog.closures_alarmed, eog.closures);
        write!(out, "{name:<26}{:>8.3}{found:>14}{:>7}", eog.blink_f1, eog.false_blinks)?;
        writeln!(out, "{alarmed:>16}{:>14}{:>10}", eog.false_alarms, eog.warnings)?;
    }
    Ok(())
}

fn describe_ecg(evaluation: &Evaluation, files: &[PathBuf], out: &mut dyn Write) -> io::Result<()> {
    let Some(mean) = evaluation.beat_f1 else { return Ok(()) };
    let line = |it: &BeatFigures| {
        let name = files[it.recording].file_name().unwrap_or_default().to_string_lossy().into();
        let found = format!("{} of {}", it.beats_found, it.beats);
        [name, format!("{:.4}", it.beat_f1), found, it.false_beats.to_string()]
    };
    table(out, ["file", "beat F1", "beats found", "false"], evaluation.ecg.iter().map(line))?;
    writeln!(out, "\nMean beat F1: {mean:.4}")
}

fn describe_cued(evaluation: &Evaluation, out: &mut dyn Write) -> io::Result<()> {
    let Some(mean) = evaluation.eye_state_score else { return Ok(()) };
    writeln!(out, "{:<18} score  sensitivity  specificity  alarm in 5 s  false alarms", "person")?;
    for person in &evaluation.people {
        let Some(cued) = &person.cued else { continue };
        let alarmed = format!("{} of {}", cued.closures_alarmed(), cued.closures());
        let (score, sensitivity, specificity) =
            (cued.score(), cued.sensitivity(), cued.specificity());
        let (name, false_alarms) = (&person.person, cued.false_alarms());
        writeln!(
            out,
            "{name:<18}{score:>6.3}{sensitivity:>13.3}{specificity:>13.3}{alarmed:>14}{false_alarms:>14}"
        )?;
    }
    writeln!(out, "\nEye-state score: {mean:.3}")?;
    match evaluation.alarmed_within_5_s {
        Some(share) => writeln!(out, "Closures with an alarm within 5 s: {:.0}%\n", 100.0 * share),
        None => writeln!(out),
    }
}

fn describe_awake(evaluation: &Evaluation, out: &mut dyn Write) -> io::Result<()> {
    let Some(per_hour) = evaluation.alerts_per_awake_hour else { return Ok(()) };
    writeln!(out, "{:<18} hours  alerts  an hour  faults  cannot tell", "person")?;
    for person in &evaluation.people {
        let Some(awake) = &person.awake else { continue };
        let (name, hours, alerts, faults) =
            (&person.person, awake.hours, awake.alerts, awake.faults);
        let (rate, blind) = (alerts as f64 / hours, 100.0 * awake.cannot_tell_hours / hours);
        writeln!(out, "{name:<18}{hours:>6.1}{alerts:>8}{rate:>9.1}{faults:>8}{blind:>12.1}%")?;
    }
    writeln!(out, "\nWarnings and alarms per awake hour: {per_hour:.1}")
}
