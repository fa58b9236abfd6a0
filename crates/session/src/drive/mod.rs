//! One drive, from Start to the summary: what it is doing, what sounds, what is said and what the
//! driver's key does. It runs on the page, so that it outlives its workers and answers at once.

mod alerts;
mod dialogue;
mod gesture;
mod hearing;
mod key;
mod prompter;
mod protocol;
mod rating;
mod rest;

use wakeful_detect::{Decision, Policy, Status};
use wakeful_recording::{ChannelInfo, log::Mark};
use wakeful_study::cued;

use self::{dialogue::Dialogue, gesture::Gestures, prompter::Prompter};
pub use self::{
    dialogue::ParkedQuestion,
    gesture::{Button, HOLD_S},
};
use crate::{
    Activity, Announcement, Announcer, CheckpointKeeper, DriveTally, LinkReport, Logbook, Note,
    Plan, Request, Sequence, Settings, Storage, StoryReport, Strain, Supervisor, Unwatched,
};

/// Where a drive's samples come from.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Origin {
    /// A person wears it.
    Board,
    /// A replay, with the recording's title.
    File(String),
    /// The simulated driver.
    #[default]
    Demo,
}

impl Origin {
    /// Whether there is someone, if only simulated, to watch and to ask things of.
    pub fn is_worn(&self) -> bool {
        !matches!(self, Self::File(_))
    }
}

/// The page's clocks and its voice, at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moment {
    /// By a clock that is never set.
    pub steady_s: f64,
    /// Since 1970. It counts the time for which the computer slept.
    pub calendar_s: f64,
    /// Words are being said, or wait for their tone.
    pub is_speaking: bool,
}

/// What the page is to do.
#[derive(Clone, Debug)]
pub enum Effect {
    /// Pass this to the worker.
    Send(Request),
    /// In the place of anything that is being said.
    Say(Announcement),
    /// Stop speaking.
    Hush,
    /// Start a worker from the checkpoint, on the link as it is.
    ReplaceWorker,
    /// End the worker and the link. The drive can be resumed.
    Suspend,
    /// Open the link again, and start a worker from the checkpoint.
    Reopen,
    /// End the worker and the link for good.
    End,
    /// The worker that is being ended may not get to this, so [`salvage`](crate::salvage) it.
    Salvage(Vec<u8>),
    /// The last worker may have written more than it has said. Once the recording is closed, give
    /// its length to [`DriveTally::end_at`].
    ReadLength,
}

/// What to show and sound now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Verdict {
    /// The state and the sound.
    pub status: Status,
    /// `None` while the eyes are being watched.
    pub unwatched: Option<Unwatched>,
    /// How far the worker is behind, so that drawing can give way.
    pub strain: Strain,
    /// The eyes have stayed closed since a press, so only a blink or a hold ends the alarm.
    pub is_insistent: bool,
}

/// The latest that the workers have said.
#[derive(Default)]
pub struct Latest {
    /// `None` until there is a signal.
    pub decision: Option<Decision>,
    /// With their present roles.
    pub channels: Vec<ChannelInfo>,
    /// Only a board has a link.
    pub link: Option<LinkReport>,
    /// Whether the recording is being written.
    pub storage: Storage,
    /// Only the demo's story has one.
    pub story: Option<StoryReport>,
    /// Only a file has a length.
    pub duration_s: Option<f64>,
    /// Times real time, or zero before the first update.
    pub speed: f64,
    /// Why the worker has died for good.
    pub crash: Option<String>,
    /// Of the last cued test that came to its end.
    pub cued_outcome: Option<cued::Outcome>,
}

/// Tell it the [`Moment`], then what has happened, and then [`poll`](Self::poll) it and do as it
/// says. Do that several times a second, even if nothing has happened.
#[derive(Default)]
pub struct Drive {
    /// What it has produced.
    pub logbook: Logbook,
    /// What a new worker or a new page needs.
    pub keeper: CheckpointKeeper,
    origin: Origin,
    settings: Settings,
    /// A participant sees neither the signals nor the model's opinion.
    is_blinded: bool,
    activity: Activity,
    now: Moment,
    latest: Latest,
    notes: Vec<Note>,

    supervisor: Supervisor,
    policy: Policy,
    verdict: Verdict,
    /// When an alert last sounded.
    alerted_s: Option<f64>,
    /// The fault of a board for the heart or the muscles alone has been acknowledged.
    accepts_blindness: bool,
    announcer: Announcer,

    gestures: Gestures,
    dialogue: Option<Dialogue>,
    /// When the driver last asked for a closure check.
    check_requested_s: Option<f64>,
    prompter: Prompter,
    sequence: Option<Sequence>,
    /// When a paused driver is next told that nothing is watching.
    reminder_s: f64,

    /// The marks that no worker has yet said to be in the recording.
    unstored_marks: Vec<Mark>,
    /// There is a worker to send them to.
    has_worker: bool,
    effects: Vec<Effect>,
}

impl Drive {
    /// At Start. Nobody takes part in a replay, so that follows no protocol's steps.
    pub fn new(origin: Origin, settings: Settings, plan: &Plan, now: Moment) -> Self {
        let has_steps = origin.is_worn() && !plan.steps.is_empty();
        Self {
            supervisor: Supervisor::new(origin.is_worn(), now.steady_s),
            sequence: has_steps.then(|| Sequence::new(plan.steps.clone())),
            is_blinded: has_steps || plan.participant_screen,
            activity: Activity::Starting,
            origin,
            settings,
            now,
            ..Self::default()
        }
    }

    /// Makes a new drive carry on one whose page has died, at this step of its protocol.
    pub fn take_up(&mut self, keeper: CheckpointKeeper, tally: DriveTally, step: usize) {
        self.keeper = keeper;
        self.logbook.tally = tally;
        self.logbook.lacks_earlier_part = true;
        self.announcer = Announcer::after_gap();
        self.prompter = Prompter::at(self.time_s(), self.rating_interval_s());
        if let Some(sequence) = &mut self.sequence {
            sequence.begin_at(step);
        }
    }

    /// Call before anything else that happens at this moment.
    pub fn set_time(&mut self, now: Moment) {
        self.now = now;
        self.judge();
    }

    /// Does what is due, and gives all that has followed since it was last called.
    pub fn poll(&mut self) -> Vec<Effect> {
        self.follow_key();
        self.judge();
        self.tend_dialogue();
        self.announce();
        self.tend_prompt();
        self.remind_of_rest();
        self.obey_sequence();
        std::mem::take(&mut self.effects)
    }

    /// Where its samples come from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// What it is doing.
    pub fn activity(&self) -> Activity {
        self.activity
    }

    /// What to show and sound.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// What its workers have last said.
    pub fn latest(&self) -> &Latest {
        &self.latest
    }

    /// Its own, which need not be those that are stored.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes all but the detector.
    pub fn set_settings(&mut self, settings: Settings) {
        self.settings.change_to(settings);
        self.send(Request::SetSettings(self.settings));
    }

    /// The latest last.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// One that is there already moves to the end.
    pub fn add_note(&mut self, note: Note) {
        self.dismiss_note(&note);
        self.notes.push(note);
    }

    /// The user has read it.
    pub fn dismiss_note(&mut self, note: &Note) {
        self.notes.retain(|other| other != note);
    }

    /// What would be missing from the recording if the tab died now, for [`salvage`](crate::salvage).
    pub fn unstored(&self, calendar_s: f64) -> Option<Vec<u8>> {
        let prompt = self.prompter.provisional_rating().into_iter().flat_map(|it| it.marks());
        let marks = self.unstored_marks.iter().cloned().chain(prompt).collect();
        self.keeper.unstored(marks, calendar_s)
    }

    /// The signal's time.
    fn time_s(&self) -> f64 {
        self.keeper.progress().bookmark.signal_s
    }

    /// However a test ends, nobody is left sitting with closed eyes.
    fn set_activity(&mut self, activity: Activity) {
        let before = std::mem::replace(&mut self.activity, activity);
        if let Some(cue) = Announcement::cue_between(before, activity) {
            self.say(cue);
        }
    }

    fn record(&mut self, mark: Mark) {
        self.unstored_marks.push(mark.clone());
        if self.has_worker {
            self.send(Request::Record(mark));
        }
    }

    fn send(&mut self, request: Request) {
        self.effects.push(Effect::Send(request));
    }

    fn say(&mut self, announcement: Announcement) {
        self.now.is_speaking = true;
        self.effects.push(Effect::Say(announcement));
    }
}

/// While no samples come the signal's time stands still, and a recording would take two marks that
/// are alike for one.
fn after(earlier_s: Option<f64>, time_s: f64) -> f64 {
    earlier_s.map_or(time_s, |earlier_s| time_s.max(earlier_s + 0.001))
}
