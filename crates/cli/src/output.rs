//! Results go to standard output or a file; progress and warnings go to standard error.

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use tempfile::NamedTempFile;
use wakeful_study::MadeBy;

#[derive(clap::Args)]
pub struct Printing {
    /// Print JSON, for programs
    #[arg(long)]
    json: bool,
}

impl Printing {
    /// `made_by` is `None` for a result that no engine had a part in.
    pub fn print(
        &self,
        result: &impl Serialize,
        made_by: Option<&MadeBy>,
        readable: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        if self.json {
            serde_json::to_writer(&mut out, &with_made_by(result, made_by))
                .map_err(io::Error::from)?;
            writeln!(out)?;
        } else {
            readable(&mut out)?;
        }
        Ok(out.flush()?)
    }
}

pub fn with_made_by<T: Serialize>(result: &T, made_by: Option<&MadeBy>) -> impl Serialize {
    #[derive(Serialize)]
    struct Signed<'a, T> {
        #[serde(flatten)]
        result: &'a T,
        made_by: MadeBy,
    }
    Signed { result, made_by: made_by.cloned().unwrap_or_default() }
}

pub fn warn(path: &Path, warning: &str) {
    eprintln!("warning: {}", one_line(&format!("{}: {warning}", path.display())));
}

/// For what concerns no one file.
pub fn warn_of_all(warnings: &[String]) {
    warnings.iter().for_each(|warning| eprintln!("warning: {}", one_line(warning)));
}

/// Three decimals, or a dash for a figure that could not be measured.
pub fn figure(value: Option<f64>) -> String {
    rounded(value, 3)
}

pub fn rounded(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

/// Lines up the columns: the first to the left, the others to the right.
pub fn table<const N: usize>(
    out: &mut dyn Write,
    heading: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows = rows.map(|row| row.map(|cell| one_line(&cell)));
    let rows: Vec<_> = [heading.map(String::from)].into_iter().chain(rows).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    for row in &rows {
        write!(out, "{:<1$}", row[0], widths[0])?;
        (1..N).try_for_each(|column| write!(out, "  {:>1$}", row[column], widths[column]))?;
        writeln!(out)?;
    }
    Ok(())
}

/// Text from a file must not break a line or steer the terminal.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Drawn only when standard error is a terminal.
pub fn progress_bar(steps: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("training {wide_bar} {pos}/{len}, {eta} left {msg}")?;
    Ok(ProgressBar::new(steps as u64).with_style(style))
}

/// A bar, and what moves it to a share from 0 to 1.
pub fn share_bar(task: &str) -> Result<(ProgressBar, impl FnMut(f64) + use<>)> {
    let style = ProgressStyle::with_template(&format!("{task} {{wide_bar}} {{eta}} left"))?;
    let bar = ProgressBar::new(1000).with_style(style);
    Ok((bar.clone(), move |share| bar.set_position((share * 1000.0) as u64)))
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// A file that appears whole or not at all. It is opened before the work that fills it, so that
/// a bad path costs no time.
pub struct PendingFile<'a> {
    path: &'a Path,
    scratch: NamedTempFile,
}

impl<'a> PendingFile<'a> {
    pub fn create(path: &'a Path) -> Result<Self> {
        let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened the ordinary way, since a temporary file's own permissions are private.
        let scratch =
            tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name));
        let scratch = scratch.map_err(|cause| io::Error::from(cause.kind()));
        Ok(Self {
            path,
            scratch: scratch
                .with_context(|| format!("{}: cannot write in its folder", path.display()))?,
        })
    }

    /// For what is too large to hand to [`finish`](Self::finish) at once.
    pub fn scratch(&mut self) -> &mut std::fs::File {
        self.scratch.as_file_mut()
    }

    pub fn finish(mut self, bytes: &[u8]) -> Result<()> {
        let name = || self.path.display().to_string();
        self.scratch.write_all(bytes).with_context(name)?;
        self.scratch.persist(self.path).map_err(|failure| failure.error).with_context(name)?;
        Ok(())
    }
}
