//! Seeded damage to bytes, of the kinds that reach a parser's corners.

use rand::{Rng, seq::IndexedRandom};

const TEXTS: &[&str] = &[
    "0",
    "-1",
    "1e308",
    "-1e308",
    "1e-320",
    "NaN",
    "inf",
    "99999999",
    "18446744073709551615",
    "0.0000001",
    "",
    " ",
    ",",
    ";",
    "\t",
    "\n",
    "\"",
    ":",
    "=",
    "é",
    "\u{feff}",
    "23:59:59",
    "9999-12-31 ",
    "<a>",
];
const NUMBERS: &[u64] =
    &[0, 1, 0x7f, 0xff, 0x7fff, 0xffff, 0x7fff_ffff, 0xffff_ffff, 1 << 40, u64::MAX];
const FLOATS: &[f64] =
    &[f64::NAN, f64::INFINITY, f64::MAX, f64::MIN, f64::MIN_POSITIVE, -1.0, 1e15];

/// One to four changes, half of them near the start, where the headers are.
pub fn mutate(original: &[u8], rng: &mut impl Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.random_range(1..=4) {
        let reach = if rng.random_bool(0.5) { bytes.len() } else { bytes.len().min(800) };
        let at = rng.random_range(0..=reach);
        let span = rng.random_range(0..=(bytes.len() - at).min(200));
        let text = TEXTS.choose(rng).map_or(&[][..], |text| text.as_bytes());
        let is_numeric = |byte: &&u8| byte.is_ascii_digit() || b".-".contains(byte);
        let (removed, added) = match rng.random_range(0..9) {
            0 => (1, vec![bytes.get(at).unwrap_or(&0) ^ 1 << rng.random_range(0..8)]),
            1 => (span, Vec::new()),
            2 => (0, bytes[at..at + span].repeat(rng.random_range(1..4))),
            3 => (text.len(), text.to_vec()),
            4 => (bytes[at..].iter().take_while(is_numeric).count(), text.to_vec()),
            5 => {
                let width = 1 << rng.random_range(0..4);
                (width, NUMBERS.choose(rng).unwrap_or(&0).to_le_bytes()[..width].to_vec())
            }
            6 => (8, FLOATS.choose(rng).unwrap_or(&0.0).to_le_bytes().to_vec()),
            7 => (span, (0..span).map(|_| rng.random()).collect()),
            _ => (if rng.random_bool(0.3) { bytes.len() } else { 0 }, vec![rng.random()]),
        };
        bytes.splice(at..(at + removed).min(bytes.len()), added);
    }
    bytes
}

/// Makes each entry of a damaged log pass its checksum, so that the damage reaches its parser.
pub fn mend_log_checksums(bytes: &mut [u8]) {
    for at in 0..bytes.len() {
        if let [0xff, b'W', 0xfe, _, a, b, c, d, ..] = bytes[at..]
            && let end = at + 8 + u32::from_le_bytes([a, b, c, d]) as usize
            && end + 4 <= bytes.len()
        {
            let checksum = crc32fast::hash(&bytes[at + 3..end]);
            bytes[end..end + 4].copy_from_slice(&checksum.to_le_bytes());
        }
    }
}
