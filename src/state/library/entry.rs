//! How a stored recording is named for people.

use js_sys::Date;
use wakeful_recording::log::Summary;

use crate::{
    browser::storage,
    messages::{Contents, Entry, Named},
};

impl Entry {
    /// `None` while it is in use, or if it cannot be read.
    pub fn summary(&self) -> Option<&Summary> {
        if let Contents::Readable(summary) = &self.contents { Some(summary) } else { None }
    }

    pub fn named(&self) -> Named {
        Named { name: self.name.clone(), title: self.title() }
    }

    /// The name that it was given, or else who and when.
    pub fn title(&self) -> String {
        let Some(summary) = self.summary() else { return self.date() };
        if !summary.study.title.trim().is_empty() {
            return summary.study.title.clone();
        }
        let simulated = if summary.start.simulated { "Simulated" } else { "" };
        let parts = [
            simulated,
            summary.study.participant.trim(),
            summary.study.condition.trim(),
            &self.date(),
        ];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// When it began, or else when it came into the library.
    pub fn date(&self) -> String {
        let began = self.summary().and_then(|summary| summary.start.time);
        let time = began.unwrap_or_else(|| {
            crate::browser::start_time(storage::created_ms(&self.name).unwrap_or_else(Date::now))
        });
        time.to_string().replace('T', " ").chars().take("yyyy-mm-dd hh:mm".len()).collect()
    }
}
