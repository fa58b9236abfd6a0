//! Timed runs of bytes, end to end. Each part is its time, its length and its bytes.

const HEAD_BYTES: usize = size_of::<f64>() + size_of::<u32>();

pub(super) fn join<'a>(parts: impl Iterator<Item = (f64, &'a [u8])> + Clone) -> Vec<u8> {
    // Grown by doubling, it would leave the page's memory larger by three times its size.
    let mut bytes =
        Vec::with_capacity(parts.clone().map(|(_, part)| HEAD_BYTES + part.len()).sum());
    for (time_s, part) in parts {
        bytes.extend_from_slice(&time_s.to_le_bytes());
        bytes.extend_from_slice(&(part.len() as u32).to_le_bytes());
        bytes.extend_from_slice(part);
    }
    bytes
}

/// As far as they are whole.
pub(super) fn split(mut bytes: &[u8]) -> impl Iterator<Item = (f64, &[u8])> {
    std::iter::from_fn(move || {
        let (time, rest) = bytes.split_first_chunk()?;
        let (length, rest) = rest.split_first_chunk()?;
        let (part, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        bytes = rest;
        Some((f64::from_le_bytes(*time), part))
    })
}
