//! The drive as signals. Each is a copy that is brought up to date after every change, so none is
//! ever reset by hand.

use leptos::prelude::*;
use wakeful_detect::{Cause, Decision, Status};
use wakeful_recording::ChannelInfo;
use wakeful_session::{
    Activity, CheckStage, LinkReport, Logbook, Note, Origin, ParkedQuestion, Place, Settings,
    Storage, StoryReport, Strain, Unwatched,
};
use wakeful_study::{cued, pvt};

use super::Monitor;
use crate::{
    browser::{now_s, tones::Tone},
    state::read_only::ReadOnly,
};

/// Two changes make a flash, so this allows two flashes a second, as real time does.
const SHORTEST_SHOWING_S: f64 = 0.25;

/// The [`Drive`](wakeful_session::Drive) and its equipment say what each of these is.
#[derive(Clone, Copy, Default)]
pub struct Shown {
    pub activity: ReadOnly<Activity>,
    pub origin: ReadOnly<Origin>,
    pub settings: ReadOnly<Settings>,
    pub status: ReadOnly<Status>,
    pub is_insistent: ReadOnly<bool>,
    pub unwatched: ReadOnly<Option<Unwatched>>,
    pub strain: ReadOnly<Strain>,
    pub latest: ReadOnly<Option<Decision>>,
    pub channels: ReadOnly<Vec<ChannelInfo>>,
    pub notes: ReadOnly<Vec<Note>>,
    pub storage: ReadOnly<Storage>,

    pub link: ReadOnly<Option<LinkReport>>,
    pub baud: ReadOnly<Option<u32>>,
    pub port_problem: ReadOnly<Option<String>>,
    pub speed: ReadOnly<u32>,
    pub duration_s: ReadOnly<Option<f64>>,
    pub story: ReadOnly<Option<StoryReport>>,

    pub can_pause: ReadOnly<bool>,
    pub can_test: ReadOnly<bool>,
    pub parked_question: ReadOnly<Option<ParkedQuestion>>,
    pub is_asking_rating: ReadOnly<bool>,
    pub proposed_kss: ReadOnly<Option<u8>>,
    pub since_break_min: ReadOnly<u32>,
    pub cued_outcome: ReadOnly<Option<cued::Outcome>>,
    pub place: ReadOnly<Option<Place>>,
    pub wanted_pvt: ReadOnly<Option<pvt::Length>>,
}

impl Shown {
    pub fn is_running(self) -> bool {
        self.activity.get().is_running()
    }

    pub fn is_paused(self) -> bool {
        self.activity.get().is_paused()
    }

    /// At its last step, or before.
    pub fn has_protocol_ended(self) -> bool {
        self.place.read().is_some() && self.activity.get() == Activity::Ended
    }

    /// For a list from which a channel is chosen.
    pub fn numbered_channel_names(self) -> Vec<(usize, String)> {
        self.channels.read().iter().map(|info| info.name.clone()).enumerate().collect()
    }
}

/// When the screen last changed. At speed the state would flash, so each one stays for a moment.
#[derive(Default)]
pub(super) struct Pace {
    status_shown_s: f64,
    decision_shown_s: f64,
    logbook_version: (f64, [usize; 7]),
}

fn takes_turn(shown_s: &mut f64, is_paced: bool) -> bool {
    let is_due = !is_paced || now_s() - *shown_s >= SHORTEST_SHOWING_S;
    if is_due {
        *shown_s = now_s();
    }
    is_due
}

fn version_of(log: &Logbook) -> (f64, [usize; 7]) {
    let counts = [
        log.history.alerts().len(),
        log.ratings.len(),
        log.markers.len(),
        log.false_alarms_s.len(),
        log.is_only_copy.into(),
        log.is_recorded.into(),
        log.lacks_earlier_part.into(),
    ];
    (log.time_s(), counts)
}

impl Monitor {
    /// `chimes` if an advisory is being sounded.
    pub(super) fn sound_verdict(self, chimes: bool) {
        let (verdict, activity) = self.drive.with_untracked(|it| (it.verdict(), it.activity()));
        let before = self.shown.status.get_untracked();
        let is_paced = self.is_paced(activity);
        let is_shown = verdict.status == before
            || takes_turn(&mut self.equipment.write_value().pace.status_shown_s, is_paced);
        if is_shown {
            let is_sample = activity == Activity::Checking(CheckStage::Sample);
            self.speaker.sound(verdict.status.sounding.or(is_sample.then_some(Cause::EyesClosed)));
            self.shown.status.set_if_changed(verdict.status);
        }
        if activity.is_running() || activity == Activity::Crashed {
            self.speaker.keep_running();
        }
        if activity.is_running() || verdict.status.sounding.is_some() {
            if self.buzzer.mirror(verdict.status.sounding, chimes) {
                self.speaker.say(&Tone::of(Cause::NoData), &["say-buzzer"]);
            }
        } else if before.sounding.is_some() {
            self.buzzer.stand_down();
        }
    }

    pub(super) fn publish(self) {
        let (shown, drive) = (self.shown, self.drive.read_untracked());
        let (verdict, latest) = (drive.verdict(), drive.latest());
        let is_paced = self.is_paced(drive.activity());
        let mut equipment = self.equipment.write_value();
        shown.activity.set_if_changed(drive.activity());
        shown.origin.copy_from(drive.origin());
        shown.settings.set_if_changed(drive.settings());
        shown.is_insistent.set_if_changed(verdict.is_insistent);
        shown.unwatched.set_if_changed(verdict.unwatched);
        if drive.activity().is_running() {
            equipment.is_behind = verdict.strain >= Strain::Lagging;
        }
        shown.strain.set_if_changed(verdict.strain);
        if shown.latest.with_untracked(|shown| *shown != latest.decision)
            && takes_turn(&mut equipment.pace.decision_shown_s, is_paced)
        {
            shown.latest.set(latest.decision.clone());
        }
        shown.channels.copy_from(&latest.channels);
        shown.notes.set_if_changed(drive.notes().into());
        shown.storage.copy_from(&latest.storage);

        shown.link.copy_from(&latest.link);
        shown.baud.set_if_changed(equipment.baud);
        shown.port_problem.copy_from(&equipment.port_problem);
        shown.speed.set_if_changed(if latest.story.is_some() {
            1
        } else {
            latest.speed.max(1.0) as u32
        });
        shown.duration_s.set_if_changed(latest.duration_s);
        shown.story.set_if_changed(latest.story);

        shown.can_pause.set_if_changed(drive.can_pause());
        shown.can_test.set_if_changed(drive.can_test());
        shown.parked_question.set_if_changed(drive.parked_question());
        shown.is_asking_rating.set_if_changed(drive.is_asking_rating());
        shown.proposed_kss.set_if_changed(drive.proposed_kss());
        shown
            .since_break_min
            .set_if_changed((drive.keeper.progress().since_break_s() / 60.0) as u32);
        shown.cued_outcome.copy_from(&latest.cued_outcome);
        shown.place.set_if_changed(drive.place());
        shown.wanted_pvt.set_if_changed(drive.wanted_pvt());

        let version = version_of(&drive.logbook);
        if std::mem::replace(&mut equipment.pace.logbook_version, version) != version {
            self.drive.notify();
        }
    }

    fn is_paced(self, activity: Activity) -> bool {
        activity.is_running() && self.shown.speed.get_untracked() > 1
    }
}
