use leptos::prelude::*;
use wakeful_detect::Detector;
use wakeful_learn::{DrowsinessTraining, Mapping, Method, Signals, Tuning};

use super::{
    inputs::{InputPicker, Inputs},
    models::LabNotices,
    results::LabResultView,
};
use crate::{
    address::Address,
    browser::storage::title_from_name,
    messages::Experiment,
    state::lab::lab,
    views::{
        choice::{Checkbox, Dropdown, Segments, TextField, Tick, labelled},
        show::Show,
    },
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Train,
    Tune,
    Compare,
    Map,
}

const KINDS: &[(Kind, &str)] = &[
    (Kind::Train, "Train"),
    (Kind::Tune, "Tune"),
    (Kind::Compare, "Compare"),
    (Kind::Map, "Vigilance map"),
];

#[component]
pub fn LabScreen() -> impl IntoView {
    let (lab, kind, inputs) = (lab(), RwSignal::new(Kind::Train), Inputs::new());
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let form = move || match kind.get() {
        Kind::Train => view! { <TrainForm inputs /> }.into_any(),
        Kind::Tune => view! { <TuneForm inputs /> }.into_any(),
        Kind::Compare => view! { <CompareForm inputs /> }.into_any(),
        Kind::Map => view! { <MapForm inputs /> }.into_any(),
    };
    view! {
        <div class="session review">
            <header class="toolbar">
                <button on:click=move |_| Address::Study.visit()>"Back"</button>
                <h1 tabindex="-1">"Train and compare"</h1>
                <Segments label="Experiment" options=KINDS value=kind on_pick=move |picked| kind.set(picked) />
            </header>
            <main>
                <div class="setup">
                    <InputPicker inputs />
                    {form}
                    <LabNotices />
                    {move || lab.result.get().map(|result| view! { <LabResultView result /> })}
                </div>
            </main>
        </div>
    }
}

/// `experiment` gives `None` while something that it needs has not been chosen.
#[component]
fn Form(
    purpose: &'static str,
    /// On the button, and while it runs.
    words: [&'static str; 2],
    experiment: impl Fn() -> Option<Experiment> + Copy + Send + Sync + 'static,
    children: Children,
) -> impl IntoView {
    let lab = lab();
    let start = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        untrack(experiment).into_iter().for_each(|experiment| lab.run(words[1], experiment));
    };
    view! {
        <form class="panel fields" on:submit=start>
            <p class="wide">{purpose}</p>
            {children()}
            <div class="buttons wide">
                <button class="primary" disabled=move || lab.activity.read().is_some() || experiment().is_none()>{words[0]}</button>
            </div>
        </form>
    }
}

fn number_field(label: &'static str, initial: f64, set: impl Fn(f64) + 'static) -> impl IntoView {
    let take = move |text: &str| {
        let number = text
            .trim()
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|&number: &f64| number.is_finite() && number > 0.0);
        number.map(&set).ok_or("this is a number above 0".into())
    };
    view! { <TextField label initial=initial.to_string() take /> }
}

#[component]
fn TrainForm(inputs: Inputs) -> impl IntoView {
    let training = RwSignal::new(DrowsinessTraining::default());
    let method = Memo::new(move |_| training.read().method);
    let experiment = move || {
        Some(inputs.get())
            .filter(|it| !it.is_empty())
            .map(|it| Experiment::Train(it, training.get()))
    };
    let particulars = move || {
        let now = training.get_untracked();
        if method.get() == Method::Cnn {
            let pretrains = Signal::derive(move || training.read().pretrain);
            return view! { <Checkbox label="Pre-train on all the signal, rated or not" value=pretrains on_change=move |on| training.write().pretrain = on /> }.into_any();
        }
        view! {
            {number_field("Window, min", f64::from(now.window_s) / 60.0, move |min| training.write().window_s = (60.0 * min).round() as u32)}
            {number_field("Every, min", f64::from(now.hop_s) / 60.0, move |min| training.write().hop_s = (60.0 * min).round() as u32)}
            {number_field("Components", now.components as f64, move |count| training.write().components = count as usize)}
        }
        .into_any()
    };
    view! {
        <Form
            purpose="Learns drowsiness from KSS ratings, alert and drowsy labels, or sleep stages. It is checked on people whom it was not trained on. Training goes on if you leave this screen."
            words=["Train a model", "Training"]
            experiment
        >
            <Dropdown
                label="Method"
                options=labelled([(Method::Cnn, "convolutional network"), (Method::Pca, "PCA and a small network")])
                value=method
                on_pick=move |method| training.write().method = method
            />
            <Dropdown
                label="Signals"
                options=labelled([(Signals::Both, "EOG and EEG"), (Signals::Eog, "EOG"), (Signals::Eeg, "EEG")])
                value=Signal::derive(move || training.read().signals)
                on_pick=move |signals| training.write().signals = signals
            />
            {particulars}
        </Form>
    }
}

#[component]
fn TuneForm(inputs: Inputs) -> impl IntoView {
    let (detector, blinks) = (RwSignal::new(Detector::AlphaEnvelope), RwSignal::new(false));
    let is_tree = move || detector.get() == Detector::DecisionTree;
    let experiment = move || {
        let mut tuning = Tuning::of(detector.get());
        tuning.blinks = is_tree() && blinks.get();
        Some(inputs.get()).filter(|it| !it.is_empty()).map(|it| Experiment::Tune(it, tuning))
    };
    let tunable =
        Detector::ALL.iter().filter(|it| it.tuned_by().is_some()).map(|&it| (it, it.title()));
    view! {
        <Form purpose="Fits a classic detector to one person, from their cued test with EEG from the back of the head." words=["Tune the detector", "Tuning"] experiment>
            <Dropdown label="Detector" options=labelled(tunable) value=detector on_pick=move |picked| detector.set(picked) />
            <Show when=is_tree><Checkbox label="Blinks as a third class" value=blinks on_change=move |on| blinks.set(on) /></Show>
        </Form>
    }
}

#[component]
fn CompareForm(inputs: Inputs) -> impl IntoView {
    let lab = lab();
    let is_usual = |detector: &&Detector| **detector != Detector::Velocity;
    let detectors =
        RwSignal::new(Detector::ALL.iter().filter(is_usual).copied().collect::<Vec<_>>());
    let models = RwSignal::new(Vec::<String>::new());
    let experiment = move || {
        let (inputs, detectors, models) = (inputs.get(), detectors.get(), models.get());
        (!inputs.is_empty() && detectors.len() + models.len() > 0)
            .then(|| Experiment::Compare(inputs, detectors, models))
    };
    let stored = move || {
        let usable = lab.models.get().into_iter().filter(|entry| entry.card.is_ok());
        usable.map(|entry| view! { <Tick label=title_from_name(&entry.name) item=entry.name chosen=models /> }).collect_view()
    };
    view! {
        <Form purpose="Runs each through the engine on labelled recordings, and scores it person by person." words=["Compare them", "Comparing"] experiment>
            <div class="ticks wide">
                {Detector::ALL.iter().map(|&item| view! { <Tick label=item.title() item chosen=detectors /> }).collect_view()}
                {stored}
            </div>
        </Form>
    }
}

#[component]
fn MapForm(inputs: Inputs) -> impl IntoView {
    let mapping = RwSignal::new(Mapping::default());
    let experiment = move || {
        <[_; 1]>::try_from(inputs.get()).ok().map(|[input]| Experiment::Map(input, mapping.get()))
    };
    view! {
        <Form purpose="Sorts the EEG of one recording into levels of vigilance by its band shares, with a Kohonen map. It needs no labels." words=["Draw the map", "Mapping"] experiment>
            <Dropdown
                label="Levels"
                options=labelled([(4, "4"), (5, "5"), (6, "6")])
                value=Signal::derive(move || mapping.read().units)
                on_pick=move |units| mapping.write().units = units
            />
            {number_field("Epoch, s", mapping.read_untracked().epoch_s, move |seconds| mapping.write().epoch_s = seconds)}
        </Form>
    }
}
