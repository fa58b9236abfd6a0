//! Web Bluetooth.

use js_sys::{Array, JsString, Object, Promise, Reflect, Uint8Array};
use leptos::prelude::window;
use wakeful_boards::{Protocol, gatt};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{
    AbortController, Bluetooth, BluetoothDevice, BluetoothLeScanFilterInit,
    BluetoothRemoteGattCharacteristic as Characteristic, BluetoothRemoteGattServer,
    BluetoothRemoteGattService, RequestDeviceOptions,
};

use super::{
    name_and_message,
    optional::{call, property, settle},
    subscription::Subscription,
    transport::{DeviceError, LinkEvent, Listener, let_writes_finish, wait_at_most},
};

/// What fits the smallest MTU; a page cannot ask for the real one.
const WRITE_BYTES: usize = 20;
/// Many times a board's advertising interval, and well within the time that an attempt is given.
const SCAN_MS: i32 = 10_000;

pub fn api() -> Result<Bluetooth, DeviceError> {
    window().navigator().bluetooth().ok_or_else(|| {
        if window().is_secure_context() {
            DeviceError::NoBluetooth
        } else {
            DeviceError::InsecureBluetooth
        }
    })
}

/// A BLE device that the user has let the page use.
#[derive(Clone)]
pub struct Device {
    handle: BluetoothDevice,
    /// The services that may carry its data, the likeliest first.
    services: Vec<(String, gatt::Service)>,
}

/// Shows the browser's chooser. `own_service` is a canonical UUID to try before the known ones.
pub async fn choose_device(
    protocol: Option<&Protocol>,
    own_service: Option<String>,
) -> Result<Device, DeviceError> {
    let (services, name_prefix) = services_and_name(protocol, own_service);
    let uuids: Vec<JsString> = services.iter().map(|(uuid, _)| uuid.as_str().into()).collect();
    let options = RequestDeviceOptions::new();
    options.set_optional_services(&uuids);
    match name_prefix {
        Some(prefix) => {
            let filter = BluetoothLeScanFilterInit::new();
            filter.set_name_prefix(prefix);
            options.set_filters(&[filter]);
        }
        // Many modules do not advertise their service.
        None => options.set_accept_all_devices(true),
    }
    let handle = JsFuture::from(api()?.request_device(&options))
        .await
        .map_err(|error| DeviceError::NoDeviceChosen(name_and_message(&error).1))?;
    Ok(Device { handle, services })
}

/// A device that was chosen on an earlier visit, where the browser remembers such choices.
pub async fn granted_device(
    id: &str,
    protocol: Option<&Protocol>,
    own_service: Option<String>,
) -> Option<Device> {
    let devices: Array =
        settle(call(&api().ok()?.into(), "getDevices", &[])?).await?.unchecked_into();
    let handle = devices.iter().find(|it| property(it, "id").is_some_and(|it| it == id))?;
    Some(Device {
        handle: handle.unchecked_into(),
        services: services_and_name(protocol, own_service).0,
    })
}

fn services_and_name(
    protocol: Option<&Protocol>,
    own_service: Option<String>,
) -> (Vec<(String, gatt::Service)>, Option<&'static str>) {
    let (known, name_prefix) = gatt::services_and_name(protocol);
    let own = own_service.map(|uuid| (uuid, gatt::BRIDGE));
    (own.into_iter().chain(known.iter().map(|s| (s.uuid.into(), *s))).collect(), name_prefix)
}

/// A connected device whose notifications are being heard.
pub struct Connection {
    server: BluetoothRemoteGattServer,
    commands: Option<Characteristic>,
    /// GATT takes one operation at a time, so each write waits for this.
    last_write: Promise,
    _subscriptions: Vec<Subscription>,
}

impl Device {
    /// What [`granted_device`] finds it by.
    pub fn id(&self) -> Option<String> {
        property(&self.handle, "id")?.as_string()
    }

    /// Services and characteristics go stale with a disconnection, so each call finds them anew.
    pub async fn open(&self, listener: Listener) -> Result<Connection, DeviceError> {
        let server = self.handle.gatt().ok_or(DeviceError::DeviceForbidden)?;
        let outcome = self.subscribe(&server, listener).await;
        if outcome.is_err() {
            server.disconnect();
        }
        outcome
    }

    async fn subscribe(
        &self,
        server: &BluetoothRemoteGattServer,
        listener: Listener,
    ) -> Result<Connection, DeviceError> {
        if let Err(error) = JsFuture::from(server.connect()).await {
            self.await_advertisement().await.ok_or(error).map_err(out_of_reach)?;
            JsFuture::from(server.connect()).await.map_err(out_of_reach)?;
        }
        let (service, profile) = self.find_service(server).await?;
        let all: Vec<Characteristic> = JsFuture::from(service.get_characteristics())
            .await
            .map_err(out_of_reach)?
            .iter()
            .collect();
        let named = |uuid: &str| all.iter().find(|characteristic| characteristic.uuid() == uuid);
        let notifies = |c: &&Characteristic| c.properties().notify() || c.properties().indicate();
        let takes_writes =
            |c: &&Characteristic| c.properties().write() || c.properties().write_without_response();
        let sources: Option<Vec<_>> = match profile.sources {
            [] => all.iter().find(notifies).map(|source| vec![(source, &[][..])]),
            known => known.iter().map(|&(uuid, tag)| Some((named(uuid)?, tag))).collect(),
        };
        let sources = sources.ok_or(DeviceError::NoCharacteristic)?;
        let commands = profile.commands.map_or_else(|| all.iter().find(takes_writes), named);

        let mut subscriptions = Vec::new();
        // A board that answers its commands may wait for someone to listen.
        if let Some(commands) = commands.filter(|c| profile.commands.is_some() && notifies(c)) {
            JsFuture::from(commands.start_notifications()).await.map_err(out_of_reach)?;
        }
        let optional =
            profile.optional_sources.iter().filter_map(|&(uuid, tag)| Some((named(uuid)?, tag)));
        for (source, tag) in sources.into_iter().chain(optional) {
            let (listener, notifier) = (listener.clone(), source.clone());
            subscriptions.push(
                Subscription::new(source, "characteristicvaluechanged", move || {
                    listener(LinkEvent::Bytes([tag, &value_of(&notifier)].concat()));
                })
                .map_err(out_of_reach)?,
            );
            JsFuture::from(source.start_notifications()).await.map_err(out_of_reach)?;
        }
        let lost = move || listener(LinkEvent::Lost);
        subscriptions.push(
            Subscription::new(&self.handle, "gattserverdisconnected", lost)
                .map_err(out_of_reach)?,
        );
        Ok(Connection {
            server: server.clone(),
            commands: commands.cloned(),
            last_write: Promise::resolve(&JsValue::UNDEFINED),
            _subscriptions: subscriptions,
        })
    }

    /// A browser forgets a device that it has not seen for a while, and cannot connect to it until
    /// a scan has seen it again. `None` where a page may not scan.
    async fn await_advertisement(&self) -> Option<()> {
        let (scan, options) = (AbortController::new().ok()?, Object::new());
        Reflect::set(&options, &"signal".into(), &scan.signal()).ok()?;
        let mut _subscription = None;
        let seen = Promise::new(&mut |resolve, _| {
            let on_seen = move || drop(resolve.call0(&JsValue::NULL));
            _subscription = Subscription::new(&self.handle, "advertisementreceived", on_seen).ok();
        });
        settle(call(&self.handle, "watchAdvertisements", &[&options])?).await?;
        wait_at_most(&seen, SCAN_MS).await;
        scan.abort();
        Some(())
    }

    async fn find_service(
        &self,
        server: &BluetoothRemoteGattServer,
    ) -> Result<(BluetoothRemoteGattService, gatt::Service), DeviceError> {
        for (uuid, profile) in &self.services {
            match JsFuture::from(server.get_primary_service_with_str(uuid)).await {
                Err(error) if name_and_message(&error).0 == "NotFoundError" => {}
                found => return Ok((found.map_err(out_of_reach)?, *profile)),
            }
        }
        Err(DeviceError::NoService)
    }
}

fn out_of_reach(error: JsValue) -> DeviceError {
    DeviceError::OutOfReach(name_and_message(&error).1)
}

fn value_of(characteristic: &Characteristic) -> Vec<u8> {
    let Some(view) = characteristic.value() else { return Vec::new() };
    let (offset, length) = (view.byte_offset() as u32, view.byte_length() as u32);
    Uint8Array::new_with_byte_offset_and_length(&view.buffer(), offset, length).to_vec()
}

impl Connection {
    pub fn write(&mut self, bytes: &[u8]) {
        let Some(commands) = self.commands.clone() else { return };
        let (earlier, bytes) = (self.last_write.clone(), bytes.to_vec());
        self.last_write = future_to_promise(async move {
            let _ = JsFuture::from(earlier).await;
            for piece in bytes.chunks(WRITE_BYTES) {
                // This form of write picks whichever kind the characteristic supports.
                if let Ok(written) = commands.write_value_with_u8_array(&piece.into()) {
                    let _ = JsFuture::from(written).await;
                }
            }
            Ok(JsValue::UNDEFINED)
        });
    }

    pub async fn close(self) {
        let_writes_finish(&self.last_write).await;
        self.server.disconnect();
    }
}
