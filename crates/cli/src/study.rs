//! Several recordings as one study.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use wakeful_recording::{
    import::{self, Source},
    roster::{Member, Place, Roster, without_copies},
};
use wakeful_study::{
    backup,
    tables::{Method, Tables},
};

use crate::{
    engine::EngineOptions,
    input::{ReadOptions, files_in},
    output::{is_same_file, share_bar, warn, warn_of_all},
};

#[derive(clap::Args)]
pub struct TableOptions {
    /// Run today's engine on a log too, in place of its stored findings. Any option of the engine
    /// does the same
    #[arg(long)]
    reanalyse: bool,
    /// The condition that the report compares the others with [default: the first of a backup's
    /// plan, or else the first recorded]
    #[arg(long, value_name = "CONDITION")]
    pub baseline: Option<String>,
    #[command(flatten)]
    pub reading: ReadOptions,
    #[command(flatten)]
    engine: EngineOptions,
}

impl TableOptions {
    pub fn reanalyses(&self) -> bool {
        self.reanalyse || self.engine.are_chosen()
    }

    pub fn method(&self, files: &[PathBuf]) -> Result<Method> {
        let planned = |path: &PathBuf| {
            let backup = backup::Reader::open(File::open(path).ok()?).ok()?;
            backup.manifest.design.conditions.into_iter().next()
        };
        // A pipe can be read only once.
        let planned = || files.iter().filter(|path| path.is_file()).find_map(planned);
        Ok(Method {
            options: self.engine.load()?,
            reanalyses: self.reanalyses(),
            epoch_s: None,
            baseline: self.baseline.clone().or_else(planned),
        })
    }
}

/// A file, or one of the recordings in an archive.
pub struct Input {
    path: PathBuf,
    entry: Option<String>,
}

impl Input {
    /// For messages.
    pub fn full_name(&self) -> PathBuf {
        self.entry.as_ref().map_or(self.path.clone(), |entry| self.path.join(entry))
    }

    fn name(&self) -> String {
        self.full_name().file_name().unwrap_or_default().to_string_lossy().into()
    }
}

/// The recordings are opened once to find their places, and again one at a time, so that memory
/// does not grow with their number.
pub struct Study<'a> {
    reading: &'a ReadOptions,
    participant: Option<&'a str>,
    /// All that were given, with any copy that is left out.
    paths: Vec<PathBuf>,
    inputs: Vec<Input>,
    roster: Roster,
    /// The only recording stays open, so that it may come from a pipe.
    only: Option<Source<'static>>,
}

impl<'a> Study<'a> {
    /// A folder or an archive stands for the recordings in it. `participant` replaces their codes.
    pub fn gather(
        paths: &[PathBuf],
        reading: &'a ReadOptions,
        participant: Option<&'a str>,
    ) -> Result<Self> {
        let (inputs, roster) = (Vec::new(), Roster::default());
        let paths = files_in(paths)?;
        let mut study =
            Self { reading, participant, paths: paths.clone(), inputs, roster, only: None };
        for (index, path) in paths.iter().enumerate() {
            let is_new = paths[..index].iter().all(|earlier| !is_same_file(earlier, path));
            ensure!(is_new, "{}: it is given twice", path.display());
        }
        let mut waiting: Vec<Input> =
            paths.into_iter().rev().map(|path| Input { path, entry: None }).collect();
        let (mut members, mut channels) = (Vec::new(), Vec::new());
        while let Some(input) = waiting.pop() {
            let source = match study.open(&input) {
                Ok(source) => source,
                Err(error) => {
                    let Some(import::Error::Several(entries)) = error.downcast_ref() else {
                        return Err(error);
                    };
                    let inside =
                        |it: &String| Input { path: input.path.clone(), entry: Some(it.into()) };
                    waiting.extend(entries.iter().rev().map(inside));
                    continue;
                }
            };
            reading.warn_of(&input.full_name(), &source);
            let found = source.description();
            let member =
                Member::new(&input.name(), &found.study, found.start.time, found.duration_s());
            members.push((member, input));
            channels.extend(found.channels.iter().cloned());
            study.only = (members.len() == 1).then_some(source);
        }
        reading.check_labels(channels.iter())?;
        let mut copies = Vec::new();
        let (members, inputs): (Vec<_>, _) =
            without_copies(members, &mut copies).into_iter().unzip();
        warn_of_all(&copies);
        study.inputs = inputs;
        study.roster = Roster::new(&members);
        Ok(study)
    }

    /// The recording, if there is just one.
    pub fn take_only(&mut self) -> Option<Source<'static>> {
        self.only.take()
    }

    /// Fails if writing to `out` would destroy one of the recordings.
    pub fn check_output(&self, out: &Path) -> Result<()> {
        let is_input = self.paths.iter().any(|path| is_same_file(path, out));
        ensure!(!is_input, "{}: this would replace the original", out.display());
        Ok(())
    }

    /// Gives `work` each recording with its place and a way to show progress, and prints the
    /// warnings that it returns.
    pub fn each(
        mut self,
        task: &str,
        mut work: impl FnMut(&Input, &mut Source, &Place, &mut dyn FnMut(f64)) -> Result<Vec<String>>,
    ) -> Result<()> {
        warn_of_all(&self.roster.warnings);
        let ((bar, mut progress), mut only) = (share_bar(task)?, self.take_only());
        let count = self.inputs.len() as f64;
        for (done, (input, place)) in self.inputs.iter().zip(&self.roster.places).enumerate() {
            let mut source = only.take().map_or_else(|| self.open(input), Ok)?;
            let mut progress = |share| progress((done as f64 + share) / count);
            let warnings = work(input, &mut source, place, &mut progress)?;
            bar.suspend(|| warnings.iter().for_each(|it| warn(&input.full_name(), it)));
        }
        bar.finish_and_clear();
        Ok(())
    }

    pub fn tabulate(self, method: Method) -> Result<Tables> {
        let mut tables = Tables::new(method);
        self.each("measuring", |input, source, place, progress| {
            let added = tables.add(&input.name(), source, place, progress);
            added.with_context(|| input.full_name().display().to_string())
        })?;
        Ok(tables)
    }

    fn open(&self, input: &Input) -> Result<Source<'static>> {
        let mut source = self.reading.open_entry(&input.path, input.entry.as_deref())?;
        if let Some(code) = self.participant {
            let mut study = source.description().study.clone();
            study.participant = code.into();
            source.set_study(study);
        }
        Ok(source)
    }
}
