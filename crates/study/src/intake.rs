//! Runs the engine over a file from elsewhere, for the library or for a table.

use std::{
    cell::RefCell,
    io::{self, Cursor, Write},
    rc::Rc,
};

use serde_json::json;
use wakeful_detect::{Engine, Listener, Options, Policy};
use wakeful_recording::{
    import::{self, Source},
    log::{CLOSURE_CHECK, Contents, Log, Mark, MarkKind},
};

use crate::{
    Error, Recorder, mark_from_alert, spans::Spans, stored_cues, stored_tests::stored_tests,
};

/// Writes `source` as a log, with what an unattended engine makes of it if `options` are given.
/// `progress` is told the share that is done.
pub fn take_in(
    source: &mut Source<'_>,
    sink: impl Write + 'static,
    options: Option<&Options>,
    mut progress: impl FnMut(f64),
) -> Result<(), Error> {
    record(source, Box::new(sink), options, Recorder::samples, &mut progress)
}

pub(crate) fn has_findings(log: &Contents) -> bool {
    log.outputs(0.0, f64::INFINITY).len() > 0
}

/// A recording's marks, with the findings and the steps of an engine that runs now.
pub(crate) fn analyse(
    source: &mut Source<'_>,
    options: &Options,
    mut progress: impl FnMut(f64),
) -> Result<Contents, Error> {
    let buffer = SharedBuffer::default();
    record(source, Box::new(buffer.clone()), Some(options), |_, _| (), &mut progress)?;
    Ok(Log::open(Cursor::new(buffer.0.take())).map_err(import::Error::from)?.contents)
}

/// A sink that can be read once the recorder has let go of it.
#[derive(Clone, Default)]
struct SharedBuffer(Rc<RefCell<Vec<u8>>>);

impl Write for SharedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A log or an export of ours lists what an engine found.
fn is_found_again(mark: &Mark) -> bool {
    let text = mark.annotation().text;
    (mark.kind == MarkKind::Cue && text == CLOSURE_CHECK)
        || ["detected: ", "alert raised"].iter().any(|prefix| text.starts_with(prefix))
}

fn record(
    source: &mut Source<'_>,
    sink: Box<dyn Write>,
    options: Option<&Options>,
    on_samples: fn(&mut Recorder, &[Vec<f32>]),
    progress: &mut dyn FnMut(f64),
) -> Result<(), Error> {
    let found = source.description().clone();
    let mut start = found.start.clone();
    start.source.clone_from(&found.format);
    let mut recorder = Recorder::new(sink, &start, &found.study)
        .map_err(|error| Error::Write(error.to_string()))?;
    let flush = |recorder: &mut Recorder| {
        recorder.flush();
        recorder.problem().map_or(Ok(()), |problem| Err(Error::Write(problem.into())))
    };
    recorder.layout(0.0, &found.channels);
    let mut marks = source.marks();
    // An export has the blocks of a cued test as plain annotations.
    for place in stored_tests(&marks).into_iter().flat_map(|test| test.blocks) {
        marks[place].kind = MarkKind::Cue;
    }
    let is_block = |mark: &&Mark| mark.kind == MarkKind::Cue && mark.text != CLOSURE_CHECK;
    let cued = Spans::union(marks.iter().filter(is_block).filter_map(Mark::cued_closure_s));
    marks.retain(|mark| options.is_none() || !is_found_again(mark));
    marks.iter().for_each(|mark| recorder.mark(mark));
    for warning in &found.warnings {
        recorder.mark(&Mark::new(MarkKind::Note, 0.0, 0.0, warning, None));
    }

    let mut options = options.filter(|_| !found.channels.is_empty()).cloned();
    if let Some(options) = &mut options {
        options.cues = stored_cues(source);
        options.check(&found.channels)?;
        recorder.models(0.0, options);
        let settings = json!({ "mains": options.mains, "sensitivity": options.sensitivity });
        recorder.settings(0.0, &json!({ "settings": settings }));
    }
    let mut engine = options.map(|options| Engine::new(&found.channels, &options)).transpose()?;
    let (mut watched, mut policy) = (Vec::new(), Policy::new(Listener::Nobody));
    for block in source.blocks() {
        let block = block?;
        on_samples(&mut recorder, &block.channels);
        if let Some(engine) = &mut engine {
            block
                .channels
                .iter()
                .enumerate()
                .for_each(|(index, samples)| engine.push(index, samples));
            while let Some(decision) = engine.step()? {
                engine.set_cued(cued.contains(decision.time_s));
                recorder.decision(&decision);
                for alert in policy.update(decision.findings) {
                    recorder.mark(&mark_from_alert(alert));
                }
                if !decision.watched.is_empty() {
                    watched = decision.watched;
                }
            }
        }
        flush(&mut recorder)?;
        progress(block.end_s / found.duration_s());
    }
    engine.iter().flat_map(Engine::ongoing_events).for_each(|event| recorder.event(&event));
    let guesses = watched.iter().filter(|it| it.is_guess);
    let guessed: Vec<&str> =
        guesses.filter_map(|it| Some(found.channels.get(it.channel)?.name.as_str())).collect();
    if !guessed.is_empty() {
        let text =
            format!("The lids were read from {}, a guess from the blinks.", guessed.join(", "));
        recorder.mark(&Mark::new(MarkKind::Note, 0.0, 0.0, &text, None));
    }
    flush(&mut recorder)
}
