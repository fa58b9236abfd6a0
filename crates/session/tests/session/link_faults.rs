//! Seeded faults of the link and of the log, on every board. `scripts/bench faults` runs many more
//! rounds than the tests do, by setting `WAKEFUL_FAULT_ROUNDS`, and prints the figures.

use std::io::Cursor;

use rand::Rng;
use wakeful_boards::{Output, Protocol, diagnostic::Diagnostic, simulated::Board};
use wakeful_recording::import;

use crate::wired::{Link, Wired, indices_in};

/// A silence shorter than this may end before the fault is due.
const SURELY_SOUNDS_S: f64 = 2.1;
/// How far the clock may place a sample from its time, where no counter can.
const BY_THE_CLOCK_S: f64 = 0.15;
/// The longest wait between tries, and the longest greeting.
const LONGEST_RECOVERY_S: f64 = 9.0;

fn rounds() -> usize {
    let asked = std::env::var("WAKEFUL_FAULT_ROUNDS").ok();
    asked.map_or(2 * Board::all().len(), |text| text.parse().expect("a number of rounds"))
}

#[derive(Default)]
struct Worst {
    exact_drops: usize,
    by_clock_s: f64,
    lost_s: f64,
    sound_when_unplugged_s: f64,
    sound_when_silent_s: f64,
    recovery_s: f64,
}

fn keep_worst(worst: &mut f64, value: f64) {
    *worst = worst.max(value);
}

fn drop_the_link(round: usize, board: &Board, worst: &mut Worst) {
    let mut wired = Wired::new(board.clone(), round as u64);
    wired.pace = wired.rng.random_range(0.99..1.01);
    let (lead_s, outage_s) = (wired.rng.random_range(8.0..9.0), wired.rng.random_range(0.6..9.0));
    let link = if wired.rng.random_bool(0.5) { Link::Unplugged } else { Link::Silent };
    let restarts = link == Link::Unplugged && wired.rng.random_bool(0.5);
    let story = format!("round {round}, {:?}, {link:?} for {outage_s:.2} s", board.protocol);
    wired.run(lead_s);
    let first_arrived = wired.sent * board.frames_per_packet - wired.arrived;

    let (dropped_s, mut sound_s) = (wired.now_s, None);
    wired.link = link;
    while wired.now_s < dropped_s + outage_s {
        wired.tick();
        sound_s = sound_s.or(wired.is_fault_sounding.then_some(wired.now_s - dropped_s));
    }
    if link == Link::Unplugged {
        keep_worst(&mut worst.sound_when_unplugged_s, sound_s.expect(&story));
    } else if outage_s > SURELY_SOUNDS_S {
        keep_worst(&mut worst.sound_when_silent_s, sound_s.expect(&story));
    }

    let (back_s, shown_before) = (wired.now_s, wired.shown.len());
    wired.link = Link::Working;
    if restarts {
        wired.restart_counter();
    }
    while wired.shown[shown_before..].iter().all(|sample| sample.is_nan()) {
        wired.tick();
        assert!(wired.now_s - back_s < LONGEST_RECOVERY_S, "{story}: it does not recover");
    }
    keep_worst(&mut worst.recovery_s, wired.now_s - back_s);
    wired.run(1.0);

    let (arrived, restart) = (wired.arrived, wired.restarted_at * board.frames_per_packet);
    let indices = indices_in(&wired.finish(), board);
    let stored = || (0..).zip(&indices).filter_map(|(place, index)| Some((place, (*index)?)));
    let error = |(place, index): (u64, u64)| {
        (index + if place < shown_before as u64 { 0 } else { restart }) as i64 - place as i64
    };
    let first = stored().map(error).next().expect(&story);
    let furthest = stored().map(|it| (error(it) - first).abs()).max().unwrap_or(0);
    // A BITalino's counter wraps too fast to improve on the clock.
    let wraps_fast = matches!(board.protocol, Protocol::Bitalino | Protocol::BitalinoBle);
    if board.has_counter && !wraps_fast && !restarts {
        assert_eq!(furthest, 0, "{story}: samples are misplaced");
        worst.exact_drops += 1;
    }
    keep_worst(&mut worst.by_clock_s, furthest as f64 / board.rate_hz);
    // What a board sent while it was first set up is not the drop's loss.
    let owed = arrived - (first as u64 - first_arrived);
    keep_worst(&mut worst.lost_s, (owed - stored().count() as u64) as f64 / board.rate_hz);
    assert!(worst.by_clock_s < BY_THE_CLOCK_S, "{story}: {} s out of place", worst.by_clock_s);
    assert!(worst.lost_s <= 1.0, "{story}: {} s arrived and were not stored", worst.lost_s);
}

#[test]
fn seeded_link_drops_sound_recover_and_misplace_nothing() {
    let mut worst = Worst::default();
    for (round, board) in Board::all().iter().cycle().take(rounds()).enumerate() {
        drop_the_link(round, board, &mut worst);
    }
    println!("link drops | {} on {} boards", rounds(), Board::all().len());
    println!("placed by a counter that ran on | {}, all to the sample", worst.exact_drops);
    println!("furthest from its time, of the rest | {:.3} s", worst.by_clock_s);
    println!("most signal that arrived and was not stored | {:.2} s", worst.lost_s);
    println!("slowest sound when unplugged | {:.2} s", worst.sound_when_unplugged_s);
    println!("slowest sound when silent | {:.2} s", worst.sound_when_silent_s);
    println!("slowest recovery once the link is back | {:.2} s", worst.recovery_s);
    assert!(worst.sound_when_unplugged_s < 0.1 && worst.sound_when_silent_s <= 2.0);
}

#[test]
fn seeded_cuts_of_the_log_lose_under_a_second_and_misplace_nothing() {
    let (boards, mut lost_s) = (Board::all(), 0.0);
    for (seed, board) in boards.iter().enumerate() {
        let mut wired = Wired::new(board.clone(), seed as u64);
        for (link, seconds) in [(Link::Working, 9.0), (Link::Silent, 3.0), (Link::Working, 3.0)] {
            wired.link = link;
            wired.run(seconds);
        }
        let log = wired.disk.bytes.take();
        let whole = indices_in(&log, board);
        // Until its rate is known, a board's samples are in a draft, which has tests of its own.
        let (from, _) = *wired.writes.iter().find(|(_, shown)| *shown > 0).unwrap();
        for _ in (seed..rounds()).step_by(boards.len()) {
            // The power fails in the middle of the write that holds this byte.
            let cut = wired.rng.random_range(from..log.len());
            let shown = wired.writes[wired.writes.partition_point(|write| write.0 <= cut)].1;
            let kept = indices_in(&log[..cut], board);
            let is_in_place = |(it, whole): (&Option<u64>, _)| it.is_none() || it == whole;
            assert!(kept.iter().zip(&whole).all(is_in_place), "{:?} at {cut}", board.protocol);
            let lost = whole[..shown].iter().flatten().count() - kept.iter().flatten().count();
            keep_worst(&mut lost_s, lost as f64 / board.rate_hz);
            assert!(lost_s <= 1.0, "{:?} at {cut}: {lost_s} s", board.protocol);
        }
    }
    println!("cuts of the log | {}, with no sample misplaced", rounds());
    println!("most signal lost to a cut | {lost_s:.2} s");
}

#[test]
fn a_rate_that_collapses_and_recovers_leaves_one_recording_to_its_end() {
    for collapse in [0.1, 0.5] {
        let mut wired = Wired::new(Board::of(Protocol::Text), 1);
        for (pace, seconds) in [(1.0, 10.0), (collapse, 25.0), (1.0, 35.0)] {
            wired.pace = pace;
            wired.run(seconds);
        }
        let log = Cursor::new(wired.finish());
        let mut source = import::open(log, &Default::default()).unwrap();
        let found = source.description().clone();
        let mut segments: Vec<u32> =
            source.log().unwrap().layouts.iter().map(|it| it.segment).collect();
        segments.dedup();
        assert!(segments.len() > 1 && found.channels.len() == 2, "{found:?}");
        assert!((found.channels[0].rate_hz - 200.0).abs() < 2.0, "{found:?}");
        let last = source.read(found.duration_s() - 10.0, f64::INFINITY).unwrap();
        assert!(last.iter().all(|it| it.len() > 1900 && it.iter().all(|value| !value.is_nan())));
    }
}

#[test]
fn a_diagnostic_file_replays_to_the_samples_and_gaps_that_the_page_got() {
    for board in Board::all() {
        let mut wired = Wired::new(board.clone(), 1);
        let is_cut = board.rate_hz > 1000.0;
        wired.run(if is_cut { 50.0 } else { 8.0 });
        for (link, seconds) in [(Link::Silent, 1.3), (Link::Unplugged, 2.0)] {
            wired.link = link;
            wired.run(seconds);
            wired.link = Link::Working;
            wired.run(7.0);
        }
        let mut replayed = Vec::new();
        let text = wired.capture.to_text(&[]);
        Diagnostic::parse(&text).unwrap().replay(|output| match output {
            Output::Frame(values) => replayed.push(board.index(values)),
            Output::Lost(frames) => replayed.extend((0..frames).map(|_| None)),
            _ => {}
        });
        let stored = indices_in(&wired.finish(), &board);
        assert_eq!(text.contains("\ncut\n"), is_cut);
        assert!(text.len() < 2_500_000 && replayed.len() as f64 > 20.0 * board.rate_hz);
        let is_same = if is_cut { stored.ends_with(&replayed) } else { stored == replayed };
        assert!(is_same, "{:?}: {} against {}", board.protocol, replayed.len(), stored.len());
    }
}

#[test]
fn a_boards_counter_tells_a_clock_that_is_put_forward_from_sleep() {
    for protocol in [Protocol::Wakeful, Protocol::Cyton, Protocol::Muse] {
        for has_slept in [false, true] {
            let board = Board::of(protocol.clone());
            let mut wired = Wired::new(board.clone(), 1);
            wired.run(15.0);
            if has_slept {
                wired.sleep(100.3);
            } else {
                wired.put_clock_forward(100.3);
            }
            wired.run(10.0);
            let indices = indices_in(&wired.finish(), &board);
            let gap_s = indices.iter().filter(|it| it.is_none()).count() as f64 / board.rate_hz;
            let expected_s = if has_slept { 100.0..101.5 } else { 0.0..1e-9 };
            assert!(expected_s.contains(&gap_s), "{protocol:?}: a gap of {gap_s} s");
        }
    }
}
