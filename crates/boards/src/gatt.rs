//! Where BLE boards keep their data.

pub use crate::service::{BRIDGE, Service};
use crate::{Protocol, spec::Link};

const BRIDGES: &[Service] = &[
    // Nordic UART.
    Service { uuid: "6e400001-b5a3-f393-e0a9-e50e24dcca9e", ..BRIDGE },
    // HM-10.
    Service { uuid: "0000ffe0-0000-1000-8000-00805f9b34fb", ..BRIDGE },
    // Microchip's transparent UART, which has a third characteristic with both properties.
    Service {
        uuid: "49535343-fe7d-4ae5-8fa9-9fafd205e455",
        sources: &[("49535343-1e4d-4bd9-ba61-23c647249616", &[])],
        optional_sources: &[],
        commands: Some("49535343-8841-43f4-a8d4-ecbe34729bb3"),
    },
];

/// The services to look for, and how the board's name begins if that is known.
pub fn services_and_name(
    protocol: Option<&Protocol>,
) -> (&'static [Service], Option<&'static str>) {
    match protocol.map(|protocol| &protocol.spec().link) {
        Some(&Link::Ble(services, name)) => (services, name),
        _ => (BRIDGES, None),
    }
}

/// The form that Web Bluetooth takes, from a full UUID or a short one such as `FFE0`, in any case.
pub fn canonical_uuid(text: &str) -> Option<String> {
    let text = text.trim().trim_matches(['{', '}']).to_lowercase();
    let digits = text.trim_start_matches("0x").replace('-', "");
    if !digits.chars().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    match digits.len() {
        4 | 8 => Some(format!("{digits:0>8}-0000-1000-8000-00805f9b34fb")),
        32 => Some([0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &digits[part]).join("-")),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uuid_is_taken_as_people_write_it() {
        for text in ["FFE0", " 0xffe0", "0000FFE0", "{0000FFE0-0000-1000-8000-00805F9B34FB}"] {
            assert_eq!(canonical_uuid(text).as_deref(), Some(BRIDGES[1].uuid), "{text}");
        }
        for text in ["", "FFE", "uart", "ééééééééééééééé1a"] {
            assert_eq!(canonical_uuid(text), None, "{text}");
        }
    }
}
