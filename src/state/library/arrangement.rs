//! Which recordings the list shows, in what order and under which headings.

use std::cmp::Ordering;

use wakeful_recording::roster::code_key;

use super::metadata::{ExportState, Metadata};
use crate::messages::Entry;

/// What the list's headings are.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Grouping {
    #[default]
    Participant,
    Condition,
    None,
}

/// The order of the recordings under each heading.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    #[default]
    Newest,
    Oldest,
    Name,
    Longest,
}

/// The user's search, filter, grouping and order for the list.
#[derive(Clone, Default, PartialEq)]
pub struct Arrangement {
    pub search: String,
    pub grouping: Grouping,
    pub order: Order,
    pub is_only_unexported: bool,
}

/// The recordings under one heading.
#[derive(Clone, PartialEq)]
pub struct Group {
    /// Empty for the recordings that have no such code.
    pub heading: String,
    pub entries: Vec<Entry>,
}

impl Arrangement {
    /// `entries` are in the library's order, the last added first, which settles any tie.
    pub fn groups(&self, mut entries: Vec<Entry>, metadata: &Metadata) -> Vec<Group> {
        let is_exported =
            |entry: &Entry| metadata.export_state(entry) == Some(ExportState::UpToDate);
        entries.retain(|it| self.finds(it) && !(self.is_only_unexported && is_exported(it)));
        if self.order == Order::Oldest {
            entries.reverse();
        }
        entries.sort_by(|a, b| self.compare(a, b));
        let mut groups: Vec<Group> = Vec::new();
        for entry in entries {
            let heading = self.heading(&entry);
            match groups.iter_mut().find(|group| code_key(&group.heading) == code_key(&heading)) {
                Some(group) => group.entries.push(entry),
                None => groups.push(Group { heading, entries: vec![entry] }),
            }
        }
        groups.sort_by_key(|group| (group.heading.is_empty(), natural(&group.heading)));
        groups
    }

    fn finds(&self, entry: &Entry) -> bool {
        let study = entry.summary().map(|summary| summary.study.clone()).unwrap_or_default();
        let text = [entry.title(), entry.date(), study.participant, study.condition, study.notes];
        let text = text.join("\n").to_lowercase();
        self.search.to_lowercase().split_whitespace().all(|word| text.contains(word))
    }

    fn compare(&self, a: &Entry, b: &Entry) -> Ordering {
        let length_s = |entry: &Entry| entry.summary().map_or(0.0, |summary| summary.duration_s);
        match self.order {
            Order::Newest => b.date().cmp(&a.date()),
            Order::Oldest => a.date().cmp(&b.date()),
            Order::Name => natural(&a.title()).cmp(&natural(&b.title())),
            Order::Longest => length_s(b).total_cmp(&length_s(a)),
        }
    }

    fn heading(&self, entry: &Entry) -> String {
        match (self.grouping, entry.summary()) {
            (Grouping::Participant, Some(summary)) => summary.study.participant.trim().into(),
            (Grouping::Condition, Some(summary)) => summary.study.condition.trim().into(),
            (Grouping::None, _) | (_, None) => String::new(),
        }
    }
}

/// Sorts P2 before P10.
fn natural(text: &str) -> String {
    let characters: Vec<char> = text.to_lowercase().chars().collect();
    let padded = |run: &[char]| {
        let width = if run[0].is_ascii_digit() { 12 } else { 0 };
        format!("{:0>width$}", String::from_iter(run))
    };
    characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(padded).collect()
}
