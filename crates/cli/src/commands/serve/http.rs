//! One request and its answer on each connection.

use std::{
    fs::File,
    io::{self, Read, Write},
    net::{Shutdown, TcpStream},
    time::Duration,
};

/// Browsers open connections in advance, and may never use them.
pub const PATIENCE: Duration = Duration::from_secs(60);
/// Generous, because cookies of every other local server come along.
const LONGEST_HEAD: usize = 1 << 16;
const MOST_HEADERS: usize = 128;

pub enum Reply {
    File { file: File, media_type: &'static str },
    Moved { location: String },
    NotFound,
    BadMethod,
    BadRequest,
}

/// `find` is given the request's target, with its query.
pub fn answer(mut stream: TcpStream, find: impl Fn(&str) -> Reply) -> io::Result<()> {
    stream.set_write_timeout(Some(PATIENCE))?;
    stream.set_nodelay(true)?;
    let (mut head, mut filled) = (vec![0; LONGEST_HEAD], 0);
    let (reply, has_body) = loop {
        let count = stream.read(&mut head[filled..])?;
        filled += count;
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        let is_whole = request.parse(&head[..filled]).map(|status| status.is_complete());
        match (is_whole, request.method, request.path) {
            (Ok(true), Some(method @ ("GET" | "HEAD")), Some(target)) => {
                break (find(target), method == "GET");
            }
            (Ok(true), ..) => break (Reply::BadMethod, true),
            (Ok(false), ..) if count > 0 => {}
            _ => break (Reply::BadRequest, true),
        }
    };
    send(&mut stream, reply, has_body)?;
    // Closing with input unread resets the connection, and the client may lose the answer.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut stream.take(LONGEST_HEAD as u64), &mut io::sink()).map(drop)
}

fn send(stream: &mut TcpStream, reply: Reply, has_body: bool) -> io::Result<()> {
    let (status, header) = match &reply {
        Reply::File { .. } => ("200 OK", String::new()),
        // A browser would remember a permanent one for whatever is next served on this port.
        Reply::Moved { location } => ("302 Found", format!("Location: {location}\r\n")),
        Reply::NotFound => ("404 Not Found", String::new()),
        Reply::BadMethod => ("405 Method Not Allowed", "Allow: GET, HEAD\r\n".into()),
        Reply::BadRequest => ("400 Bad Request", String::new()),
    };
    let (media_type, length, body): (_, _, Box<dyn Read>) = match reply {
        Reply::File { file, media_type } => (media_type, file.metadata()?.len(), Box::new(file)),
        _ => ("text/plain", status.len() as u64, Box::new(status.as_bytes())),
    };
    let head = format!(
        "HTTP/1.1 {status}\r\n{header}Content-Type: {media_type}\r\nContent-Length: {length}\r\n\
         Cache-Control: no-cache\r\nConnection: close\r\n\r\n"
    );
    stream.write_all(head.as_bytes())?;
    if has_body {
        io::copy(&mut body.take(length), stream)?;
    }
    Ok(())
}
