//! Web Serial.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gloo_timers::future::TimeoutFuture;
use js_sys::{Promise, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise, spawn_local};
use web_sys::{
    ReadableStreamDefaultReader, Serial, SerialOptions, SerialPort, WritableStreamDefaultWriter,
};

use super::{
    chunks, name_and_message, now_s,
    transport::{DeviceError, LinkEvent, Listener, let_writes_finish},
};

/// The default of 255 bytes overflows whenever the page is busy for a moment.
const BUFFER_BYTES: u32 = 1 << 18;

/// An Arduino is in its bootloader for 2 s of this.
const LISTENING_S: f64 = 3.5;
/// More than a bootloader's noise or a buzzer unit's last answers, and under a second of samples.
const STREAM_BYTES: usize = 64;

const NOT_USB: &str = "other";
const USB_VENDORS: [(u16, &str); 7] = [
    (0x2341, "Arduino"),
    (0x2a03, "Arduino"),
    (0x1a86, "CH340 adapter"),
    (0x0403, "FTDI adapter"),
    (0x10c4, "CP210x adapter"),
    (0x303a, "Espressif board"),
    (0x2e8a, "Raspberry Pi board"),
];

pub fn api() -> Result<Serial, DeviceError> {
    let serial = window().navigator().serial();
    if !serial.is_undefined() {
        Ok(serial)
    } else if window().is_secure_context() {
        Err(DeviceError::NoSerial)
    } else {
        Err(DeviceError::InsecureSerial)
    }
}

/// What is at the other end of a port.
#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    /// It sends as soon as it has power.
    StreamingBoard,
    /// It may send nothing until it has had its start command.
    WaitingBoard,
    /// It only ever answers.
    Buzzer,
}

/// A serial port that the user has let the page use, with what tells it from others like it.
#[derive(Clone)]
pub struct Port {
    handle: SerialPort,
    /// The same from one visit to the next, as far as a browser lets ports be told apart.
    pub id: String,
    pub name: String,
    /// The ports that were present beside it, and so are other devices.
    neighbours: Vec<SerialPort>,
    peer: Peer,
    /// It was picked by name in the browser's chooser, or has been found to lead to its peer.
    is_known: bool,
    /// There has been another port like it.
    has_twin: bool,
}

/// The ports that this page was granted before, and that are present now.
pub async fn granted_ports() -> Vec<Port> {
    let Ok(serial) = api() else { return Vec::new() };
    let Ok(handles) = JsFuture::from(serial.get_ports()).await else { return Vec::new() };
    let mut kinds = Vec::new();
    let describe = |handle: SerialPort| {
        let (kind, name) = kind_and_name(&handle);
        kinds.push(kind.clone());
        let number = kinds.iter().filter(|&other| *other == kind).count();
        let name = if number > 1 { format!("{name}, no. {number}") } else { name };
        Port {
            handle,
            id: format!("{kind}#{number}"),
            name,
            neighbours: handles.iter().collect(),
            peer: Peer::StreamingBoard,
            is_known: false,
            has_twin: false,
        }
    };
    handles.iter().map(describe).collect()
}

/// The free port that has this id, or else one of the same kind.
pub async fn granted_like(id: &str) -> Option<Port> {
    let kind = &id[..=id.find('#')?];
    let mut ports = granted_ports().await;
    ports.retain(|port| port.id.starts_with(kind) && port.handle.readable().is_null());
    ports.iter().find(|port| port.id == id).or(ports.first()).cloned()
}

/// Listens to each in turn. Without evidence it makes no guess, since a guess would send one
/// device the other's commands.
async fn tell_apart(candidates: Vec<Port>, peer: Peer, baud: u32) -> Result<Port, DeviceError> {
    let mut silent = Vec::new();
    for port in candidates {
        match port.is_sending(baud).await {
            Some(true) if peer != Peer::Buzzer => return Ok(port),
            Some(false) => silent.push(port),
            _ => {}
        }
    }
    silent
        .pop()
        .filter(|_| silent.is_empty() && peer != Peer::StreamingBoard)
        .ok_or(DeviceError::PortsAlike)
}

fn kind_and_name(handle: &SerialPort) -> (String, String) {
    let info = handle.get_info();
    let (Some(vendor), Some(product)) = (info.get_usb_vendor_id(), info.get_usb_product_id())
    else {
        return (NOT_USB.into(), "Bluetooth or built-in port".into());
    };
    let maker =
        USB_VENDORS.iter().find(|(id, _)| *id == vendor).map_or("USB port", |(_, name)| name);
    let kind = format!("{vendor:04x}:{product:04x}");
    (kind.clone(), format!("{maker} ({kind})"))
}

/// Shows the browser's chooser.
pub async fn choose_port() -> Result<Port, DeviceError> {
    let handle =
        JsFuture::from(api()?.request_port()).await.map_err(|error| {
            match name_and_message(&error) {
                (name, _) if name == "NotFoundError" => DeviceError::NoPortChosen,
                (_, message) => DeviceError::PortsRefused(message),
            }
        })?;
    let port = granted_ports().await.into_iter().find(|port| port.handle == handle);
    let port = port.map(|port| Port { is_known: true, ..port });
    port.ok_or(DeviceError::PortGone)
}

/// An open port that is being read.
pub struct Connection {
    reading: Rc<Reading>,
    finished: Promise,
    port: SerialPort,
    writer: Option<WritableStreamDefaultWriter>,
}

#[derive(Default)]
struct Reading {
    reader: RefCell<Option<ReadableStreamDefaultReader>>,
    closing: Cell<bool>,
}

impl Port {
    pub fn is(&self, other: &Self) -> bool {
        self.handle == other.handle
    }

    /// Says what should be at its other end, by which it is told from ports that are alike.
    pub fn leading_to(self, peer: Peer) -> Self {
        Self { peer, ..self }
    }

    pub async fn open(&mut self, baud: u32, on_event: Listener) -> Result<Connection, DeviceError> {
        self.find_peer(baud).await?;
        self.open_as_it_is(baud, on_event).await
    }

    /// Becomes the port that leads to its peer. Ports that are alike change places between runs of
    /// the browser, and a USB device that was unplugged comes back as a new port.
    async fn find_peer(&mut self, baud: u32) -> Result<(), DeviceError> {
        let (present, kind) = (granted_ports().await, kind_and_name(&self.handle).0);
        if self.is_known && (kind == NOT_USB || present.iter().any(|port| port.is(self))) {
            return Ok(());
        }
        let is_alike = |handle: &SerialPort| kind_and_name(handle).0 == kind;
        let has_twin =
            self.has_twin || self.neighbours.iter().filter(|it| is_alike(it)).count() > 1;
        let mut candidates = Vec::new();
        for port in present {
            let is_other = self.is_known && self.neighbours.contains(&port.handle);
            if is_alike(&port.handle) && port.handle.readable().is_null() && !is_other {
                candidates.insert(if port.is(self) { 0 } else { candidates.len() }, port);
            }
        }
        let found = match candidates.len() {
            0 => return Ok(()),
            // Of two that were unplugged together, either may be the first to come back.
            1 if !(self.is_known && has_twin) => candidates.remove(0),
            _ => tell_apart(candidates, self.peer, baud).await?,
        };
        *self = Self { peer: self.peer, is_known: true, has_twin, ..found };
        Ok(())
    }

    /// Whether something sends on it unasked. Nothing is written to it. `None` if it will not open.
    async fn is_sending(&self, baud: u32) -> Option<bool> {
        let heard = Rc::new(Cell::new(0));
        let count = Rc::clone(&heard);
        let listener = Rc::new(move |event| match event {
            LinkEvent::Bytes(bytes) => count.set(count.get() + bytes.len()),
            // At a wrong baud rate, these may be all that comes.
            LinkEvent::FramingError | LinkEvent::Overrun => count.set(count.get() + 4),
            LinkEvent::Lost => {}
        });
        let connection = self.open_as_it_is(baud, listener).await.ok()?;
        let until_s = now_s() + LISTENING_S;
        while heard.get() < STREAM_BYTES && now_s() < until_s {
            TimeoutFuture::new(50).await;
        }
        connection.close().await;
        Some(heard.get() >= STREAM_BYTES)
    }

    async fn open_as_it_is(
        &self,
        baud: u32,
        on_event: Listener,
    ) -> Result<Connection, DeviceError> {
        let options = SerialOptions::new(baud);
        options.set_buffer_size(BUFFER_BYTES);
        JsFuture::from(self.handle.open(&options))
            .await
            .map_err(|error| DeviceError::PortBusy(name_and_message(&error).1))?;
        let reading = Rc::new(Reading::default());
        let (handle, state) = (self.handle.clone(), Rc::clone(&reading));
        let finished = future_to_promise(async move {
            state.read_all(&handle, &on_event).await;
            Ok(JsValue::UNDEFINED)
        });
        Ok(Connection { reading, finished, port: self.handle.clone(), writer: None })
    }
}

impl Reading {
    async fn read_all(&self, port: &SerialPort, on_event: &Listener) {
        while !self.closing.get() {
            // After a fatal error the port has no stream, and no reader can be made.
            let Ok(reader) = ReadableStreamDefaultReader::new(&port.readable()) else { break };
            self.reader.replace(Some(reader.clone()));
            let hear = Rc::clone(on_event);
            let outcome = chunks::read_each(&reader, move |it| hear(LinkEvent::Bytes(it))).await;
            self.reader.take();
            reader.release_lock();
            // These errors end the stream but not the port, which then has a new one.
            match outcome.map_err(|error| name_and_message(&error).0).err().as_deref() {
                Some("FramingError" | "ParityError" | "BreakError") => {
                    on_event(LinkEvent::FramingError)
                }
                Some("BufferOverrunError") => on_event(LinkEvent::Overrun),
                _ => break,
            }
        }
        if !self.closing.get() {
            on_event(LinkEvent::Lost);
        }
    }
}

impl Connection {
    pub fn write(&mut self, bytes: &[u8]) {
        if self.writer.is_none() {
            self.writer = WritableStreamDefaultWriter::new(&self.port.writable()).ok();
        }
        if let Some(writer) = &self.writer {
            let written = JsFuture::from(writer.write_with_chunk(&Uint8Array::from(bytes)));
            spawn_local(async { drop(written.await) });
        }
    }

    /// When this returns, the port can be opened again.
    pub async fn close(self) {
        if let Some(writer) = &self.writer {
            let_writes_finish(&writer.close()).await;
            writer.release_lock();
        }
        self.reading.closing.set(true);
        if let Some(reader) = self.reading.reader.take() {
            // A stream that has already failed refuses to be cancelled, and is over anyway.
            let _ = JsFuture::from(reader.cancel()).await;
        }
        let _ = JsFuture::from(self.finished).await;
        // Closing a port that has gone may fail, and it is closed either way.
        let _ = JsFuture::from(self.port.close()).await;
    }
}
