//! A BIDS data set in a zip archive, written one recording at a time.

use std::{
    collections::BTreeMap,
    io::{self, BufWriter, Seek, Write},
    mem::ManuallyDrop,
};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::{
    Error, bids_sidecars as sidecars, edf, edf_annotations, events,
    job::Job,
    records::Plan,
    scaling::Scaling,
    sink::{BUFFER_BYTES, Sink},
    survey,
};
use crate::{
    cells::cell,
    edf::Format,
    import::Source,
    roster::{Labels, Place, bids_label},
};

const STORED: SimpleFileOptions =
    SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored);

/// Many recordings as one BIDS data set, with a session for each. It holds none of their samples.
pub struct DataSet<'a> {
    /// Dropped after a failure, it would write on and print an error of its own.
    zip: ManuallyDrop<ZipWriter<BufWriter<&'a mut dyn Sink>>>,
    /// By `sub-` label.
    subjects: BTreeMap<String, Subject>,
    /// The `task-` label of each condition.
    tasks: BTreeMap<String, String>,
    task_labels: Labels,
    recordings: usize,
    simulated: usize,
}

#[derive(Default)]
struct Subject {
    code: String,
    /// Rows of `sessions.tsv`, by number.
    sessions: BTreeMap<usize, String>,
}

impl<'a> DataSet<'a> {
    /// `out` must be empty. It is of no use until [`Self::finish`] has succeeded.
    pub fn new(out: &'a mut (impl Write + Seek)) -> Self {
        let out = BufWriter::with_capacity(BUFFER_BYTES, out as &mut dyn Sink);
        let zip = ManuallyDrop::new(ZipWriter::new(out));
        Self {
            zip,
            subjects: BTreeMap::new(),
            tasks: BTreeMap::new(),
            task_labels: Labels::default(),
            recordings: 0,
            simulated: 0,
        }
    }

    /// Adds a recording at its place in a [`Roster`](crate::roster::Roster), and returns a warning
    /// for whatever could not be kept. `progress` is told the share of it that is done.
    pub fn add(
        &mut self,
        source: &mut Source<'_>,
        place: &Place,
        mut progress: impl FnMut(f64),
    ) -> Result<Vec<String>, Error> {
        source.use_true_time();
        let mut job = Job::new(source, &mut progress);
        let study = &mut job.description.study;
        study.condition.clone_from(&place.condition);
        study.participant.clone_from(if place.has_code {
            &place.participant
        } else {
            &place.subject
        });
        self.add_recording(&mut job, &place.subject, Some(place.session))?;
        Ok(job.warnings)
    }

    /// Writes what describes the whole, and closes the archive.
    pub fn finish(mut self) -> Result<(), Error> {
        let mut participants = String::from("participant_id\tcode\n");
        let mut has_sessions = false;
        for (subject, Subject { code, sessions }) in std::mem::take(&mut self.subjects) {
            participants += &format!("{subject}\t{code}\n");
            if !sessions.is_empty() {
                let rows: String = sessions.into_values().collect();
                let table = format!("session_id\tacq_time\tcondition\n{rows}");
                self.put(&format!("{subject}/{subject}_sessions.tsv"), table)?;
                has_sessions = true;
            }
        }
        if has_sessions {
            self.put("sessions.json", sidecars::session_columns())?;
        }
        self.put("participants.tsv", participants)?;
        self.put("participants.json", sidecars::participant_columns())?;
        self.put("dataset_description.json", sidecars::data_set(self.recordings, self.simulated))?;
        self.put("README", sidecars::README)?;
        Ok(ManuallyDrop::into_inner(self.zip).finish().map_err(io::Error::other)?.flush()?)
    }

    fn add_recording(
        &mut self,
        job: &mut Job,
        subject: &str,
        session: Option<usize>,
    ) -> Result<(), Error> {
        job.require_samples()?;
        let surveys = survey::channels(job)?;
        let fits_16_bits =
            surveys.iter().all(|it| Scaling::new(it, Format::Edf).is_some_and(|it| it.is_exact));
        let format = if fits_16_bits { Format::Edf } else { Format::Bdf };
        let found = &job.description;
        let plan = Plan::new(found)?;
        let rates = plan.signals.iter().map(|signal| 1.0 / plan.time_s(signal, 1));
        let rates: Vec<f64> = rates.map(|hz| (hz * 1e9).round() / 1e9).collect();
        let acquired = found.start.time.map_or("n/a".into(), |time| time.to_string());

        let mut entities = vec![format!("sub-{subject}")];
        let listed = self.subjects.entry(entities[0].clone()).or_default();
        listed.code = cell_or_missing(&found.study.participant);
        if let Some(number) = session {
            let condition = cell_or_missing(&found.study.condition);
            listed.sessions.insert(number, format!("ses-{number:02}\t{acquired}\t{condition}\n"));
            entities.push(format!("ses-{number:02}"));
        }
        self.recordings += 1;
        self.simulated += usize::from(found.start.simulated);

        let (folder, prefix) = (entities.join("/"), entities.join("_"));
        let task = self.task_for(&found.study.condition);
        let stem = format!("eeg/{prefix}_task-{task}");
        let recording = format!("{stem}_eeg.{}", format.name().to_lowercase());
        let scans = format!("filename\tacq_time\n{recording}\t{acquired}\n");
        self.put(&format!("{folder}/{prefix}_scans.tsv"), scans)?;
        self.put(&format!("{folder}/{stem}_eeg.json"), sidecars::eeg(found, &task, &rates, &plan))?;
        self.put(&format!("{folder}/{stem}_channels.tsv"), sidecars::channels(found, &rates))?;
        let filler =
            edf_annotations::of_filler(found, &surveys, &plan, &edf::labels(&found.channels));
        if !(found.annotations.is_empty() && filler.is_empty()) {
            self.put(&format!("{folder}/{stem}_events.json"), sidecars::event_columns())?;
            self.begin(&format!("{folder}/{stem}_events.tsv"), STORED)?;
            events::write(job.source, filler, &events::BIDS, &mut *self.zip)?;
        }
        // Older programs cannot read the 64-bit form, so it is used only near the limit of 4 GiB.
        let is_large = found.duration_s() * rates.iter().sum::<f64>() > 1e9;
        self.begin(&format!("{folder}/{recording}"), STORED.large_file(is_large))?;
        edf::write(job, &surveys, format, &mut *self.zip)
    }

    fn task_for(&mut self, condition: &str) -> String {
        let label = || self.task_labels.unused(&bids_label(condition, "monitoring"));
        self.tasks.entry(condition.into()).or_insert_with(label).clone()
    }

    fn begin(&mut self, name: &str, options: SimpleFileOptions) -> io::Result<()> {
        self.zip.start_file(name, options).map_err(io::Error::other)
    }

    fn put(&mut self, name: &str, text: impl AsRef<[u8]>) -> io::Result<()> {
        self.begin(name, STORED)?;
        self.zip.write_all(text.as_ref())
    }
}

/// A data set of one recording, which needs no session.
pub(super) fn write(job: &mut Job, mut out: &mut dyn Sink) -> Result<(), Error> {
    let subject = bids_label(&job.description.study.participant, "01");
    let mut data_set = DataSet::new(&mut out);
    data_set.add_recording(job, &subject, None)?;
    data_set.finish()
}

fn cell_or_missing(text: &str) -> String {
    Some(cell(text, '\t')).filter(|cell| !cell.trim().is_empty()).unwrap_or("n/a".into())
}
