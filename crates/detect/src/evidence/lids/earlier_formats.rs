//! The labeller for users' eye-event models of file formats 1 and 2.

use wakeful_dsp::SlidingWindow;

use super::{
    FRAMES_PER_STEP, SAMPLES_PER_FRAME, highest,
    inputs::{FRAME_INPUTS, SAMPLE_INPUTS, SETUP_START, STATE_START},
    labels::{CLASSES, Frame, HEADS, LidLabeller},
    montage::LidStep,
    network::{Architecture, CURRENT, Network, dilated},
    samples_in,
    streaming::StreamingNetwork,
};
use crate::{
    Error,
    convolution::{Layer, Parameters},
};

/// Format 1 reads the first four inputs of each sample, and the first two of the set-up.
const FORMAT_1_INPUTS: usize = 6;
static FORMAT_1: Architecture = Architecture {
    edges: Layer {
        name: "edges",
        shape: [32, FORMAT_1_INPUTS, 12],
        stride: SAMPLES_PER_FRAME,
        dilation: 1,
    },
    context: &[
        dilated("context1", 32, 1),
        dilated("context2", 32, 3),
        dilated("context3", 32, 7),
        dilated("context4", 32, 16),
    ],
    naming: dilated("naming", 32, 4),
    output: Layer { name: "output", shape: [CLASSES + 2, 32, 1], stride: 1, dilation: 1 },
};

static FORMAT_2: Architecture = Architecture {
    edges: Layer { shape: [56, STATE_START, 3], ..CURRENT.edges },
    context: &[
        dilated("context1", 56, 1),
        dilated("context2", 56, 2),
        dilated("context3", 56, 4),
        dilated("context4", 56, 8),
        dilated("context5", 56, 16),
        dilated("context6", 56, 32),
    ],
    naming: dilated("naming", 56, 4),
    output: Layer { name: "output", shape: [HEADS, 56, 1], stride: 1, dilation: 1 },
};

/// Neither format looks further back.
const CONTEXT_STEPS: usize = 136 / FRAMES_PER_STEP;
/// Format 1 does not see lids open. They have when the trace falls by half a blink in this time.
const OPENING_SAMPLES: usize = samples_in(0.75);
/// In log-odds. A probability of 0.2 for a closure in format 1 is as good as 0.5 in later ones.
const FORMAT_1_OFFSET: f32 = 1.4;

pub(crate) struct EarlierNetwork {
    network: StreamingNetwork,
    /// For format 1: the recent signal, with the high-pass undone.
    restored: Option<SlidingWindow>,
}

impl EarlierNetwork {
    pub fn build(format: u32, parameters: Parameters) -> candle_core::Result<Self> {
        let architecture = if format == 1 { &FORMAT_1 } else { &FORMAT_2 };
        Ok(Self {
            network: StreamingNetwork::new(&Network::of(architecture, parameters)?)?,
            restored: (format == 1).then(|| SlidingWindow::new(OPENING_SAMPLES)),
        })
    }
}

impl LidLabeller for EarlierNetwork {
    fn restart(&mut self) -> Result<(), Error> {
        self.network.forget();
        self.label(&[LidStep::BLANK; CONTEXT_STEPS]).map(drop)
    }

    fn label(&mut self, steps: &[LidStep]) -> Result<Vec<Frame>, Error> {
        let frames = steps.iter().flat_map(|step| &step.frames);
        let Some(restored) = &mut self.restored else {
            let inputs: Vec<f32> =
                frames.flat_map(|frame| &frame[..STATE_START]).copied().collect();
            let logits = self.network.logits(&inputs)?;
            return Ok(logits.chunks_exact(HEADS).map(Frame::from_logits).collect());
        };
        let changes = steps.iter().flat_map(|step| step.restored_changes.chunks(SAMPLES_PER_FRAME));
        let falls: Vec<f32> = changes.map(|changes| fall(restored, changes)).collect();
        let logits = self.network.logits(&frames.flat_map(format_1_inputs).collect::<Vec<_>>())?;
        let with_fall = |(heads, fall): (&[f32], f32)| {
            // It knows only quick lids.
            let (with_closed, sustained) = (&heads[..=CLASSES], heads[CLASSES + 1]);
            let rest = [f32::NEG_INFINITY, 20.0 * (fall - 0.5), sustained + FORMAT_1_OFFSET];
            Frame::from_logits(&[with_closed, &rest].concat())
        };
        Ok(logits.chunks_exact(CLASSES + 2).zip(falls).map(with_fall).collect())
    }
}

/// Follows the changes, and gives how far the signal now lies below its recent peak.
fn fall(restored: &mut SlidingWindow, changes: &[f32]) -> f32 {
    let mut level = restored.latest(1).first().copied().unwrap_or(0.0);
    for change in changes {
        level = 0.9999 * level + change;
        restored.push(level);
    }
    highest(restored.samples()) - level
}

fn format_1_inputs(frame: &[f32; FRAME_INPUTS]) -> impl Iterator<Item = f32> {
    let (samples, setup) = frame.split_at(SETUP_START);
    let inputs = samples
        .chunks(SAMPLE_INPUTS)
        .flat_map(move |sample| sample[..4].iter().chain(setup).take(FORMAT_1_INPUTS));
    inputs.copied()
}
