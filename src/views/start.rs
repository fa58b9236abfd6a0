use leptos::{ev, prelude::*};
use wakeful_session::Activity;

use super::{
    board_card::BoardCard,
    file_button::{FileButton, files_in},
    gamepad::GamepadChoice,
    glyph::{Glyph, Icon},
    help::{Help, version},
    language::{LanguageNote, LanguagePicker},
    library::QuestionForm,
    offline::OfflineStatus,
    quick_start::QuickStart,
    resume::ResumeOffer,
    show::Show,
    silence::StoredSilenceNotice,
    sound_guide::{SoundGuide, VoiceOption},
    study::{ProtocolNotice, ProtocolOffer, SaveOffer},
    theme::ThemeButton,
    unusual_settings::UnusualSettings,
};
use crate::{
    address::Address,
    messages::Picked,
    state::monitor::monitor,
    words::{text, words},
};

#[component]
pub fn StartScreen(address: Memo<Address>) -> impl IntoView {
    let monitor = monitor();
    let starting = move || monitor.shown.activity.get() == Activity::Starting;
    let on_answer = move |picked: Option<Picked>| match picked {
        Some(picked) => monitor.start_file(picked.file.name(), picked),
        None => monitor.start.dismiss_question(),
    };
    let in_study = move || match monitor.choices.study.read().participant.trim() {
        "" => "Your recordings, the study's protocol, and models.".into(),
        code => format!("The next session is recorded for participant {code}."),
    };
    view! {
        <main class="start">
            <header>
                <h1 class="brand" tabindex="-1"><Icon glyph=Glyph::OpenEye />"Wakeful"</h1>
                <div class="corner"><OfflineStatus /><LanguagePicker /><ThemeButton /></div>
                <p class="lead">{words("start-lead")}</p>
                <LanguageNote />
            </header>
            {move || monitor.start.refusal.get().map(|reason| view! { <p class="notice serious" role="alert">{reason}<Help to="troubleshooting.html" /></p> })}
            <ResumeOffer />
            <SaveOffer />
            <ProtocolOffer address />
            <ProtocolNotice />
            <StoredSilenceNotice />
            <UnusualSettings />
            <QuickStart />
            <GamepadChoice />
            <QuestionForm question=move || monitor.start.question.get() on_answer />
            <Show when=starting>
                <p class="notice" role="status">
                    {move || text(if monitor.shown.status.get().fault.is_some() { "start-slow" } else { "start-starting" })}
                    <button on:click=move |_| monitor.return_to_start()>{words("cancel")}</button>
                </p>
            </Show>
            <fieldset class="ways-in" disabled=starting>
                <BoardCard />
                <FileCard />
                <section class="panel">
                    <h2><Icon glyph=Glyph::Play />{words("start-demo-title")}</h2>
                    <p>{words("start-demo-text")}</p>
                    <button class="primary" on:click=move |_| monitor.start_story()>{words("start-demo")}</button>
                    <button on:click=move |_| monitor.start_demo()>{words("start-simulate")}</button>
                </section>
            </fieldset>
            <nav class="more" aria-label="More">
                <a class="button" href=Address::Study.href() inert=starting>"Study tools"</a>
                <p class="hint">{in_study}</p>
                <Help to="first-set-up.html" label="help-first-set-up" />
                <Help to="contents.html" label="help-manual" />
            </nav>
            <SoundGuide><VoiceOption /></SoundGuide>
            <footer class="panel">
                <p><strong>{words("start-warning")}</strong>" "{words("start-battery")}</p>
                <button on:click=move |_| monitor.speaker.test()>{words("test-sound")}</button>
            </footer>
            <p class="version">{version()}</p>
        </main>
    }
}

#[component]
fn FileCard() -> impl IntoView {
    let monitor = monitor();
    let drops = window_event_listener(ev::drop, move |event| {
        let files = files_in(event.data_transfer().and_then(|transfer| transfer.files()));
        if let (Some(file), Activity::Idle) =
            (files.first(), monitor.shown.activity.get_untracked())
        {
            monitor.start_file(file.name(), file.clone().into());
        }
    });
    on_cleanup(move || drops.remove());
    view! {
        <section class="panel">
            <h2><Icon glyph=Glyph::File />{words("start-file")}</h2>
            <p>{words("start-file-text")}</p>
            <FileButton label="Choose a file…" primary=true on_file=move |file| monitor.start_file(file.name(), file.into()) />
        </section>
    }
}
