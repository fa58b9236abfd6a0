//! Finding recordings in the list, and what can be done with many at once.

use leptos::prelude::*;

use crate::{
    messages::Sharing,
    state::library::{Arrangement, Grouping, Order, library},
    views::choice::{Checkbox, Dropdown, labelled},
};

#[component]
pub fn ArrangementFields() -> impl IntoView {
    let library = library();
    let arrangement = library.arrangement;
    let groupings = labelled([
        (Grouping::Participant, "participant"),
        (Grouping::Condition, "condition"),
        (Grouping::None, "nothing"),
    ]);
    let orders = labelled([
        (Order::Newest, "newest first"),
        (Order::Oldest, "oldest first"),
        (Order::Name, "by name"),
        (Order::Longest, "longest first"),
    ]);
    let search = move |event| library.arrange(|it| it.search = event_target_value(&event));
    let Arrangement { search: typed, .. } = arrangement.get_untracked();
    view! {
        <div class="controls" role="search">
            <input type="text" class="search" aria-label="Search the recordings" placeholder="Search" dir="auto" value=typed on:input=search />
            <Dropdown label="Group by" options=groupings value=Signal::derive(move || arrangement.read().grouping) on_pick=move |grouping| library.arrange(|it| it.grouping = grouping) />
            <Dropdown label="Sort" options=orders value=Signal::derive(move || arrangement.read().order) on_pick=move |order| library.arrange(|it| it.order = order) />
            <Checkbox label="Not yet exported" value=Signal::derive(move || arrangement.read().is_only_unexported) on_change=move |on| library.arrange(|it| it.is_only_unexported = on) />
        </div>
    }
}

/// Ticks, or unticks, all of these recordings.
#[component]
pub fn SelectBox(label: String, #[prop(into)] names: Signal<Vec<String>>) -> impl IntoView {
    let library = library();
    let selected = library.selected;
    let ticked = move || names.read().iter().filter(|name| selected.read().contains(*name)).count();
    let change = move |event| library.tick(names.get_untracked(), event_target_checked(&event));
    let is_all = move || ticked() > 0 && ticked() == names.read().len();
    let is_some = move || ticked() > 0 && !is_all();
    view! {
        <label class="select">
            <input type="checkbox" aria-label=label prop:checked=is_all prop:indeterminate=is_some on:change=change />
        </label>
    }
}

#[component]
pub fn SelectionBar() -> impl IntoView {
    let library = library();
    let (is_unfolded, sharing) = (RwSignal::new(false), RwSignal::new(Sharing::default()));
    let shown = Signal::derive(move || library.shown().into_iter().map(|it| it.name).collect());
    let ticked = Memo::new(move |_| library.ticked().len());
    let is_empty = Memo::new(move |_| library.chosen().is_empty());
    let count = move || match ticked.get() {
        0 => format!("All {} shown", library.chosen().len()),
        count => format!("{count} selected"),
    };
    let delete = move |_| {
        let entries = untrack(|| library.ticked());
        let question = format!("Delete the {} selected for good?", entries.len());
        if window().confirm_with_message(&question) == Ok(true) {
            library.delete(entries);
        }
    };
    let export =
        move |_| library.export_data_set(untrack(|| library.chosen()), sharing.get_untracked());
    let choices = move || {
        is_unfolded.get().then(|| view! {
            <div class="controls wide" role="group" aria-label="Data set">
                <Checkbox label="Leave out dates" value=Signal::derive(move || sharing.read().leaves_out_dates) on_change=move |on| sharing.write().leaves_out_dates = on />
                <Checkbox label="Leave out remarks and notes" value=Signal::derive(move || sharing.read().leaves_out_notes) on_change=move |on| sharing.write().leaves_out_notes = on />
                <button class="primary" disabled=move || is_empty.get() || library.is_listing.get() on:click=export>"Save as BIDS"</button>
            </div>
        })
    };
    view! {
        <div class="controls selection">
            <SelectBox label="Select all that are shown".into() names=shown />
            <output>{count}</output>
            <div class="buttons">
                <button aria-expanded=move || is_unfolded.get().to_string() on:click=move |_| is_unfolded.update(|it| *it = !*it)>"Data set"</button>
                <button disabled=is_empty on:click=move |_| library.open_report()>"Tables and report"</button>
                <button hidden=move || ticked.get() == 0 on:click=delete>"Delete selected"</button>
            </div>
            {choices}
        </div>
    }
}
