//! Model files in the browser's storage.

use std::io::{self, Read, Write};

use wakeful_detect::{Model, Options};
use web_sys::File;

use crate::{
    browser::{
        file_error::FileError,
        storage::{Folder, title_from_name},
        streams::FileReader,
    },
    messages::{ModelEntry, Setup},
};

/// Hundreds of times any model, so that a recording chosen by mistake is refused at once.
pub const LARGEST_MB: f64 = 64.0;

/// Why a model cannot be read or stored. In words, each is the end of a sentence.
#[derive(Debug, thiserror::Error)]
pub enum ModelError {
    #[error("it is over {LARGEST_MB} MB, so it is no Wakeful model")]
    TooLarge,
    #[error("the model “{title}” cannot be used ({cause}). Untick it under Detectors and models")]
    ChosenButUnusable { title: String, cause: Box<Self> },
    #[error(transparent)]
    Invalid(#[from] wakeful_detect::Error),
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Its bytes, if they are a usable model.
pub fn read(file: File) -> Result<(Vec<u8>, Model), ModelError> {
    if file.size() > LARGEST_MB * 1e6 {
        return Err(ModelError::TooLarge);
    }
    let mut bytes = Vec::new();
    FileReader::new(file).read_to_end(&mut bytes)?;
    let model = Model::from_bytes(&bytes)?;
    Ok((bytes, model))
}

pub async fn load(name: &str) -> Result<(Vec<u8>, Model), ModelError> {
    read(Folder::Models.file(name).await?)
}

/// The shipped model never stands in for one that was chosen.
pub async fn load_all(names: &[String]) -> Result<Vec<Model>, ModelError> {
    let mut models = Vec::new();
    for name in names {
        let (_, model) = load(name).await.map_err(|cause| ModelError::ChosenButUnusable {
            title: title_from_name(name),
            cause: cause.into(),
        })?;
        models.push(model);
    }
    Ok(models)
}

/// For an engine that runs over a file.
pub async fn options_for(Setup { settings, models, .. }: &Setup) -> Result<Options, ModelError> {
    let mut options = Options::default();
    (options.detector, options.mains) = (settings.detector, settings.mains);
    (options.sensitivity, options.models) = (settings.sensitivity, load_all(models).await?);
    Ok(options)
}

pub async fn store(name: &str, bytes: &[u8]) -> Result<(), ModelError> {
    let written = Folder::Models.create(name).await?.write_all(bytes);
    if written.is_err() {
        let _ = Folder::Models.remove(name).await;
    }
    Ok(written?)
}

pub async fn list() -> Result<Vec<ModelEntry>, ModelError> {
    let mut names = Folder::Models.names().await?;
    names.sort_by(|a, b| b.cmp(a));
    let mut entries = Vec::new();
    for name in names {
        let card = load(&name).await.map(|(_, model)| (model.card().task, model.card().describe()));
        entries.push(ModelEntry { name, card: card.map_err(|error| error.to_string()) });
    }
    Ok(entries)
}
