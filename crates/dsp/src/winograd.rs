//! A three-tap convolution of many channels by Winograd's minimal filtering F(4, 3). A tile of four
//! outputs takes six products, where the plain way takes twelve. A general matrix product would
//! spend much of that gain on copying the factors in and out.

use std::sync::Arc;

use wide::f32x4;

use crate::elementwise::LANES;

const TAPS: usize = 3;
const TILE_OUTPUTS: usize = 4;
/// For a tile, which also reads this many frames.
const PRODUCTS: usize = TILE_OUTPUTS + TAPS - 1;
/// The sums of this many tiles and output channels fit in the processor's registers.
const GROUP_TILES: usize = 4;
const BLOCK_CHANNELS: usize = 2 * LANES;

/// A value for each channel of a block.
type Block = [f32x4; 2];

/// Frames lie end to end, each with all its channels. The frames of a tile are a dilation apart.
#[derive(Clone)]
pub struct TiledConvolution {
    inputs: usize,
    outputs: usize,
    dilation: usize,
    /// The kernel's factors: by block of outputs, then by product, then by input.
    kernel: Arc<[Block]>,
}

impl TiledConvolution {
    /// `weights` is `[taps, inputs, outputs]`, with the oldest frame's tap first. `None` unless there
    /// are three taps, and the channels fill whole vectors.
    pub fn new(weights: &[f32], inputs: usize, outputs: usize, dilation: usize) -> Option<Self> {
        let fits = inputs.is_multiple_of(LANES) && outputs.is_multiple_of(BLOCK_CHANNELS);
        if !fits || weights.is_empty() || weights.len() != TAPS * inputs * outputs {
            return None;
        }
        let mut kernel = vec![Block::default(); outputs / BLOCK_CHANNELS * PRODUCTS * inputs];
        for place in 0..inputs * outputs {
            let (input, output) = (place / outputs, place % outputs);
            let tap = |tap: usize| weights[tap * inputs * outputs + place];
            let factors = kernel_factors(tap(0), tap(1), tap(2));
            let blocks = &mut kernel[output / BLOCK_CHANNELS * PRODUCTS * inputs + input..];
            for (product, factor) in factors.into_iter().enumerate() {
                blocks[product * inputs][output / LANES % 2].as_mut_array()[output % LANES] =
                    factor;
            }
        }
        Some(Self { inputs, outputs, dilation: dilation.max(1), kernel: kernel.into() })
    }

    /// The first outputs of these frames, as far as whole tiles go. There are none if the frames are
    /// too few for tiles to save time.
    pub fn apply(&self, frames: &[f32]) -> Vec<f32> {
        let Self { inputs, outputs, dilation, .. } = *self;
        let count = (frames.len() / inputs).saturating_sub((TAPS - 1) * dilation);
        let tiles = count / (TILE_OUTPUTS * dilation) * dilation;
        if tiles < GROUP_TILES {
            return Vec::new();
        }
        // With room for the rest, which the caller adds.
        let mut sums = Vec::with_capacity(count * outputs);
        sums.resize(tiles * TILE_OUTPUTS * outputs, 0.0);
        let mut signal = vec![[f32x4::ZERO; GROUP_TILES]; PRODUCTS * inputs / LANES];
        for group in (0..tiles).step_by(GROUP_TILES) {
            // The last group is filled up with tiles that are done again.
            let group = group.min(tiles - GROUP_TILES);
            let first_frame =
                |tile: usize| tile / dilation * TILE_OUTPUTS * dilation + tile % dilation;
            let first_frames = std::array::from_fn(|tile| first_frame(group + tile));
            self.set_signal_factors(frames.as_chunks().0, first_frames, &mut signal);
            self.set_outputs(&signal, first_frames, sums.as_chunks_mut().0);
        }
        sums
    }

    /// `factors` is by product, then by input.
    fn set_signal_factors(
        &self,
        frames: &[[f32; LANES]],
        first_frames: [usize; GROUP_TILES],
        factors: &mut [[f32x4; GROUP_TILES]],
    ) {
        let vectors = self.inputs / LANES;
        for (tile, first) in first_frames.into_iter().enumerate() {
            for vector in 0..vectors {
                let x = |frame: usize| {
                    f32x4::from(frames[(first + frame * self.dilation) * vectors + vector])
                };
                let of_tile = signal_factors([x(0), x(1), x(2), x(3), x(4), x(5)]);
                for (product, factor) in of_tile.into_iter().enumerate() {
                    factors[product * vectors + vector][tile] = factor;
                }
            }
        }
    }

    fn set_outputs(
        &self,
        signal: &[[f32x4; GROUP_TILES]],
        first_frames: [usize; GROUP_TILES],
        sums: &mut [[f32; LANES]],
    ) {
        let vectors = self.outputs / LANES;
        let mut products = [[Block::default(); GROUP_TILES]; PRODUCTS];
        for (block, kernel) in self.kernel.chunks_exact(PRODUCTS * self.inputs).enumerate() {
            let factors =
                signal.chunks_exact(self.inputs / LANES).zip(kernel.chunks_exact(self.inputs));
            for (product, (signal, kernel)) in products.iter_mut().zip(factors) {
                multiply(signal, kernel, product);
            }
            for (tile, first) in first_frames.into_iter().enumerate() {
                for half in 0..2 {
                    let p = |product: usize| products[product][tile][half];
                    let outputs = tile_outputs([p(0), p(1), p(2), p(3), p(4), p(5)]);
                    for (index, output) in outputs.into_iter().enumerate() {
                        let frame = first + index * self.dilation;
                        sums[frame * vectors + 2 * block + half] = output.into();
                    }
                }
            }
        }
    }
}

/// A group's factors times a block's, summed over the inputs. On its own, it has all the registers.
#[inline(never)]
fn multiply(signal: &[[f32x4; GROUP_TILES]], kernel: &[Block], product: &mut [Block; GROUP_TILES]) {
    let mut sums = [Block::default(); GROUP_TILES];
    for (tiles, blocks) in signal.iter().zip(kernel.as_chunks::<LANES>().0) {
        for (lane, &[low, high]) in blocks.iter().enumerate() {
            for (sum, tile) in sums.iter_mut().zip(tiles) {
                let factor = f32x4::splat(tile.as_array()[lane]);
                *sum = [sum[0] + factor * low, sum[1] + factor * high];
            }
        }
    }
    *product = sums;
}

/// The kernel as a polynomial, at 0, ±1, ±2 and infinity.
fn kernel_factors(first: f32, middle: f32, last: f32) -> [f32; PRODUCTS] {
    let at = |x: f32| first + x * (middle + x * last);
    [at(0.0) / 4.0, at(1.0) / -6.0, at(-1.0) / -6.0, at(2.0) / 24.0, at(-2.0) / 24.0, last]
}

fn signal_factors([x0, x1, x2, x3, x4, x5]: [f32x4; PRODUCTS]) -> [f32x4; PRODUCTS] {
    let (even_at_1, odd_at_1) = (x4 - 4.0 * x2, x3 - 4.0 * x1);
    let (even_at_2, odd_at_2) = (x4 - x2, 2.0 * (x3 - x1));
    [
        4.0 * (x0 - x2) + even_at_2,
        even_at_1 + odd_at_1,
        even_at_1 - odd_at_1,
        even_at_2 + odd_at_2,
        even_at_2 - odd_at_2,
        x5 - x3 - 2.0 * odd_at_2,
    ]
}

fn tile_outputs([p0, p1, p2, p3, p4, p5]: [f32x4; PRODUCTS]) -> [f32x4; TILE_OUTPUTS] {
    let (even_at_1, odd_at_1, even_at_2, odd_at_2) = (p1 + p2, p1 - p2, p3 + p4, p3 - p4);
    [
        p0 + even_at_1 + even_at_2,
        odd_at_1 + 2.0 * odd_at_2,
        even_at_1 + 4.0 * even_at_2,
        odd_at_1 + 8.0 * odd_at_2 + p5,
    ]
}
