//! Rates and gaps, from time stamps and counters.

use crate::opening::{at_rate, open, try_open};

/// A row for each of `samples`, with its own index as the signal.
fn table(
    header: &str,
    samples: impl Iterator<Item = usize>,
    key: impl Fn(usize) -> String,
) -> String {
    let rows: String = samples.map(|index| format!("{},{index}\n", key(index))).collect();
    format!("{header},O1\n{rows}")
}

fn without(count: usize, lost: &[usize]) -> impl Iterator<Item = usize> {
    (0..count).filter(|index| lost.binary_search(index).is_err())
}

#[test]
fn rounded_times_give_the_round_rate_and_no_gap() {
    for rate_hz in [50.0, 128.0, 256.0, 400.0, 487.5, 700.0, 900.0, 1000.0, 2000.0] {
        let opened = open(table("time", 0..20_000, |i| format!("{:.3}", i as f64 / rate_hz)));
        assert_eq!((opened.rate_hz(), opened.samples[0].len()), (rate_hz, 20_000));
    }
}

#[test]
fn exact_times_show_every_lost_sample() {
    let lost: Vec<usize> = [7, 9].into_iter().chain(100..103).chain(6000..9000).collect();
    type Key = fn(usize) -> String;
    let keys: [(&str, Key); 4] = [
        ("Time (s)", |i| format!("{:.6}", i as f64 / 250.0)),
        ("millis", |i| (i * 4 + 1234).to_string()),
        ("timestamp", |i| (1_700_000_000_000 + i * 4).to_string()),
        ("when", |i| format!("2024-03-01T12:00:{:02}.{:03}+01:00", i / 250, i % 250 * 4)),
    ];
    for (header, key) in keys {
        let opened = open(table(header, without(10_000, &lost), key));
        assert_eq!((opened.rate_hz(), opened.lost()), (250.0, lost.clone()), "{header}");
        assert!(opened.warns("skip 3005 samples, first at 0.028 s"));
    }
    let start = open(table("when", 0..9, keys[3].1)).found.start.time.unwrap();
    assert_eq!((start.unix_ms, start.utc_offset_min), (1_709_290_800_000, Some(60)));
}

#[test]
fn a_stall_that_is_caught_up_is_no_gap_and_one_that_is_not_is() {
    let arrival_ms = |i: usize| if (1000..1300).contains(&i) { 5200 } else { (i / 10 + 1) * 40 };
    let lost: Vec<usize> = (4000..4500).collect();
    let opened = open(table("time_ms", without(9000, &lost), |i| arrival_ms(i).to_string()));
    assert!((opened.rate_hz() - 250.0).abs() < 0.5 && opened.warns("uneven"));
    assert!(opened.lost()[0] == 4000 && opened.lost().len().abs_diff(500) <= 10);
}

#[test]
fn a_counter_shows_losses_and_the_clock_its_whole_turns() {
    let lost: Vec<usize> = [300].into_iter().chain(510..515).collect();
    let counted = table("Counter", without(2000, &lost), |i| (i % 256).to_string());
    assert_eq!(try_open(counted, &at_rate(250.0)).unwrap().lost(), lost);

    let lost: Vec<usize> = (3000..3000 + 2 * 256 + 20).collect();
    let key = |i: usize| format!("{},{}", i % 256, 1_700_000_000_000 + (i / 10 + 1) * 40);
    assert_eq!(open(table("Sample Index,Timestamp", without(9000, &lost), key)).lost(), lost);
}

#[test]
fn one_garbled_time_or_count_is_no_gap() {
    for wrong in [0, 77_777] {
        let key =
            |step: usize| move |i: usize| (if i == 500 { wrong } else { i * step }).to_string();
        for text in [table("time_ms", 0..1000, key(4)), table("index", 0..1000, key(1))] {
            let opened = try_open(text, &at_rate(250.0)).unwrap();
            assert_eq!((opened.rate_hz(), opened.samples[0].len()), (250.0, 1000));
        }
    }
}

#[test]
fn a_reset_a_change_of_rate_and_a_wrong_header_are_reported() {
    let opened = open(table("millis", 0..2000, |i| (i % 1200 * 4).to_string()));
    assert!(opened.warns("line 1202: the time goes back"));
    assert_eq!((opened.rate_hz(), opened.samples[0].len()), (250.0, 2000));

    let quickening = |i: usize| (4 * i.min(6000) + 3 * i.saturating_sub(6000)).to_string();
    assert!(open(table("millis", 0..12_000, quickening)).warns("not steady"));

    let opened = open(table("# Sample rate: 256 Hz\nmillis", 0..2000, |i| (i * 4).to_string()));
    assert!(opened.rate_hz() == 256.0 && opened.warns("show about 250.00 Hz"));
}
