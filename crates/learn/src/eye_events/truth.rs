//! What happens in a scene, and what the network should say of it.

use std::ops::Range;

use wakeful_detect::training::eye_events::{
    ALARM_AFTER_S, CLASSES, Class, FRAME_S, HEADS, LABEL_LAG_S,
};

/// Around the times at which `closed` and `sustained` should rise, either answer will do.
const CLOSED_S: Range<f64> = 0.4..0.6;
const SUSTAINED_S: Range<f64> = ALARM_AFTER_S - 0.13..ALARM_AFTER_S;
/// Further into a closure, only `closed` is asked for. Were the other heads taught to say no there,
/// they would say it to a real edge that follows a long stare.
const VISIBLE_S: f64 = 3.0;
/// Lids are named as down until the first of these times. After the second they are still, so that
/// flutter is no blink.
const NAMED_S: Range<f64> = 1.4..2.2;
/// After half open: when an opening is expected to be known, and for how long.
const REOPENED_S: Range<f64> = 0.15..1.2;

/// `None` is not counted in the loss.
#[derive(Clone, Copy, Default)]
pub(crate) struct Target {
    pub class: Option<Class>,
    /// `closed`, `sustained`, `reopened` and `sustained_quickly`.
    pub heads: [Option<bool>; HEADS - CLASSES],
}

pub(super) struct LidMovement {
    /// From half shut to half open.
    pub shut_s: Range<f64>,
    /// From the first move to the last.
    pub moving_s: Range<f64>,
    /// When creeping lids have all but arrived; `None` for quick ones.
    pub crept_s: Option<f64>,
    /// False if they close too slowly for the amplifier to show it.
    pub has_edge: bool,
}

#[derive(Default)]
pub(super) struct Truth {
    pub closures: Vec<LidMovement>,
    /// The person's usual one, in blinks.
    pub closure_height: f64,
    pub blinks_s: Vec<Range<f64>>,
    /// In order of precedence. `None` is a movement that nobody has named.
    pub movements: Vec<(Option<Class>, Range<f64>)>,
    /// Where the person's own lids may have closed.
    pub doubted_s: Vec<Range<f64>>,
    pub stare_s: Option<Range<f64>>,
}

pub(super) fn overlap(a: &Range<f64>, b: &Range<f64>) -> bool {
    a.start < b.end && b.start < a.end
}

impl Truth {
    pub fn has_closure_in(&self, span_s: Range<f64>) -> bool {
        self.closures.iter().any(|closure| overlap(&closure.moving_s, &span_s))
    }

    pub fn may_blink_in(&self, span_s: Range<f64>) -> bool {
        self.stare_s.as_ref().is_none_or(|it| !overlap(it, &span_s)) && !self.has_closure_in(span_s)
    }

    pub fn closed_s(&self) -> Vec<Range<f64>> {
        self.closures.iter().map(|closure| closure.shut_s.clone()).collect()
    }

    pub fn is_creeping_at(&self, time_s: f64) -> bool {
        self.closures.iter().any(|closure| {
            closure
                .crept_s
                .is_some_and(|at_s| (closure.moving_s.start..at_s + VISIBLE_S).contains(&time_s))
        })
    }

    /// From this time on there is nothing to find.
    pub fn end_at(&mut self, end_s: f64) {
        self.closures.retain(|closure| closure.moving_s.start < end_s);
        self.blinks_s.retain(|blink| blink.start < end_s);
        self.movements.retain(|(_, span)| span.start < end_s);
    }

    /// For the frame that ends at `now_s`.
    pub fn at(&self, now_s: f64) -> Target {
        Target {
            class: self.class_at(now_s - LABEL_LAG_S - FRAME_S / 2.0),
            heads: self.heads_at(now_s),
        }
    }

    fn class_at(&self, time_s: f64) -> Option<Class> {
        if self.blinks_s.iter().any(|blink| blink.contains(&time_s)) {
            return Some(Class::LidsDown);
        }
        if let Some(closure) = self.closures.iter().find(|it| it.moving_s.contains(&time_s)) {
            let down_s = time_s - closure.shut_s.start;
            return match () {
                () if closure.crept_s.is_some() && down_s < NAMED_S.end => None,
                () if !closure.shut_s.contains(&time_s) || down_s >= NAMED_S.end => {
                    Some(Class::Still)
                }
                () => (down_s < NAMED_S.start).then_some(Class::LidsDown),
            };
        }
        // A saccade is shorter than a frame, so it claims the ones that it touches.
        let frame_s = time_s - FRAME_S..time_s + 0.6 * FRAME_S;
        let movement = self.movements.iter().find(|(_, span)| overlap(span, &frame_s));
        movement.map_or(Some(Class::Still), |&(class, _)| class)
    }

    fn heads_at(&self, now_s: f64) -> [Option<bool>; HEADS - CLASSES] {
        let is_current = |it: &&LidMovement| {
            (it.moving_s.start..it.shut_s.end + REOPENED_S.end).contains(&now_s)
        };
        let Some(closure) = self.closures.iter().rfind(is_current) else {
            if self.doubted_s.iter().any(|span| span.contains(&now_s)) {
                return [None; HEADS - CLASSES];
            }
            let is_long_blink =
                self.blinks_s.iter().any(|it| (it.start + CLOSED_S.start..it.end).contains(&now_s));
            return [(!is_long_blink).then_some(false), Some(false), None, Some(false)];
        };
        let (down_s, open_s) = (now_s - closure.shut_s.start, now_s - closure.shut_s.end);
        if open_s >= REOPENED_S.start {
            return [Some(false), Some(false), Some(true), Some(false)];
        }
        let rising_in = |window: Range<f64>| {
            // Where creeping lids were half shut cannot be told until they have arrived.
            let arrived_s = closure.crept_s.map(|at_s| at_s - closure.shut_s.start);
            let undecided_s =
                arrived_s.map_or(window.clone(), |it| 0.7 * it..window.end.max(it + 0.3));
            (!undecided_s.contains(&down_s) && open_s < 0.0).then_some(down_s >= undecided_s.end)
        };
        let sustained = rising_in(SUSTAINED_S)
            .filter(|&is_down| !is_down || (closure.has_edge && down_s < VISIBLE_S));
        [
            rising_in(CLOSED_S),
            sustained,
            (down_s > CLOSED_S.end && open_s < -0.1).then_some(false),
            sustained.filter(|&is_down| !is_down || closure.crept_s.is_none()),
        ]
    }
}
