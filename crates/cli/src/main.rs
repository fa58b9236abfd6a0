//! The `wakeful` program: the engine of the web page, run on files.

mod commands;
mod engine;
mod input;
mod labels;
mod output;
mod study;

use std::{env, io, process::ExitCode, thread};

use clap::{Parser, Subcommand};

use crate::commands::{
    analyze, convert, decode, evaluate, info, model, report, serve, simulate, tables, train,
    vigilance,
};

/// Drowsiness monitoring from EOG and EEG. A research tool, not a certified safety or medical device.
#[derive(Parser)]
#[command(name = "wakeful", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List a recording's channels and annotations
    Info(info::Args),
    /// Run the engine on a recording
    Analyze(analyze::Args),
    /// Write a recording in another format, which follows the extension, or several as one BIDS data set
    Convert(convert::Args),
    /// Write a table with a row for each KSS prompt, and beside it those of the PVT trials, the
    /// sessions and the EEG tests
    Ratings(tables::Args),
    /// Write a table with a row for each epoch
    Features(tables::EpochArgs),
    /// Write a table with a row for each blink
    Blinks(tables::Args),
    /// Report on a study: KSS and the index by condition, and how well they agree
    Report(report::Args),
    /// Write a simulated drive, with its truth as annotations
    Simulate(simulate::Args),
    /// Turn bytes captured from a board into a table
    Decode(decode::Args),
    /// Train a model, or tune a classic detector, on annotated recordings
    Train(train::Args),
    /// Describe a model file
    Model(model::Args),
    /// Score and compare detectors and models on annotated recordings, leaving each person out
    Evaluate(evaluate::Args),
    /// Map a recording's EEG to levels of vigilance
    Vigilance(vigilance::Args),
    /// Serve the built page to this computer, with no network
    Serve(serve::Args),
}

fn main() -> ExitCode {
    settle_thread_count();
    let command = match Cli::try_parse() {
        Ok(cli) => cli.command,
        Err(error) => return refuse_usage(&error),
    };
    let result = match command {
        Command::Info(args) => info::run(&args),
        Command::Analyze(args) => analyze::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Ratings(args) => tables::ratings(&args),
        Command::Features(args) => tables::features(&args),
        Command::Blinks(args) => tables::blinks(&args),
        Command::Report(args) => report::run(&args),
        Command::Simulate(args) => simulate::run(&args),
        Command::Decode(args) => decode::run(&args),
        Command::Train(args) => train::run(&args),
        Command::Evaluate(args) => evaluate::run(&args),
        Command::Model(args) => model::run(&args),
        Command::Vigilance(args) => vigilance::run(&args),
        Command::Serve(args) => serve::run(&args),
    };
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            eprintln!("error: {}", output::one_line(&format!("{error:#}")));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Without the first variable, candle reads /proc/cpuinfo for every matrix product, which takes
/// longer than the whole engine. Without the second, its own threads spin waiting for one another,
/// and on a busy computer training takes ten times as long.
#[allow(unsafe_code)]
fn settle_thread_count() {
    let processors = thread::available_parallelism().map_or(1, usize::from);
    for (variable, threads) in [("RAYON_NUM_THREADS", processors), ("CANDLE_NUM_THREADS", 1)] {
        if env::var_os(variable).is_none() {
            // SAFETY: `main` calls this first, before there is another thread to read the environment.
            unsafe { env::set_var(variable, threads.to_string()) };
        }
    }
}

/// Every failure is one line, so clap's usage block is left to `--help`.
fn refuse_usage(error: &clap::Error) -> ExitCode {
    if !error.use_stderr()
        || error.kind() == clap::error::ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
    {
        error.exit();
    }
    let text = error.to_string();
    let cause = text
        .lines()
        .map(str::trim)
        .take_while(|l| !l.starts_with("Usage:") && !l.starts_with("For more"));
    eprintln!(
        "{} (see --help)",
        cause.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    );
    ExitCode::from(2)
}

/// `wakeful analyze FILE | head` is not a failure.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
