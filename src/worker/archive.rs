//! Work on stored recordings.

use std::{cell::OnceCell, rc::Rc};

use wakeful_recording::{
    ChannelInfo, Role,
    export::{self, Format},
    import, log,
};
use wakeful_study::{
    backup::{self as backup_file, Reader},
    report::report,
    review::Review,
    take_in,
};
use web_sys::File;

use super::{
    backup, folder_copy,
    global::{Outcome, answer, progress},
    listing, models,
    review::OpenReview,
    study,
    unfinished::{write_export, write_whole},
};
use crate::{
    browser::{
        storage::{self, Folder},
        streams::{FileReader, OpenFile},
    },
    messages::{Job, JobReply, Picked, Setup},
};

const LARGE_BYTES: f64 = 20e6;

/// Carries out each [`Job`], and keeps the recording under review from one to the next.
#[derive(Default)]
pub struct Archive {
    review: OnceCell<OpenReview>,
}

impl Archive {
    pub async fn run(self: Rc<Self>, job: Job) {
        answer(self.carry_out(job).await);
    }

    async fn carry_out(&self, job: Job) -> Outcome {
        match job {
            Job::List => Ok(JobReply::Listing(listing::entries().await?)),
            Job::Relabel { name, before, after } => relabel(&name, before, after).await,
            Job::Import { picked, analysis } => import_file(picked, analysis).await,
            Job::Export { name, format } => export_recording(&name, format).await,
            Job::DataSet { recordings, sharing } => {
                study::export_data_set(recordings, sharing).await
            }
            Job::Tabulate { recordings, setup, baseline } => {
                study::tabulate(recordings, setup, baseline).await
            }
            Job::BackUp { recordings, manifest } => backup::back_up(recordings, manifest).await,
            Job::Restore(picked) => {
                backup::restore(Reader::open(FileReader::new(picked.file))?).await
            }
            Job::CopyAll => folder_copy::copy_all().await,
            Job::CopyWhileRecording { name } => folder_copy::copy_while_recording(&name).await,
            Job::Review { name } => {
                let (review, opened) = OpenReview::open(name).await?;
                self.review.set(review).map_err(|_| "another recording is open")?;
                Ok(opened)
            }
            Job::View { span_s, channels, analysed, filter } => {
                let view = |review: &mut Review| {
                    review.set_filter(filter);
                    Ok(JobReply::View(review.view(span_s, &channels, analysed)?.into()))
                };
                self.review()?.read(view).await
            }
            Job::Find { landmark, time_s, is_forwards } => {
                let find = |it: &mut Review| Ok(it.find(landmark, time_s, is_forwards).cloned());
                self.review()?.read(find).await.map(JobReply::Found)
            }
            Job::Change(change) => {
                let added = self.review()?.change(change).await;
                Ok(JobReply::Changed(added.map_err(|error| error.to_string())))
            }
            Job::Report => {
                self.review()?.read(|it| Ok(JobReply::Report(report(it.source())?.into()))).await
            }
        }
    }

    fn review(&self) -> Outcome<&OpenReview> {
        Ok(self.review.get().ok_or("no recording is open")?)
    }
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
    Ok(JobReply::Done(Vec::new()))
}

async fn import_file(picked: Picked, analysis: Option<Setup>) -> Outcome {
    // Imported one by one, a backup's recordings would be there twice.
    match Reader::open(FileReader::new(picked.file.clone())) {
        Err(backup_file::Error::Foreign) => {}
        opened => return backup::restore(opened?).await,
    }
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

async fn store(picked: Picked, analysis: Option<Setup>, scratch: &str) -> Outcome {
    let (title, Picked { file, options, roles }) = (picked.name(), picked);
    // A recording in an archive is unpacked into memory anyway.
    let copy = if options.entry.is_none() { copy_if_large(&file, scratch).await } else { None };
    let opened = match copy {
        Some(copy) => import::open(copy, &options),
        None => import::open(FileReader::new(file.clone()), &options),
    };
    let mut source = match opened {
        Err(import::Error::Ambiguous(question)) => return Ok(JobReply::Asks(question)),
        Err(import::Error::Several(paths)) => return Ok(JobReply::Holds(paths)),
        source => source?,
    };
    if source.log().is_some() && !source.was_packed() && backup::merge_known(&file).await? {
        return Ok(JobReply::Done(vec![
            "it is in the library already, which has all of it now".into(),
        ]));
    }
    let channels = source.description().channels.clone();
    let has_no_site = |channel: &ChannelInfo| matches!(channel.role, Role::Other | Role::Eeg);
    match roles {
        Some(roles) => (0..).zip(roles).for_each(|(channel, role)| source.set_role(channel, role)),
        None if analysis.is_some()
            && source.log().is_none()
            && !channels.is_empty()
            && channels.iter().all(has_no_site) =>
        {
            return Ok(JobReply::AsksRoles(
                channels.into_iter().map(|channel| channel.name).collect(),
            ));
        }
        None => {}
    }
    let options = match &analysis {
        Some(setup) => Some(models::options_for(setup).await?),
        None => None,
    };
    write_whole(Folder::Recordings, &storage::new_name(), async |mut stored| {
        if source.log().is_some() && source.was_packed() {
            export::write(&mut source, Format::Log, stored, progress())?;
        } else if source.log().is_some() {
            stored.copy_from(&file).await?;
        } else {
            let mut study = source.description().study.clone();
            study.title = title;
            source.set_study(study);
            take_in(&mut source, stored, options.as_ref(), progress())?;
        }
        Ok(())
    })
    .await?;
    Ok(JobReply::Done(source.description().warnings.clone()))
}

async fn export_recording(name: &str, format: Format) -> Outcome {
    // The log itself takes no further room, so it can be rescued from full storage.
    if format == Format::Log {
        return Ok(JobReply::Exported(Folder::Recordings.file(name).await?.into(), Vec::new()));
    }
    let file = Folder::Recordings.wait_for(name).await?;
    let mut source = import::open(file, &import::Options::default())?;
    write_export(async move |out| {
        let warnings = export::write(&mut source, format, out, progress())?;
        Ok([source.description().warnings.clone(), warnings].concat())
    })
    .await
}
