//! What an EDF header has no room for. It is written as annotations at 0 s, such as `condition: rested`.

use super::heading;
use crate::{
    Annotation, StartTime,
    log::{CLOSURE_CHECK, Study},
    reader::Description,
};

const KEYS: [&str; 3] = ["participant: ", "condition: ", "notes: "];
/// The header has neither milliseconds nor a time zone.
const START: &str = "start: ";
/// With its key, a piece fits one annotation.
const PIECE_BYTES: usize = 480;
const CODE_CHARACTERS: usize = 74;

/// Whether the header's patient field holds this code as it is.
pub(crate) fn fits_header(code: &str) -> bool {
    heading::ascii(code) == code && !code.contains(' ') && code.len() <= CODE_CHARACTERS
}

pub(crate) fn annotations(study: &Study) -> Vec<Annotation> {
    let code = if fits_header(&study.participant) { "" } else { &study.participant };
    let mut annotations = Vec::new();
    for (key, mut rest) in KEYS.into_iter().zip([code, &study.condition, &study.notes]) {
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
            annotations.push(Annotation::new(0.0, 0.0, &format!("{key}{piece}")));
        }
    }
    annotations
}

/// Only for a start whose time zone is known.
pub(crate) fn start_annotation(found: &Description) -> Option<Annotation> {
    let time = found.start.time.filter(|time| time.utc_offset_min.is_some())?;
    Some(Annotation::new(0.0, 0.0, &format!("{START}{time}")))
}

/// For a file that Wakeful wrote.
pub(super) fn take_start_and_checks(found: &mut Description) {
    found.annotations.retain(|annotation| {
        let time = annotation.text.strip_prefix(START).and_then(StartTime::from_iso_8601);
        let time = time.filter(|_| annotation.onset_s == 0.0);
        found.start.time = time.or(found.start.time);
        time.is_none()
    });
    let checks = found.annotations.iter().filter(|annotation| annotation.text == CLOSURE_CHECK);
    found.closure_checks = checks.map(|check| check.onset_s..check.end_s()).collect();
}

/// Moves such annotations into `study`.
pub(crate) fn take(annotations: &mut Vec<Annotation>, study: &mut Study) {
    let fields = [&mut study.participant, &mut study.condition, &mut study.notes];
    for (key, field) in KEYS.into_iter().zip(fields) {
        let is_piece = |it: &mut Annotation| it.onset_s == 0.0 && it.text.starts_with(key);
        let pieces: Vec<Annotation> = annotations.extract_if(.., is_piece).collect();
        if !pieces.is_empty() {
            *field = pieces.iter().map(|piece| &piece.text[key.len()..]).collect();
        }
    }
}
