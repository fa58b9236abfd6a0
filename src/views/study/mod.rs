//! Running a study: who takes part, the protocol, and the tests.

mod cued;
mod offer;
mod participant;
mod protocol;
mod pvt;
mod researcher_exit;
mod save;
mod step;
mod step_editor;
mod tab;
mod udp;

pub use cued::CuedOverlay;
pub use offer::{ProtocolNotice, ProtocolOffer};
pub use participant::{ParticipantScreen, ParticipantStep};
pub use protocol::StudyPanel;
pub use pvt::{PvtOverlay, PvtRun};
pub use save::SaveOffer;
pub use step::EndScreen;
pub use tab::{StudyTab, listen_for_markers};
pub use udp::UdpRelay;
