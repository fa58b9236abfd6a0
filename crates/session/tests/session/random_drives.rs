//! Seeded drives of random faults, and a driver who presses, holds, rests and reloads at random.

use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{Alert, Cause, Decision, Level, State};
use wakeful_recording::log::MarkKind;
use wakeful_session::{Activity, Announcement, Button, Drive, Request};
use wakeful_study::alert_from_mark;

use crate::page::{Page, Processor, TICK_S, Wire};

/// Samples that a board holds back for this long are in no recording when the drive ends.
const LONGEST_BURST_S: f64 = 3.0;

type Outcome = Result<(), &'static str>;

/// What the test knows to be so, without asking the supervisor.
#[derive(Default)]
struct Truth {
    deaths: usize,
    faults: Option<(Wire, Processor)>,
    /// When the drive last began or went on.
    started_s: f64,
    wire_since_s: f64,
    processor_since_s: f64,
    /// When a decision that told the eyes last came.
    watched_s: f64,
    /// When the eyes were last watched, or the user last heard an alarm or a fault.
    assured_s: f64,
    /// Until when the user has asked for quiet.
    quiet_until_s: f64,
    /// When the driver last asked for the check, having just been told to be parked.
    requested_s: Option<f64>,
    /// The driver is not answering a prompt, whatever else their hand does.
    means_no_rating: bool,
    /// So many of the announcements have been looked at.
    heard: usize,
    /// The alerts that any page has raised.
    alerts: Vec<Alert>,
}

impl Truth {
    fn follow(&mut self, page: &Page) -> Outcome {
        // Bursts are counted afresh by a new worker, and on a link that is opened again.
        let is_new = std::mem::replace(&mut self.deaths, page.deaths) != page.deaths;
        let (wire, processor) = self.faults.replace((page.wire, page.processor)).unzip();
        let is_unread = is_new || !page.is_open || page.drive.activity() == Activity::Resuming;
        // A flat signal cannot be told until its samples get through.
        let is_held_up = page.verdict.status.fault == Some(Cause::NoData);
        if wire != Some(page.wire)
            || (is_unread && matches!(page.wire, Wire::Bursts(_)))
            || (is_held_up && page.wire == Wire::Flat)
        {
            self.wire_since_s = page.now_s - TICK_S;
        }
        // So is the lag, since it takes the backlog at one go.
        if processor != Some(page.processor) || (is_new && page.processor == Processor::Slow) {
            self.processor_since_s = page.now_s - TICK_S;
        }
        for announcement in &page.said[std::mem::replace(&mut self.heard, page.said.len())..] {
            match announcement {
                Announcement::CloseEyes
                    if self.requested_s.take().is_none_or(|at_s| page.now_s - at_s > 22.0) =>
                {
                    return Err("the cue to close the eyes came unasked");
                }
                Announcement::ReadBack(_) if self.means_no_rating => {
                    return Err("a gesture gave a rating");
                }
                _ => {}
            }
        }
        if matches!(page.drive.activity(), Activity::Resting | Activity::Ended) {
            self.start_afresh(page);
            return Ok(());
        }
        self.check_promise(page)
    }

    fn start_afresh(&mut self, page: &Page) {
        self.started_s = page.now_s;
        self.assured_s = page.now_s;
        self.faults = None;
    }

    /// Whether a fault has lasted for longer than docs/limits-and-safety.md gives it.
    fn owes_a_sound(&self, page: &Page) -> bool {
        let has_started = page.decisions.last().is_some_and(|(at_s, _)| *at_s > self.started_s);
        let wire_s = match page.wire {
            Wire::Steady | Wire::Bursts(..=1.0) => f64::INFINITY,
            _ if !has_started => 20.1,
            Wire::Unplugged => 0.1,
            Wire::Silent | Wire::Garbage => 2.1,
            // A closure can drive an amplifier to its limit, so closed eyes are held for a while.
            Wire::Flat if self.watched_s > self.wire_since_s + 1.5 => 10.0,
            Wire::Flat => 7.0,
            Wire::Bursts(pause_s) => 4.0 * pause_s + 0.2,
        };
        // A worker that is behind hears of the link late, until its own lag is the fault.
        let wire_s = wire_s + if page.processor == Processor::Quick { 0.0 } else { 3.0 };
        let processor_s = match page.processor {
            Processor::Quick => f64::INFINITY,
            // At half speed it is 2 s behind after 4 s.
            Processor::Slow if page.wire == Wire::Steady => {
                4.2 + (self.wire_since_s - self.processor_since_s).max(0.0)
            }
            Processor::Slow | Processor::Crawling => f64::INFINITY,
            Processor::Hung => 2.5,
        };
        page.now_s - self.wire_since_s > wire_s
            || page.now_s - self.processor_since_s > processor_s
            || page.drive.activity() == Activity::Crashed
    }

    fn check_promise(&mut self, page: &Page) -> Outcome {
        let tells_eyes = |it: &Decision| {
            it.eyes_closed.is_some() || it.check.as_ref().is_some_and(|it| it.passed)
        };
        if let Some((at_s, _)) = page.decisions.last().filter(|(_, it)| tells_eyes(it)) {
            self.watched_s = *at_s;
        }
        let is_heard = matches!(page.sound(), Some(Level::Alarm | Level::Fault));
        self.assured_s = if is_heard { page.now_s } else { self.assured_s.max(self.watched_s) };
        let is_reassuring =
            matches!(page.state(), State::Awake | State::Advisory | State::Calibrating);
        if is_reassuring && page.now_s - self.watched_s > 2.0 {
            Err("it reassures without watching")
        } else if page.now_s - self.assured_s > 70.5 {
            Err("it has been blind and silent for too long")
        } else if !self.owes_a_sound(page) {
            Ok(())
        } else if !matches!(page.state(), State::Fault | State::Alarm) {
            Err("a fault is not shown")
        } else if !is_heard && page.now_s > self.quiet_until_s {
            Err("a fault is not heard")
        } else {
            Ok(())
        }
    }
}

struct RandomDrive {
    page: Page,
    truth: Truth,
    rng: ChaCha8Rng,
    /// When each action began, and its number.
    story: Vec<(f64, u32, Wire, Processor)>,
}

impl RandomDrive {
    fn wait(&mut self, seconds: f64) -> Outcome {
        (0..=(seconds / TICK_S) as u32).try_for_each(|_| {
            self.page.tick();
            self.truth.follow(&self.page)
        })
    }

    fn wait_up_to(&mut self, seconds: f64) -> Outcome {
        let share: f64 = self.rng.random();
        self.wait(share * seconds)
    }

    fn hold(&mut self, seconds: f64) -> Outcome {
        self.allow_quiet();
        self.page.act(|drive| drive.press(Button::Key));
        self.wait(seconds)?;
        self.allow_quiet();
        self.page.act(Drive::release);
        self.wait(0.2)
    }

    fn allow_quiet(&mut self) {
        let quiet_s = if self.page.sound() == Some(Level::Fault) { 60.5 } else { 0.1 };
        self.truth.quiet_until_s = self.truth.quiet_until_s.max(self.page.now_s + quiet_s);
    }

    /// A whole run of presses, up to the pause that ends it.
    fn count(&mut self, presses: u32) -> Outcome {
        let was_told = self.page.told_s.is_some_and(|at_s| self.page.now_s - at_s <= 10.1);
        (0..presses).try_for_each(|_| self.hold(0.1))?;
        if presses == 2 && was_told {
            self.truth.requested_s = Some(self.page.now_s);
        }
        self.wait(1.2)
    }

    fn choose_from_menu(&mut self, presses: u32) -> Outcome {
        self.truth.means_no_rating = true;
        self.hold(1.7)?;
        self.wait_up_to(4.0)?;
        self.count(presses)?;
        self.truth.means_no_rating = false;
        Ok(())
    }

    fn act(&mut self) -> Outcome {
        use Wire::{Bursts, Flat, Garbage, Silent, Steady, Unplugged};
        let Self { page, rng, truth, story } = self;
        let wires =
            [Silent, Unplugged, Garbage, Flat, Bursts(0.5), Bursts(1.3), Bursts(LONGEST_BURST_S)];
        let (action, presses) =
            (rng.random_range(0..32), *[1, 1, 2, 2, 2, 3, 4, 7, 12].choose(rng).expect("a choice"));
        story.push((page.now_s, action, page.wire, page.processor));
        match action {
            0..4 => page.wire = *wires.choose(rng).expect("a choice"),
            4..9 => _ = page.set(Steady).slow_to(Processor::Quick),
            9 => page.processor = Processor::Slow,
            10 => page.processor = Processor::Hung,
            11 => _ = page.crash(),
            12 => _ = page.sleep(rng.random_range(5.0..5000.0)),
            13 => _ = page.ask(Request::Recalibrate),
            14..16 => page.driver.close_eyes(rng.random_range(1.0..10.0)),
            16..19 => _ = page.act(Drive::ask_rating),
            19 if page.wire != Unplugged => {
                truth.alerts = page.drive.logbook.history.alerts().into();
                truth.start_afresh(
                    page.slow_to(Processor::Quick).reload(rng.random_range(2.0..900.0)),
                );
                let alerts = page.drive.logbook.history.alerts();
                if !truth.alerts.iter().all(|alert| alerts.iter().any(|it| is_same(it, alert))) {
                    return Err("the reload lost an alert");
                }
            }
            20..23 => self.choose_from_menu(if presses == 3 { 2 } else { presses })?,
            23..25 => {
                self.count(1)?;
                self.wait_up_to(6.0)?;
                self.count(2)?;
            }
            _ => {
                truth.means_no_rating = page.sound().is_some();
                // After a hold, three would end the drive.
                self.count(if presses == 3 { 5 } else { presses })?;
                self.truth.means_no_rating = false;
            }
        }
        let longest_s =
            *[1.0, 3.0, 10.0, 10.0, 10.0, 90.0].choose(&mut self.rng).expect("a choice");
        self.wait_up_to(longest_s)
    }

    /// An alert that begins meanwhile takes the key, so it may need a few tries.
    fn end_by_key(&mut self) -> Outcome {
        for _ in 0..6 {
            self.hold(1.7)?;
            self.count(3)?;
            if self.page.drive.activity() == Activity::Ended {
                return Ok(());
            }
        }
        Err("the key does not end the drive")
    }

    fn compare_summary(&self) -> Outcome {
        let (logbook, log) = (&self.page.drive.logbook, self.page.log());
        let stored: Vec<Alert> = log.contents.marks.iter().filter_map(alert_from_mark).collect();
        let shown = logbook.history.alerts();
        let ratings = self.page.marks(MarkKind::Kss).into_iter().map(|mark| mark.value);
        let rests = self.page.marks(MarkKind::Rest);
        let rested_s: f64 = rests.iter().map(|rest| rest.duration_s).sum();
        let end_s =
            rests.iter().map(|it| it.onset_s + it.duration_s).fold(log.duration_s(), f64::max);
        if stored.len() != shown.len()
            || !shown.iter().all(|it| stored.iter().any(|other| is_same(it, other)))
        {
            Err("the summary's alerts are not the recording's")
        } else if !ratings.eq(logbook.ratings.iter().map(|rating| rating.kss.map(f64::from))) {
            Err("the summary's ratings are not the recording's")
        } else if (logbook.tally.rested_s() - rested_s).abs() > 0.01 {
            Err("the summary's rests are not the recording's")
        } else if (logbook.tally.length_s() + rested_s - end_s).abs() > LONGEST_BURST_S + 0.5 {
            Err("the summary's length is not the recording's")
        } else {
            Ok(())
        }
    }
}

/// A time that has been through JSON may differ in its last digit.
fn is_same(one: &Alert, other: &Alert) -> bool {
    one.cause == other.cause && (one.time_s - other.time_s).abs() < 1e-6
}

#[test]
fn the_promise_and_the_rules_of_the_key_hold_after_every_step() {
    let seeds = std::env::var("WAKEFUL_FAULT_SEEDS").map_or(24, |it| it.parse().unwrap());
    let drive = |seed| {
        let rng = ChaCha8Rng::seed_from_u64(seed);
        let mut drive =
            RandomDrive { page: Page::new(seed), truth: Truth::default(), rng, story: Vec::new() };
        let outcome = drive
            .wait(0.0)
            .and_then(|()| (0..30).try_for_each(|_| drive.act()))
            .and_then(|()| drive.end_by_key())
            .and_then(|()| drive.compare_summary());
        let RandomDrive { page, story, .. } = drive;
        let describe = |breach| {
            format!("seed {seed}, {} s: {breach}: {:?}\n{story:?}", page.now_s, page.verdict)
        };
        (outcome.err().map(describe), page.said)
    };
    let half = |first| (first..seeds).step_by(2).map(drive).collect::<Vec<_>>();
    let outcomes = std::thread::scope(|scope| {
        let odd = scope.spawn(|| half(1));
        [half(0), odd.join().unwrap()].concat()
    });
    let breaches: Vec<&str> = outcomes.iter().filter_map(|(breach, _)| breach.as_deref()).collect();
    println!("random drives that broke a rule | {} of {seeds}", breaches.len());
    assert!(breaches.is_empty(), "{}", breaches.join("\n"));
    for announcement in [Announcement::CloseEyes, Announcement::ReadBack(2), Announcement::Paused] {
        assert!(
            outcomes.iter().any(|(_, said)| said.contains(&announcement)),
            "no drive got as far as {announcement:?}"
        );
    }
}
