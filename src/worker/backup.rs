//! The library into one file, and back.

use std::io::{self, Read, Seek};

use wakeful_recording::log;
use wakeful_study::backup::{Kind, Manifest, Overlap, Reader, Writer, copy, head};
use web_sys::File;

use super::{
    global::{Outcome, progress},
    models,
    unfinished::{write_export, write_whole},
};
use crate::{
    browser::{
        storage::{self, Folder, title_from_name},
        streams::FileReader,
    },
    messages::{JobReply, Named, Restored},
};

pub async fn back_up(recordings: Vec<Named>, manifest: Manifest) -> Outcome {
    write_export(async |mut out| {
        let (mut writer, mut progress) = (Writer::new(&mut out, &manifest)?, progress());
        for name in Folder::Models.names().await? {
            let file = FileReader::new(Folder::Models.file(&name).await?);
            writer.add(Kind::Model, &name, file, |_| ())?;
        }
        for (done, Named { name, title }) in recordings.iter().enumerate() {
            let file = Folder::Recordings.wait_for(name).await;
            let file = file.map_err(|cause| format!("{title}: {cause}"))?;
            writer.add(Kind::Recording, name, file, |share| {
                progress((done as f64 + share) / recordings.len() as f64);
            })?;
        }
        writer.finish()?;
        Ok(Vec::new())
    })
    .await
}

/// Adds what the library lacks, and takes nothing away. A damaged file costs only itself.
pub async fn restore(mut backup: Reader<impl Read + Seek>) -> Outcome {
    let mut restored = Restored { manifest: backup.manifest.clone(), ..Restored::default() };
    for name in backup.names(Kind::Model) {
        let stored = restore_model(&mut backup, &name, &mut restored).await;
        let in_use = &mut restored.manifest.models_in_use;
        match stored {
            Ok(stored) => {
                in_use.iter_mut().filter(|it| **it == name).for_each(|it| it.clone_from(&stored))
            }
            Err(cause) => {
                in_use.retain(|it| *it != name);
                restored.problems.push(format!("The model {}: {cause}", title_from_name(&name)));
            }
        }
    }
    let heads = heads().await?;
    let (names, mut progress) = (backup.names(Kind::Recording), progress());
    for (done, name) in names.iter().enumerate() {
        if let Err(cause) = restore_recording(&mut backup, name, &heads, &mut restored).await {
            restored.problems.push(format!("The recording {name}: {cause}"));
        }
        progress((done + 1) as f64 / names.len() as f64);
    }
    Ok(JobReply::Restored(restored.into()))
}

/// Returns the name under which the library has it.
async fn restore_model(
    backup: &mut Reader<impl Read + Seek>,
    name: &str,
    restored: &mut Restored,
) -> Outcome<String> {
    let mut bytes = Vec::new();
    backup
        .file(Kind::Model, name)?
        .take(models::LARGEST_MB as u64 * 1_000_000)
        .read_to_end(&mut bytes)?;
    wakeful_detect::Model::from_bytes(&bytes)?;
    let stored = Folder::Models.names().await?;
    for other in &stored {
        if models::load(other).await.is_ok_and(|(known, _)| known == bytes) {
            return Ok(other.clone());
        }
    }
    let is_taken = stored.iter().any(|other| other == name);
    let name =
        if is_taken { storage::name_from_title(&title_from_name(name)) } else { name.into() };
    models::store(&name, &bytes).await?;
    restored.models += 1;
    Ok(name)
}

/// Whether the library has this log already. What the library's copy lacks is added to it.
pub async fn merge_known(file: &File) -> Outcome<bool> {
    let merged = merge(&mut file.clone(), &heads().await?).await?;
    Ok(matches!(merged, Merged::Known | Merged::Updated))
}

/// A log that can be read from its start more than once.
trait Incoming {
    fn open(&mut self) -> Outcome<impl Read>;
}

impl Incoming for File {
    fn open(&mut self) -> Outcome<impl Read> {
        Ok(FileReader::new(self.clone()))
    }
}

impl<R: Read + Seek> Incoming for (&mut Reader<R>, &str) {
    fn open(&mut self) -> Outcome<impl Read> {
        Ok(self.0.file(Kind::Recording, self.1)?)
    }
}

enum Merged {
    Known,
    Updated,
    /// The library lacks it. It has diverged if one there begins alike.
    New {
        has_diverged: bool,
    },
}

/// The names and first bytes of the library's recordings.
async fn heads() -> Outcome<Vec<(String, Vec<u8>)>> {
    let mut heads = Vec::new();
    for entry in super::listing::entries().await? {
        // One that is being written cannot be read, and is in no backup yet.
        let file = Folder::Recordings.file(&entry.name).await.map(FileReader::new);
        heads.extend(file.ok().and_then(|file| head(file).ok()).map(|head| (entry.name, head)));
    }
    Ok(heads)
}

async fn merge(incoming: &mut impl Incoming, heads: &[(String, Vec<u8>)]) -> Outcome<Merged> {
    let start = head(incoming.open()?)?;
    if !log::is_log(&start) {
        return Err("it is not a Wakeful log".into());
    }
    let (mut older, mut has_diverged) = (None, false);
    for (other, _) in heads.iter().filter(|(_, head)| *head == start) {
        let mut stored = Folder::Recordings.wait_for(other).await?;
        stored.rewind()?;
        match Overlap::of(incoming.open()?, stored)? {
            Overlap::Contained => return Ok(Merged::Known),
            Overlap::Longer(shared) => older = Some((other, shared)),
            Overlap::Different => has_diverged = true,
        }
    }
    let Some((other, shared)) = older else { return Ok(Merged::New { has_diverged }) };
    let mut file = incoming.open()?;
    io::copy(&mut file.by_ref().take(shared), &mut io::sink())?;
    copy(file, Folder::Recordings.wait_for(other).await?, |_| ())?;
    Ok(Merged::Updated)
}

async fn restore_recording(
    backup: &mut Reader<impl Read + Seek>,
    name: &str,
    heads: &[(String, Vec<u8>)],
    restored: &mut Restored,
) -> Outcome<()> {
    let has_diverged = match merge(&mut (&mut *backup, name), heads).await? {
        Merged::New { has_diverged } => has_diverged,
        Merged::Known => {
            restored.known += 1;
            return Ok(());
        }
        Merged::Updated => {
            restored.updated += 1;
            return Ok(());
        }
    };
    let file = backup.file(Kind::Recording, name)?;
    let is_free =
        storage::created_ms(name).is_some() && Folder::Recordings.file(name).await.is_err();
    let name = if is_free { name.into() } else { storage::new_name() };
    write_whole(Folder::Recordings, &name, async |out| Ok(copy(file, out, |_| ())?)).await?;
    restored.diverged += usize::from(has_diverged);
    restored.added.push((name.clone(), Folder::Recordings.file(&name).await?.size() as u64));
    Ok(())
}
