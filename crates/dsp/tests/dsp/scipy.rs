//! Agreement with the vectors that `make_reference.py` takes from SciPy.

use std::collections::HashMap;

use wakeful_dsp::{Filter, Fir, Periodogram, Spectrum, pearson, spearman};

const RATE_HZ: f64 = 250.0;

fn reference(name: &str) -> Vec<f64> {
    let mut vectors: HashMap<String, Vec<f64>> =
        serde_json::from_str(include_str!("../reference.json")).expect("valid JSON");
    vectors.remove(name).expect("a vector of this name")
}

fn assert_filter_matches(name: &str, mut filter: Filter) {
    for (i, (input, expected)) in reference("input").into_iter().zip(reference(name)).enumerate() {
        let output = filter.step(input);
        assert!((output - expected).abs() < 1e-5, "{name}[{i}]: {output} is not {expected}");
    }
}

fn assert_spectrum_matches(name: &str, spectrum: Option<&Spectrum>) {
    let (density, expected) = (spectrum.expect("a spectrum").density(), reference(name));
    assert_eq!(density.len(), expected.len());
    for (bin, (&ours, theirs)) in density.iter().zip(expected).enumerate() {
        let error = (f64::from(ours) - theirs).abs();
        assert!(error < 1e-4 * theirs + 1e-6, "{name}[{bin}]: {ours} is not {theirs}");
    }
}

fn input() -> Vec<f32> {
    reference("input").into_iter().map(|x| x as f32).collect()
}

#[test]
fn butterworth_filters_match_sosfilt() {
    assert_filter_matches("low_pass_8_30", Filter::low_pass(8, 30.0, RATE_HZ));
    assert_filter_matches("high_pass_2_0.5", Filter::high_pass(2, 0.5, RATE_HZ));
    assert_filter_matches("band_pass_4_1_40", Filter::band_pass(4, 1.0, 40.0, RATE_HZ));
}

#[test]
fn notches_match_iirnotch() {
    assert_filter_matches("notch_50_3", Filter::notch(50.0, 3.0, RATE_HZ));
    let mut retuned = Filter::notch(50.0, 3.0, RATE_HZ);
    retuned.retune(Filter::notch(60.0, 4.0, RATE_HZ));
    assert_filter_matches("notch_60_4", retuned);
}

#[test]
fn alpha_filters_match_iirpeak_and_firwin() {
    assert_filter_matches("resonator_10_2", Filter::resonator(10.0, 2.0, RATE_HZ));
    let mut fir = Fir::band_pass(100, 7.5, 12.5, RATE_HZ);
    for (input, expected) in input().into_iter().zip(reference("fir_100_7.5_12.5")) {
        assert!((f64::from(fir.step(input)) - expected).abs() < 1e-3);
    }
}

#[test]
fn correlations_match_pearsonr_and_spearmanr() {
    let (x, y) = ([3.0, 3.0, 5.0, 7.0, 8.0], [0.1, 0.3, 0.2, 0.9, 0.6]);
    assert!((pearson(&x, &y).unwrap() - 0.797_670).abs() < 1e-6);
    assert!((spearman(&x, &y).unwrap() - 0.718_185).abs() < 1e-6);
    assert_eq!(pearson(&x, &[0.1; 5]), None);
}

#[test]
fn spectra_match_periodogram_and_welch() {
    let input = input();
    let periodogram = |segment_len, fft_len| Periodogram::new(segment_len, fft_len, RATE_HZ);
    assert_spectrum_matches("periodogram_250_512", periodogram(250, 512).latest(&input));
    assert_spectrum_matches("hamming_128", Periodogram::hamming(128, RATE_HZ).latest(&input));
    assert_spectrum_matches("welch_128", periodogram(128, 128).welch(&input));
    assert_spectrum_matches("welch_125", periodogram(125, 125).welch(&input));
}
