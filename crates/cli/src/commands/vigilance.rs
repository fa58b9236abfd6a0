use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::{Context, Result};
use wakeful_figures::{Axis, Figure, Series, svg};
use wakeful_learn::{Correlation, Epoch, Mapping, VIGILANCE_BANDS, VigilanceMap, vigilance_map};

use crate::{
    input::ReadOptions,
    output::{PendingFile, Printing, figure, one_line, rounded, share_bar, table},
};

#[derive(clap::Args)]
pub struct Args {
    /// A recording with EEG
    file: PathBuf,
    /// The map's units, and so its levels: 4 to 6
    #[arg(long, value_name = "N", default_value_t = Mapping::default().units)]
    units: usize,
    /// The seconds that make one point
    #[arg(long, value_name = "S", default_value_t = Mapping::default().epoch_s)]
    epoch: f64,
    /// The channel to read [default: the EEG that best shows alpha]
    #[arg(long, value_name = "LABEL")]
    channel: Option<String>,
    /// Draw the level and the bands over time in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    printing: Printing,
}

pub fn run(args: &Args) -> Result<()> {
    let name = || args.file.display().to_string();
    let mut source = args.reading.open(&args.file)?;
    let plot_file = args.plot.as_deref().map(PendingFile::create).transpose()?;
    let place_of = |label: &str| {
        let mut channels = source.description().channels.iter();
        let place = channels.position(|info| info.name.eq_ignore_ascii_case(label));
        place.with_context(|| format!("{}: --channel: no channel is labelled {label:?}", name()))
    };
    let mut mapping = Mapping::default();
    (mapping.units, mapping.epoch_s) = (args.units, args.epoch);
    mapping.channel = args.channel.as_deref().map(place_of).transpose()?;
    let (bar, mut progress) = share_bar("mapping")?;
    let map = vigilance_map(&mut source, &mapping, &mut progress);
    bar.finish_and_clear();
    let map = map.with_context(name)?;
    if let Some(file) = plot_file {
        file.finish(svg(&figures(&map))?.as_bytes())?;
    }
    args.printing.print(&map, None, |out| describe(&map, out))
}

fn figures(map: &VigilanceMap) -> [Figure; 2] {
    let line = |name: &str, value: &dyn Fn(&Epoch) -> Option<f64>| {
        let ends = |it: &Epoch| {
            [0.0, map.epoch_s].map(|s| ((it.time_s + s) / 60.0, value(it).unwrap_or(f64::NAN)))
        };
        Series::line(name, map.epochs.iter().flat_map(ends))
    };
    let band = |i: usize| line(VIGILANCE_BANDS[i].0, &|epoch| Some(epoch.shares?[i].into()));
    let x = Axis::new("minutes", 0.0..map.epochs.len() as f64 * map.epoch_s / 60.0);
    let y = Axis::new("level", 1.0..map.levels.len() as f64);
    let mut levels = Figure::new("Vigilance level", x.clone(), y);
    levels.series.push(line(&map.channel, &|epoch| epoch.level.map(f64::from)));
    let mut shares = Figure::new("Share of spectral amplitude", x, Axis::new("share", 0.0..1.0));
    shares.series.extend((0..4).map(band));
    [levels, shares]
}

fn describe(map: &VigilanceMap, out: &mut dyn Write) -> io::Result<()> {
    let unusable = map.epochs.iter().filter(|epoch| epoch.level.is_none()).count();
    let (channel, count, epoch_s) = (one_line(&map.channel), map.epochs.len(), map.epoch_s);
    writeln!(out, "{channel}: {count} epochs of {epoch_s} s, {unusable} without usable signal\n")?;
    let level = |(shares, level): (&[f32; 4], u8)| {
        let epochs = map.epochs.iter().filter(|epoch| epoch.level == Some(level)).count();
        let [delta, theta, alpha, beta] = shares.map(|share| rounded(Some(share.into()), 2));
        [level.to_string(), epochs.to_string(), delta, theta, alpha, beta]
    };
    let heading = ["level (1 = least vigilant)", "epochs", "delta", "theta", "alpha", "beta"];
    table(out, heading, map.levels.iter().zip(1..).map(level))?;
    writeln!(out)?;
    let line =
        |it: &Correlation| [it.with.clone(), figure(Some(it.pearson)), figure(Some(it.spearman))];
    table(out, ["level with", "Pearson", "Spearman"], map.correlations.iter().map(line))
}
