//! Test protocols, review, tables and reports.

mod keeping;
mod looking_back;
mod pvt;
mod reviewing;
mod scripted_session;
mod tables;
mod written_log;
