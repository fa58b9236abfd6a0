//! Our side of `bench/native.py`, which gives the input and checks the results.
//!
//! Standard input holds little-endian `f32` samples, channel after channel. Standard output gets a
//! line with the least CPU time of the runs, in seconds, and then the results as `f64`.

use std::{
    env,
    error::Error,
    hint::black_box,
    io::{self, Read, Write},
    slice::Chunks,
};

use cpu_time::ProcessTime;
use wakeful_detect::{BeatDetector, EventKind, Options, RoleFilter, STEP_S, analyze};
use wakeful_dsp::{Periodogram, Resampler};
use wakeful_recording::{Channel, ChannelInfo, label};
use wakeful_simulate::{RATE_HZ, Scenario, drive};

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let words: Vec<String> = env::args().skip(1).collect();
    let [work, runs, rate_hz, size] = &words[..] else {
        eprintln!("Run bench/native.py, which runs this beside its references.");
        return Ok(());
    };
    let (runs, rate_hz, size) = (runs.parse()?, rate_hz.parse()?, size.parse()?);
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let samples: Vec<f32> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    let results = match work.as_str() {
        "spectrogram" => {
            // Kept between runs, since fresh pages of memory would take a third of the time.
            let mut densities = Vec::new();
            timed(runs, || {
                densities.clear();
                add_spectrograms(samples.chunks(size), rate_hz, &mut densities);
            })?;
            densities.into_iter().map(f64::from).collect()
        }
        "beats" => timed(runs, || beats_s(&samples, rate_hz))?.ok_or("no such rate")?,
        "engine" => blinks_found_and_true(runs, rate_hz, u32::try_from(size)?)?,
        _ => return Err(format!("no work is called {work}").into()),
    };
    let bytes: Vec<u8> = results.into_iter().flat_map(f64::to_le_bytes).collect();
    Ok(io::stdout().write_all(&bytes)?)
}

fn timed<T>(runs: usize, mut work: impl FnMut() -> T) -> Outcome<T> {
    let run = |_| {
        let start = ProcessTime::now();
        let result = black_box(work());
        (start.elapsed(), result)
    };
    let (least, result) = (0..runs).map(run).min_by_key(|run| run.0).ok_or("no runs")?;
    println!("{}", least.as_secs_f64());
    Ok(result)
}

/// The engine's filter with its notch, then the Signals view's spectra: 2 s, 4 times a second.
fn add_spectrograms(channels: Chunks<f32>, rate_hz: f64, densities: &mut Vec<f32>) {
    let info = ChannelInfo::new("EEG O1", rate_hz, "uV");
    let len = info.samples_before(2.0);
    // One plan for all channels, as SciPy keeps its own.
    let mut periodogram = Periodogram::new(len, len.next_power_of_two(), rate_hz);
    for samples in channels {
        let mut filter = RoleFilter::new(&info);
        filter.set_notch(Some(50.0));
        let mut filtered = Vec::with_capacity(samples.len());
        filter.run_into(samples, &mut filtered);
        for segment in filtered.windows(len).step_by(info.samples_before(0.25)) {
            densities.extend(periodogram.latest(segment).map_or(&[][..], |it| it.density()));
        }
    }
}

fn beats_s(samples: &[f32], rate_hz: f64) -> Option<Vec<f64>> {
    let (mut detector, mut beats_s) = (BeatDetector::new(rate_hz)?, Vec::new());
    // A step at a time, as in the engine.
    for step in samples.chunks((STEP_S * rate_hz) as usize) {
        detector.extend(step, |time_s| beats_s.push(time_s));
    }
    Some(beats_s)
}

/// Of a simulated driver's two EOG channels.
fn blinks_found_and_true(runs: usize, rate_hz: f64, duration_s: u32) -> Outcome<Vec<f64>> {
    let mut recording = drive(1, Scenario::Alert, duration_s);
    recording.channels.truncate(2);
    for channel in &mut recording.channels {
        let mut resampler = Resampler::new(RATE_HZ, rate_hz).ok_or("no such rate")?;
        let mut samples = Vec::new();
        for &sample in &channel.samples {
            resampler.step(sample.into(), |sample| samples.push(sample as f32));
        }
        *channel = Channel::new(ChannelInfo::new(&channel.info.name, rate_hz, "uV"), samples);
    }
    let analysis = timed(runs, || analyze(&recording, &Options::default()))??;
    let found = analysis.events.iter().filter(|event| event.kind == EventKind::Blink).count();
    Ok(vec![found as f64, recording.annotated(label::BLINK).count() as f64])
}
