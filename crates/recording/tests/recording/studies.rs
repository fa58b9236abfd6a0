//! Many recordings as one study: their places, their data set, and the edits of their logs.

use std::io::Cursor;

use wakeful_recording::{
    Annotation, Channel, ChannelInfo, Recording, StartTime,
    export::{self, DataSet, Format},
    import::{self, Options, Source},
    log::{Edit, Mark, MarkKind, Study, append_edit},
    roster::{Member, Roster},
};

const RELEASED: &[u8] = include_bytes!("../fixtures/version-1.wakeful");

fn open(bytes: &[u8]) -> Source<'static> {
    import::open(Cursor::new(bytes.to_vec()), &Options::default()).expect("a recording")
}

fn exported(source: &mut Source, format: Format) -> Vec<u8> {
    let mut out = Cursor::new(Vec::new());
    export::write(source, format, &mut out, |_| {}).expect("an export");
    out.into_inner()
}

fn member(name: &str, code: &str, day: Option<i64>) -> Member {
    let start = day.map(|day| StartTime::new(day * 86_400_000, 0));
    Member::new(name, &Study::new(code, "", ""), start, 60.0)
}

#[test]
fn sessions_are_numbered_by_date_and_no_two_people_share_a_label() {
    let roster = Roster::new(&[
        member("a", "p 01", Some(9)),
        member("b", "P01", Some(2)),
        member("c", "P-01", None),
        member("d", "李", None),
        member("e", "王", None),
        member("P01.edf", "", Some(1)),
    ]);
    let places: Vec<_> =
        roster.places.iter().map(|it| (&*it.participant, &*it.subject, it.session)).collect();
    let expected = [
        ("P01", "P01", 2),
        ("P01", "P01", 1),
        ("P-01", "P0101", 1),
        ("李", "Li", 1),
        ("王", "Wang", 1),
        ("P01 #2", "01", 1),
    ];
    assert_eq!(places, expected);
    let [spelling, no_code] = &roster.warnings[..] else { panic!("{:?}", roster.warnings) };
    assert!(spelling.contains("\"p 01\" differs from \"P01\"") && no_code.contains("P01.edf"));
}

#[test]
fn each_recording_of_a_data_set_is_read_back_with_its_study() {
    let studies =
        [Study::new("Zoë 1", "rested", &"long ".repeat(200)), Study::new("Zoë 1", "müde", "")];
    let members = studies.each_ref().map(|study| Member::new("", study, None, 60.0));
    let channel =
        Channel::new(ChannelInfo::new("O1", 100.0, "uV"), (0..300u16).map(f32::from).collect());
    let recording = Recording::new(vec![channel], vec![Annotation::new(1.5, 0.0, "KSS 7")]);
    let mut out = Cursor::new(Vec::new());
    let mut data_set = DataSet::new(&mut out);
    for (study, place) in studies.iter().zip(&Roster::new(&members).places) {
        let mut source = Source::from_recording(&recording);
        source.set_study(study.clone());
        data_set.add(&mut source, place, |_| {}).unwrap();
    }
    data_set.finish().unwrap();

    let Err(import::Error::Several(paths)) = import::open(out.clone(), &Options::default()) else {
        panic!("two recordings")
    };
    assert_eq!(paths[1], "sub-Zoe1/ses-02/eeg/sub-Zoe1_ses-02_task-mude_eeg.edf");
    for (path, study) in paths.into_iter().zip(studies) {
        let mut options = Options::default();
        options.entry = Some(path);
        let mut source = import::open(out.clone(), &options).unwrap();
        assert_eq!(source.description().study, study);
        let back = source.to_recording().unwrap();
        assert_eq!(back.channels, recording.channels);
        assert_eq!(back.annotations, recording.annotations);
    }
}

#[test]
fn an_export_for_sharing_holds_no_date_and_no_note() {
    let holds =
        |bytes: &[u8], text: &str| bytes.windows(text.len()).any(|it| it == text.as_bytes());
    let mut log = RELEASED.to_vec();
    let note = Mark::new(MarkKind::Note, 1.0, 0.0, "lives next door", None);
    append_edit(&mut log, &Edit::new(Vec::new(), vec![note])).unwrap();
    let telling = ["2026", "01.01.26", "müde", "next door"];
    let whole = exported(&mut open(&log), Format::Bids);
    assert!(telling.iter().all(|text| holds(&whole, text)));
    for format in [Format::Bids, Format::Edf, Format::Mat, Format::Log] {
        let mut source = open(&log);
        source.leave_out_date();
        source.leave_out_notes();
        let shared = exported(&mut source, format);
        assert!(!telling.iter().any(|text| holds(&shared, text)), "{format:?}");
        assert_eq!(open(&shared).description().start.time, None);
    }
}

#[test]
fn edits_reach_exports_can_be_undone_and_leave_the_samples_alone() {
    let bits = |log: &[u8]| -> Vec<u32> {
        open(log).read(0.0, 1e9).unwrap().concat().into_iter().map(f32::to_bits).collect()
    };
    let before = open(RELEASED).log().unwrap().marks.clone();
    let rating = before.iter().find(|mark| mark.kind == MarkKind::Kss).unwrap();
    let moved = Mark::from_annotation(&Annotation::new(2.25, 0.0, "KSS 3"));
    let mut log = RELEASED.to_vec();
    // The second, as from another tab, finds nothing to move.
    for _ in 0..2 {
        append_edit(&mut log, &Edit::new(vec![rating.clone()], vec![moved.clone()])).unwrap();
        let edf = open(&exported(&mut open(&log), Format::Edf));
        let ratings = edf.description().annotations.iter().filter(|it| it.text.starts_with("KSS"));
        let ratings: Vec<_> = ratings.filter(|it| it.text != "KSS missed").collect();
        assert_eq!(ratings, [&moved.annotation()]);
    }
    assert_eq!(bits(&log), bits(RELEASED));

    while let Some(undo) = open(&log).log().unwrap().last_edit().map(Edit::undo) {
        append_edit(&mut log, &undo).unwrap();
    }
    let after = open(&log).log().unwrap().marks.clone();
    assert!(after.len() == before.len() && before.iter().all(|mark| after.contains(mark)));
}

#[test]
fn ratings_trials_and_verdicts_come_back_from_their_annotations() {
    for (kind, text, value) in [
        (MarkKind::Kss, "", Some(7.0)),
        (MarkKind::Kss, "", None),
        (MarkKind::PvtTrial, "lapse", Some(612.0)),
        (MarkKind::PvtTrial, "false start", None),
        (MarkKind::Verdict, "closure", Some(0.0)),
        (MarkKind::Marker, "KSS 12", None),
        (MarkKind::Marker, "PVT: begins", None),
    ] {
        let mark = Mark::new(kind, 3.0, 0.5, text, value);
        assert_eq!(Mark::from_annotation(&mark.annotation()), mark);
    }
}

#[test]
fn no_two_conditions_share_a_task() {
    let studies = ["困", "睏", "清醒", "困"].map(|condition| Study::new("P01", condition, ""));
    let members = studies.each_ref().map(|study| Member::new("", study, None, 60.0));
    let channel = Channel::new(ChannelInfo::new("O1", 100.0, "uV"), vec![0.0; 100]);
    let (recording, mut out) = (Recording::new(vec![channel], Vec::new()), Cursor::new(Vec::new()));
    let mut data_set = DataSet::new(&mut out);
    for place in &Roster::new(&members).places {
        data_set.add(&mut Source::from_recording(&recording), place, |_| {}).unwrap();
    }
    data_set.finish().unwrap();
    let Err(import::Error::Several(paths)) = import::open(out, &Options::default()) else {
        panic!("four recordings")
    };
    let tasks = paths.iter().map(|path| path.rsplit('_').nth(1).unwrap());
    assert_eq!(tasks.collect::<Vec<_>>(), ["task-Kun", "task-Kun01", "task-QingXing", "task-Kun"]);
}
