//! Tables as headsets and their programs write them.

use wakeful_recording::Annotation;

use crate::opening::{at_rate, open, try_open};

fn rows(count: u32, row: impl Fn(u32) -> String) -> String {
    (0..count).map(|index| row(index) + "\n").collect()
}

fn muse(count: u32, time: impl Fn(f64) -> f64, extra: impl Fn(u32) -> &'static str) -> String {
    let row = |i| {
        format!("{:.3},{}.5,801.25,{}", time(f64::from(i) / 256.0), 790 + i % 17, i % 3) + extra(i)
    };
    format!("timestamps,TP9,AF7,Right AUX\n{}", rows(count, row))
}

#[test]
fn muse_times_in_seconds_or_milliseconds_give_256_hz() {
    for (start, per_second) in [(1.7e9, 1.0), (1.7e12, 1e3), (5007.0, 1.0), (5_007_000.0, 1e3)] {
        let opened = open(muse(600, |s| start + s * per_second, |_| ""));
        assert_eq!((opened.rate_hz(), opened.samples[0].len()), (256.0, 600), "{start}");
    }
    let misnamed = rows(99, |i| format!("{},{}", 1_700_000_000_000 + 4 * u64::from(i), i % 7));
    assert_eq!(open(format!("time (s),O1\n{misnamed}")).rate_hz(), 250.0);
}

#[test]
fn a_marker_in_an_unnamed_column_keeps_its_row() {
    for (others, marker, text) in
        [("", ",2", "2"), (",", ",2", "2"), (",0", ",2", "2"), ("", ",KSS 7", "KSS 7")]
    {
        // The second is beyond the rows that settle the columns.
        for marked in [13, 5500] {
            let opened =
                open(muse(6000, |s| 1.7e9 + s, |i| if i == marked { marker } else { others }));
            assert_eq!(
                (opened.samples.len(), opened.samples[0].len(), opened.lost()),
                (3, 6000, vec![])
            );
            assert_eq!(
                opened.found.annotations,
                [Annotation::new(f64::from(marked) / 256.0, 0.0, text)]
            );
        }
    }
}

#[test]
fn two_rows_that_ran_together_are_no_marker() {
    let text = muse(99, |s| 1.7e9 + s, |_| "").replacen("5.5,801.25,2\n", "", 1);
    let opened = open(text);
    assert_eq!((opened.lost(), opened.found.annotations), (vec![5, 6], vec![]));
}

#[test]
fn computed_columns_are_not_taken_for_electrodes() {
    let names = "Timestamp,OriginalTimestamp,EEG.Counter,EEG.Interpolated,EEG.AF3,EEG.O1,EEG.RawCq,MarkerValueInt,CQ.O1,EQ.O1,POW.O1.Alpha,MOT.Q0";
    let row = |i| {
        let (time_s, marker) = (1.7e9 + f64::from(i) / 128.0, if i == 64 { "3" } else { "" });
        format!("{time_s:.6},{time_s:.6},{},0,{}.5,4281.5,0,{marker},4,4,,", i % 128, 4200 + i % 9)
    };
    let opened = open(format!("title:X, sampling rate:eeg_128;pow_8\n{names}\n{}", rows(300, row)));
    assert_eq!((opened.names(), opened.rate_hz()), (vec!["EEG.AF3", "EEG.O1"], 128.0));
    assert_eq!(opened.found.annotations, [Annotation::new(0.5, 0.0, "3")]);

    let text = format!(
        "Fp1,lowAlpha,Beta_Fp1,attention,O1 quality\n{}",
        rows(50, |i| format!("{},5,6,7,8", i % 7))
    );
    let opened = try_open(text, &at_rate(250.0)).unwrap();
    assert!(
        opened.names() == ["Fp1"] && opened.warns("such as \"lowAlpha\", are left out (4 in all)")
    );
}

fn mind_monitor(rate_hz: u32) -> String {
    let stamp = |i: u32| {
        let ms = 1000 * if rate_hz > 1 { i / 12 * 12 } else { i } / rate_hz;
        format!("2024-03-01 12:{:02}:{:02}.{:03}", ms / 60_000, ms / 1000 % 60, ms % 1000)
    };
    let row = |i| {
        let event = format!("{},,,,,,,/muse/elements/blink\n", stamp(i)).repeat((i == 512).into());
        format!("{event}{},0.3,{}.5,800.5,0.48,1,17.41", stamp(i), 700 + i % 50)
    };
    format!(
        "TimeStamp,Delta_AF7,RAW_TP9,RAW_AF7,Accelerometer_X,HSI_AF7,Battery,Elements\n{}",
        rows(3000, row)
    )
}

#[test]
fn mind_monitor_has_raw_columns_for_electrodes_and_event_rows_for_markers() {
    let opened = open(mind_monitor(256));
    assert_eq!((opened.names(), opened.rate_hz()), (vec!["RAW_TP9", "RAW_AF7"], 256.0));
    assert_eq!(
        (opened.samples[0].len(), opened.lost(), opened.samples[0][512]),
        (3000, vec![], 712.5)
    );
    assert_eq!(opened.found.annotations, [Annotation::new(2.0, 0.0, "/muse/elements/blink")]);
    let short: Vec<_> = mind_monitor(256).lines().take(241).map(String::from).collect();
    assert_eq!(open(short.join("\n")).rate_hz(), 256.0);
    let error = try_open(mind_monitor(1), &Default::default()).err().unwrap();
    assert!(error.to_string().contains("recording interval to constant"), "{error}");
}

#[test]
fn a_cyton_sd_card_gives_microvolts_with_its_losses_and_without_its_statistics() {
    for channels in [8, 16] {
        let row = |i: u32| {
            let acceleration = if i.is_multiple_of(10) { ",0010,FFF0,1F00" } else { "" };
            format!(
                "{:02X},000690{}{acceleration}",
                (i + i / 400) % 256,
                ",FFFFFF".repeat(channels - 1)
            )
        };
        let end = format!(
            "%Total time mS:\n00005F53\n%block, uS\n0000001A, 00000A2B\n{}",
            "\0".repeat(2 << 20)
        );
        let opened = open(format!("%START AT\n00001C70\n{}{end}", rows(600, row)));
        assert_eq!(
            (opened.samples.len(), opened.samples[0].len(), opened.lost()),
            (channels, 601, vec![400])
        );
        assert_eq!((opened.rate_hz(), &*opened.found.channels[0].unit), (250.0, "uV"));
        assert!(
            (opened.samples[0][0] - 37.551).abs() < 1e-3
                && (opened.samples[7][0] + 0.022_35).abs() < 1e-5
        );
    }
}

#[test]
fn a_start_date_is_read_in_any_order_that_leaves_no_doubt() {
    let dated = |date: &str| {
        open(format!("time;O1\n{}", rows(50, |i| format!("{date} 13:00:01.{:03};{i}", 4 * i))))
    };
    for date in
        ["2024/03/15", "15/03/2024", "3/15/2024", "15.03.2024", "15-Mar-2024", "March 15, 2024"]
    {
        assert_eq!(
            dated(date).found.start.time.unwrap().to_string(),
            "2024-03-15T13:00:01.000",
            "{date}"
        );
    }
    let doubtful = dated("04/03/2024");
    assert!(
        doubtful.found.start.time.is_none()
            && doubtful.warns("\"04/03/2024\" can be read in more than one way")
    );
}

#[test]
fn a_known_format_that_is_not_read_is_named_with_the_way_to_convert_it() {
    let cases: [(&[u8], &str); 4] = [
        (b"MATLAB 5.0 MAT-file, Platform: PCWIN64", "EEGLAB file; in EEGLAB, export it as EDF"),
        (b"\0\0\0\x64\0\0\0\x1f\0\0\0\x14", "a FIF file; in MNE"),
        (b"\0\0\0\x20ftypM4A ", "convert its sound to WAV"),
        (b"wakeful-diagnostic 1\n", "wakeful decode"),
    ];
    for (bytes, expected) in cases {
        let message = try_open(bytes, &Default::default()).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
