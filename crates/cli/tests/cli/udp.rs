//! `wakeful serve --udp`, between a program and a stand-in for the page.

use std::{
    fs,
    io::{BufRead, BufReader},
    net::{TcpStream, UdpSocket},
    process::{Child, Command, Stdio},
    time::Duration,
};

use anyhow::{Context, Result, anyhow};
use serde_json::{Value, json};
use tempfile::TempDir;
use tungstenite::{ClientRequestBuilder, Message, WebSocket};

const PATIENCE: Option<Duration> = Some(Duration::from_secs(30));

struct Relay {
    child: Child,
    host: String,
    program: UdpSocket,
    _folder: TempDir,
}

impl Relay {
    fn start() -> Result<Self> {
        let folder = TempDir::new()?;
        fs::write(folder.path().join("index.html"), "")?;
        let mut command = Command::new(env!("CARGO_BIN_EXE_wakeful"));
        command.arg("serve").arg(folder.path()).args(["--port", "0", "--udp", "0"]);
        let child = command.stdout(Stdio::piped()).spawn()?;
        let program = UdpSocket::bind("127.0.0.1:0")?;
        let mut relay = Self { child, host: String::new(), program, _folder: folder };
        let mut lines = BufReader::new(relay.child.stdout.take().context("no output")?).lines();
        let mut address = |start: &str, end: &str| -> Result<String> {
            let line = lines.next().context("no address")??;
            let port = line.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
            Ok(format!("127.0.0.1:{}", port.context("no loopback address")?))
        };
        relay.host = address("http://127.0.0.1:", "/?udp")?;
        relay.program.connect(address("udp://127.0.0.1:", "")?)?;
        relay.program.set_read_timeout(PATIENCE)?;
        Ok(relay)
    }

    fn page(&self, origin: &str) -> Result<WebSocket<TcpStream>> {
        let request = ClientRequestBuilder::new(format!("ws://{}/udp", self.host).parse()?);
        let stream = TcpStream::connect(&self.host)?;
        stream.set_read_timeout(PATIENCE)?;
        let opened = tungstenite::client(request.with_header("Origin", origin), stream);
        Ok(opened.map_err(|error| anyhow!("{error}"))?.0)
    }

    fn news(&self) -> Result<Value> {
        let mut bytes = [0; 2048];
        let length = self.program.recv(&mut bytes)?;
        Ok(serde_json::from_slice(&bytes[..length])?)
    }

    fn refusal(&self, datagram: &[u8]) -> Result<String> {
        self.program.send(datagram)?;
        Ok(self.news()?["error"].as_str().context("no error")?.into())
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn a_marker_reaches_the_page_and_the_state_comes_back() -> Result<()> {
    let relay = Relay::start()?;
    assert!(relay.refusal(b"early")?.contains("no session"));
    let mut page = relay.page(&format!("http://{}", relay.host))?;
    relay.program.send("\"bend\" müde\n".as_bytes())?;
    let marker: Value = serde_json::from_str(page.read()?.to_text()?)?;
    assert_eq!(marker["text"], "\"bend\" müde");

    let state = json!({ "state": "awake", "time_s": 1.5 });
    page.send(Message::text(state.to_string()))?;
    assert_eq!(relay.news()?, state);
    relay.program.send(b"")?;
    assert_eq!(relay.news()?, state);
    drop(page);
    assert_eq!(relay.news()?, json!({ "state": "no_session" }));
    Ok(())
}

#[test]
fn another_site_and_what_is_past_the_limits_are_refused() -> Result<()> {
    let relay = Relay::start()?;
    assert!(relay.page("https://example.org").is_err_and(|it| it.to_string().contains("403")));
    assert!(relay.refusal(&[b'x'; 201])?.contains("200 bytes"));
    assert!(relay.refusal(b"\xff")?.contains("UTF-8"));
    let mut refusals = (0..1000).map(|_| relay.refusal(b"again"));
    assert!(refusals.any(|refusal| refusal.is_ok_and(|it| it.contains("a second"))));
    Ok(())
}
