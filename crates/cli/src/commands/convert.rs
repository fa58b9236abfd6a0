use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use wakeful_recording::export::{self, Format};

use crate::{
    input::ReadOptions,
    output::{PendingFile, is_same_file, share_bar, warn},
};

#[derive(clap::Args)]
pub struct Args {
    /// A recording: EDF, BDF, XDF, BrainVision, WAV, a Wakeful log or a table of text
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write: .edf, .bdf, .csv, .tsv, .events.csv, .events.tsv, .mat, .zip (BIDS) or .wakeful
    out: PathBuf,
    /// The participant code to write, in place of the recording's own
    #[arg(long, value_name = "CODE")]
    participant: Option<String>,
    #[command(flatten)]
    reading: ReadOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let name = args.out.display();
    let format = Format::of_name(&args.out.to_string_lossy()).with_context(|| {
        let endings: Vec<&str> = Format::ALL.iter().map(|format| format.extension()).collect();
        format!("{name}: the name must end in .{}", endings.join(", ."))
    })?;
    ensure!(!is_same_file(&args.file, &args.out), "{name}: this would replace the original");
    let mut file = PendingFile::create(&args.out)?;
    let mut source = args.reading.open(&args.file)?;
    if let Some(code) = &args.participant {
        let mut study = source.description().study.clone();
        study.participant.clone_from(code);
        source.set_study(study);
    }
    let (bar, progress) = share_bar("converting")?;
    let written = export::write(&mut source, format, file.scratch(), progress);
    bar.finish_and_clear();
    let warnings = written.map_err(|error| {
        let path = if matches!(error, export::Error::Read(_)) { &args.file } else { &args.out };
        anyhow!(error).context(path.display().to_string())
    })?;
    file.finish(&[])?;
    warnings.iter().for_each(|warning| warn(&args.out, warning));
    eprintln!("wrote {name}");
    Ok(())
}
