use wakeful_boards::Order;
use wakeful_recording::ChannelInfo;

use crate::SourceNote;

/// What a feed hands to its session.
pub(crate) enum Delivery {
    /// The channels of the samples that follow.
    Channels(Vec<ChannelInfo>),
    Samples(Vec<Vec<f32>>),
    Note(SourceNote),
    /// A button on the board.
    Marker(String),
    /// Samples have stopped, and gaps follow until they come again.
    LinkLost,
    Order(Order),
}
