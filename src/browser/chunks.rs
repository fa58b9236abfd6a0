//! Reads a stream of bytes to its end. A USB board can send a thousand chunks a second, and making a
//! future of each read would cost more than the chunk itself.

use std::rc::{Rc, Weak};

use js_sys::{Function, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{ReadableStreamDefaultReader, ReadableStreamReadResult};

type OnRead = Closure<dyn Fn(ReadableStreamReadResult)>;

#[wasm_bindgen]
extern "C" {
    /// The promise of one read.
    type Read;
    #[wasm_bindgen(method)]
    fn then(this: &Read, on_read: &OnRead, on_error: &Function);
}

/// Ends when the stream does, with its error if it has failed. It must be awaited to that end.
pub async fn read_each(
    reader: &ReadableStreamDefaultReader,
    on_chunk: impl Fn(Vec<u8>) + 'static,
) -> Result<(), JsValue> {
    let mut settlers = None;
    let ended = Promise::new(&mut |resolve, reject| settlers = Some((resolve, reject)));
    let (resolve, reject) = settlers.ok_or(JsValue::UNDEFINED)?;
    let reader = reader.clone();
    let read = move |on_read: &OnRead| reader.read().unchecked_ref::<Read>().then(on_read, &reject);
    let read_next = read.clone();
    let on_read = Rc::new_cyclic(|itself: &Weak<OnRead>| {
        let itself = itself.clone();
        OnRead::new(move |result: ReadableStreamReadResult| {
            if result.get_done() == Some(true) {
                return drop(resolve.call0(&JsValue::UNDEFINED));
            }
            on_chunk(result.get_value().unchecked_into::<Uint8Array>().to_vec());
            itself.upgrade().iter().for_each(|on_read| read_next(on_read));
        })
    });
    read(&on_read);
    JsFuture::from(ended).await.map(drop)
}
