use std::{
    fs::File,
    io::{BufRead, BufReader, BufWriter, Read, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use wakeful_boards::{
    Decoder, Description, FrameLayout, Output, Protocol,
    diagnostic::{self, Diagnostic},
    sync_from_hex,
};
use wakeful_recording::export::cell;

use crate::{
    input::parse_rate,
    output::{PendingFile, is_same_file, one_line, warn},
};

/// A longer leap of a counter is no loss within one capture, and would fill the disk with empty rows.
const LONGEST_GAP: u64 = 1 << 21;

#[derive(clap::Args)]
pub struct Args {
    /// Bytes as they came from the board, or a diagnostic file that the page saved
    bytes: PathBuf,
    /// The table to write, as CSV
    out: PathBuf,
    #[arg(long, value_name = "NAME", help = format!("One of {}. A diagnostic file names its own", Protocol::names()))]
    protocol: Option<Protocol>,
    /// The sample rate for the time column, in place of the protocol's usual one
    #[arg(long, value_name = "HZ", value_parser = parse_rate)]
    rate: Option<f64>,
    #[command(flatten)]
    frame: FrameOptions,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "The parts of --protocol frame, in wire order")]
struct FrameOptions {
    /// The bytes that open a frame, such as A55A
    #[arg(long, value_name = "HEX")]
    sync: Option<String>,
    /// A one-byte counter follows them
    #[arg(long)]
    counter: bool,
    /// Bytes to pass over before the samples
    #[arg(long, value_name = "N")]
    skip: Option<u8>,
    /// Samples in a frame [default: 8]
    #[arg(long, value_name = "N")]
    channels: Option<u8>,
    /// 16 or 24 [default: 24]
    #[arg(long, value_name = "N")]
    bits: Option<u8>,
    /// The low byte comes first
    #[arg(long)]
    little_endian: bool,
    /// Samples are not two's complement
    #[arg(long)]
    unsigned: bool,
    /// Microvolts a count; without it, samples stay counts
    #[arg(long, value_name = "UV", allow_negative_numbers = true)]
    scale: Option<f64>,
    /// Bytes to pass over after the samples
    #[arg(long, value_name = "N")]
    trailer: Option<u8>,
}

impl FrameOptions {
    fn layout(&self) -> Result<FrameLayout> {
        let mut layout = FrameLayout::default();
        layout.sync = sync_from_hex(self.sync.as_ref().context("--sync is needed")?)?;
        layout.has_counter = self.counter;
        layout.skip_bytes = self.skip.unwrap_or(0);
        layout.channels = self.channels.unwrap_or(layout.channels);
        layout.bits = self.bits.unwrap_or(layout.bits);
        (layout.little_endian, layout.signed) = (self.little_endian, !self.unsigned);
        layout.microvolts_per_count = self.scale;
        layout.trailer_bytes = self.trailer.unwrap_or(0);
        layout.check()?;
        Ok(layout)
    }
}

pub fn run(args: &Args) -> Result<()> {
    let protocol = match &args.protocol {
        Some(Protocol::Frame(_)) => {
            Some(Protocol::Frame(args.frame.layout().context("--protocol frame")?))
        }
        _ if args.frame != FrameOptions::default() => {
            bail!("the parts of a frame go with --protocol frame")
        }
        protocol => protocol.clone(),
    };
    let name = || args.bytes.display().to_string();
    let mut input = BufReader::new(File::open(&args.bytes).with_context(name)?);
    ensure!(!is_same_file(&args.bytes, &args.out), "{}: the table would replace it", name());
    let mut file = PendingFile::create(&args.out)?;
    let mut table = Table::new(&args.bytes, file.scratch(), args.rate);
    let first = String::from_utf8_lossy(input.fill_buf().with_context(name)?);
    let rejected = if first.trim_start_matches('\u{feff}').starts_with(diagnostic::SIGNATURE) {
        replay(input, protocol, &mut table)
    } else {
        decode(input, protocol, &mut table)
    };
    let (rejected, summary) = (rejected.with_context(name)?, table.finish()?);
    file.finish(&[])?;
    eprintln!("wrote {}: {summary}, {rejected} rejected", args.out.display());
    Ok(())
}

/// Returns how many lines or frames were rejected.
fn decode(mut input: impl Read, protocol: Option<Protocol>, table: &mut Table) -> Result<u64> {
    let protocol =
        protocol.with_context(|| format!("give --protocol, one of {}", Protocol::names()))?;
    let (mut decoder, mut chunk, mut bytes) = (Decoder::new(&protocol), [0; 1 << 16], 0);
    while let count @ 1.. = input.read(&mut chunk)? {
        decoder.push(&chunk[..count], |output| table.take(output));
        bytes += count;
    }
    decoder.finish(|output| table.take(output));
    ensure!(decoder.frames() > 0, "its {bytes} bytes hold no {} frame", protocol.name());
    Ok(decoder.rejected())
}

/// As [`decode`], for a diagnostic file. `protocol` takes the place of the file's.
fn replay(input: impl Read, protocol: Option<Protocol>, table: &mut Table) -> Result<u64> {
    let mut found = Diagnostic::parse(&std::io::read_to_string(input)?)?;
    found.protocol = protocol.or(found.protocol);
    found.rate_hz = table.rate_hz.or(found.rate_hz);
    (table.rate_hz, table.takes_new_columns) = (found.rate_hz, true);
    found
        .notes
        .iter()
        .for_each(|(key, value)| eprintln!("{}", one_line(&format!("{key}: {value}"))));
    let rejected = found.replay(|output| table.take(output));
    let received = found.events.iter().map(|(_, event)| match event {
        diagnostic::Event::Received(bytes) => bytes.len(),
        _ => 0,
    });
    ensure!(
        table.rows > 0 || table.outcome.is_err(),
        "the {} bytes that were received give no sample; --protocol tries another format",
        received.sum::<usize>()
    );
    Ok(rejected)
}

struct Table<'a> {
    source: &'a Path,
    writer: BufWriter<&'a mut File>,
    rate_hz: Option<f64>,
    description: Option<Description>,
    /// A change of columns is what a diagnostic file may be about, so it gets a new header.
    takes_new_columns: bool,
    rows: u64,
    lost: u64,
    outcome: Result<()>,
}

impl<'a> Table<'a> {
    fn new(source: &'a Path, file: &'a mut File, rate_hz: Option<f64>) -> Self {
        let writer = BufWriter::new(file);
        Self {
            source,
            writer,
            rate_hz,
            description: None,
            takes_new_columns: false,
            rows: 0,
            lost: 0,
            outcome: Ok(()),
        }
    }

    fn take(&mut self, output: Output) {
        if self.outcome.is_ok() {
            self.outcome = self.write(output);
        }
    }

    fn write(&mut self, output: Output) -> Result<()> {
        let columns = self.description.as_ref().map_or(0, |description| description.columns.len());
        let (source, row) = (self.source, self.rows + 1);
        let remark = |text: &str| warn(source, &format!("sample {row}: {text}"));
        match output {
            Output::Description(description) if columns == 0 => self.write_header(description)?,
            Output::Description(description) if self.takes_new_columns => {
                remark("the channels change, so a new header follows");
                self.write_header(description)?;
            }
            Output::Description(description) if description.columns.len() != columns => bail!(
                "{}: sample {row}: the channels change from {columns} to {}, which one table cannot hold",
                source.display(),
                description.columns.len()
            ),
            Output::Frame(values) => self.write_row(values)?,
            Output::Lost(frames @ ..=LONGEST_GAP) => {
                self.lost += frames;
                (0..frames).try_for_each(|_| self.write_row(&vec![f32::NAN; columns]))?;
            }
            Output::Lost(_) | Output::Restarted => {
                remark("the counter starts over, so an unknown time is missing here");
            }
            Output::Contact(false) => remark("the headset reports no skin contact"),
            Output::Marker(text) => remark(&format!("marker {text}")),
            _ => {}
        }
        Ok(())
    }

    fn write_header(&mut self, description: &Description) -> Result<()> {
        self.rate_hz = self.rate_hz.or(description.nominal_rate_hz);
        self.writer.write_all(self.rate_hz.map_or("sample", |_| "time_s").as_bytes())?;
        for name in description.names() {
            let heading = match description.unit {
                "counts" => name,
                unit => format!("{name} ({unit})"),
            };
            write!(self.writer, ",{}", cell(&heading, ','))?;
        }
        self.description = Some(description.clone());
        Ok(self.writer.write_all(b"\r\n")?)
    }

    fn write_row(&mut self, values: &[f32]) -> Result<()> {
        match self.rate_hz {
            Some(rate_hz) => write!(self.writer, "{:.6}", self.rows as f64 / rate_hz)?,
            None => write!(self.writer, "{}", self.rows)?,
        }
        for value in values {
            self.writer.write_all(b",")?;
            if !value.is_nan() {
                write!(self.writer, "{value}")?;
            }
        }
        self.rows += 1;
        Ok(self.writer.write_all(b"\r\n")?)
    }

    fn finish(mut self) -> Result<String> {
        self.outcome?;
        self.writer.flush()?;
        let board = self.description.map(|description| description.board).unwrap_or_default();
        Ok(format!("{}, {} samples, {} lost", one_line(&board), self.rows, self.lost))
    }
}
