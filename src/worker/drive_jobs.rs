//! What the page has done to a drive's recording while no worker is writing it.

use std::io::{Seek, SeekFrom};

use wakeful_recording::log::{Log, append_mark, summary};
use wakeful_session::salvage;

use super::global::{Outcome, post};
use crate::{
    browser::storage::Folder,
    messages::{DriveJob, DriveJobReply},
};

pub async fn run(job: DriveJob) {
    post(&outcome(job).await.unwrap_or_else(|error| DriveJobReply::Failed(error.to_string())));
}

async fn outcome(job: DriveJob) -> Outcome<DriveJobReply> {
    match job {
        DriveJob::AddMark(name, mark) => {
            append_mark(Folder::Recordings.take_over(&name).await?, &mark)?
        }
        DriveJob::Salvage(name, unstored) => {
            let mut file = Folder::Recordings.take_over(&name).await?;
            let contents = Log::open(&mut file)?.contents;
            file.seek(SeekFrom::End(0))?;
            salvage(&unstored, &contents, file)?;
        }
        DriveJob::ReadLength(name) => {
            let summary = summary(Folder::Recordings.take_over(&name).await?)?;
            return Ok(DriveJobReply::Length(summary.duration_s));
        }
        DriveJob::ReadEarlierPart(name) => {
            let log = Log::open(Folder::Recordings.take_over(&name).await?)?;
            return Ok(DriveJobReply::EarlierPart(log.contents.into()));
        }
    }
    Ok(DriveJobReply::Done)
}
