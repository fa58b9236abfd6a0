//! Short texts that are kept between visits. A browser may refuse a page this storage.

use leptos::prelude::window;

/// `None` if nothing is stored under this key, or the browser refuses.
pub fn read(key: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(key).ok()?
}

/// A refusal goes unreported, so this is only for what has a safe default.
pub fn write(key: &str, text: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        let _ = storage.set_item(key, text);
    }
}

/// The same for what lasts only as long as this tab, reloads included.
pub fn read_for_tab(key: &str) -> Option<String> {
    window().session_storage().ok()??.get_item(key).ok()?
}

pub fn write_for_tab(key: &str, text: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        let _ = storage.set_item(key, text);
    }
}
