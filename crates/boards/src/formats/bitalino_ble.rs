//! The BITalino (r)evolution with a BLE block. It has the same commands and frames as the classic.

use super::bitalino::{self, Bitalino};
use crate::{
    Product,
    handshake::Step,
    packets::Simulated,
    service::Service,
    spec::{Link, NewFormat, Spec},
};

/// Each frame is a notification, and BLE does not carry the next rate up, 1000 a second.
const RATE_HZ: f64 = 100.0;
const SERVICE: Service = Service {
    uuid: "c566488a-0882-4e1b-a6d0-0b717e652234",
    sources: &[("40fdba6b-672e-47c4-808a-e529adff3633", &[])],
    optional_sources: &[],
    commands: Some("4051eb11-bf0a-4c74-8730-a48f4193fcea"),
};

pub(crate) const SPEC: Spec = Spec {
    name: "bitalino-ble",
    product: Some(Product {
        id: "bitalino-ble",
        label: "BITalino BLE",
        steps: &["Switch it on, and close OpenSignals. Do not pair it."],
    }),
    link: Link::Ble(&[SERVICE], Some("BITalino")),
    // Stop, choose 100 Hz, start A1 to A4.
    greeting: &[Step::send(&[0x00], 0.2), Step::send(&[0x83], 0.2), Step::send(&[0x3d], 2.0)],
    ..bitalino::SPEC
};

pub(crate) const FORMAT: NewFormat = Some(|| Box::new(Bitalino { rate_hz: RATE_HZ }));

pub(crate) const SIMULATED: Simulated = Simulated { rate_hz: RATE_HZ, ..bitalino::SIMULATED };
