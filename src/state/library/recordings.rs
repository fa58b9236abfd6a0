//! The stored recordings, and what can be asked of them. `queue.rs` has the long jobs done.

use std::collections::{BTreeSet, VecDeque};

use gloo_timers::callback::Timeout;
use leptos::{prelude::*, task::spawn_local};
use wakeful_recording::{export::Format, import::Question, log::Study};
use wakeful_study::design::similar_code;

use super::{
    arrangement::{Arrangement, Group},
    metadata::Metadata,
    task::Task,
};
use crate::{
    address::Address,
    browser::{
        local_storage,
        storage::{self, Folder, Space},
        worker_handle::{WorkerHandle, spawn_job},
    },
    choices::Choices,
    messages::{Command, Contents, Entry, Job, JobReply, Picked, Sharing},
    state::read_only::ReadOnly,
};

const REPORTED_KEY: &str = "wakeful.reported";

/// A warning or a failure of a job, which is shown until it is dismissed or new work begins.
#[derive(Clone, PartialEq)]
pub struct Remark {
    pub text: String,
    pub is_failure: bool,
}

/// The list of recordings and the queue of jobs on them, shared by context.
#[derive(Clone, Copy)]
pub struct Library {
    /// `None` until the first listing; an error is why there is none.
    pub entries: ReadOnly<Option<Result<Vec<Entry>, String>>>,
    /// The list may be out of date or incomplete, so nothing is to be made of it.
    pub is_listing: ReadOnly<bool>,
    pub space: ReadOnly<Option<Space>>,
    /// What is being done, and the share of it that is.
    pub activity: ReadOnly<Option<(String, f64)>>,
    pub remarks: ReadOnly<Vec<Remark>>,
    pub question: ReadOnly<Option<(Picked, Question)>, LocalStorage>,
    /// An import that waits for the roles of these channels.
    pub awaiting_roles: ReadOnly<Option<(Picked, Vec<String>)>, LocalStorage>,
    pub analyses_imports: ReadOnly<bool>,
    pub metadata: ReadOnly<Metadata>,
    pub arrangement: ReadOnly<Arrangement>,
    /// The names of the recordings that are ticked.
    pub selected: ReadOnly<BTreeSet<String>>,
    /// Counts the backups restored, after each of which forms are filled anew.
    pub restores: ReadOnly<u32>,
    pub(super) choices: Choices,
    pub(super) in_session: Signal<bool>,
    lister: StoredValue<Option<WorkerHandle>, LocalStorage>,
    /// It waits for the list.
    wants_backup: StoredValue<bool>,
    /// The first is under way.
    pub(super) tasks: StoredValue<VecDeque<Task>, LocalStorage>,
    pub(super) worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
    pub(super) rest: StoredValue<Option<Timeout>, LocalStorage>,
}

pub fn library() -> Library {
    expect_context()
}

impl Library {
    pub fn new(choices: Choices, in_session: Signal<bool>) -> Self {
        Self {
            choices,
            in_session,
            metadata: ReadOnly::new(Metadata::load()),
            arrangement: ReadOnly::default(),
            selected: ReadOnly::default(),
            restores: ReadOnly::default(),
            entries: ReadOnly::default(),
            is_listing: ReadOnly::default(),
            wants_backup: StoredValue::default(),
            space: ReadOnly::default(),
            activity: ReadOnly::default(),
            remarks: ReadOnly::default(),
            question: ReadOnly::default(),
            awaiting_roles: ReadOnly::default(),
            analyses_imports: ReadOnly::new(true),
            lister: StoredValue::new_local(None),
            tasks: StoredValue::new_local(VecDeque::new()),
            worker: StoredValue::new_local(None),
            rest: StoredValue::new_local(None),
        }
    }

    pub fn refresh(self) {
        let show = move |entries| {
            if self.entries.with_untracked(|shown| shown.as_ref() != Some(&entries)) {
                self.entries.set(Some(entries));
            }
            self.lister.set_value(None);
            self.is_listing.set(false);
            if std::mem::take(&mut *self.wants_backup.write_value()) {
                self.back_up_listed();
            }
        };
        self.is_listing.set(true);
        self.metadata.set_if_changed(Metadata::load());
        spawn_local(async move {
            self.space.set(storage::space().await);
            // A first visit has nothing to list, and need not load a worker to find that out.
            match Folder::Recordings.names().await {
                Ok(names) if names.is_empty() => return show(Ok(Vec::new())),
                Ok(_) => {}
                Err(cause) => return show(Err(cause.to_string())),
            }
            let lister = spawn_job(Command::Archive(Job::List), move |reply| match reply {
                JobReply::Listing(entries) => show(Ok(entries)),
                JobReply::Failed(cause) => show(Err(cause)),
                _ => {}
            });
            self.lister.set_value(lister);
        });
    }

    /// The last added first.
    pub fn all(self) -> Vec<Entry> {
        self.entries.get().and_then(Result::ok).unwrap_or_default()
    }

    pub fn arrange(self, change: impl FnOnce(&mut Arrangement)) {
        self.arrangement.update(change);
    }

    /// The list as it is arranged.
    pub fn groups(self) -> Vec<Group> {
        self.arrangement.read().groups(self.all(), &self.metadata.read())
    }

    /// The readable recordings in the list.
    pub fn shown(self) -> Vec<Entry> {
        let entries = self.groups().into_iter().flat_map(|group| group.entries);
        entries.filter(|entry| entry.summary().is_some()).collect()
    }

    pub fn tick(self, names: Vec<String>, is_ticked: bool) {
        let mut selected = self.selected.write();
        selected.retain(|name| !names.contains(name));
        if is_ticked {
            selected.extend(names);
        }
    }

    /// One that a search hides does not count, so that nothing is deleted unseen.
    pub fn ticked(self) -> Vec<Entry> {
        let selected = self.selected.read();
        self.shown().into_iter().filter(|entry| selected.contains(&entry.name)).collect()
    }

    /// What a data set or a table is made of: the ticked recordings, or else all that are shown.
    /// The first added comes first, which numbers the sessions of recordings without a date.
    pub fn chosen(self) -> Vec<Entry> {
        let mut entries =
            Some(self.ticked()).filter(|it| !it.is_empty()).unwrap_or_else(|| self.shown());
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        entries
    }

    /// Says which of the recordings that are shown [`Self::chosen`] has to leave out.
    pub fn omissions(self) -> Vec<String> {
        if !self.ticked().is_empty() {
            return Vec::new();
        }
        let all = self.groups().into_iter().flat_map(|group| group.entries);
        all.filter(|entry| entry.summary().is_none())
            .map(|it| format!("{} is in use or unreadable, and is left out", it.title()))
            .collect()
    }

    /// Who and what each recording is of, the first added first.
    pub fn studies(self) -> Vec<Study> {
        self.all().iter().rev().filter_map(|entry| Some(entry.summary()?.study.clone())).collect()
    }

    /// The planned or earlier code that differs from this one only in case or spacing.
    pub fn similar_code(self, code: &str) -> Option<String> {
        let mut known = self.metadata.read().design.participants.clone();
        known.extend(self.studies().into_iter().map(|study| study.participant));
        similar_code(code, known.iter().map(String::as_str)).map(Into::into)
    }

    /// It starts from what is stored, which another tab may have changed.
    pub fn change_metadata(self, change: impl FnOnce(&mut Metadata)) {
        let mut metadata = Metadata::load();
        change(&mut metadata);
        metadata.save();
        self.metadata.set_if_changed(metadata);
    }

    pub fn export_data_set(self, entries: Vec<Entry>, sharing: Sharing) {
        self.add(Task::DataSet(entries, sharing));
        untrack(|| self.omissions()).iter().for_each(|it| self.remark(format!("{it}."), true));
    }

    /// Of a fresh list, since another tab may have added to the library.
    pub fn back_up(self) {
        if !self.tasks.read_value().iter().any(|task| matches!(task, Task::BackUp(_))) {
            self.wants_backup.set_value(true);
            self.refresh();
        }
    }

    /// Shows the tables and the report of what is [chosen](Self::chosen), which a reload keeps.
    pub fn open_report(self) {
        let names: Vec<String> = untrack(|| self.chosen()).into_iter().map(|it| it.name).collect();
        let is_all = self.selected.read_untracked().is_empty()
            && untrack(|| self.groups()).iter().map(|it| it.entries.len()).sum::<usize>()
                == untrack(|| self.all()).len();
        local_storage::write_for_tab(
            REPORTED_KEY,
            &if is_all { String::new() } else { names.join("/") },
        );
        Address::Results.visit();
    }

    pub fn recall_reported(self) {
        let names = local_storage::read_for_tab(REPORTED_KEY).unwrap_or_default();
        self.selected.set(names.split_terminator('/').map(Into::into).collect());
    }

    fn back_up_listed(self) {
        if let Some(Err(cause)) = self.entries.get_untracked() {
            return self.remark(format!("Cannot back up the library: {cause}."), true);
        }
        let (in_use, free): (Vec<_>, Vec<_>) =
            untrack(|| self.all()).into_iter().partition(|it| it.contents == Contents::InUse);
        self.add(Task::BackUp(free));
        for entry in in_use {
            let text = format!("{} is being written, and is not in the backup.", entry.title());
            self.remark(text, true);
        }
    }

    pub fn restore(self, picked: Picked) {
        spawn_local(async { storage::ask_to_persist().await.unwrap_or(()) });
        self.add(Task::Restore(picked));
    }

    pub fn set_analyses_imports(self, does: bool) {
        self.analyses_imports.set(does);
    }

    pub fn import(self, picked: Picked) {
        spawn_local(async { storage::ask_to_persist().await.unwrap_or(()) });
        self.add(Task::Import(picked));
    }

    pub fn export(self, entry: Entry, format: Format) {
        self.add(Task::Export(entry, format));
    }

    pub fn relabel(self, entry: Entry, before: Study, after: Study) {
        self.add(Task::Relabel(entry, [before, after].into()));
    }

    pub fn delete(self, entries: Vec<Entry>) {
        spawn_local(async move {
            for entry in entries {
                match Folder::Recordings.remove(&entry.name).await {
                    Ok(()) => self.change_metadata(|metadata| metadata.forget(&entry.name)),
                    Err(cause) => {
                        self.remark(format!("Cannot delete {}: {cause}.", entry.title()), true)
                    }
                }
                self.selected.write().remove(&entry.name);
            }
            self.refresh();
        });
    }

    pub fn remark(self, text: String, is_failure: bool) {
        let remark = Remark { text, is_failure };
        self.remarks.update(|remarks| {
            remarks.retain(|earlier| *earlier != remark);
            remarks.push(remark);
        });
    }

    pub fn dismiss(self, text: &str) {
        self.remarks.write().retain(|remark| remark.text != text);
    }
}
