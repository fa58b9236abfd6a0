//! A Wakeful log, read as any other format is.

use std::{
    io::{Read, Seek},
    ops::Range,
};

use crate::{
    log::{CLOSURE_CHECK, Contents, Joined, Log, Mark, MarkKind},
    reader::{Description, Error, OnExtent, Options, Samples},
    window::Window,
};

pub(super) fn open<R: Read + Seek>(
    file: R,
    options: &Options,
) -> Result<(Description, Joined<R>), Error> {
    let log = Joined::new(Log::scan(file, options.outlines)?);
    let description = Description {
        format: "Wakeful log".into(),
        channels: log.channels.clone(),
        lengths: log.lengths.clone(),
        annotations: log.contents().marks.iter().map(Mark::annotation).collect(),
        closure_checks: closure_checks(log.contents()),
        warnings: log.warnings.clone(),
        start: log.contents().start.clone(),
        study: log.contents().study.clone(),
    };
    Ok((description, log))
}

fn closure_checks(log: &Contents) -> Vec<Range<f64>> {
    let is_check = |mark: &&Mark| mark.kind == MarkKind::Cue && mark.text == CLOSURE_CHECK;
    log.marks.iter().filter(is_check).map(|mark| mark.onset_s..mark.end_s()).collect()
}

impl<R: Read + Seek> Samples for Joined<R> {
    fn fill(&mut self, windows: &mut [Window]) -> Result<(), Error> {
        Ok(self.read_into(windows)?)
    }

    fn stored(&self) -> u64 {
        self.file_bytes() / 4
    }

    fn log(&self) -> Option<&Contents> {
        Some(self.contents())
    }

    fn log_mut(&mut self) -> Option<&mut Contents> {
        Some(self.contents_mut())
    }

    fn take_outline(&mut self, visit: OnExtent) -> bool {
        self.drain_outline(visit)
    }
}
