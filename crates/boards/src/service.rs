/// A GATT service that carries a protocol.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Service {
    /// The service's own UUID.
    pub uuid: &'static str,
    /// The characteristics to listen to, each with the bytes that go ahead of its notifications in
    /// the stream. If there are none, the first that notifies is the one.
    pub sources: &'static [(&'static str, &'static [u8])],
    /// The same, for those that a board may lack.
    pub optional_sources: &'static [(&'static str, &'static [u8])],
    /// If there is none, the first that can be written is the one.
    pub commands: Option<&'static str>,
}

/// Some boards swap the two Nordic characteristics, so a bridge's are told by their properties.
pub const BRIDGE: Service =
    Service { uuid: "", sources: &[], optional_sources: &[], commands: None };
