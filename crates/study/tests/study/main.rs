//! Test protocols, review and reports.

mod looking_back;
mod pvt;
