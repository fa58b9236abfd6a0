//! A fast board sends ten thousand frames a second, so decoding one must not allocate.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use wakeful_boards::Decoder;

use crate::wire;

// By thread, so that the tests running beside this one are not counted.
thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

// SAFETY: every call goes on to the system's allocator as it is.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn a_steady_stream_is_decoded_without_allocating() {
    for board in wire::Board::all() {
        let mut decoder = Decoder::new(&board.protocol);
        let mut allocations_for = |bytes: Vec<u8>| {
            let before = ALLOCATIONS.get();
            bytes.chunks(64).for_each(|piece| decoder.push(piece, |_| ()));
            ALLOCATIONS.get() - before
        };
        assert!(allocations_for(board.bytes(0..300)) > 0, "{board:?}");
        assert_eq!(allocations_for(board.bytes(300..900)), 0, "{board:?}");
        assert!(decoder.frames() > 890 * board.frames_per_packet, "{board:?}");
    }
}
