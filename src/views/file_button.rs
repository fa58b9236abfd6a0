use leptos::{html::Input, prelude::*};
use web_sys::{File, FileList};

use crate::state::monitor::Monitor;

pub fn files_in(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

#[component]
pub fn FileButton(
    label: &'static str,
    #[prop(optional)] primary: bool,
    #[prop(optional)] multiple: bool,
    on_file: impl Fn(File) + 'static,
) -> impl IntoView {
    let (monitor, input) = (use_context::<Monitor>(), NodeRef::<Input>::new());
    let open = move |_| {
        let Some(input) = input.get_untracked() else { return };
        let files = files_in(input.files());
        // Or choosing the same file again would not count as a change.
        input.set_value("");
        files.into_iter().for_each(&on_file);
    };
    let browse = move |_| {
        // Sound is unlocked now, because the click is stale by the time a file is chosen.
        monitor.iter().for_each(|monitor| monitor.speaker.unlock());
        input.get_untracked().iter().for_each(|input| input.click());
    };
    view! {
        <input node_ref=input type="file" multiple=multiple hidden on:change=open />
        <button class:primary=primary on:click=browse>{label}</button>
    }
}
