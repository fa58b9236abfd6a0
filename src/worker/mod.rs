//! The workers' side. They are two programs, so that a drive need not wait for the code that reads
//! files and trains.

mod archive;
mod backup;
mod drive_jobs;
mod folder_copy;
mod global;
mod lab;
mod listing;
mod live;
mod models;
mod recording_file;
mod review;
mod study;
mod unfinished;

use std::rc::Rc;

use serde::de::DeserializeOwned;
use wakeful_session::{Reply, Request};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::MessageEvent;

use self::{
    archive::Archive,
    global::{post, scope},
    live::Live,
};
use crate::messages::Command;

/// Monitors a board or the demo.
pub fn run_worker() {
    listen(|live, _: Command<(), (), ()>| live.fail("the request went to the wrong worker".into()));
}

/// Its first command makes it a player of recordings, an archivist or a trainer.
pub fn run_file_worker() {
    let archive = Rc::new(Archive::default());
    listen(move |live, command: Command| match command {
        Command::Replay(picked, setup) => spawn_local(live.replay(picked, setup)),
        Command::Archive(job) => spawn_local(Rc::clone(&archive).run(job)),
        Command::ForDrive(job) => spawn_local(drive_jobs::run(job)),
        Command::Lab(experiment) => spawn_local(lab::run(experiment)),
        _ => {}
    });
}

fn listen<P: DeserializeOwned, J: DeserializeOwned, E: DeserializeOwned>(
    on_file_command: impl Fn(Rc<Live>, Command<P, J, E>) + 'static,
) {
    console_error_panic_hook::set_once();
    let live = Rc::new(Live::new());
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let live = Rc::clone(&live);
        match serde_wasm_bindgen::from_value(event.data()) {
            Ok(Command::Start(source, setup, recording, checkpoint)) => {
                spawn_local(live.start(source, setup, recording, checkpoint));
            }
            Ok(Command::Session(request)) => live.take(request, None),
            Ok(Command::Bytes(bytes, arrived_ms)) => {
                live.take(Request::Bytes(bytes), Some(arrived_ms / 1000.0))
            }
            Ok(Command::SetCalm(is_calm)) => live.set_calm(is_calm),
            Ok(Command::Finish) => spawn_local(live.finish()),
            Ok(command) => on_file_command(live, command),
            Err(error) => live.fail(format!("the worker got an unreadable request ({error})")),
        }
    });
    scope().set_onmessage(Some(on_message.as_ref().unchecked_ref()));
    on_message.forget();
    post(&Reply::Ready);
}
