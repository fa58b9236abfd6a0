//! The annotations as a table. Marks of a log, ratings and PVT trials have their kind and value.

use std::io::{self, Write};

use crate::{
    Annotation,
    cells::{cell, seconds},
    import::Source,
    log::{Mark, MarkKind},
};

pub(super) struct Style {
    separator: char,
    header: &'static str,
    missing: &'static str,
}

pub(super) const CSV: Style =
    Style { separator: ',', header: "onset_s,duration_s,text,kind,value,utc", missing: "" };
pub(super) const BIDS: Style = Style {
    separator: '\t',
    header: "onset\tduration\ttrial_type\tkind\tvalue\tutc",
    missing: "n/a",
};

/// `filler` names the stretches of a signal file beside this one that were not measured.
pub(super) fn write(
    source: &Source<'_>,
    filler: Vec<Annotation>,
    style: &Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_log = source.log().is_some();
    let own = source.description().annotations.iter().cloned().zip(source.marks());
    let mut events: Vec<(Annotation, Option<Mark>)> = own
        .map(|(annotation, mark)| {
            (annotation, (is_log || mark.kind != MarkKind::Marker).then_some(mark))
        })
        .chain(filler.into_iter().map(|annotation| (annotation, None)))
        .collect();
    events.sort_by(|a, b| a.0.onset_s.total_cmp(&b.0.onset_s));
    writeln!(out, "{}", style.header)?;
    for (annotation, mark) in events {
        let cells = [
            seconds(annotation.onset_s),
            seconds(annotation.duration_s.max(0.0)),
            cell(&annotation.text, style.separator),
            mark.as_ref().map_or("annotation", |mark| mark.kind.name()).into(),
            mark.and_then(|mark| mark.value).map(|value| value.to_string()).unwrap_or_default(),
            source.utc(annotation.onset_s).unwrap_or_default(),
        ];
        let cells =
            cells.each_ref().map(|it| if it.trim().is_empty() { style.missing } else { it });
        writeln!(out, "{}", cells.join(&style.separator.to_string()))?;
    }
    Ok(())
}
