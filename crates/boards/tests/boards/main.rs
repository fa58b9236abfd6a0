//! Every wire format, over links that split, delay, drop and corrupt.

mod allocation;
mod conversation;
mod examples;
mod properties;
mod text;
mod timeline;
mod wire;
