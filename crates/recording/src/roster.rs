//! Who each recording of a study is of, and which of their sessions it is.

use std::collections::{BTreeMap, BTreeSet};

use deunicode::deunicode_with_tofu;

use crate::{StartTime, log::Study, reader::stem};

const LABEL_CHARACTERS: usize = 40;

/// Codes, or conditions, that differ only in letter case or spacing have the same key.
pub fn code_key(code: &str) -> String {
    code.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// What a recording says of itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Member {
    /// Its file's name or its title, which stands in for a missing participant code.
    pub name: String,
    /// Its participant code and its condition.
    pub study: Study,
    /// Puts a participant's sessions in order. Those without one come last.
    pub start: Option<StartTime>,
    /// Of two copies of one recording, the longer is kept.
    pub duration_s: f64,
}

impl Member {
    /// `name` is the file's name or the title.
    pub fn new(name: &str, study: &Study, start: Option<StartTime>, duration_s: f64) -> Self {
        Self { name: name.into(), study: study.clone(), start, duration_s }
    }

    /// Wakeful notes its own start to the millisecond and with a time zone. Another program's
    /// may be the same for all its files, so an import is known by its title and its length.
    fn is_copy_of(&self, other: &Self) -> bool {
        let is_own = self.start.is_some_and(|time| time.utc_offset_min.is_some());
        let is_same_import = !self.study.title.is_empty()
            && (&self.study.title, self.duration_s) == (&other.study.title, other.duration_s);
        self.start == other.start
            && code_key(&self.study.participant) == code_key(&other.study.participant)
            && (is_own || is_same_import)
    }
}

/// Keeps one copy of each recording, and adds a warning for each that is left out.
pub fn without_copies<T>(all: Vec<(Member, T)>, warnings: &mut Vec<String>) -> Vec<(Member, T)> {
    let mut kept: Vec<(Member, T)> = Vec::new();
    for mut next in all {
        let Some(first) = kept.iter_mut().find(|(first, _)| next.0.is_copy_of(first)) else {
            kept.push(next);
            continue;
        };
        if next.0.duration_s > first.0.duration_s {
            std::mem::swap(first, &mut next);
        }
        let (copy, original) = (&next.0.name, &first.0.name);
        warnings.push(format!("{copy} is the same recording as {original}, and is left out"));
    }
    kept
}

/// A recording's place in the study.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// As it was first spelled.
    pub participant: String,
    /// False if the participant is only named after the file.
    pub has_code: bool,
    /// Letters and digits, as BIDS requires, and another for each participant.
    pub subject: String,
    /// From 1, in the order in which the participant's recordings began.
    pub session: usize,
    /// As it was first spelled. It may be empty.
    pub condition: String,
}

/// Every recording's participant and session. The data set and the tables share it, so that their
/// participants and sessions agree.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Roster {
    /// One for each member, in their order.
    pub places: Vec<Place>,
    /// Codes that were missing, or were spelled in several ways.
    pub warnings: Vec<String>,
}

impl Roster {
    /// The members may come in any order.
    pub fn new(members: &[Member]) -> Self {
        let mut order: Vec<usize> = (0..members.len()).collect();
        order.sort_by_key(|&index| members[index].start.map_or(i64::MAX, |time| time.unix_ms));
        let (mut codes, mut conditions) = (Spellings::default(), Spellings::default());
        let (mut warnings, mut labels) = (Vec::new(), Labels::default());
        let mut latest: BTreeMap<String, Place> = BTreeMap::new();
        let mut places = BTreeMap::new();
        // Those with a code come first, so that no file's name takes a code's label.
        order.sort_by_key(|&index| members[index].study.participant.trim().is_empty());
        for (index, Member { name, study, .. }) in order.into_iter().map(|it| (it, &members[it])) {
            let has_code = !study.participant.trim().is_empty();
            let participant = if has_code {
                codes.first(&study.participant, "participant", &mut warnings)
            } else {
                let code = codes.unused(stem(name));
                warnings.push(format!(
                    "{name} has no participant code, so it counts as a person of its own, {code:?}"
                ));
                code
            };
            let (subject, session) = match latest.get(&participant) {
                Some(earlier) => (earlier.subject.clone(), earlier.session + 1),
                // A title may hold a date, which a data set for sharing must not.
                None => (labels.unused(if has_code { &participant } else { "" }), 1),
            };
            let condition = conditions.first(&study.condition, "condition", &mut warnings);
            let place = Place { participant, has_code, subject, session, condition };
            latest.insert(place.participant.clone(), place.clone());
            places.insert(index, place);
        }
        Self { places: places.into_values().collect(), warnings }
    }
}

/// The first spelling for each key.
#[derive(Default)]
struct Spellings(BTreeMap<String, String>);

impl Spellings {
    fn first(&mut self, text: &str, what: &str, warnings: &mut Vec<String>) -> String {
        let text = text.trim();
        let first = self.0.entry(code_key(text)).or_insert_with(|| text.into());
        let warning = format!(
            "{text:?} differs from {first:?} only in case or spacing, so they count as one {what}"
        );
        if first != text && !warnings.contains(&warning) {
            warnings.push(warning);
        }
        first.clone()
    }

    fn unused(&mut self, text: &str) -> String {
        let mut names = [text.into()].into_iter().chain((2..).map(|n| format!("{text} #{n}")));
        let name = names.find(|name| !self.0.contains_key(&code_key(name))).unwrap_or_default();
        self.0.insert(code_key(&name), name.clone());
        name
    }
}

/// In lower case, since some file systems do not tell the cases apart.
#[derive(Default)]
pub(crate) struct Labels(BTreeSet<String>);

impl Labels {
    pub fn unused(&mut self, code: &str) -> String {
        let plain = bids_label(code, "");
        let numbered = (1..).map(|n| format!("{plain}{n:02}"));
        let mut labels = [plain.clone()].into_iter().filter(|it| !it.is_empty()).chain(numbered);
        labels.find(|label| self.0.insert(label.to_lowercase())).unwrap_or_default()
    }
}

/// BIDS allows the letters and digits of ASCII alone, so others are transliterated.
pub(crate) fn bids_label(text: &str, otherwise: &str) -> String {
    let text = text.strip_prefix("sub-").unwrap_or(text);
    let label: String = deunicode_with_tofu(text, "")
        .chars()
        .filter(char::is_ascii_alphanumeric)
        .take(LABEL_CHARACTERS)
        .collect();
    if label.is_empty() { otherwise.into() } else { label }
}
