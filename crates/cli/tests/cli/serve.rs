//! `wakeful serve`, as a browser on the same computer meets it.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    path::Path,
    process::{Child, Command, Stdio},
    time::Duration,
};

use anyhow::{Context, Result};
use tempfile::TempDir;

/// Serves `page`, which has `private.txt` beside it.
struct Server {
    folder: TempDir,
    child: Child,
    address: String,
}

fn serve(folder: &Path, port: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wakeful"));
    command.arg("serve").arg(folder).args(["--port", port]);
    command
}

impl Server {
    fn start() -> Result<Self> {
        let folder = TempDir::new()?;
        fs::create_dir_all(folder.path().join("page/help"))?;
        for name in ["page/index.html", "page/help/index.html", "private.txt"] {
            fs::write(folder.path().join(name), name)?;
        }
        let child = serve(&folder.path().join("page"), "0").stdout(Stdio::piped()).spawn()?;
        let mut server = Self { folder, child, address: String::new() };
        let mut line = String::new();
        BufReader::new(server.child.stdout.take().context("no output")?).read_line(&mut line)?;
        let port = line.strip_prefix("http://127.0.0.1:").and_then(|it| it.strip_suffix("/\n"));
        server.address = format!("127.0.0.1:{}", port.context("no loopback address")?);
        Ok(server)
    }

    fn add(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        Ok(fs::write(self.folder.path().join("page").join(name), content)?)
    }

    fn send(&self, text: &str) -> Result<TcpStream> {
        let mut stream = TcpStream::connect(&self.address)?;
        stream.set_read_timeout(Some(Duration::from_secs(30)))?;
        stream.write_all(text.as_bytes())?;
        Ok(stream)
    }

    /// The answer's head and body.
    fn ask(&self, line: &str) -> Result<(String, String)> {
        let mut answer = String::new();
        let request = format!("{line} HTTP/1.1\r\nHost: {}\r\n\r\n", self.address);
        self.send(&request)?.read_to_string(&mut answer)?;
        let (head, body) = answer.split_once("\r\n\r\n").context("no head")?;
        Ok((head.into(), body.into()))
    }

    fn status(&self, line: &str) -> Result<u16> {
        Ok(self.ask(line)?.0.split(' ').nth(1).context("no status")?.parse()?)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn files_come_with_their_type_and_are_not_cached() -> Result<()> {
    let server = Server::start()?;
    for (extension, media_type) in [
        ("wasm", "application/wasm"),
        ("js", "text/javascript"),
        ("css", "text/css"),
        ("html", "text/html"),
        ("svg", "image/svg+xml"),
        ("PNG", "image/png"),
        ("webmanifest", "application/manifest+json"),
        ("json", "application/json"),
        ("safetensors", "application/octet-stream"),
    ] {
        server.add(&format!("a b.{extension}"), extension)?;
        let (head, body) = server.ask(&format!("GET /a%20b.{extension}?v=1/2.txt"))?;
        assert!(head.contains(&format!("Content-Type: {media_type}")), "{head}");
        assert!(head.starts_with("HTTP/1.1 200") && head.contains("Cache-Control: no-cache"));
        assert_eq!(body, extension);
    }
    Ok(())
}

#[test]
fn head_is_get_without_the_body() -> Result<()> {
    let server = Server::start()?;
    for target in ["/", "/missing"] {
        let (head, body) = server.ask(&format!("GET {target}"))?;
        assert!(head.contains(&format!("Content-Length: {}\r\n", body.len())), "{head}");
        assert_eq!(server.ask(&format!("HEAD {target}"))?, (head, String::new()));
    }
    Ok(())
}

#[test]
fn a_folder_gives_its_index_behind_a_slash() -> Result<()> {
    let server = Server::start()?;
    assert_eq!(server.ask("GET /?demo")?.1, "page/index.html");
    assert_eq!(server.ask("GET /help/")?.1, "page/help/index.html");
    let (head, _) = server.ask("GET /help?a=1")?;
    assert!(
        head.starts_with("HTTP/1.1 302") && head.contains("Location: /help/?a=1\r\n"),
        "{head}"
    );
    Ok(())
}

#[test]
fn what_is_missing_or_outside_the_folder_is_not_found() -> Result<()> {
    let server = Server::start()?;
    let private = server.folder.path().join("private.txt");
    #[cfg(unix)]
    std::os::unix::fs::symlink(&private, server.folder.path().join("page/link.txt"))?;
    for target in [
        "/missing.js",
        "/index.html/",
        "/%00",
        "/%ff",
        "//help",
        "/link.txt",
        "/../private.txt",
        "/help/%2e%2e%2f%2e%2e%2fprivate.txt",
        "/..%5cprivate.txt",
        &format!("/{}", private.display()).replace(' ', "%20"),
    ] {
        assert_eq!(server.status(&format!("GET {target}"))?, 404, "{target}");
    }
    Ok(())
}

#[test]
fn other_requests_are_refused_and_serving_goes_on() -> Result<()> {
    let server = Server::start()?;
    assert_eq!(server.status("POST /")?, 405);
    assert_eq!(server.status("this is not a request")?, 400);
    assert_eq!(server.status(&format!("GET /{}", "a".repeat(70_000)))?, 400);
    assert_eq!(server.status("GET /")?, 200);
    Ok(())
}

#[test]
fn stalled_clients_hold_up_no_other() -> Result<()> {
    let server = Server::start()?;
    // More than the sockets' buffers hold.
    let large = "x".repeat(16 << 20);
    server.add("large.wasm", &large)?;
    let stalls = ["", "GET / HT", "GET /large.wasm HTTP/1.1\r\n\r\n"].repeat(4);
    let _stalled = stalls.iter().map(|text| server.send(text)).collect::<Result<Vec<_>>>()?;
    assert!(server.ask("GET /large.wasm")?.1 == large);
    Ok(())
}

#[test]
fn a_busy_port_or_a_folder_without_a_page_is_one_line() -> Result<()> {
    let server = Server::start()?;
    let (folder, busy) = (server.folder.path(), server.address.replace("127.0.0.1:", ""));
    for (name, port, cause) in [
        ("page", busy.as_str(), format!("port {busy} is busy").as_str()),
        (".", "0", "no index.html"),
        ("private.txt", "0", "private.txt: not a folder"),
        ("missing", "0", "missing: "),
    ] {
        let output = serve(&folder.join(name), port).output()?;
        let error = String::from_utf8(output.stderr)?;
        assert!(!output.status.success() && output.stdout.is_empty());
        assert!(error.contains(cause) && error.lines().count() == 1, "{error}");
    }
    Ok(())
}
