use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use wakeful_figures::{reports, svg};
use wakeful_recording::roster::code_key;
use wakeful_study::{
    group::GroupReport,
    tables::{is_ratings_table, read_observations},
};

use crate::{
    output::{PendingFile, Printing, table, warn_of_all},
    study::{Study, TableOptions},
};

/// More than the heading of a ratings table.
const HEADING_BYTES: u64 = 4096;

#[derive(clap::Args)]
pub struct Args {
    /// Recordings, folders, data sets or backups, or tables from `wakeful ratings`
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write the figures into this folder, as SVG
    #[arg(long, value_name = "FOLDER")]
    figures: Option<PathBuf>,
    #[command(flatten)]
    options: TableOptions,
    #[command(flatten)]
    printing: Printing,
}

pub fn run(args: &Args) -> Result<()> {
    let (tables, recordings): (Vec<_>, Vec<_>) =
        args.files.iter().cloned().partition(|path| is_table(path));
    ensure!(
        !(args.options.reanalyses() && recordings.is_empty()),
        "a table holds no signal to analyse again; give the recordings, or leave out the engine's options"
    );
    let mut observations = Vec::new();
    for path in tables {
        let name = || path.display().to_string();
        observations
            .extend(read_observations(File::open(&path).with_context(name)?).with_context(name)?);
    }
    if !recordings.is_empty() {
        let study = Study::gather(&recordings, &args.options.reading, None)?;
        let tables = study.tabulate(args.options.method(&recordings)?)?;
        warn_of_all(&tables.unrated());
        observations.extend(tables.observations());
    }
    if let Some(baseline) = &args.options.baseline {
        for row in &mut observations {
            row.is_baseline = code_key(&row.condition) == code_key(baseline);
        }
        let is_known = observations.iter().any(|row| row.is_baseline);
        ensure!(is_known, "--baseline: no rating has the condition {baseline:?}");
    }
    ensure!(
        !observations.is_empty(),
        "the files hold no KSS prompt, so there is nothing to report"
    );
    let report = GroupReport::new(&observations);
    if let Some(folder) = &args.figures {
        fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        for (name, figure) in reports::of_group(&report) {
            let path = folder.join(name).with_extension("svg");
            PendingFile::create(&path)?.finish(svg(&[figure])?.as_bytes())?;
        }
    }
    args.printing.print(&report, report.engines.first(), |out| describe(&report, out))
}

/// A file that cannot be read is left to the reader of recordings, which names the cause.
fn is_table(path: &Path) -> bool {
    let mut start = Vec::new();
    let mut read = || File::open(path)?.take(HEADING_BYTES).read_to_end(&mut start);
    path.is_file() && read().is_ok() && is_ratings_table(&start)
}

fn describe(report: &GroupReport, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", report.headline())?;
    for text in report.tables() {
        writeln!(out, "\n{}", text.caption)?;
        table(out, text.headings, text.rows.into_iter())?;
    }
    writeln!(out, "\n{}", report.methods())
}
