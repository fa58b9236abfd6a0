//! How a session plays the demo's story.

use wakeful_detect::STEP_S;

use super::Session;
use crate::{
    Error, Settings, StoryReport,
    feed::{Demo, Feed, LONGEST_STRIDE_S},
    story::{Direction, Script},
};

impl Session {
    /// The demo as a story, which goes the same way on any computer and whatever the user's settings.
    pub fn story(now_s: f64) -> Result<Self, Error> {
        let mut deliveries = Vec::new();
        let demo = Demo::steered(&mut deliveries);
        let settings = Settings { rating_interval_min: 0, ..Settings::default() };
        let mut session = Self::of_demo(demo, deliveries, settings, now_s)?;
        session.script = Some(Script::new());
        Ok(session)
    }

    /// Stops at each of the engine's steps, since any of them may end a scene and change the pace.
    pub(super) fn play_story(&mut self, now_s: f64) -> Result<(), Error> {
        let mut left_s = (now_s - self.now_s).clamp(0.0, LONGEST_STRIDE_S);
        while let (Some(script), Feed::Demo(demo), true) =
            (&self.script, &mut self.feed, left_s > 0.0)
        {
            let mut deliveries = Vec::new();
            self.speed = script.speed();
            demo.steer(script.controls(), &mut deliveries);
            let stride_s = demo.until_step_s().min(left_s * self.speed);
            left_s =
                if stride_s < left_s * self.speed { left_s - stride_s / self.speed } else { 0.0 };
            demo.play(stride_s, &mut deliveries);
            let before_s = self.time_s();
            self.take_in(deliveries)?;
            if self.time_s() > before_s {
                self.follow_script()?;
            }
        }
        Ok(())
    }

    pub(super) fn story_report(&self) -> Option<StoryReport> {
        let (Some(script), Feed::Demo(demo)) = (&self.script, &self.feed) else { return None };
        let (lids, gaze) = demo.pose();
        let sleepiness = script.controls().sleepiness;
        Some(StoryReport { scene: script.scene(), speed: script.speed(), sleepiness, lids, gaze })
    }

    fn follow_script(&mut self) -> Result<(), Error> {
        let (Some(script), Some(engine)) = (&mut self.script, &mut self.engine) else {
            return Ok(());
        };
        match script.follow(engine.findings()) {
            Some(Direction::Act(act)) => self.news.story_acts.push(act),
            Some(Direction::CheckAgain) if engine.next_cue().is_none() => {
                // The signal must have settled, and shown a blink or two.
                let cue = Demo::cue_at(engine.time_s() + 24.0 * STEP_S)?;
                engine.cue_closure(cue);
                if let Feed::Demo(demo) = &mut self.feed {
                    demo.obey(cue);
                }
            }
            Some(Direction::CheckAgain) | None => {}
        }
        Ok(())
    }
}
