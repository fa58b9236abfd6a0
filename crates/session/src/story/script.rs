//! When each scene ends, and what the driver does in it. All times are the engine's.

use wakeful_detect::{CheckState, Findings, State};

use super::{Controls, Scene, StoryAct};

/// As sleepy as a driver gets without microsleeps of their own.
const DROWSY: f64 = 0.89;
const TIRED: f64 = 0.34;
/// How long it takes to change from fully alert to falling asleep.
const TIRING_S: f64 = 100.0;
/// Time to read a caption and to see two or three blinks.
const SCENE_S: f64 = 8.0;
/// The simulated driver answers the prompt, or the warning, if the visitor has not by then.
const ANSWERS_AFTER_S: f64 = 4.0;
const MICROSLEEP_AFTER_S: f64 = 2.5;
/// The eyes stay closed for this long into the alarm.
const ALARM_S: f64 = 2.5;
/// A scene that waits for the engine moves on without it after this long.
const PATIENCE_S: f64 = 300.0;
/// The drowsiness index looks back a minute, so that much runs fast after the slider has moved.
const CATCHING_UP_S: f64 = 75.0;

/// What the session is to do after a step.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Act(StoryAct),
    CheckAgain,
}

pub(crate) struct Script {
    scene: Scene,
    began_s: f64,
    time_s: f64,
    controls: Controls,
    /// Until then, time runs fast for the visitor's slider.
    hurries_until_s: f64,
    is_alarmed: bool,
}

impl Script {
    pub fn new() -> Self {
        Self {
            scene: Scene::SettingUp,
            began_s: 0.0,
            time_s: 0.0,
            controls: Controls::default(),
            hurries_until_s: 0.0,
            is_alarmed: false,
        }
    }

    pub fn scene(&self) -> Scene {
        self.scene
    }

    pub fn controls(&self) -> Controls {
        self.controls
    }

    /// Times real time. Each fast scene lasts long enough for its caption to be read.
    pub fn speed(&self) -> f64 {
        let Controls { eyes_closed, electrode_off, link_down, .. } = self.controls;
        let is_eventful = eyes_closed || electrode_off || link_down || self.is_alarmed;
        match self.scene {
            Scene::SettingUp => 10.0,
            Scene::GrowingDrowsy => 5.0,
            Scene::GrowingTired | Scene::Resting => 16.0,
            Scene::HandsOn if self.time_s < self.hurries_until_s && !is_eventful => 20.0,
            _ => 1.0,
        }
    }

    /// Only once the story has been told.
    pub fn set_controls(&mut self, controls: Controls) {
        if self.scene != Scene::HandsOn {
            return;
        }
        // Not `clamp`, which would let NaN through.
        let sleepiness = if controls.sleepiness > 0.0 { controls.sleepiness.min(1.0) } else { 0.0 };
        if sleepiness != self.controls.sleepiness {
            self.hurries_until_s = self.time_s + CATCHING_UP_S;
        } else if controls != self.controls {
            self.hurries_until_s = 0.0;
        }
        self.controls = Controls { sleepiness, ..controls };
    }

    /// Goes on to the controls, by way of the rest that makes the driver alert again.
    pub fn skip(&mut self) {
        if self.scene < Scene::Resting {
            (self.scene, self.began_s) = (Scene::Resting, self.time_s);
        }
    }

    /// Takes one step of the engine.
    pub fn follow(&mut self, Findings { time_s, state, check, .. }: Findings) -> Option<Direction> {
        let elapsed_s = time_s - std::mem::replace(&mut self.time_s, time_s);
        self.is_alarmed = state == State::Alarm;
        let is_over = self.next_scene(state);
        if let Some(next) = is_over {
            (self.scene, self.began_s) = (next, time_s);
        }
        let lasted_s = time_s - self.began_s;
        let sleepier = |most: f64| (self.controls.sleepiness + elapsed_s / TIRING_S).min(most);
        self.controls.sleepiness = match self.scene {
            Scene::GrowingTired => sleepier(TIRED),
            Scene::GrowingDrowsy => sleepier(DROWSY),
            Scene::Resting => 0.0,
            _ => self.controls.sleepiness,
        };
        self.controls.eyes_closed = match self.scene {
            Scene::Microsleep => lasted_s >= MICROSLEEP_AFTER_S,
            Scene::Alarm => lasted_s < ALARM_S,
            Scene::HandsOn => self.controls.eyes_closed,
            _ => false,
        };
        let has_lapsed = matches!(check, CheckState::Outdated | CheckState::Failed(_));
        match self.scene {
            Scene::Rating if is_over.is_some() => Some(Direction::Act(StoryAct::AskRating)),
            Scene::Rating if lasted_s >= SCENE_S - 1.0 => Some(Direction::Act(StoryAct::Rate(7))),
            Scene::Warning if lasted_s >= ANSWERS_AFTER_S => {
                Some(Direction::Act(StoryAct::Acknowledge))
            }
            // The visitor may have skipped here from the open prompt.
            Scene::Resting if lasted_s < 1.0 => Some(Direction::Act(StoryAct::Rate(7))),
            Scene::Resting => Some(Direction::Act(StoryAct::Acknowledge)),
            Scene::HandsOn if has_lapsed && self.can_be_checked() => Some(Direction::CheckAgain),
            _ => None,
        }
    }

    fn can_be_checked(&self) -> bool {
        !(self.controls.electrode_off || self.controls.link_down || self.controls.eyes_closed)
    }

    fn next_scene(&self, state: State) -> Option<Scene> {
        let lasted_s = self.time_s - self.began_s;
        let has_shown = |wanted: State| state == wanted || lasted_s >= PATIENCE_S;
        let (is_over, next) = match self.scene {
            Scene::SettingUp => (has_shown(State::Awake), Scene::Alert),
            Scene::Alert => (lasted_s >= SCENE_S, Scene::GrowingTired),
            Scene::GrowingTired => (has_shown(State::Advisory), Scene::Tiring),
            Scene::Tiring => (lasted_s >= SCENE_S, Scene::Rating),
            Scene::Rating => (lasted_s >= SCENE_S, Scene::GrowingDrowsy),
            Scene::GrowingDrowsy => (has_shown(State::Warning), Scene::Warning),
            Scene::Warning => (lasted_s >= ANSWERS_AFTER_S + 2.0, Scene::Microsleep),
            Scene::Microsleep => (has_shown(State::Alarm), Scene::Alarm),
            Scene::Alarm => (lasted_s >= ALARM_S + 3.0, Scene::Resting),
            Scene::Resting => (has_shown(State::Awake), Scene::HandsOn),
            Scene::HandsOn => return None,
        };
        is_over.then_some(next)
    }
}
