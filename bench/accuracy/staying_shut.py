"""Eyes that close and stay shut, signals with nobody behind them, and everyday open eyes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from recordings import Bench, OpenEyes, Recording, Signal, Span, people, share
from splicing import DC_FOREHEAD, MUSE, Blinks, Device, checked_wearers, find_blinks

CHECK_S = 6
# In blinks.
CLOSURE_HEIGHT = 1.2
SOUNDS = ("nudge", "alarm", "fault")
# Closed time counts from this long after the closing.
SETTLED_S = 15


def with_closed_eyes_inserted(recording: Recording, first: int) -> Recording:
    """Moves the last seconds, whose eyes are closed, to this sample, and levels both joins."""
    count, edge = CHECK_S * recording.rate, recording.rate // 4
    before, after, closed = np.split(recording.channels, [first, -count], axis=1)
    entering = np.median(before[:, -edge:], 1) - np.median(closed[:, :edge], 1)
    leaving = np.median(after[:, :edge], 1) - np.median(closed[:, -edge:], 1)
    levelled = closed + np.linspace(entering, leaving, count, axis=1)
    return replace(recording, channels=np.hstack([before, levelled, after]))


def falling_asleep(
    recording: Recording, blinks: Blinks, closing_s: float
) -> tuple[Recording, Span, float] | None:
    """With a check on the person's own closed eyes. Also gives its cue, and when the sleep begins."""
    rate, later_s = recording.rate, blinks.times_s[blinks.times_s > 20]
    check_s = later_s[0] + 1 if len(later_s) else 21
    if check_s > 55:
        return None
    base = with_closed_eyes_inserted(recording, int(check_s * rate))
    asleep_s = recording.spans("eyes closed")[0][0] + CHECK_S
    lids = np.zeros(base.channels.shape[1])
    for start_s, shape in [
        (check_s, blinks.closure(rate, 0.25, CHECK_S - 0.6, 0.35)),
        (asleep_s - closing_s / 2, blinks.closure(rate, closing_s, base.length_s, 0)),
    ]:
        place = lids[int(start_s * rate) :][: len(shape)]
        place += CLOSURE_HEIGHT * shape[: len(place)]
    cue = (check_s - 0.4, check_s + CHECK_S - 0.5)
    return blinks.laid_over(base, lids), cue, asleep_s


def sleepers(bench: Bench, recordings: list[Recording], device: Device) -> str:
    passed, alarmed, sounded, open_shares, open_eyes = [], [], [], [], OpenEyes()
    for recording in recordings:
        open_len = int(recording.spans("eyes closed")[0][0] * recording.rate)
        awake = replace(recording, channels=recording.channels[:, :open_len])
        if not (blinks := find_blinks(awake, device)):
            continue
        rng = bench.rng(recording)
        for closing_s in [rng.uniform(0.15, 0.45), rng.uniform(5, 8)]:
            if not (story := falling_asleep(recording, blinks, closing_s)):
                break
            sleeper, cue, asleep_s = story
            analysis, first_move_s = (
                bench.analyze(sleeper, cue),
                asleep_s - closing_s / 2,
            )
            if closing_s < 1:
                passed.append(analysis.has_passed)
            if not analysis.has_passed:
                break
            open_shares.append(
                analysis.share_read_as_open((asleep_s + SETTLED_S, sleeper.length_s))
            )
            if closing_s < 1:
                alarmed.append(
                    bool(analysis.alert_times((first_move_s, asleep_s + 2), "alarm"))
                )
                open_eyes.add(analysis, (cue[1] + 5, asleep_s - 5))
            else:
                sounded.append(
                    bool(analysis.alert_times((first_move_s, asleep_s + 20), *SOUNDS))
                )
    read_as_open = f"{np.mean(open_shares):.0%}" if open_shares else "none"
    return (
        f"checks passed {share(passed)}; quick lids alarmed in 2 s {share(alarmed)}; "
        f"creeping lids sounded in 20 s {share(sounded)}; "
        f"closed time read as open {read_as_open}; before that, {open_eyes}"
    )


def asleep(bench: Bench) -> Iterator[str]:
    forehead = [it.only("AF") for it in bench.recordings("asleep-forehead/*.edf")]
    yield f"Muse: {sleepers(bench, bench.recordings('asleep-muse/*.edf'), MUSE)}"
    yield f"forehead: {sleepers(bench, forehead, DC_FOREHEAD)}"


def held(bench: Bench) -> Iterator[str]:
    """Real closings, with nothing added and no check."""
    recordings, alarmed, open_shares = bench.recordings("closures-held/*.edf"), [], []
    for recording in recordings:
        start_s, end_s = recording.spans("eyes closed")[0]
        analysis = bench.analyze(recording)
        alarmed.append(analysis.alarms_within(start_s - 1, SETTLED_S + 1))
        open_shares.append(
            analysis.share_read_as_open((start_s + SETTLED_S, end_s - 1))
        )
    yield (
        f"{people(recordings)}; alarmed in 15 s {share(alarmed)}; "
        f"the rest read as open {np.mean(open_shares):.0%}"
    )


def everyday(bench: Bench) -> Iterator[str]:
    used, passed, open_eyes = [], [], OpenEyes()
    for recording, cue, _ in checked_wearers(
        bench, bench.recordings("everyday/*.edf"), MUSE
    ):
        analysis = bench.analyze(recording, cue)
        used.append(recording)
        passed.append(analysis.has_passed)
        if analysis.has_passed:
            open_eyes.add(analysis, (max(50, cue[1] + 10), recording.length_s))
    yield f"{people(used)}; checks passed {share(passed)}; {open_eyes}"


def pink_noise_like(
    recent: Signal, rate: int, count: int, rng: np.random.Generator
) -> Signal:
    """It goes on at the same level, and changes as much in a tenth of a second."""

    def unrest(samples: Signal) -> Signal:
        changes = np.diff(samples[:, :: rate // 10])
        return np.asarray(np.median(np.abs(changes), 1, keepdims=True))

    amplitudes = np.fft.rfftfreq(count, 1 / rate).clip(min=1) ** -0.5
    noise = np.fft.irfft(
        amplitudes * np.fft.rfft(rng.normal(size=(len(recent), count)))
    )
    level = np.median(recent[:, -rate // 4 :], 1, keepdims=True)
    return np.asarray(level + noise * unrest(recent) / unrest(noise))


def nobody(bench: Bench) -> Iterator[str]:
    """At 90 s, after a passed check, the signal stops coming from a head."""
    noticed: dict[str, list[bool]] = {"repeated buffer": [], "noise": []}
    for recording, cue, _ in checked_wearers(
        bench, bench.recordings("muse/*run1.edf"), MUSE
    ):
        rate = recording.rate
        alive = recording.channels[:, : 90 * rate]
        noise = pink_noise_like(
            alive[:, -10 * rate :], rate, 120 * rate, bench.rng(recording)
        )
        rests = [np.tile(alive[:, -2 * rate :], 60), noise]
        for hits, rest in zip(noticed.values(), rests, strict=True):
            analysis = bench.analyze(
                replace(recording, channels=np.hstack([alive, rest])), cue
            )
            if analysis.has_passed:
                has_sounded = bool(analysis.alert_times((90, 115), *SOUNDS))
                hits.append(
                    has_sounded and analysis.share_read_as_open((115, 210)) <= 0.05
                )
    for story, hits in noticed.items():
        yield f"{story}: a sound in 25 s, and not read as open, {share(hits)}"


def sleepy(bench: Bench) -> Iterator[str]:
    """Runs of three closures, 0.4 to 1.5 s apart."""
    hits = []
    for recording, cue, blinks in checked_wearers(
        bench, bench.recordings("muse/*run1.edf"), MUSE
    ):
        rate, rng = recording.rate, bench.rng(recording)
        lids, shut_s = np.zeros(recording.channels.shape[1]), []
        for time_s in np.arange(max(50, cue[1] + 10), recording.length_s - 18, 27):
            first = int(time_s * rate)
            for _ in range(3):
                shape = blinks.closure(
                    rate, *rng.uniform([0.15, 1.5, 0.25], [0.35, 2.5, 0.5])
                )
                lids[first : first + len(shape)] = shape * rng.uniform(0.8, 1.5)
                shut_s.append((first + int(np.argmax(shape > 0.5))) / rate)
                first += len(shape) + int(rng.uniform(0.4, 1.5) * rate)
        analysis = bench.analyze(blinks.laid_over(recording, lids), cue)
        hits += [
            bool(np.any(analysis.eyes_closed((at_s + 1.5, at_s + 1.75)) >= 0.9))
            for at_s in shut_s
            if not blinks.come_in(at_s - 0.3, at_s + 1.8)
        ]
    yield f"read as closed after 1.5 s {share(hits)}"
