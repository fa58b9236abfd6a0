use wakeful_detect::ClosureCue;
use wakeful_recording::import::Source;

/// The closure checks that Wakeful has stored, as cues for an engine that runs over them again.
pub fn stored_cues(source: &Source<'_>) -> Vec<ClosureCue> {
    let stored = source.description().closure_checks.iter();
    let mut cues: Vec<ClosureCue> =
        stored.filter_map(|check| ClosureCue::new(check.start, check.end).ok()).collect();
    cues.dedup_by(|later, earlier| later.start_s() < earlier.end_s());
    cues
}
