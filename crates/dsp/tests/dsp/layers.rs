//! The vector loops of a network's layers, against plain ones.

use wakeful_dsp::{
    elementwise::{add_to_rows, rectified},
    winograd::TiledConvolution,
};

const INPUTS: usize = 12;
const OUTPUTS: usize = 16;

fn varied(count: usize) -> Vec<f32> {
    (0..count).map(|i| ((i * i + 1) as f32).sin()).collect()
}

#[test]
fn tiles_give_the_plain_convolution_of_as_many_frames_as_they_cover() {
    let weights = varied(3 * INPUTS * OUTPUTS);
    // Dilation, frames, and the outputs that whole tiles cover.
    let cases = [(1, 0, 0), (1, 17, 0), (1, 18, 16), (1, 31, 28), (3, 47, 36), (5, 30, 20)];
    for (dilation, length, covered) in cases {
        let frames = varied(length * INPUTS);
        let tiled = TiledConvolution::new(&weights, INPUTS, OUTPUTS, dilation).unwrap();
        let sums = tiled.apply(&frames);
        assert_eq!(sums.len(), covered * OUTPUTS, "{length} frames, dilation {dilation}");
        for (place, sum) in sums.into_iter().enumerate() {
            let term = |row: usize| {
                let frame = place / OUTPUTS + row / INPUTS * dilation;
                frames[frame * INPUTS + row % INPUTS] * weights[row * OUTPUTS + place % OUTPUTS]
            };
            let plain: f32 = (0..3 * INPUTS).map(term).sum();
            assert!((sum - plain).abs() < 1e-4, "output {place}, dilation {dilation}");
        }
    }
}

#[test]
fn a_layer_that_tiles_do_not_fit_is_refused() {
    for [taps, inputs, outputs] in [[4, 4, 8], [3, 6, 8], [3, 4, 12], [3, 0, 8]] {
        let weights = varied(taps * inputs * outputs);
        assert!(TiledConvolution::new(&weights, inputs, outputs, 1).is_none());
    }
}

#[test]
fn values_beyond_the_last_whole_vector_are_added_to_and_rectified_too() {
    let mut sums = vec![-3.0; 12];
    add_to_rows(&mut sums, &[1.0, 4.0, 2.0, 5.0, 6.0, 0.0]);
    assert_eq!(sums, [-2.0, 1.0, -1.0, 2.0, 3.0, -3.0].repeat(2));
    assert_eq!(rectified(sums[..6].to_vec()), [0.0, 1.0, 0.0, 2.0, 3.0, 0.0]);
}

#[test]
fn the_rectifier_does_not_hide_a_nan() {
    assert!(rectified(vec![f32::NAN; 5]).into_iter().all(f32::is_nan));
}
