//! What every decoder must do, whatever arrives.

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use wakeful_boards::{Decoder, Protocol};

use crate::wire::{Board, decode, decode_in_pieces};

/// Takes some bytes out of packets 40 to 59 and puts others in their place.
fn damaged(board: &Board, (place, removed, added): &(f64, usize, Vec<u8>)) -> Vec<u8> {
    let mut middle = board.bytes(40..60);
    let start = (place * middle.len() as f64) as usize;
    middle.splice(start..(start + removed).min(middle.len()), added.iter().copied());
    [board.bytes(0..40), middle, board.bytes(60..100)].concat()
}

fn damage() -> impl Strategy<Value = (f64, usize, Vec<u8>)> {
    (
        0.0..1.0,
        prop_oneof![0..3_usize, 0..60_usize],
        prop_oneof![vec(any::<u8>(), 0..3), vec(any::<u8>(), 0..60)],
    )
}

#[test]
fn a_clean_stream_comes_out_whole_through_counter_wraps() {
    for board in Board::all() {
        let sent: Vec<_> = (0..600 * board.frames_per_packet).map(Some).collect();
        assert_eq!(
            decode(&board.protocol, &board.bytes(0..600)).indices(&board),
            sent,
            "{board:?}"
        );
    }
}

#[test]
fn a_damaged_counter_costs_one_frame_and_not_a_wrap() {
    for (protocol, offset) in [(Protocol::Chords, 2), (Protocol::Cyton, 1), (Protocol::NpgLite, 0)]
    {
        let board = Board::of(protocol);
        for counter in (0..=255).filter(|&counter| counter != 20) {
            let mut bytes = board.bytes(0..40);
            bytes[board.bytes(0..20).len() + offset] = counter;
            let indices = decode(&board.protocol, &bytes).indices(&board);
            let sent: Vec<_> = (0..40).map(|index| Some(index).filter(|&i| i != 20)).collect();
            assert_eq!(indices, sent, "{board:?} {counter}");
        }
    }
}

#[test]
fn a_repeated_packet_is_passed_over() {
    for board in [Protocol::Chords, Protocol::Cyton, Protocol::NpgLite].map(Board::of) {
        let heard = decode(&board.protocol, &[board.bytes(0..20), board.bytes(19..40)].concat());
        assert_eq!(heard.indices(&board), (0..40).map(Some).collect::<Vec<_>>(), "{board:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_split_gives_the_same_samples(damage in damage(), sizes in vec(1..90_usize, 1..9)) {
        for board in Board::all() {
            let bytes = damaged(&board, &damage);
            let (whole, split) = (decode(&board.protocol, &bytes), decode_in_pieces(&board.protocol, &bytes, &sizes));
            // As text, since NaN equals nothing.
            prop_assert_eq!(format!("{whole:?}"), format!("{split:?}"));
        }
    }

    #[test]
    fn sync_is_found_within_two_packets_of_any_damage(damage in damage()) {
        for board in Board::all() {
            let heard = decode(&board.protocol, &damaged(&board, &damage));
            let (indices, size) = (heard.indices(&board), board.frames_per_packet);
            let sent = |packets: std::ops::Range<u64>| (packets.start * size..packets.end * size).map(Some).collect::<Vec<_>>();
            prop_assert!(indices.starts_with(&sent(0..39)) && indices.ends_with(&sent(62..100)), "{:?}", board);
            prop_assert_eq!(heard.descriptions.len(), 1, "{:?}", board);
            if board.has_counter {
                prop_assert_eq!(indices.len() as u64, 100 * size, "{:?}", board);
            }
        }
    }

    #[test]
    fn missing_packets_leave_a_gap_of_their_length(start in 10..300_u64, missing in 1..16_u64) {
        for board in Board::all().into_iter().filter(|board| board.has_counter) {
            let bytes = [board.bytes(0..start), board.bytes(start + missing..330)].concat();
            let was_sent = |index: &u64| !(start..start + missing).contains(&(index / board.frames_per_packet));
            let sent: Vec<_> = (0..330 * board.frames_per_packet).map(|index| Some(index).filter(was_sent)).collect();
            prop_assert_eq!(decode(&board.protocol, &bytes).indices(&board), sent, "{:?}", board);
        }
    }

    #[test]
    fn arbitrary_bytes_cause_no_panic_and_no_growing_buffer(
        noise in vec(prop_oneof![any::<u8>(), prop::sample::select(&b"\xaa\xa0\xc0\xc7\x7c\xd7\x4b\xfe\x8d\xff\x01\x80\x03\xa5\x5a\0"[..])], 1..300),
    ) {
        for board in Board::all() {
            let mut decoder = Decoder::new(&board.protocol);
            for _ in 0..1 + 2500 / noise.len() {
                decoder.push(&noise, |_| {});
                prop_assert!(decoder.unfinished_bytes() <= 1024, "{:?}", board);
            }
            decoder.finish(|_| {});
        }
    }
}
