//! Passes markers from programs on this computer to the page, and its states and alerts back.
//! A page cannot use UDP, so it holds a WebSocket open for as long as a session runs.

use std::{
    collections::VecDeque,
    net::{Ipv4Addr, Shutdown, SocketAddr, TcpStream, UdpSocket},
    sync::{Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant, SystemTime, UNIX_EPOCH},
};

use anyhow::{Context, Result};
use serde_json::json;
use tungstenite::{
    Message, WebSocket,
    handshake::server::{ErrorResponse, Request, Response},
    http::StatusCode,
    protocol::{Role, WebSocketConfig},
};

/// How a request for the WebSocket begins.
const REQUEST: &[u8] = b"GET /udp ";
const LONGEST_MARKER_BYTES: usize = 200;
const MOST_DATAGRAMS_A_SECOND: u32 = 100;
const LONGEST_NEWS_BYTES: usize = 1024;
/// News goes to so many of the latest senders.
const MOST_LISTENERS: usize = 8;
/// For a page that does not finish its request, or has stopped reading.
const PATIENCE: Duration = Duration::from_secs(2);

pub struct Relay {
    socket: UdpSocket,
    /// Those of the page that this program serves.
    origins: [String; 2],
    peers: Mutex<Peers>,
}

#[derive(Default)]
struct Peers {
    /// The latest page that connected, and its address.
    page: Option<(SocketAddr, WebSocket<TcpStream>)>,
    listeners: VecDeque<SocketAddr>,
    /// What the page last said of its state.
    state: Option<String>,
}

impl Relay {
    pub fn bind(port: u16, page_port: u16) -> Result<Self> {
        let socket = UdpSocket::bind((Ipv4Addr::LOCALHOST, port))
            .with_context(|| format!("cannot listen on UDP port {port}"))?;
        let origins = ["127.0.0.1", "localhost"].map(|host| format!("http://{host}:{page_port}"));
        Ok(Self { socket, origins, peers: Mutex::default() })
    }

    pub fn address(&self) -> Result<SocketAddr> {
        Ok(self.socket.local_addr()?)
    }

    /// Never returns.
    pub fn take_markers(&self) {
        // Room for any datagram, since some systems make an error of one that is cut short.
        let mut bytes = vec![0; 1 << 16];
        let (mut second, mut count) = (Instant::now(), 0);
        loop {
            // Windows reports here that an earlier answer found nobody.
            let Ok((length, sender)) = self.socket.recv_from(&mut bytes) else { continue };
            if second.elapsed() >= Duration::from_secs(1) {
                (second, count) = (Instant::now(), 0);
            }
            count += 1;
            let outcome = match count {
                ..=MOST_DATAGRAMS_A_SECOND => self.take_marker(&bytes[..length], sender),
                _ if count > MOST_DATAGRAMS_A_SECOND + 1 => continue,
                _ => Err(format!("over {MOST_DATAGRAMS_A_SECOND} datagrams a second are dropped")),
            };
            if let Err(cause) = outcome {
                self.send(&json!({ "error": cause }).to_string(), sender);
            }
        }
    }

    pub fn is_asked_for(stream: &TcpStream) -> bool {
        let mut start = [0; REQUEST.len()];
        stream.peek(&mut start).is_ok() && start == REQUEST
    }

    /// Returns when the page has gone, or another has taken its place.
    pub fn serve_page(&self, stream: TcpStream) -> Result<()> {
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let (address, writer) = (stream.peer_addr()?, stream.try_clone()?);
        let config = WebSocketConfig::default()
            .max_message_size(Some(LONGEST_NEWS_BYTES))
            .max_frame_size(Some(LONGEST_NEWS_BYTES));
        // Held from before the page is answered, so that no marker finds it missing once it is.
        let mut peers = self.peers();
        #[allow(clippy::result_large_err, reason = "tungstenite's signature")]
        let check = |request: &Request, response| self.check_origin(request, response);
        let mut reader = tungstenite::accept_hdr_with_config(stream, check, Some(config))
            .map_err(|error| anyhow::anyhow!("{error}"))?;
        writer.set_read_timeout(None)?;
        let page = WebSocket::from_raw_socket(writer, Role::Server, None);
        if let Some((_, earlier)) = peers.page.replace((address, page)) {
            let _ = earlier.get_ref().shutdown(Shutdown::Both);
        }
        drop(peers);
        while let Ok(message) = reader.read() {
            if let Message::Text(news) = message {
                self.pass_on(&news);
            }
        }
        if self.peers().page.take_if(|(current, _)| *current == address).is_some() {
            self.pass_on(&json!({ "state": "no_session" }).to_string());
        }
        Ok(())
    }

    /// Any site that is open in the browser could otherwise connect.
    #[allow(clippy::result_large_err, reason = "tungstenite's signature")]
    fn check_origin(
        &self,
        request: &Request,
        response: Response,
    ) -> Result<Response, ErrorResponse> {
        let origin = request.headers().get("origin");
        if origin.is_some_and(|origin| self.origins.iter().any(|own| origin == own)) {
            return Ok(response);
        }
        let mut refusal = ErrorResponse::new(None);
        *refusal.status_mut() = StatusCode::FORBIDDEN;
        Err(refusal)
    }

    /// An empty one only asks for the news.
    fn take_marker(&self, bytes: &[u8], sender: SocketAddr) -> Result<(), String> {
        let unix_s = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64();
        if bytes.len() > LONGEST_MARKER_BYTES {
            return Err(format!("a marker has {LONGEST_MARKER_BYTES} bytes at most"));
        }
        let text = str::from_utf8(bytes).map_err(|_| "a marker is text in UTF-8")?;
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        let mut peers = self.peers();
        peers.listeners.retain(|listener| *listener != sender);
        peers.listeners.push_front(sender);
        peers.listeners.truncate(MOST_LISTENERS);
        let no_session = "no session is running in a page whose address ends in ?udp";
        if text.is_empty() {
            let state = peers.state.clone();
            self.send(
                &state.unwrap_or_else(|| json!({ "state": "no_session" }).to_string()),
                sender,
            );
            return Ok(());
        }
        let marker = Message::text(json!({ "text": text, "unix_s": unix_s }).to_string());
        let (_, page) = peers.page.as_mut().ok_or(no_session)?;
        page.send(marker).map_err(|_| no_session.into())
    }

    fn pass_on(&self, news: &str) {
        let Ok(fields) = serde_json::from_str::<serde_json::Value>(news) else { return };
        let mut peers = self.peers();
        if fields["state"].is_string() {
            peers.state = Some(news.into());
        }
        peers.listeners.iter().for_each(|&listener| self.send(news, listener));
    }

    /// A listener may have gone, and UDP promises nothing.
    fn send(&self, text: &str, listener: SocketAddr) {
        let _ = self.socket.send_to(text.as_bytes(), listener);
    }

    fn peers(&self) -> MutexGuard<'_, Peers> {
        self.peers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
