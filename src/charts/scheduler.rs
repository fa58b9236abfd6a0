//! Decides when charts are drawn, so that drawing never takes the time that an alarm needs.
//!
//! Stale charts take turns in frames, of which a hidden tab has none. A frame ends once it has used its
//! share, and is followed by a rest as long as it took.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    rc::{Rc, Weak},
};

use gloo_timers::callback::Timeout;
use leptos::prelude::{document, request_animation_frame};

use wakeful_detect::STEP_S;

use super::palette::forget_palette;
use crate::browser::now_s;

/// No further chart is begun after this much of a frame.
const FRAME_SHARE_S: f64 = 0.008;
const GIVING_WAY_REST_S: f64 = 1.0;
/// After one decision, the time in which a frame could run into the next.
const NEXT_DECISION_S: [f64; 2] = [0.4 * STEP_S, 1.1 * STEP_S];

/// A chart, as the scheduler sees it.
pub(super) trait Paint {
    fn paint(&self);

    /// Forgets what it has drawn, and asks for a turn.
    fn start_afresh(self: Rc<Self>);
}

#[derive(Default)]
struct FrameScheduler {
    painters: RefCell<Vec<Weak<dyn Paint>>>,
    waiting: RefCell<VecDeque<Weak<dyn Paint>>>,
    has_frame_coming: Cell<bool>,
    rests_until_s: Cell<f64>,
    gives_way: Cell<bool>,
    kept_clear_s: Cell<[f64; 2]>,
}

thread_local! {
    static SCHEDULER: FrameScheduler = FrameScheduler::default();
}

/// While detection is short of time, there is one frame a second.
pub fn give_way(gives_way: bool) {
    SCHEDULER.with(|scheduler| scheduler.gives_way.set(gives_way));
}

/// Call on a decision while other work competes for the processor: frames then take much longer.
pub fn keep_clear_of_next_decision() {
    SCHEDULER.with(|scheduler| {
        scheduler.kept_clear_s.set(NEXT_DECISION_S.map(|after_s| now_s() + after_s))
    });
}

/// For a new theme.
pub fn redraw_all() {
    forget_palette();
    let painters = SCHEDULER.with(|scheduler| scheduler.painters.borrow().clone());
    painters.iter().filter_map(Weak::upgrade).for_each(|painter| painter.start_afresh());
}

pub(super) fn register(painter: Weak<dyn Paint>) {
    SCHEDULER.with(|scheduler| {
        let mut painters = scheduler.painters.borrow_mut();
        painters.retain(|painter| painter.strong_count() > 0);
        painters.push(painter);
    });
}

pub(super) fn queue(painter: Weak<dyn Paint>) {
    SCHEDULER.with(|scheduler| {
        scheduler.waiting.borrow_mut().push_back(painter);
        scheduler.ask_for_frame();
    });
}

/// A frame for one chart, without a task of its own. Returns whether this was a good time.
pub(super) fn paint_at_once(paint: impl FnOnce()) -> bool {
    SCHEDULER.with(|scheduler| {
        let began_s = now_s();
        let is_good_time = began_s >= scheduler.rests_until_s.get()
            && !(scheduler.is_kept_clear(began_s) || scheduler.has_frame_coming.get())
            && !document().hidden();
        if is_good_time {
            paint();
            scheduler.rest_after(began_s);
        }
        is_good_time
    })
}

impl FrameScheduler {
    fn is_kept_clear(&self, time_s: f64) -> bool {
        let [from_s, until_s] = self.kept_clear_s.get();
        (from_s..until_s).contains(&time_s)
    }

    fn rest_after(&self, began_s: f64) {
        let ended_s = now_s();
        let rest_s = if self.gives_way.get() { GIVING_WAY_REST_S } else { ended_s - began_s };
        self.rests_until_s.set(ended_s + rest_s);
    }

    fn ask_for_frame(&self) {
        if self.waiting.borrow().is_empty() || self.has_frame_coming.replace(true) {
            return;
        }
        let rest_ms = (1000.0 * (self.rests_until_s.get() - now_s())) as u32;
        let frame = || SCHEDULER.with(Self::frame);
        // An animation frame would have the whole page composited, but it does wait for a hidden tab.
        let when_seen =
            move || if document().hidden() { request_animation_frame(frame) } else { frame() };
        Timeout::new(rest_ms, when_seen).forget();
    }

    fn frame(&self) {
        let began_s = now_s();
        if self.is_kept_clear(began_s) {
            self.rests_until_s.set(self.kept_clear_s.get()[1]);
        } else {
            while now_s() - began_s < FRAME_SHARE_S {
                let Some(next) = self.waiting.borrow_mut().pop_front() else { break };
                next.upgrade().into_iter().for_each(|painter| painter.paint());
            }
            self.rest_after(began_s);
        }
        self.has_frame_coming.set(false);
        self.ask_for_frame();
    }
}
