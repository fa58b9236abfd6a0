//! The data records of a file, read where they are needed.

use std::io::{self, Read, Seek};

use super::{
    Error, MAX_DURATION_S, annotations, gaps,
    header::{BLOCK_BYTES, Header, MOST_LISTED, Scale},
    study,
};
use crate::{
    ChannelInfo,
    limits::MAX_ANNOTATIONS,
    log::Study,
    offset_reader::OffsetReader,
    reader::{
        self, Description, Samples,
        jumps::{self, Extent, Jump},
    },
    window::Window,
};

pub(crate) struct Records<R> {
    file: OffsetReader<R>,
    header: Header,
    count: u64,
    layouts: Vec<ChannelLayout>,
    /// Each unbroken stretch's first record and time. A continuous file has one.
    stretches: Vec<(u64, f64)>,
}

/// Where one channel's samples lie in each record, and what they stand for.
struct ChannelLayout {
    offset_in_record: u64,
    samples_per_record: u64,
    rate_hz: f64,
    scale: Scale,
}

impl ChannelLayout {
    fn index_of(&self, record: u64, (first_record, onset_s): (u64, f64)) -> u64 {
        (onset_s * self.rate_hz).round() as u64 + (record - first_record) * self.samples_per_record
    }
}

impl<R: Read + Seek> Records<R> {
    /// `keeps_pauses` is [`reader::Options::keeps_pauses`].
    pub fn open(file: R, keeps_pauses: Option<bool>) -> Result<(Description, Self), reader::Error> {
        let (mut file, file_bytes) = OffsetReader::measured(file)?;
        let longest_header = (BLOCK_BYTES * (MOST_LISTED + 1)) as u64;
        let header = Header::parse(file.read(0, file_bytes.min(longest_header))?)?;
        let present = (file_bytes - header.byte_len()) / header.record_bytes();
        if present == 0 {
            return Err(Error::NoRecords { offset: file_bytes as usize }.into());
        }
        let mut found = Description {
            format: header.variant.clone(),
            warnings: Vec::from_iter(length_warning(&header, present, file_bytes)),
            start: header.start.clone(),
            study: Study::new(header.person.as_deref().unwrap_or(""), "", ""),
            ..Description::default()
        };
        let (mut layouts, mut lists, mut offset_in_record) = (Vec::new(), Vec::new(), 0);
        for signal in &header.signals {
            let samples_per_record = signal.samples_per_record as u64;
            if let Some(scale) = signal.scale {
                let rate_hz = samples_per_record as f64 / header.record_s;
                let mut info = ChannelInfo::new(&signal.label, rate_hz, &signal.unit);
                info.role = signal.role.unwrap_or(info.role);
                found.channels.push(info);
                layouts.push(ChannelLayout {
                    offset_in_record,
                    samples_per_record,
                    rate_hz,
                    scale,
                });
            } else if !signal.is_blank {
                lists.push((offset_in_record, header.signal_bytes(signal)));
            }
            offset_in_record += header.signal_bytes(signal);
        }
        found.warnings.extend(blank_warning(&header));
        let count = header.records.map_or(present, |stated| present.min(stated as u64));
        let mut records = Self { file, header, count, layouts, stretches: vec![(0, 0.0)] };
        records.check_length(count - 1, records.onset_s(count - 1))?;
        if !lists.is_empty() {
            let stated = records.read_annotations(&lists, &mut found)?;
            records.place(&stated, keeps_pauses, &mut found)?;
        }
        let last = records.stretches[records.stretches.len() - 1];
        found.lengths = records.layouts.iter().map(|layout| layout.index_of(count, last)).collect();
        if records.layouts.iter().any(|layout| layout.scale.lost.is_some()) {
            drop_padding(&mut found, records.onset_s(count - 1));
            study::take_start_and_checks(&mut found);
        }
        Ok((found, records))
    }

    /// Of a record in the latest stretch.
    fn onset_s(&self, record: u64) -> f64 {
        let (first, onset_s) = self.stretches[self.stretches.len() - 1];
        onset_s + (record - first) as f64 * self.header.record_s
    }

    fn check_length(&self, record: u64, onset_s: f64) -> Result<(), Error> {
        let end_s = onset_s + (self.count - record) as f64 * self.header.record_s;
        if !self.layouts.is_empty() && end_s > MAX_DURATION_S {
            let problem = "which makes the recording longer than the limit of a week";
            return Err(Error::RecordOnset { record: record as usize + 1, onset_s, problem });
        }
        Ok(())
    }

    /// Returns the first record and the stated onset of each stretch that runs without a break.
    fn read_annotations(
        &mut self,
        signals: &[(u64, u64)],
        found: &mut Description,
    ) -> Result<Vec<(u64, f64)>, Error> {
        let (mut stated, mut unreadable) = (vec![(0, 0.0)], 0);
        let fastest_hz = self.layouts.iter().map(|layout| layout.rate_hz).fold(0.0, f64::max);
        let (header_bytes, record_bytes) = (self.header.byte_len(), self.header.record_bytes());
        for record in 0..self.count {
            let mut onset_s = None;
            for &(offset, size) in signals {
                let block = self.file.read(header_bytes + record * record_bytes + offset, size)?;
                let lists = annotations::parse(block);
                onset_s = onset_s.or(lists.record_onset_s);
                found.annotations.extend(lists.annotations);
                unreadable += lists.unreadable;
            }
            if found.annotations.len() > MAX_ANNOTATIONS {
                return Err(Error::TooManyAnnotations { record: record as usize + 1 });
            }
            let (first, first_s) = stated[stated.len() - 1];
            let due_s = first_s + (record - first) as f64 * self.header.record_s;
            // Onsets are printed with few digits, so one sample of overlap is rounding.
            let runs_on = |at_s: f64| (-1.0..=0.0).contains(&((at_s - due_s) * fastest_hz).round());
            match onset_s {
                Some(at_s) if record == 0 => stated[0].1 = at_s,
                Some(at_s) if self.header.discontinuous && !runs_on(at_s) => {
                    stated.push((record, at_s))
                }
                _ => {}
            }
        }
        if unreadable > 0 {
            found.warnings.push(format!("{unreadable} damaged annotations were left out"));
        }
        Ok(stated)
    }

    /// Gives the `stated` stretches, and the annotations in them, the times that are believed.
    fn place(
        &mut self,
        stated: &[(u64, f64)],
        keeps_pauses: Option<bool>,
        found: &mut Description,
    ) -> Result<(), reader::Error> {
        let each_s = self.header.record_s;
        let jump = |[(first, first_s), (at, at_s)]: &[(u64, f64); 2]| Jump {
            at: *at,
            excess_s: at_s - first_s - (at - first) as f64 * each_s,
            place: at + 1,
        };
        let claimed: Vec<Jump> = stated.array_windows().map(jump).collect();
        let (mut jumps, extent) =
            (claimed.clone(), Extent { count: self.count, each_s, noun: "data record" });
        jumps::judge(&mut jumps, &extent, keeps_pauses, &mut found.warnings)
            .map_err(reader::Error::Ambiguous)?;
        for (&Jump { at, excess_s, place }, &(_, onset_s)) in jumps.iter().zip(&stated[1..]) {
            if excess_s < 0.0 {
                let (record, problem) = (place as usize, "before the record ahead of it ends");
                return Err(
                    Error::RecordOnset { record, onset_s: onset_s - stated[0].1, problem }.into()
                );
            }
            self.check_length(at, self.onset_s(at) + excess_s)?;
            self.stretches.push((at, self.onset_s(at) + excess_s));
        }

        // A lone record at the start, with no pause left after it, may be the wild one.
        let lone =
            (1..).zip(&jumps).take_while(|(at, it)| it.at == *at && it.excess_s == 0.0).count();
        let start_s = stated[lone].1 - self.stretches[lone].1;
        if jumps.iter().zip(&claimed).all(|(ours, theirs)| ours.excess_s == theirs.excess_s) {
            found.annotations.iter_mut().for_each(|annotation| annotation.onset_s -= start_s);
        } else {
            self.move_annotations(stated, found);
        }
        found.annotations.sort_by(|a, b| a.onset_s.total_cmp(&b.onset_s));
        if let Some(time) = &mut found.start.time {
            time.unix_ms = time.unix_ms.saturating_add((start_s * 1e3).round() as i64);
        }
        Ok(())
    }

    /// Each annotation goes with the stretch that was stated to begin last before it.
    fn move_annotations(&self, stated: &[(u64, f64)], found: &mut Description) {
        let mut moves: Vec<(f64, f64)> =
            stated.iter().zip(&self.stretches).map(|(from, to)| (from.1, to.1)).collect();
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        for annotation in &mut found.annotations {
            let (from_s, to_s) =
                moves[moves.partition_point(|it| it.0 <= annotation.onset_s).saturating_sub(1)];
            annotation.onset_s = (annotation.onset_s - from_s + to_s).min(self.onset_s(self.count));
        }
    }

    pub fn decode(&mut self, windows: &mut [Window]) -> io::Result<()> {
        let wanted = || windows.iter().zip(&self.layouts).filter(|(it, _)| !it.samples.is_empty());
        let start_s = wanted().map(|(it, layout)| (it.first as f64 - 1.0) / layout.rate_hz);
        let end_s = wanted().map(|(it, layout)| it.end() as f64 / layout.rate_hz);
        let (Some(start_s), Some(end_s)) = (start_s.reduce(f64::min), end_s.reduce(f64::max))
        else {
            return Ok(());
        };
        let (header_bytes, record_bytes) = (self.header.byte_len(), self.header.record_bytes());
        let width = self.header.format.sample_bytes();
        for record in self.record_at(start_s)..=self.record_at(end_s) {
            let stretch = self.stretches[self.stretches.partition_point(|it| it.0 <= record) - 1];
            for (window, layout) in windows.iter_mut().zip(&self.layouts) {
                let start = layout.index_of(record, stretch);
                let first = start.max(window.first);
                let count =
                    (start + layout.samples_per_record).min(window.end()).saturating_sub(first);
                if count > 0 {
                    let offset = header_bytes + record * record_bytes + layout.offset_in_record;
                    let skipped = (first - start) * width as u64;
                    let bytes = self.file.read(offset + skipped, count * width as u64)?;
                    window
                        .put(first, count, |i| layout.scale.physical(&bytes[i * width..][..width]));
                }
            }
        }
        Ok(())
    }

    /// The last record that begins by this time.
    fn record_at(&self, time_s: f64) -> u64 {
        let next = self.stretches.partition_point(|it| it.1 <= time_s).max(1);
        let (first, onset_s) = self.stretches[next - 1];
        let end = self.stretches.get(next).map_or(self.count, |it| it.0);
        first.saturating_add(((time_s - onset_s) / self.header.record_s) as u64).min(end - 1)
    }
}

impl<R: Read + Seek> Samples for Records<R> {
    fn fill(&mut self, windows: &mut [Window]) -> Result<(), reader::Error> {
        Ok(self.decode(windows)?)
    }

    fn stored(&self) -> u64 {
        self.layouts.iter().map(|layout| layout.samples_per_record * self.count).sum()
    }
}

/// The gaps are in the samples, so their annotations would only double at the next export.
fn drop_padding(found: &mut Description, last_record_s: f64) {
    let padding = found.annotations.iter().rfind(|it| it.text == gaps::PADDING);
    if let Some(padding) = padding.filter(|it| it.onset_s >= last_record_s) {
        for (length, info) in found.lengths.iter_mut().zip(&found.channels) {
            // Onsets are rounded to a microsecond.
            *length = info.index_at(padding.onset_s - 1e-6).min(*length);
        }
    }
    found.annotations.retain(|annotation| !gaps::describes_a_gap(&annotation.text));
}

fn blank_warning(header: &Header) -> Option<String> {
    let blank = (1..).zip(&header.signals).filter(|(_, signal)| signal.is_blank);
    let numbers: Vec<String> = blank.map(|(number, _): (usize, _)| number.to_string()).collect();
    (!numbers.is_empty())
        .then(|| format!("blank signals are left out: number {}", numbers.join(", ")))
}

fn length_warning(header: &Header, present: u64, file_bytes: u64) -> Option<String> {
    match header.records.map(|stated| stated as u64) {
        Some(stated) if stated > present => Some(format!(
            "the file is cut short: {present} of its {stated} data records are whole and were read"
        )),
        Some(stated) if stated < present => Some(format!(
            "the header lists {stated} data records; {} more follow and were not read",
            present - stated
        )),
        None if header.byte_len() + present * header.record_bytes() < file_bytes => {
            Some(format!("the file is cut short: {present} data records are whole and were read"))
        }
        _ => None,
    }
}
