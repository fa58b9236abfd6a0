//! Small files in the formats that Wakeful reads and does not write, from their specifications.

use std::io::{Cursor, Write};

use flate2::write::GzEncoder;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

pub const WAV_EVENTS: &[u8] =
    b"# Marker IDs can be arbitrary strings.\r\n# Marker ID,\tTime (in s)\r\n5,\t0.0125\r\n";
pub const VHDR: &str = "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n\
    DataFile=rec.eeg\nMarkerFile=rec.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n\
    NumberOfChannels=2\nSamplingInterval=4000\n[Binary Infos]\nBinaryFormat=INT_16\n\
    [Channel Infos]\nCh1=O1,,0.5,µV\nCh2=EOG\\1 V,,2,mV\n";
pub const VMRK: &str = "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n\
    Mk1=New Segment,,1,1,0,20240301120001500000\nMk2=Stimulus,S  4,26,1,0\nMk10=Comment,eyes closed,51,25,0\n";

/// 200 frames of two 16-bit channels: the index, and its negative.
pub fn frames() -> Vec<u8> {
    (0..200_i16).flat_map(|index| [index, -index]).flat_map(i16::to_le_bytes).collect()
}

/// [`frames`] at 10 kHz, with a chunk of odd length before them and one after.
pub fn wav() -> Vec<u8> {
    let chunk = |id: &[u8], data: &[u8]| {
        [id, &(data.len() as u32).to_le_bytes(), data, &vec![0; data.len() % 2]].concat()
    };
    let format = [1, 2, 10_000, 0, 40_000, 0, 4, 16].map(u16::to_le_bytes).concat();
    let chunks = [
        chunk(b"fmt ", &format),
        chunk(b"JUNK", b"odd"),
        chunk(b"data", &frames()),
        chunk(b"LIST", b"INFO"),
    ];
    chunk(b"RIFF", &[b"WAVE".to_vec(), chunks.concat()].concat())
}

/// Six seconds of EEG at 100 Hz whose fourth is lost, and EOG at 50 Hz from 1 s to 5 s on a clock
/// that is 500 s behind. Each sample is its time. There is a marker at 4.5 s.
pub fn xdf() -> Vec<u8> {
    let chunk = |tag: u16, id: u32, content: &[u8]| {
        let length = content.len() as u32 + 6;
        [&[4], &length.to_le_bytes()[..], &tag.to_le_bytes(), &id.to_le_bytes(), content].concat()
    };
    let header = |id, kind: &str, rate_hz: u32, format: &str, label: &str| {
        let xml = format!(
            "<?xml version=\"1.0\"?><info><name>{kind} device</name><type>{kind}</type><channel_count>1</channel_count>\
             <nominal_srate>{rate_hz}</nominal_srate><channel_format>{format}</channel_format><desc><channels><channel>\
             <label>{label}</label><unit>microvolts</unit></channel></channels></desc></info>"
        );
        chunk(2, id, xml.as_bytes())
    };
    let stamp = |time_s: f64| [&[8], &time_s.to_le_bytes()[..]].concat();
    // Only the first sample of a chunk has a stamp.
    let second = |id, from_s: u8, clock_s: f64, rate_hz: u8| {
        let mut content = vec![1, rate_hz];
        for index in 0..rate_hz {
            content.extend(if index == 0 { stamp(clock_s + f64::from(from_s)) } else { vec![0] });
            content
                .extend((f32::from(from_s) + f32::from(index) / f32::from(rate_hz)).to_le_bytes());
        }
        chunk(3, id, &content)
    };
    let mut chunks = vec![
        b"XDF:".to_vec(),
        header(1, "Markers", 0, "string", ""),
        header(2, "EEG", 100, "float32", "O1"),
        header(3, "EOG", 50, "float32", "vEOG"),
        chunk(4, 3, &[501.0, 500.0].map(f64::to_le_bytes).concat()),
        chunk(3, 1, &[&[1, 1], &stamp(1004.5)[..], b"\x01\x05KSS 7"].concat()),
    ];
    chunks.extend([0, 1, 2, 4, 5].map(|from_s| second(2, from_s, 1000.0, 100)));
    chunks.extend([1, 2, 3, 4].map(|from_s| second(3, from_s, 500.0, 50)));
    chunks.concat()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Default::default());
    packer.write_all(bytes).and_then(|()| packer.finish()).expect("a gzip file")
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated);
        archive.start_file(*name, options).expect("an entry");
        archive.write_all(bytes).expect("its bytes");
    }
    archive.finish().expect("an archive").into_inner()
}
