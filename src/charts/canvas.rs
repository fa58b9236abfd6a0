use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gloo_timers::callback::Timeout;
use leptos::{ev, html::Canvas, prelude::*};

use super::{
    element_watch::ElementWatch,
    scheduler::{self, Paint},
    surface::{Drawn, Surface},
};
use crate::browser::now_s;

/// For those who ask for less motion, traces step instead of scrolling.
const CALM_PERIOD_MS: f64 = 1000.0;

/// A chart that is not yet due waits this much longer for a change to go with, which spares it a
/// frame of its own.
const COMPANY_WAIT_MS: f64 = 300.0;

/// A canvas that CSS sizes, with one pixel per device pixel. It is redrawn soon after `track` or its
/// size has changed. Off screen it follows only its size, and catches up when it comes into view.
#[component]
pub fn Chart(
    label: &'static str,
    /// Reads the signals that the drawing depends on.
    track: impl Fn() + 'static,
    draw: impl FnMut(&Surface) -> Drawn + 'static,
    /// The shortest time between two drawings.
    #[prop(optional)]
    period_ms: f64,
    /// Reads the signal that moves it many times a second. Those drawings are made at once.
    #[prop(optional)]
    scrolls_with: Option<Box<dyn Fn()>>,
) -> impl IntoView {
    chart(label, Box::new(track), Box::new(draw), period_ms, scrolls_with)
}

type Draw = Box<dyn FnMut(&Surface) -> Drawn>;

/// Not generic, or every chart would add a copy of it to the download.
fn chart(
    label: &'static str,
    track: Box<dyn Fn()>,
    draw: Draw,
    period_ms: f64,
    scrolls_with: Option<Box<dyn Fn()>>,
) -> impl IntoView {
    let calm = window().match_media("(prefers-reduced-motion: reduce)").ok().flatten();
    let is_calm = calm.is_some_and(|query| query.matches());
    let canvas = NodeRef::<Canvas>::new();
    let painter = Rc::new(Painter {
        canvas,
        draw: draw.into(),
        surface: RefCell::default(),
        period_ms: if is_calm { period_ms.max(CALM_PERIOD_MS) } else { period_ms },
        is_desynchronized: (scrolls_with.is_some() || period_ms > 0.0) && !is_calm,
        timer: Cell::default(),
        is_waiting: Cell::new(false),
        is_on_screen: Cell::new(true),
        drawn_s: Cell::new(f64::NEG_INFINITY),
    });
    scheduler::register(Rc::<Painter>::downgrade(&painter));
    let [watched, resized, scrolled, rescaled, restored] = [(); 5].map(|()| Rc::clone(&painter));
    Effect::new(move || {
        track();
        watched.draw_when_due();
    });
    if let Some(track_scrolling) = scrolls_with {
        Effect::new(move || {
            track_scrolling();
            painter.scroll();
        });
    }
    let element_watch = StoredValue::new_local(None);
    canvas.on_load(move |canvas| {
        let on_resize = move || Rc::clone(&resized).start_afresh();
        let on_visibility = move |is_on_screen| {
            if !scrolled.is_on_screen.replace(is_on_screen) {
                scrolled.draw_when_due();
            }
        };
        element_watch.try_set_value(ElementWatch::new(&canvas, on_resize, on_visibility));
    });
    // Another screen or zoom can change the density and leave the size.
    let zooms = window_event_listener(ev::resize, move |_| rescaled.draw_when_due());
    on_cleanup(move || zooms.remove());
    // A reset of the graphics card, as after sleep, wipes what a chart has kept.
    let redraw = move |_: web_sys::Event| Rc::clone(&restored).start_afresh();
    view! {
        <div class="chart">
            <canvas node_ref=canvas role="img" aria-label=label on:contextrestored=redraw></canvas>
        </div>
    }
}

/// Draws one chart when the scheduler gives it its turn.
struct Painter {
    canvas: NodeRef<Canvas>,
    draw: RefCell<Draw>,
    /// Kept until the size, the density or the theme changes.
    surface: RefCell<Option<Surface>>,
    period_ms: f64,
    /// It follows a live signal, and goes to the screen without the rest of the page.
    is_desynchronized: bool,
    /// Runs while a change has come too early to be drawn.
    timer: Cell<Option<Timeout>>,
    is_waiting: Cell<bool>,
    is_on_screen: Cell<bool>,
    drawn_s: Cell<f64>,
}

impl Painter {
    fn draw_when_due(self: &Rc<Self>) {
        if !self.is_on_screen.get() || self.is_waiting.get() {
            return;
        }
        let early_ms = self.period_ms - 1000.0 * (now_s() - self.drawn_s.get());
        if early_ms <= 0.0 {
            return self.ask_for_turn();
        }
        let painter = Rc::downgrade(self);
        let ask = move || painter.upgrade().iter().for_each(Self::ask_for_turn);
        let set_timer = || Timeout::new((early_ms + COMPANY_WAIT_MS) as u32, ask);
        self.timer.set(Some(self.timer.take().unwrap_or_else(set_timer)));
    }

    fn scroll(self: &Rc<Self>) {
        let is_free = self.is_desynchronized && self.is_on_screen.get() && !self.is_waiting.get();
        if !(is_free && scheduler::paint_at_once(|| self.draw_now())) {
            self.draw_when_due();
        }
    }

    fn ask_for_turn(self: &Rc<Self>) {
        self.timer.take();
        self.is_waiting.set(true);
        scheduler::queue(Rc::<Self>::downgrade(self));
    }

    fn draw_now(&self) {
        if let Err(error) = self.try_to_draw() {
            leptos::logging::error!("a chart could not be drawn: {error}");
        }
    }

    fn try_to_draw(&self) -> Drawn {
        // The reference is disposed of with its view.
        let Some(canvas) = self.canvas.try_get_untracked().flatten() else { return Ok(()) };
        let (scale, mut kept) = (window().device_pixel_ratio(), self.surface.borrow_mut());
        if kept.as_ref().is_none_or(|surface| surface.scale != scale) {
            *kept = Surface::fitted(canvas, scale, self.is_desynchronized)?;
        }
        let Some(surface) = kept.as_ref() else { return Ok(()) };
        self.drawn_s.set(now_s());
        surface.clear()?;
        untrack(|| self.draw.borrow_mut()(surface))
    }
}

impl Paint for Painter {
    fn start_afresh(self: Rc<Self>) {
        self.surface.take();
        self.ask_for_turn();
    }

    fn paint(&self) {
        if self.is_waiting.replace(false) {
            self.draw_now();
        }
    }
}
