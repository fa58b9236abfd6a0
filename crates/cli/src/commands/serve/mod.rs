//! Serves a built page to this computer alone.

mod http;
mod site;
mod udp;

use std::{
    io::{self, ErrorKind, Write},
    net::{Ipv4Addr, TcpListener},
    path::PathBuf,
    sync::Arc,
    thread,
    time::Duration,
};

use anyhow::{Context, Result, bail};

use self::{site::Site, udp::Relay};

/// Lets other connections close, should the process have run out of files or threads.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
pub struct Args {
    /// The built page: a folder that holds index.html
    dir: PathBuf,
    /// The browser keeps recordings for each port apart; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
    /// Take markers as UDP datagrams on this port, and send states and alerts back; 0 picks a free one
    #[arg(long, value_name = "PORT")]
    udp: Option<u16>,
}

pub fn run(args: &Args) -> Result<()> {
    let site = Arc::new(Site::open(&args.dir)?);
    let port = args.port;
    let listener = match TcpListener::bind((Ipv4Addr::LOCALHOST, port)) {
        Err(error) if error.kind() == ErrorKind::AddrInUse => bail!(
            "port {port} is busy: stop the program that uses it, or give another --port, \
             which has recordings of its own"
        ),
        other => other.with_context(|| format!("cannot listen on port {port}"))?,
    };
    let address = listener.local_addr()?;
    let relay = args.udp.map(|port| Relay::bind(port, address.port())).transpose()?.map(Arc::new);
    writeln!(io::stdout(), "http://{address}/{}", if relay.is_some() { "?udp" } else { "" })?;
    if let Some(relay) = relay.clone() {
        writeln!(io::stdout(), "udp://{}", relay.address()?)?;
        thread::spawn(move || relay.take_markers());
    }
    loop {
        // A thread each, so that a stalled client holds up no other.
        let started = listener.accept().and_then(|(stream, _)| {
            let (site, relay) = (Arc::clone(&site), relay.clone());
            stream.set_read_timeout(Some(http::PATIENCE))?;
            thread::Builder::new().spawn(move || {
                match relay.filter(|_| Relay::is_asked_for(&stream)) {
                    Some(relay) => relay.serve_page(stream),
                    None => Ok(http::answer(stream, |target| site.find(target))?),
                }
            })
        });
        if started.is_err() {
            thread::sleep(PAUSE_AFTER_FAILURE);
        }
    }
}
