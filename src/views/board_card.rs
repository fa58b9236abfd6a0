//! The start screen's way in for a board. It asks what the person has, not which API to use.

use leptos::{html::Form, prelude::*};
use wakeful_boards::{FrameLayout, Protocol, gatt::canonical_uuid, sync_from_hex};

use super::{
    choice::{Checkbox, Dropdown, TextField, labelled},
    device_picker::{BaudPicker, DevicePicker},
    glyph::{Glyph, Icon},
};
use crate::{board_kind::BoardKind, state::monitor::monitor, words::words};

#[component]
pub fn BoardCard() -> impl IntoView {
    let monitor = monitor();
    let board_kind = Memo::new(move |_| monitor.preferences.read().board_kind);
    let (form, rate_hz, is_open) =
        (NodeRef::<Form>::new(), StoredValue::new(None), RwSignal::new(false));
    // A field that is folded away cannot show what is wrong with it.
    let is_ready = Callback::new(move |()| {
        let is_valid = form.get_untracked().is_none_or(|form| form.check_validity());
        is_open.update(|is_open| *is_open |= !is_valid);
        is_valid
    });
    let take_rate = move |text: &str| {
        let rate = text.trim().parse().ok().filter(|hz| (50.0..=20_000.0).contains(hz));
        rate_hz.set_value(rate);
        (rate.is_some() || text.trim().is_empty())
            .then_some(())
            .ok_or("a rate is 50 to 20000 Hz".into())
    };
    let take_service = move |text: &str| {
        if !text.trim().is_empty() {
            canonical_uuid(text).ok_or("a UUID is 4, 8 or 32 hexadecimal digits")?;
        }
        monitor.choices.change_preferences(|preferences| preferences.service = text.into());
        Ok(())
    };
    view! {
        <section class="panel">
            <h2><Icon glyph=Glyph::Plug />{words("start-board")}</h2>
            <Dropdown
                label=words("start-kit")
                options=labelled(BoardKind::all().into_iter().map(|kind| (kind, kind.label())))
                value=board_kind
                on_pick=move |kind| monitor.choices.change_preferences(|preferences| preferences.board_kind = kind)
            />
            <ol class="steps" lang="en">{move || board_kind.get().steps().iter().map(|&step| view! { <li>{step}</li> }).collect_view()}</ol>
            <details prop:open=is_open on:toggle=move |event| is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))>
                <summary>"More settings"</summary>
                <super::help::Help to="boards.html#what-is-found-by-itself" label="help-more" />
                <form node_ref=form on:submit=|event| event.prevent_default()>
                    <BaudPicker />
                    <TextField label="Sample rate, Hz" placeholder="automatic" take=take_rate />
                    <Show when=move || board_kind.get() == BoardKind::BleModule>
                        <TextField
                            label="Service UUID"
                            placeholder="automatic"
                            initial=monitor.preferences.read_untracked().service.clone()
                            take=take_service
                        />
                    </Show>
                    <Show when=move || board_kind.get().protocol().is_none()><SketchFormat /></Show>
                </form>
            </details>
            <DevicePicker action="start-connect" is_ready on_device=move |device| monitor.start_board(device, rate_hz.get_value()) />
        </section>
    }
}

#[component]
fn SketchFormat() -> impl IntoView {
    let monitor = monitor();
    let formats = [
        (None, "automatic"),
        (Some(Protocol::Text), "text lines"),
        (Some(Protocol::Wakeful), "Wakeful firmware"),
        (Some(Protocol::Chords), "Chords firmware"),
        (Some(Protocol::Frame(FrameLayout::default())), "a frame that I describe"),
    ];
    let chosen = Memo::new(move |_| monitor.preferences.read().protocol.clone());
    view! {
        <Dropdown
            label="Data format"
            options=labelled(formats)
            value=chosen
            on_pick=move |protocol| monitor.choices.change_preferences(|preferences| preferences.protocol = protocol)
        />
        <Show when=move || matches!(chosen.get(), Some(Protocol::Frame(_)))><FrameForm /></Show>
    }
}

/// The fields are in wire order.
#[component]
fn FrameForm() -> impl IntoView {
    let monitor = monitor();
    let frame = Memo::new(move |_| monitor.preferences.read().frame.clone());
    let initial = frame.get_untracked();
    let change = move |change: &dyn Fn(&mut FrameLayout)| {
        let mut changed = frame.get_untracked();
        change(&mut changed);
        changed.check().map_err(|error| error.to_string())?;
        monitor.choices.change_preferences(|preferences| preferences.frame = changed);
        Ok::<_, String>(())
    };
    let count = move |label: &'static str, initial: u8, field: fn(&mut FrameLayout) -> &mut u8| {
        let take = move |text: &str| {
            let count = text.trim().parse().map_err(|_| "this is a whole number, at most 255")?;
            change(&|frame| *field(frame) = count)
        };
        view! { <TextField label initial=initial.to_string() take /> }
    };
    let flag = move |label: &'static str, field: fn(&mut FrameLayout) -> &mut bool| {
        let value = Signal::derive(move || *field(&mut frame.get()));
        view! { <Checkbox label value on_change=move |is_set| drop(change(&|frame| *field(frame) = is_set)) /> }
    };
    let take_sync = move |text: &str| {
        let sync = sync_from_hex(text).map_err(|error| error.to_string())?;
        change(&|frame| frame.sync.clone_from(&sync))
    };
    let take_scale = move |text: &str| {
        let text = text.trim().replace(',', ".");
        let scale = (!text.is_empty()).then(|| text.parse().unwrap_or(f64::NAN));
        change(&|frame| frame.microvolts_per_count = scale)
    };
    let sync: Vec<String> = initial.sync.iter().map(|byte| format!("{byte:02X}")).collect();
    let scale = initial.microvolts_per_count.map(|scale| scale.to_string()).unwrap_or_default();
    view! {
        <TextField label="Sync bytes, hex" initial=sync.join(" ") take=take_sync />
        {flag("A counter byte follows", |frame| &mut frame.has_counter)}
        {count("Bytes to skip", initial.skip_bytes, |frame| &mut frame.skip_bytes)}
        {count("Channels", initial.channels, |frame| &mut frame.channels)}
        <Dropdown
            label="Bits a sample"
            options=labelled([(16, "16"), (24, "24")])
            value=Signal::derive(move || frame.read().bits)
            on_pick=move |bits| drop(change(&|frame| frame.bits = bits))
        />
        {flag("Low byte first", |frame| &mut frame.little_endian)}
        {flag("Signed", |frame| &mut frame.signed)}
        <TextField label="µV a count" placeholder="unknown" initial=scale take=take_scale />
        {count("Trailing bytes", initial.trailer_bytes, |frame| &mut frame.trailer_bytes)}
        <p class="hint">{move || format!("A frame is then {} bytes.", frame.read().frame_bytes())}</p>
    }
}
