//! The charts' colours, which are the theme's: style/themes.css has them.

use std::cell::Cell;

use leptos::prelude::{document, window};
use plotters::style::RGBColor;
use wakeful_detect::Level;

const CHANNEL_COLOURS: [&str; 6] = ["blue", "violet", "accent", "amber", "pink", "lime"];

/// The colours of the theme that is in use.
#[derive(Clone, Copy)]
pub struct Palette {
    pub panel: RGBColor,
    pub grid: RGBColor,
    pub axis: RGBColor,
    pub muted: RGBColor,
    pub text: RGBColor,
    pub accent: RGBColor,
    pub amber: RGBColor,
    pub orange: RGBColor,
    pub red: RGBColor,
    pub violet: RGBColor,
    pub blue: RGBColor,
    channels: [RGBColor; CHANNEL_COLOURS.len()],
}

thread_local! {
    static CURRENT: Cell<Option<Palette>> = const { Cell::new(None) };
}

pub fn palette() -> Palette {
    let palette = CURRENT.get().unwrap_or_else(Palette::of_page);
    CURRENT.set(Some(palette));
    palette
}

/// Call when the theme has changed.
pub fn forget_palette() {
    CURRENT.set(None);
}

/// The same colour as [`Palette::of_channel`], for a style.
pub fn css_of_channel(index: usize) -> String {
    format!("var(--{})", CHANNEL_COLOURS[index % CHANNEL_COLOURS.len()])
}

impl Palette {
    fn of_page() -> Self {
        let style = document().body().and_then(|body| window().get_computed_style(&body).ok()?);
        let colour = |name: &str| {
            let hex =
                style.as_ref().and_then(|it| it.get_property_value(&format!("--{name}")).ok());
            let rgb =
                hex.and_then(|hex| u32::from_str_radix(hex.trim().strip_prefix('#')?, 16).ok());
            let [_, red, green, blue] = rgb.unwrap_or(0x80_80_80).to_be_bytes();
            RGBColor(red, green, blue)
        };
        Self {
            panel: colour("panel"),
            grid: colour("grid"),
            axis: colour("edge"),
            muted: colour("muted"),
            text: colour("text"),
            accent: colour("accent"),
            amber: colour("amber"),
            orange: colour("orange"),
            red: colour("red"),
            violet: colour("violet"),
            blue: colour("blue"),
            channels: CHANNEL_COLOURS.map(colour),
        }
    }

    pub fn of_channel(self, index: usize) -> RGBColor {
        self.channels[index % self.channels.len()]
    }

    pub fn of_level(self, level: Level) -> RGBColor {
        match level {
            Level::Nudge => self.muted,
            Level::Advisory => self.amber,
            Level::Warning => self.orange,
            Level::Alarm => self.red,
            Level::Fault => self.violet,
        }
    }
}

/// From dark to bright as `share` goes from 0 to 1, so that it reads without colour vision too.
pub fn heat(share: f32) -> RGBColor {
    const STOPS: [[f32; 3]; 5] = [
        [18.0, 24.0, 32.0],
        [32.0, 52.0, 108.0],
        [30.0, 130.0, 150.0],
        [110.0, 215.0, 140.0],
        [255.0, 244.0, 170.0],
    ];
    let position = share.clamp(0.0, 1.0) * (STOPS.len() - 1) as f32;
    let stop = (position as usize).min(STOPS.len() - 2);
    let mix = |i: usize| {
        (STOPS[stop][i] + (position - stop as f32) * (STOPS[stop + 1][i] - STOPS[stop][i])) as u8
    };
    RGBColor(mix(0), mix(1), mix(2))
}

/// For drawing on a canvas without plotters.
pub fn css_of(RGBColor(red, green, blue): RGBColor) -> String {
    format!("rgb({red} {green} {blue})")
}
