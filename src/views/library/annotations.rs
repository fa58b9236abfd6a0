//! The events of the stretch on screen, and changing them.

use leptos::{ev, prelude::*};
use wakeful_recording::{
    Annotation,
    log::{Mark, MarkKind},
};
use wakeful_study::editing::{Change, is_detection, is_editable, verdict};

use crate::{notation::clock, state::library::Reviewer, views::keyboard::move_focus_to};

const LISTED: usize = 200;

fn verdict_on(reviewer: Reviewer, mark: &Mark) -> Option<bool> {
    verdict(&reviewer.view.read().as_ref()?.marks, mark)
}

/// Adds an annotation, or changes or judges the selected mark.
#[component]
pub fn MarkEditor(reviewer: Reviewer) -> impl IntoView {
    let form = move || match reviewer.selected.get() {
        Some(mark) if is_detection(&mark) => view! { <Judging reviewer mark /> }.into_any(),
        Some(mark) if !is_editable(&mark) => {
            view! { <p dir="auto">{described(&mark)}</p> }.into_any()
        }
        mark => view! { <AnnotationForm reviewer mark /> }.into_any(),
    };
    let can_undo = move || reviewer.view.read().as_ref().is_some_and(|view| view.can_undo);
    view! {
        <div class="controls editor" role="group" aria-label="Editor">
            {form}
            <div class="buttons">
                <button hidden=move || reviewer.selected.read().is_none() on:click=move |_| reviewer.select(None)>"Deselect"</button>
                <button disabled=move || !can_undo() on:click=move |_| reviewer.change(Change::Undo)>"Undo"</button>
            </div>
            <p class="problem wide" role="status" hidden=move || reviewer.refusal.read().is_none()>{move || reviewer.refusal.get()}</p>
        </div>
    }
}

fn described(mark: &Mark) -> String {
    let length =
        if mark.duration_s > 0.0 { format!(", {:.2} s", mark.duration_s) } else { String::new() };
    format!("{} at {}{length}", mark.annotation().text, clock(mark.onset_s))
}

#[component]
fn Judging(reviewer: Reviewer, mark: Mark) -> impl IntoView {
    let text = described(&mark);
    let mark = StoredValue::new(mark);
    let button = move |is_right: bool, label: &'static str| {
        let is_pressed =
            move || (verdict_on(reviewer, &mark.read_value()) == Some(is_right)).to_string();
        let judge = move |_| reviewer.change(Change::Judge(mark.get_value(), is_right));
        view! { <button aria-pressed=is_pressed on:click=judge>{label}</button> }
    };
    view! {
        <p>{text}</p>
        <div class="segments" role="group" aria-label="The detection is">{button(true, "Right")}{button(false, "Wrong")}</div>
    }
}

/// For a new annotation if there is no `mark`.
#[component]
fn AnnotationForm(reviewer: Reviewer, mark: Option<Mark>) -> impl IntoView {
    let text = RwSignal::new(mark.as_ref().map(|it| it.annotation().text).unwrap_or_default());
    let (start, length) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let (is_new, mark) = (mark.is_none(), StoredValue::new(mark));
    // The cursor gives a new annotation its time, and moves a selected one once that is saved.
    Effect::new(move || {
        let own = mark.with_value(|mark| mark.as_ref().map(|it| (it.onset_s, it.duration_s)));
        let (onset_s, duration_s) = match (reviewer.cursor_s.get(), own) {
            (Some(cursor), Some((_, own_s))) if cursor.is_empty() => (cursor.start, own_s),
            (Some(cursor), _) => (cursor.start, cursor.end - cursor.start),
            (None, Some(own)) => own,
            (None, None) => (reviewer.span_s.with(|it| it.start.midpoint(it.end)), 0.0),
        };
        let typed = |seconds: f64| ((seconds * 1e3).round() / 1e3).to_string();
        start.set(typed(onset_s));
        length.set(typed(duration_s));
    });
    let save = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let seconds =
            |typed: RwSignal<String>| typed.get_untracked().trim().replace(',', ".").parse().ok();
        let Some((onset_s, duration_s)) = seconds(start).zip(seconds(length)) else {
            return reviewer.refuse("The start and the length are numbers of seconds.");
        };
        let annotation = Annotation::new(onset_s, duration_s, text.get_untracked().trim());
        reviewer.change(match mark.get_value() {
            Some(mark) => Change::Replace(mark, annotation),
            None => Change::Add(annotation),
        });
        move_focus_to(".stack");
    };
    let ignore_second_click = |event: ev::MouseEvent| {
        if event.detail() > 1 {
            event.prevent_default();
        }
    };
    let delete = move |event: ev::MouseEvent| {
        if event.detail() > 1 {
            return;
        }
        mark.get_value().into_iter().for_each(|mark| reviewer.change(Change::Delete(mark)));
        move_focus_to(".stack");
    };
    let field = |label: &'static str, class: &'static str, value: RwSignal<String>| {
        view! {
            <label class=class>
                <span>{label}</span>
                <input type="text" maxlength="400" dir="auto" prop:value=value on:input=move |event| value.set(event_target_value(&event)) />
            </label>
        }
    };
    view! {
        <form class="controls" on:submit=save>
            {field("Annotation", "field text", text)}
            {field("Start, s", "field number", start)}
            {field("Length, s", "field number", length)}
            <div class="buttons">
                <button class="primary" on:click=ignore_second_click>{if is_new { "Add" } else { "Save" }}</button>
                <button type="button" hidden=is_new on:click=delete>"Delete"</button>
            </div>
        </form>
    }
}

#[component]
pub fn MarkList(reviewer: Reviewer) -> impl IntoView {
    let marks = Memo::new(move |_| {
        let is_notable = |mark: &&Mark| match mark.kind {
            MarkKind::EyeEvent => !matches!(mark.text.as_str(), "blink" | "saccade" | "beat"),
            _ => true,
        };
        let view = reviewer.view.read();
        view.iter()
            .flat_map(|view| &view.marks)
            .filter(is_notable)
            .take(LISTED)
            .cloned()
            .collect::<Vec<_>>()
    });
    let is_partial = move || {
        marks.read().len() == LISTED
            || reviewer.view.read().as_ref().is_some_and(|view| view.is_thinned)
    };
    let row = move |mark: Mark| {
        let (time, text) = (clock(mark.onset_s), mark.annotation().text);
        let go = move |_| {
            reviewer.go_to(mark.clone());
            // This row is about to stand for another event.
            move_focus_to(".stack");
        };
        view! { <li><button on:click=go>{time}</button><span dir="auto">{text}</span></li> }
    };
    view! {
        <section class="panel marks">
            <header>
                <h2>"Events in this stretch"</h2>
                <p class="legend">{move || is_partial().then_some("There are too many to draw or list them all: zoom in.")}</p>
            </header>
            <ol aria-label="Events in this stretch">{move || marks.get().into_iter().map(row).collect_view()}</ol>
        </section>
    }
}
