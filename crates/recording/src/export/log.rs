//! Any recording as a Wakeful log. A log comes out without its damage, and in one layout.

use std::io::Write;

use super::{Error, job::Job};
use crate::log::Writer;

pub(super) fn write(job: &mut Job, out: &mut dyn Write) -> Result<(), Error> {
    let found = &job.description;
    let mut start = found.start.clone();
    if start.source.is_empty() {
        start.source.clone_from(&found.format);
    }
    let mut writer = Writer::new(out, &start)?;
    writer.study(&found.study)?;
    writer.layout(0.0, &found.channels)?;
    if let Some(log) = job.source.log() {
        log.settings.iter().try_for_each(|it| writer.settings(it.time_s, &it.json))?;
        log.models.iter().try_for_each(|it| writer.model(it.time_s, &it.json))?;
        log.clock.iter().try_for_each(|&reading| writer.clock(reading))?;
        let is_one_layout = log.layouts.iter().all(|it| it.segment == log.layouts[0].segment);
        for mut output in log.outputs(0.0, f64::INFINITY) {
            if !is_one_layout {
                output.quality.clear();
            }
            writer.output(&output)?;
        }
        if !is_one_layout {
            job.warnings
                .push("the layouts are merged into one, without their signal quality".into());
        }
    }
    job.source.marks().iter().try_for_each(|mark| writer.mark(mark))?;
    job.each_block(1.0, |block| {
        writer.samples(&block.channels)?;
        Ok(writer.flush()?)
    })?;
    Ok(writer.flush()?)
}
