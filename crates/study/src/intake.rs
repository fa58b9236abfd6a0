//! Runs the engine over a file from elsewhere, for the library or for a table.

use std::{
    cell::RefCell,
    io::{self, Cursor, Write},
    rc::Rc,
};

use wakeful_detect::{Engine, Listener, Options, Policy};
use wakeful_recording::{
    import::{self, Source},
    log::{Contents, Log, Mark, MarkKind},
};

use crate::{Error, Recorder, mark_from_alert, stored_cues};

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

/// A recording's marks and the engine's steps: those that it has stored, or else new ones.
pub(crate) fn findings(
    source: &mut Source<'_>,
    options: &Options,
    mut progress: impl FnMut(f64),
) -> Result<Contents, Error> {
    if let Some(log) = source.log().filter(|log| log.outputs(0.0, f64::INFINITY).len() > 0) {
        return Ok(log.clone());
    }
    let (buffer, mut options) = (SharedBuffer::default(), options.clone());
    options.cues = stored_cues(source);
    record(source, Box::new(buffer.clone()), Some(&options), |_, _| (), &mut progress)?;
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
    // An export of ours lists what the engine found, which it is about to find again.
    let is_repeated = |text: &str| {
        options.is_some() && ["detected: ", "alert raised"].iter().any(|it| text.starts_with(it))
    };
    found
        .annotations
        .iter()
        .filter(|it| !is_repeated(&it.text))
        .for_each(|annotation| recorder.mark(&Mark::from_annotation(annotation)));
    for warning in &found.warnings {
        recorder.mark(&Mark::new(MarkKind::Note, 0.0, 0.0, warning, None));
    }

    let options = options.filter(|_| !found.channels.is_empty());
    options.iter().try_for_each(|options| options.check(&found.channels))?;
    let mut engine = options.map(|options| Engine::new(&found.channels, options)).transpose()?;
    options.iter().for_each(|options| recorder.models(0.0, options));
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
