use leptos::{ev, prelude::*};
use web_sys::File;

use crate::{
    messages::{Contents, Entry, Input},
    state::library::library,
    views::{
        choice::Tick,
        file_button::{FileButton, files_in},
    },
};

/// What an experiment runs on.
#[derive(Clone, Copy)]
pub struct Inputs {
    stored: RwSignal<Vec<Entry>>,
    files: RwSignal<Vec<File>, LocalStorage>,
}

impl Inputs {
    pub fn new() -> Self {
        Self { stored: RwSignal::default(), files: RwSignal::new_local(Vec::new()) }
    }

    pub fn get(self) -> Vec<Input> {
        let stored = self
            .stored
            .get()
            .into_iter()
            .map(|entry| Input::Stored { title: entry.title(), name: entry.name });
        stored.chain(self.files.get().into_iter().map(|file| Input::File(file.into()))).collect()
    }

    /// The same file twice would be on both sides of a validation.
    fn add(self, file: File) {
        self.files.update(|files| {
            files.retain(|other| (other.name(), other.size()) != (file.name(), file.size()));
            files.push(file);
        });
    }
}

#[component]
pub fn InputPicker(inputs: Inputs) -> impl IntoView {
    let library = library();
    let drops = window_event_listener(ev::drop, move |event| {
        files_in(event.data_transfer().and_then(|it| it.files()))
            .into_iter()
            .for_each(|file| inputs.add(file));
    });
    on_cleanup(move || drops.remove());
    let stored = move || {
        let entries = library.entries.get().and_then(Result::ok).unwrap_or_default().into_iter();
        let readable = entries.filter(|entry| matches!(entry.contents, Contents::Readable(_)));
        readable
            .map(|item| view! { <Tick label=item.title() item chosen=inputs.stored /> })
            .collect_view()
    };
    let files = move || {
        let names: Vec<String> = inputs.files.read().iter().map(File::name).collect();
        let listed = match names.as_slice() {
            [first, _, _, _, .., last] => format!("{} files, from {first} to {last}", names.len()),
            few => few.join(", "),
        };
        (!names.is_empty()).then(|| {
            view! {
                <p class="hint">{listed}</p>
                <button on:click=move |_| inputs.files.set(Vec::new())>"Remove the files"</button>
            }
        })
    };
    view! {
        <section class="panel extra" aria-label="Data">
            <h3>"Data"</h3>
            <p>"Tick recordings from the library, or add annotated files, hypnograms, or a table with the columns file, person and KSS."</p>
            <FileButton label="Add files…" multiple=true on_file=move |file| inputs.add(file) />
            <div class="ticks">{stored}</div>
            {files}
        </section>
    }
}
