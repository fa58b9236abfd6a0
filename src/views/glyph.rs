use leptos::prelude::*;

/// Line drawings on a 48-unit square. Each state has its own outline, so colour is never needed.
#[derive(Clone, Copy, PartialEq)]
pub enum Glyph {
    OpenEye,
    HalfClosedEye,
    ClosedEye,
    Wave,
    EmptyBox,
    Tick,
    Bell,
    Triangle,
    Octagon,
    Question,
    CrossedBox,
    Target,
    Stopped,
    Plug,
    File,
    Play,
    Sun,
    Moon,
}

impl Glyph {
    fn path(self) -> &'static str {
        match self {
            Self::OpenEye => {
                "M3 24Q24 0 45 24Q24 48 3 24ZM17.5 24a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0"
            }
            Self::HalfClosedEye => {
                "M3 21H45Q24 47 3 21ZM17.5 21a6.5 6.5 0 0 0 13 0M9 13Q24 7 39 13"
            }
            Self::ClosedEye => {
                "M3 18Q24 42 45 18M9 24L5 31M19 29.5L17 37M29 29.5L31 37M39 24L43 31"
            }
            Self::Wave => "M3 24Q8 8 13.5 24T24 24T34.5 24T45 24",
            Self::EmptyBox => "M6 16V6H16M32 6H42V16M42 32V42H32M16 42H6V32M17 24H31",
            Self::Tick => "M7 26L19 38L41 11",
            Self::Bell => "M7 36H41L36 29V19a12 12 0 0 0-24 0V29ZM20 43H28",
            Self::Triangle => "M24 5L45 42H3ZM24 18V29M24 35.5v.1",
            Self::Octagon => "M15.5 3h17L45 15.5v17L32.5 45h-17L3 32.5v-17ZM24 13V27M24 34.5v.1",
            Self::Question => {
                "M4 24a20 20 0 1 0 40 0a20 20 0 1 0-40 0M18 19a6 6 0 1 1 9 5.2q-3 1.6-3 4.3M24 35v.1"
            }
            Self::CrossedBox => "M5 5H43V43H5ZM16 16L32 32M32 16L16 32",
            Self::Target => {
                "M9 24a15 15 0 1 0 30 0a15 15 0 1 0-30 0M24 3V14M24 34V45M3 24H14M34 24H45M24 24v.1"
            }
            Self::Stopped => "M17 11V37M31 11V37",
            Self::Plug => "M18 4V14M30 4V14M11 14H37V22a13 13 0 0 1-26 0ZM24 35V45",
            Self::File => "M10 4H29L39 14V44H10ZM15 29h4l3-8 4 14 3-6h5",
            Self::Sun => {
                "M15 24a9 9 0 1 0 18 0a9 9 0 1 0-18 0M24 3V8M24 40v5M3 24H8M40 24h5M9 9l4 4M35 35l4 4M9 39l4-4M35 13l4-4"
            }
            Self::Moon => "M20 6a19 19 0 1 0 22 22A16 16 0 0 1 20 6Z",
            Self::Play => "M4 24a20 20 0 1 0 40 0a20 20 0 1 0-40 0M20 15L33 24L20 33Z",
        }
    }
}

#[component]
pub fn Icon(#[prop(into)] glyph: Signal<Glyph>) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 48 48" aria-hidden="true">
            <path d=move || glyph.get().path() />
        </svg>
    }
}
