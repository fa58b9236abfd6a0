//! Whether the computer's battery is about to run out. Only Chromium tells a page.

use leptos::prelude::window;

use super::optional::{call, property, settle};

/// Time to find a socket or a place to stop.
const LOW_S: f64 = 1800.0;
/// For a system that gives no estimate.
const LOW_LEVEL: f64 = 0.15;

/// How the battery stands.
pub enum Battery {
    Charging,
    Draining,
    Low,
}

/// `None` where there is no telling. A computer without a battery counts as charging.
pub async fn battery() -> Option<Battery> {
    let battery = settle(call(&window().navigator(), "getBattery", &[])?).await?;
    let number = |name| property(&battery, name)?.as_f64();
    Some(if property(&battery, "charging")?.is_truthy() {
        Battery::Charging
    } else if number("dischargingTime")? <= LOW_S || number("level")? <= LOW_LEVEL {
        Battery::Low
    } else {
        Battery::Draining
    })
}
