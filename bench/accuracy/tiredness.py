"""What the drowsiness index makes of slowed blinks, of real ratings and of real sleep onsets."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from recordings import Analysis, Bench, Recording, Signal, people, share
from scipy.stats import mannwhitneyu
from splicing import MUSE, checked_wearers

# The index has no baseline before this time.
CALIBRATED_S = 60


def with_slow_blinks(recording: Recording, blinks_s: Signal) -> Recording:
    """The signal around each of these blinks takes twice as long."""
    times_s = np.arange(recording.channels.shape[1]) / recording.rate
    is_slow = np.zeros(len(times_s), bool)
    for blink_s in blinks_s:
        is_slow |= (times_s > blink_s - 1 / 4) & (times_s < blink_s + 1 / 3)
    places = np.cumsum(1 + is_slow)
    channels = [
        np.interp(np.arange(1, places[-1]), places, it) for it in recording.channels
    ]
    return replace(recording, channels=np.array(channels))


def tiring(bench: Bench) -> Iterator[str]:
    def is_told(analysis: Analysis) -> bool:
        return bool(analysis.alert_times((0, np.inf), "advisory", "warning"))

    recordings = bench.recordings("muse/*run1.edf", "everyday/*.edf")
    originals = {it.name: it for it in recordings}
    unchanged, later, from_start = [], [], []
    for recording, cue, blinks in checked_wearers(bench, recordings, MUSE):
        later_s = blinks.times_s[blinks.times_s > 90]
        if len(later_s) < 25 or len(blinks.times_s) - len(later_s) < 12:
            continue
        tired = with_slow_blinks(originals[recording.name], blinks.times_s)
        unchanged.append(is_told(bench.analyze(recording, cue)))
        later.append(is_told(bench.analyze(with_slow_blinks(recording, later_s), cue)))
        from_start.append(is_told(bench.analyze(tired)))
    yield (
        f"an advisory or a warning when slowed from 90 s on {share(later)}, "
        f"from the start {share(from_start)}, not at all {share(unchanged)}"
    )


def index_in(analysis: Analysis, spans: list[tuple[float, float]]) -> list[float]:
    """An index that cannot tell warns of nothing, and so counts as zero."""
    return [
        it["score"] or 0.0
        for it in analysis.output["drowsiness"]
        if any(
            max(start_s, CALIBRATED_S) <= it["time_s"] < end_s
            for start_s, end_s in spans
        )
    ]


def auc(sleepy: list[float], alert: list[float]) -> float:
    return float(mannwhitneyu(sleepy, alert).statistic / (len(sleepy) * len(alert)))


def rated(bench: Bench) -> Iterator[str]:
    """Each person's tired session against their rested one, each analysed by itself."""
    recordings = bench.recordings("rated/*.edf")
    index = {
        it.name: index_in(bench.analyze(it), [(0, it.length_s)]) for it in recordings
    }
    names = sorted({it.person for it in recordings})
    aucs = [auc(index[f"{name}-drowsy"], index[f"{name}-alert"]) for name in names]
    yield f"{people(recordings)}; AUC {np.mean(aucs):.2f}"


def naps(bench: Bench) -> Iterator[str]:
    """The nappers cannot be told apart, so it is every third recording that is set aside."""
    aucs = []
    for recording in replace(bench, people="all").recordings("naps/*.edf"):
        is_seen = int(recording.name.rpartition("run")[2]) % 3 != 0
        if bench.people not in ["all", "seen" if is_seen else "set-aside"]:
            continue
        analysis = bench.analyze(recording)
        asleep, awake = (
            index_in(analysis, recording.spans(f"Sleep stage {it}")) for it in "1W"
        )
        if asleep and awake:
            aucs.append(auc(asleep, awake))
    yield f"{len(aucs)} recordings with both wake and sleep; AUC {np.mean(aucs):.2f}"
