//! Work on stored recordings.

use std::{cell::RefCell, rc::Rc};

use gloo_timers::future::TimeoutFuture;
use js_sys::Date;
use wakeful_detect::Options;
use wakeful_recording::{
    ChannelInfo, Role,
    export::{self, Format},
    import, log,
};
use wakeful_study::{report::report, review::Review, take_in};
use web_sys::File;

use super::{Outcome, answer, models, post, progress};
use crate::{
    browser::{
        storage::{self, Folder},
        streams::{FileReader, OpenFile},
    },
    messages::{Contents, Entry, Finding, Job, Picked, Setup},
};

/// A download has long since copied an export this old.
const EXPORT_LIFE_MS: f64 = 600_000.0;
const LARGE_BYTES: f64 = 20e6;

#[derive(Default)]
pub struct Archive {
    review: RefCell<Option<Review>>,
}

impl Archive {
    pub async fn run(self: Rc<Self>, job: Job) {
        let outcome = match job {
            Job::List => list().await,
            Job::Relabel { name, before, after } => relabel(&name, before, after).await,
            Job::Import { picked, analysis } => bring_in(picked, analysis).await,
            Job::Export { name, format } => send_out(&name, format).await,
            Job::Review { name } => self.open_review(&name).await,
            Job::View { span_s, channels, analysed } => self
                .with_review(|it| Ok(Finding::View(it.view(span_s, &channels, analysed)?.into()))),
            Job::Report => self.with_review(|it| Ok(Finding::Report(report(it.source())?.into()))),
        };
        answer(outcome);
    }

    async fn open_review(&self, name: &str) -> Outcome {
        // Without the lock, so that it can be exported meanwhile.
        let file = FileReader::new(Folder::Recordings.file(name).await?);
        let source = import::open(file, &import::Options::default())?;
        post(&Finding::Opened(source.description().clone().into()));
        self.review.replace(Some(Review::new(source)));
        let mut progress = progress();
        // Views are answered in between.
        while let share @ ..1.0 = self.with_review(|review| Ok(review.outline_more()?))? {
            progress(share);
            TimeoutFuture::new(0).await;
        }
        Ok(Finding::Progress(1.0))
    }

    fn with_review<T>(&self, act: impl FnOnce(&mut Review) -> Outcome<T>) -> Outcome<T> {
        act(self.review.borrow_mut().as_mut().ok_or("no recording is open")?)
    }
}

async fn list() -> Outcome {
    let mut names = Folder::Recordings.names().await?;
    names.sort_by(|a, b| b.cmp(a));
    let mut entries = Vec::new();
    for name in names {
        if !is_abandoned(&name).await {
            entries.push(Entry { contents: contents(&name).await, name });
        }
    }
    for name in Folder::Scratch.names().await.unwrap_or_default() {
        let file = Folder::Scratch.file(&name).await;
        if file.is_ok_and(|file| Date::now() - file.last_modified() > EXPORT_LIFE_MS) {
            let _ = Folder::Scratch.remove(&name).await;
        }
    }
    Ok(Finding::Listing(entries))
}

/// Clears away half of an import, which would pass for a whole recording. One that is still going
/// on holds its mark until it has removed it.
async fn is_abandoned(name: &str) -> bool {
    !Folder::Unfinished.is_in_use(name).await
        && Folder::Unfinished.file(name).await.is_ok()
        && Folder::Recordings.remove(name).await.is_ok()
        && Folder::Unfinished.remove(name).await.is_ok()
}

async fn contents(name: &str) -> Contents {
    if Folder::Recordings.is_in_use(name).await {
        return Contents::InUse;
    }
    let file = Folder::Recordings.file(name).await.map(FileReader::new);
    let summary = file.and_then(|file| log::summary(file).map_err(|error| error.to_string()));
    summary.map_or_else(Contents::Unreadable, |summary| Contents::Readable(summary.into()))
}

async fn relabel(name: &str, before: log::Study, after: log::Study) -> Outcome {
    let end_of_log = Folder::Recordings.wait_for(name).await?;
    let mut study = log::summary(FileReader::new(Folder::Recordings.file(name).await?))?.study;
    for (stored, before, after) in [
        (&mut study.title, before.title, after.title),
        (&mut study.participant, before.participant, after.participant),
        (&mut study.condition, before.condition, after.condition),
        (&mut study.notes, before.notes, after.notes),
    ] {
        if after != before {
            *stored = after;
        }
    }
    log::append_study(end_of_log, &study)?;
    Ok(Finding::Done(Vec::new()))
}

async fn bring_in(picked: Picked, analysis: Option<Setup>) -> Outcome {
    let scratch = storage::new_name();
    let outcome = store(picked, analysis, &scratch).await;
    let _ = Folder::Scratch.remove(&scratch).await;
    outcome
}

/// `None` if it is too small to be worth it, or there is no room.
async fn copy_if_large(file: &File, scratch: &str) -> Option<OpenFile> {
    (file.size() > LARGE_BYTES).then_some(())?;
    let mut copy = Folder::Scratch.create(scratch).await.ok()?;
    if copy.copy_from(file).await.is_ok() {
        return Some(copy);
    }
    drop(copy);
    Folder::Scratch.remove(scratch).await.ok().and(None)
}

async fn store(
    Picked { file, options, roles }: Picked,
    analysis: Option<Setup>,
    scratch: &str,
) -> Outcome {
    let opened = match copy_if_large(&file, scratch).await {
        Some(copy) => import::open(copy, &options),
        None => import::open(FileReader::new(file.clone()), &options),
    };
    let mut source = match opened {
        Err(import::Error::Ambiguous(question)) => return Ok(Finding::Asks(question)),
        source => source?,
    };
    let channels = source.description().channels.clone();
    let is_unplaced = |channel: &ChannelInfo| matches!(channel.role, Role::Other | Role::Eeg);
    match roles {
        Some(roles) => (0..).zip(roles).for_each(|(channel, role)| source.set_role(channel, role)),
        None if analysis.is_some()
            && source.log().is_none()
            && !channels.is_empty()
            && channels.iter().all(is_unplaced) =>
        {
            return Ok(Finding::AsksRoles(
                channels.into_iter().map(|channel| channel.name).collect(),
            ));
        }
        None => {}
    }
    let mut options = Options::default();
    if let Some(Setup { settings, models }) = &analysis {
        (options.detector, options.mains) = (settings.detector, settings.mains);
        (options.sensitivity, options.models) =
            (settings.sensitivity, models::load_all(models).await?);
    }
    let name = storage::new_name();
    let _hold = Folder::Unfinished.hold(&name).await;
    let mark = Folder::Unfinished.create(&name).await?;
    let mut stored = Folder::Recordings.create(&name).await?;
    if source.log().is_some() && source.was_packed() {
        export::write(&mut source, Format::Log, stored, progress())?;
    } else if source.log().is_some() {
        stored.copy_from(&file).await?;
    } else {
        let mut study = source.description().study.clone();
        study.title = file.name();
        source.set_study(study);
        take_in(&mut source, stored, analysis.map(|_| &options), progress())?;
    }
    drop(mark);
    Folder::Unfinished.remove(&name).await?;
    Ok(Finding::Done(source.description().warnings.clone()))
}

async fn send_out(name: &str, format: Format) -> Outcome {
    // The log itself takes no further room, so it can be rescued from full storage.
    if format == Format::Log {
        return Ok(Finding::Exported(Folder::Recordings.file(name).await?.into(), Vec::new()));
    }
    let (file, scratch) = (Folder::Recordings.wait_for(name).await?, storage::new_name());
    let mut source = import::open(file, &import::Options::default())?;
    match export::write(&mut source, format, Folder::Scratch.create(&scratch).await?, progress()) {
        Ok(warnings) => {
            let warnings = [source.description().warnings.clone(), warnings].concat();
            Ok(Finding::Exported(Folder::Scratch.file(&scratch).await?.into(), warnings))
        }
        Err(error) => {
            let _ = Folder::Scratch.remove(&scratch).await;
            Err(error.into())
        }
    }
}
