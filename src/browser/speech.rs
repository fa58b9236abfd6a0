use leptos::prelude::window;
use wasm_bindgen::JsCast;
use web_sys::{SpeechSynthesis, SpeechSynthesisUtterance, SpeechSynthesisVoice};

fn synthesis() -> Option<SpeechSynthesis> {
    window().speech_synthesis().ok().filter(|synthesis| !synthesis.is_undefined())
}

/// A browser lists no voices the first time that it is asked, and the first cue would go unspoken.
pub fn load_voices() {
    drop(synthesis().map(|synthesis| synthesis.get_voices()));
}

/// Speaks, if the computer has an English voice of its own. The other voices are a web service,
/// and nothing may leave the computer.
pub fn say(words: &str) -> Option<()> {
    let synthesis = synthesis()?;
    let voices = synthesis.get_voices();
    let mut voices = voices.iter().map(JsCast::unchecked_into::<SpeechSynthesisVoice>);
    let voice = voices.find(|voice| voice.local_service() && voice.lang().starts_with("en"))?;
    let utterance = SpeechSynthesisUtterance::new_with_text(words).ok()?;
    utterance.set_voice(Some(&voice));
    synthesis.cancel();
    synthesis.speak(&utterance);
    Some(())
}
