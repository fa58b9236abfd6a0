//! Training, tuning and comparing. The page cancels any of them by ending the worker.

use std::io::Read;

use wakeful_learn::{
    Candidate, Comparing, Labelled, TableRow, Trained, attach_hypnograms, compare, is_table,
    read_table, train_drowsiness, tune, vigilance_map,
};
use wakeful_recording::import::{self, Source};

use super::{
    global::{Outcome, answer, progress},
    models,
};
use crate::{
    browser::{
        now_s, start_time,
        storage::{Folder, name_from_title, title_from_name},
        streams::FileReader,
    },
    messages::{Experiment, Input, JobReply, LabResult, Picked},
};

const LARGEST_TABLE: u64 = 1 << 20;

pub async fn run(experiment: Experiment) {
    answer(carry_out(experiment).await);
}

async fn carry_out(experiment: Experiment) -> Outcome {
    let result = match experiment {
        Experiment::ListModels => return Ok(JobReply::Models(models::list().await?)),
        Experiment::AddModel(Picked { file, .. }) => {
            let name = file.name();
            let (bytes, _) = models::read(file).map_err(|cause| format!("{name}: {cause}"))?;
            models::store(&name_from_title(name.trim_end_matches(".safetensors")), &bytes).await?;
            return Ok(JobReply::Done(Vec::new()));
        }
        Experiment::Train(inputs, training) => {
            let trained =
                train_drowsiness(&mut labelled(inputs).await?, &training, &mut progress())?;
            keep("Drowsiness", trained).await
        }
        Experiment::Tune(inputs, tuning) => {
            let trained = tune(&mut labelled(inputs).await?, &tuning, &mut progress())?;
            keep(tuning.detector.title(), trained).await
        }
        Experiment::Compare(inputs, detectors, names) => {
            let mut candidates: Vec<_> = detectors.into_iter().map(Candidate::detector).collect();
            for name in names {
                candidates
                    .push(Candidate::model(&title_from_name(&name), models::load(&name).await?.0));
            }
            let mut recordings = labelled(inputs).await?;
            LabResult::Comparison(compare(
                &mut recordings,
                &candidates,
                &Comparing::default(),
                &now_s,
                &mut progress(),
            )?)
        }
        Experiment::Map(input, mapping) => {
            let (title, picked) = fetch(input).await?;
            let map = vigilance_map(&mut open(&title, picked)?, &mapping, &mut progress())?;
            LabResult::Map(title, map)
        }
    };
    Ok(JobReply::Result(result.into()))
}

async fn keep(kind: &str, trained: Trained) -> LabResult {
    let minute: String =
        start_time(js_sys::Date::now()).to_string().replace('T', " ").chars().take(16).collect();
    let name = name_from_title(&format!("{kind} {minute}"));
    let unstored = models::store(&name, &trained.model).await.err().map(|error| error.to_string());
    LabResult::Trained { name, unstored, trained }
}

async fn fetch(input: Input) -> Outcome<(String, Picked)> {
    Ok(match input {
        Input::File(picked) => (picked.file.name(), picked),
        Input::Stored { name, title } => {
            let file = Folder::Recordings
                .file(&name)
                .await
                .map_err(|cause| format!("{title}: {cause}"))?;
            (title, file.into())
        }
    })
}

fn open(title: &str, Picked { file, options, .. }: Picked) -> Outcome<Source<'static>> {
    import::open(FileReader::new(file), &options).map_err(|error| match error {
        import::Error::Ambiguous(_) => {
            format!("{title}: {error}. Import it first, which asks").into()
        }
        _ => format!("{title}: {error}").into(),
    })
}

async fn labelled(inputs: Vec<Input>) -> Outcome<Vec<Labelled<'static>>> {
    let (mut recordings, mut rows) = (Vec::new(), Vec::<TableRow>::new());
    for input in inputs {
        let (title, picked) = fetch(input).await?;
        let mut start = Vec::new();
        FileReader::new(picked.file.clone()).take(LARGEST_TABLE).read_to_end(&mut start)?;
        if is_table(&start) {
            rows.extend(read_table(&start).map_err(|error| format!("{title}: {error}"))?);
        } else {
            recordings.push(Labelled::new(&title, open(&title, picked)?));
        }
    }
    for row in rows {
        // A page is not told folders, so a row is matched by its file's name alone.
        let name = row.file.rsplit(['/', '\\']).next().unwrap_or_default();
        let recording = recordings.iter_mut().find(|recording| recording.name() == name);
        let absent =
            || format!("line {} of the table names {name}, which is not among the files", row.line);
        row.apply(recording.ok_or_else(absent)?)?;
    }
    Ok(attach_hypnograms(recordings)?)
}
