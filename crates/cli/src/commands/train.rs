use std::{num::NonZeroUsize, path::PathBuf};

use anyhow::{Result, anyhow, ensure};
use wakeful_detect::{Model, Task};
use wakeful_learn::{
    DrowsinessTraining, Labelled, Method, Signals, Training, Tuning, train, train_drowsiness, tune,
};

use super::model::describe;
use crate::{
    input::{ReadOptions, named},
    labels::open_labelled,
    output::{PendingFile, Printing, progress_bar, share_bar, warn_of_all},
};

#[derive(clap::Args)]
pub struct Args {
    /// drowsiness, from KSS ratings, "alert" and "drowsy", or sleep stages; eye-state, from EEG
    /// annotated "eyes open", "eyes closed" or "awake"; eye-events, from EOG or frontal EEG annotated
    /// "eyes open", the noise of any EOG, and the simulator; or a classic detector to tune on cued eyes: alpha-envelope, alpha-spectrum,
    /// decision-tree or narrow-band
    #[arg(value_parser = named::<Task>)]
    task: Task,
    /// Recordings, hypnograms, folders of them, or tables with the columns file, person and kss
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The model file to write
    #[arg(long, value_name = "MODEL")]
    out: PathBuf,
    /// The same seed and files give the same model
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Steps of the optimiser [default: 3500 for eye-state, 24000 for eye-events, 300 for drowsiness]
    #[arg(long, value_name = "N")]
    steps: Option<NonZeroUsize>,
    /// Give the decision tree a third class, from "blink" annotations
    #[arg(long)]
    blinks: bool,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten, next_help_heading = "For drowsiness")]
    drowsiness: Drowsiness,
}

#[derive(clap::Args, Default, PartialEq)]
struct Drowsiness {
    /// cnn, or pca for principal components and a small network [default: cnn]
    #[arg(long, value_name = "NAME", value_parser = named::<Method>)]
    method: Option<Method>,
    /// eeg, eog or both [default: both, as far as all the recordings have them]
    #[arg(long, value_name = "KIND", value_parser = named::<Signals>)]
    signals: Option<Signals>,
    /// Begin the CNN as an auto-encoder of all the signal, labelled or not
    #[arg(long)]
    pretrain: bool,
    /// For pca, the seconds in a window [default: 600]
    #[arg(long, value_name = "S")]
    window: Option<u32>,
    /// For pca, the seconds between windows [default: a fifth of the window]
    #[arg(long, value_name = "S")]
    hop: Option<u32>,
    /// For pca, the most components to keep [default: 35]
    #[arg(long, value_name = "N")]
    components: Option<usize>,
    /// The most folds in validation [default: 10]
    #[arg(long, value_name = "N")]
    folds: Option<usize>,
}

impl Drowsiness {
    fn settings(&self, training: Training) -> Result<DrowsinessTraining> {
        let mut it = DrowsinessTraining::default();
        (it.seed, it.steps, it.pretrain) = (training.seed, training.steps, self.pretrain);
        (it.method, it.signals) =
            (self.method.unwrap_or_default(), self.signals.unwrap_or_default());
        let has_pca_options = self.window.or(self.hop).is_some() || self.components.is_some();
        ensure!(
            it.method == Method::Pca || !has_pca_options,
            "--window, --hop and --components are for --method pca"
        );
        it.window_s = self.window.unwrap_or(it.window_s);
        it.hop_s = self.hop.unwrap_or(it.window_s.div_ceil(5));
        it.components = self.components.unwrap_or(it.components);
        it.folds = self.folds.unwrap_or(it.folds);
        Ok(it)
    }
}

pub fn run(args: &Args) -> Result<()> {
    let is_default = args.drowsiness == Drowsiness::default();
    ensure!(
        args.task == Task::Drowsiness || is_default,
        "an option was given that is only for `train drowsiness`"
    );
    ensure!(
        args.task == Task::DecisionTree || !args.blinks,
        "--blinks is for `train decision-tree`"
    );
    let mut recordings = open_labelled(&args.files, &args.reading)?;
    let file = PendingFile::create(&args.out)?;
    let mut training = Training::of(args.task);
    training.seed = args.seed;
    training.steps = args.steps.map_or(training.steps, NonZeroUsize::get);

    let model = match args.task {
        Task::EyeState | Task::EyeEvents => eye_network(&mut recordings, training)?,
        _ => validated(&mut recordings, training, args)?,
    };
    file.finish(&model.to_bytes()?)?;
    eprintln!("wrote {}", args.out.display());
    args.printing.print(model.card(), None, |out| describe(model.card(), out))
}

fn validated(recordings: &mut [Labelled], training: Training, args: &Args) -> Result<Model> {
    let (bar, mut progress) = share_bar("training")?;
    let trained = match args.task.detector() {
        Some(detector) => {
            let mut tuning = Tuning::of(detector);
            tuning.blinks = args.blinks;
            tune(recordings, &tuning, &mut progress)
        }
        None => train_drowsiness(recordings, &args.drowsiness.settings(training)?, &mut progress),
    };
    bar.finish_and_clear();
    // The message holds its causes already.
    let trained = trained.map_err(|error| anyhow!("{error}"))?;
    warn_of_all(&trained.notes);
    Ok(Model::from_bytes(&trained.model)?)
}

fn eye_network(recordings: &mut [Labelled], training: Training) -> Result<Model> {
    let recordings: Vec<_> =
        recordings.iter_mut().map(Labelled::to_recording).collect::<Result<_, _>>()?;
    let bar = progress_bar(training.steps)?;
    let mut smoothed_loss = None;
    let model = train(&recordings.iter().collect::<Vec<_>>(), training, |loss| {
        let smoothed = smoothed_loss.get_or_insert(loss);
        *smoothed += 0.02 * (loss - *smoothed);
        bar.set_message(format!("loss {smoothed:.3}"));
        bar.inc(1);
    });
    bar.finish_and_clear();
    Ok(model.inspect(|_| eprintln!("{}", bar.message()))?)
}
