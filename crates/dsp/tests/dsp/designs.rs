//! The filters that a user can design, against the gains that `make_designs.py` takes from SciPy.

use std::f64::consts::TAU;

use serde_json::Value;
use wakeful_dsp::{Design, DesignError, Designed, LowPass};

fn reference() -> Value {
    serde_json::from_str(include_str!("../designs.json")).expect("JSON")
}

fn numbers(value: &Value) -> Vec<f64> {
    serde_json::from_value(value.clone()).expect("numbers")
}

fn worst_error(filter: &Designed, rate_hz: f64, gains: &Value) -> f64 {
    let pairs = numbers(&reference()["shares"]).into_iter().zip(numbers(gains));
    pairs.map(|(share, gain)| (filter.gain_at(share * rate_hz) - gain).abs()).fold(0.0, f64::max)
}

fn equiripple(pass_hz: f64, stop_hz: f64) -> Design {
    let mut design = Design::ECG;
    (design.high_pass_hz, design.low_pass) = (None, LowPass::Equiripple { pass_hz, stop_hz });
    design
}

#[test]
fn equiripple_filters_agree_with_scipy() {
    for case in reference()["equiripple"].as_array().unwrap() {
        let (edges, rate_hz) = (numbers(&case["edges"]), case["rate"].as_f64().unwrap());
        let filter = equiripple(edges[0], edges[1]).build(rate_hz).unwrap();
        assert_eq!(filter.taps().len(), case["taps"]);
        assert!(worst_error(&filter, rate_hz, &case["gains"]) < 1e-4, "{edges:?} at {rate_hz} Hz");
    }
}

#[test]
fn butterworth_and_notch_agree_with_scipy() {
    let mut design = Design::BUTTERWORTH;
    (design.high_pass_hz, design.notch_hz, design.order) = (Some(8.0), Some(50.0), 6);
    design.low_pass = LowPass::Butterworth { cutoff_hz: 70.0 };
    assert!(worst_error(&design.build(250.0).unwrap(), 250.0, &reference()["recursive"]) < 1e-6);
}

#[test]
fn the_presets_do_to_a_wave_what_their_plot_says_at_every_usual_rate() {
    for rate_hz in [249.7, 256.0, 360.0, 500.0, 1000.0, 2000.0] {
        for (design, passed_hz, stopped_hz) in
            [(Design::ECG, 39.0, 50.0), (Design::EMG, 99.0, 120.0)]
        {
            let filter = design.build(rate_hz).unwrap();
            assert!(
                (filter.gain_at(passed_hz) - 1.0).abs() < 0.01 && filter.gain_at(stopped_hz) < 0.01
            );
            let mut running = filter.clone();
            let wave =
                (0..20_000).map(|i| running.step((TAU * passed_hz * f64::from(i) / rate_hz).sin()));
            let power = wave.skip(10_000).map(|y| y * y).sum::<f64>() / 5000.0;
            assert!((power.sqrt() - filter.gain_at(passed_hz)).abs() < 1e-3);
        }
    }
}

#[test]
fn what_cannot_be_built_is_named() {
    let error = |design: Design, rate_hz| design.build(rate_hz).unwrap_err();
    assert_eq!(
        error(Design::EMG, 200.0),
        DesignError::Frequency { hz: 100.0, half_rate_hz: 100.0 }
    );
    assert_eq!(error(equiripple(45.0, 40.0), 250.0), DesignError::Edges);
    assert_eq!(error(equiripple(40.0, 40.000_001), 250.0), DesignError::TooLong);
    assert!(matches!(error(equiripple(f64::NAN, 40.0), 250.0), DesignError::Frequency { .. }));
    for (pass_hz, stop_hz) in [(0.001, 123.0), (120.0, 123.0), (0.01, 2.0)] {
        let outcome = equiripple(pass_hz, stop_hz).build(250.0);
        assert!(outcome.is_err() || outcome.is_ok_and(|it| it.gain_at(stop_hz) < 0.1));
    }
}
