//! `ratings`, `features` and `blinks`, which differ only in the tables that they write.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use wakeful_study::tables::{EPOCH_S, Table, Tables};

use crate::{
    output::{PendingFile, warn_of_all, with_made_by},
    study::{Study, TableOptions},
};

#[derive(clap::Args)]
pub struct Args {
    /// Recordings, or folders, data sets or backups that hold them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The table to write. What each column means goes beside it in TABLE.columns.csv, and what made
    /// it in TABLE.made_by.json
    #[arg(long, value_name = "TABLE.csv")]
    out: PathBuf,
    #[command(flatten)]
    options: TableOptions,
}

#[derive(clap::Args)]
pub struct EpochArgs {
    #[command(flatten)]
    tables: Args,
    /// The length of an epoch
    #[arg(long, value_name = "SECONDS", default_value_t = EPOCH_S, value_parser = parse_epoch)]
    epoch: f64,
}

fn parse_epoch(text: &str) -> Result<f64> {
    let seconds = text.parse().ok().filter(|seconds| (2.0..=86_400.0).contains(seconds));
    seconds.context("an epoch lasts from 2 to 86400 seconds")
}

pub fn ratings(args: &Args) -> Result<()> {
    let kinds = [Table::Ratings, Table::Pvt, Table::Sessions, Table::EegTests];
    let tables = write(args, &kinds, None)?;
    warn_of_all(&tables.unrated());
    Ok(())
}

pub fn features(args: &EpochArgs) -> Result<()> {
    write(&args.tables, &[Table::Features], Some(args.epoch)).map(drop)
}

pub fn blinks(args: &Args) -> Result<()> {
    write(args, &[Table::Blinks], None).map(drop)
}

/// The first of the `kinds` gets the name that was asked for, and the others stand beside it.
fn write(args: &Args, kinds: &[Table], epoch_s: Option<f64>) -> Result<Tables> {
    let is_csv = args.out.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
    ensure!(is_csv, "{}: the name must end in .csv", args.out.display());
    let endings = kinds[1..].iter().map(|kind| format!("{}.csv", kind.name()));
    let endings = endings.chain(["columns.csv".into(), "made_by.json".into()]);
    let beside = endings.map(|ending| args.out.with_extension(ending));
    let paths: Vec<PathBuf> = [args.out.clone()].into_iter().chain(beside).collect();
    let files: Vec<_> = paths.iter().map(|it| PendingFile::create(it)).collect::<Result<_>>()?;
    let mut method = args.options.method(&args.files)?;
    method.epoch_s = epoch_s;
    let study = Study::gather(&args.files, &args.options.reading, None)?;
    paths.iter().try_for_each(|path| study.check_output(path))?;
    let tables = study.tabulate(method)?;

    let made_by = tables.made_by();
    let engines = serde_json::json!({ "engines": made_by });
    let facts = serde_json::to_string_pretty(&with_made_by(&engines, made_by.first()))? + "\n";
    let texts =
        kinds.iter().map(|&kind| tables.csv(kind)).chain([tables.columns_csv(kinds), facts]);
    files.into_iter().zip(texts).try_for_each(|(file, text)| file.finish(text.as_bytes()))?;
    let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
    eprintln!("wrote {}", names.join(", "));
    Ok(tables)
}
