//! The checksum of logs and models.

/// CRC-32, as in zip and PNG.
pub fn crc32(bytes: &[u8]) -> u32 {
    #[cfg(target_family = "wasm")]
    return with_tables_made_here(bytes);
    #[cfg(not(target_family = "wasm"))]
    crc32fast::hash(bytes)
}

/// In a browser `crc32fast` is no faster than this, and its tables are 16 kB that gzip cannot shrink.
#[cfg(any(target_family = "wasm", test))]
fn with_tables_made_here(bytes: &[u8]) -> u32 {
    use std::{hint::black_box, sync::LazyLock};

    use crc::{CRC_32_ISO_HDLC, Crc, Table};

    // Without the black box, the compiler may work the tables out and store them after all.
    static CRC: LazyLock<Box<Crc<u32, Table<16>>>> =
        LazyLock::new(|| Box::new(Crc::<u32, Table<16>>::new(black_box(&CRC_32_ISO_HDLC))));
    CRC.checksum(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_browsers_checksum_is_the_native_one() {
        assert_eq!(with_tables_made_here(b"123456789"), 0xcbf4_3926);
        let bytes: Vec<u8> = (0..100_u32).map(|i| (i * i * 7) as u8).collect();
        for len in 0..bytes.len() {
            assert_eq!(with_tables_made_here(&bytes[..len]), crc32(&bytes[..len]));
        }
    }
}
