"""Measures the figures of docs/accuracy.md. scripts/accuracy runs it."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from recordings import Analysis, Bench, OpenEyes, Recording, Span, people, share
from splicing import (
    CHILDRENS_FOREHEAD,
    DC_FOREHEAD,
    MUSE,
    Device,
    HighPass,
    find_blinks,
    high_passed,
)
from staying_shut import asleep, everyday, held, nobody, sleepy
from tiredness import naps, rated, tiring

AMPLIFIERS: dict[str, HighPass] = {
    "DC": None,
    "0.16 Hz": (1, 0.16),
    "0.5 Hz": (1, 0.5),
    "0.5 Hz, second order": (2, 0.5),
    "1.3 Hz": (1, 1.3),
}
# The shortest and longest closing, and the time allowed from half shut to the alarm.
LIDS = {"quick": (0.15, 0.45, 1.5), "slow": (1.5, 3.0, 2.5)}


def spliced(
    bench: Bench, recordings: list[Recording], amplifier: HighPass, device: Device
) -> str:
    """After a check: one run with no other closure, one with quick lids, one with slow."""
    hits: dict[str, list[bool]] = {kind: [] for kind in LIDS}
    open_eyes, used, passed = OpenEyes(), [], []
    for recording in recordings:
        rng = bench.rng(recording)
        blinks = find_blinks(recording, device)
        if not blinks or not (checked := blinks.with_check(recording, rng)):
            continue
        base, cue = checked

        def analyze(it: Recording, cue: Span = cue) -> Analysis:
            channels = high_passed(it.channels, it.rate, amplifier)
            return bench.analyze(replace(it, channels=channels), cue)

        start_s, analysis = max(50, cue[1] + 10), analyze(base)
        open_eyes.add(analysis, (start_s, base.length_s))
        used.append(recording)
        passed.append(analysis.has_passed)
        for kind, (shortest_s, longest_s, limit_s) in LIDS.items():
            plan = [
                (rng.uniform(shortest_s, longest_s), rng.uniform(2, 3))
                for _ in range(12)
            ]
            closed, spans = blinks.splice(base, plan, start_s, rng)
            analysis = analyze(closed)
            hits[kind] += [analysis.alarms_within(it[0], limit_s) for it in spans]
    closures = ", ".join(f"{kind} {share(hits[kind])}" for kind in LIDS)
    return f"{people(used)}; checks passed {share(passed)}; {closures}; {open_eyes}"


def muse(bench: Bench) -> Iterator[str]:
    yield spliced(bench, bench.recordings("muse/*.edf"), None, MUSE)


def children(bench: Bench) -> Iterator[str]:
    recordings = [it.only("Fp1") for it in bench.recordings("children/*.edf")]
    yield spliced(bench, recordings, None, CHILDRENS_FOREHEAD)


def amplifiers(bench: Bench) -> Iterator[str]:
    forehead = [
        it for it in bench.recordings("frontal-dc/*.edf") if it.spans("eyes open")
    ]
    recordings = forehead + bench.recordings("eog/blinks.edf")
    for name, amplifier in AMPLIFIERS.items():
        yield f"{name}: {spliced(bench, recordings, amplifier, DC_FOREHEAD)}"


def real(bench: Bench) -> Iterator[str]:
    def unnamed(it: Recording) -> Recording:
        rng = np.random.default_rng(bench.seed)
        open_input = rng.normal(0, 50, (1, it.channels.shape[1]))
        channels = np.vstack([open_input, it.channels[::-1]])
        return replace(
            it, labels=[f"A{i}" for i in range(len(channels))], channels=channels
        )

    recordings = bench.recordings("closures/*.edf")
    forehead = [it.only("Fp", "Fz") for it in recordings]
    for name, prepared, limit_s in [
        ("forehead", forehead, 3),
        ("every channel, unnamed", list(map(unnamed, recordings)), 4),
    ]:
        hits, open_eyes = [], OpenEyes()
        for recording in prepared:
            cue, *closures = recording.spans("eyes closed")
            analysis = bench.analyze(recording, cue)
            hits += [analysis.alarms_within(it[0], limit_s) for it in closures]
            for start_s, end_s in recording.spans("eyes open"):
                if start_s > cue[0]:
                    open_eyes.add(analysis, (start_s + 2, end_s))
        yield f"{name}: {people(prepared)}; within {limit_s} s {share(hits)}; {open_eyes}"


def emotiv(bench: Bench) -> Iterator[str]:
    recordings = bench.recordings("eye-state-emotiv/*.edf")
    scores, hits, open_eyes = [], [], OpenEyes()
    for recording in recordings:
        (cue, closed), opened = (
            recording.spans("eyes closed"),
            recording.spans("eyes open")[1],
        )
        analysis = bench.analyze(recording, cue)
        if analysis.has_passed:
            settled = (opened[0] + 4, opened[1])
            sensitivity = np.mean(
                analysis.eyes_closed((closed[0] + 2, closed[1])) >= 0.5
            )
            scores.append(
                sensitivity + np.mean(analysis.eyes_closed(settled) < 0.5) - 1
            )
            hits.append(analysis.alarms_within(closed[0], 10))
            open_eyes.add(analysis, settled)
    score = f"eye-state score {np.mean(scores):.2f}" if scores else "no score"
    passed = f"{len(scores)} of {people(recordings)} passed the check"
    yield f"{passed}; {score}; within 10 s {share(hits)}; {open_eyes}"


def unchecked(bench: Bench) -> Iterator[str]:
    for folder in ["muse", "children", "gaze"]:
        recordings, open_eyes = bench.recordings(f"{folder}/*.edf"), OpenEyes()
        for it in recordings:
            analysis = bench.analyze(it.only("Fp1") if folder == "children" else it)
            open_eyes.add(analysis, (20, it.length_s))
        yield f"{folder}: {people(recordings)}; {open_eyes}"


def disobeyed(bench: Bench) -> Iterator[str]:
    """Checks in which the eyes stay open, and which should therefore fail."""
    for folder in ["muse", "children", "eye-state-emotiv"]:
        recordings, passed = bench.recordings(f"{folder}/*.edf"), []
        for it in recordings:
            it = it.only("Fp1") if folder == "children" else it
            it = replace(it, channels=it.channels[:, : int(49 * it.rate)])
            for start_s in [8, 22, 38]:
                analysis = bench.analyze(it, (start_s, start_s + 6))
                passed.append(analysis.has_passed)
        yield f"{folder}: {people(recordings)}; {sum(passed)} of {len(passed)} passed"


MEASURES: list[Callable[[Bench], Iterator[str]]] = [
    asleep,
    held,
    everyday,
    nobody,
    sleepy,
    tiring,
    rated,
    naps,
    muse,
    children,
    amplifiers,
    real,
    emotiv,
    unchecked,
    disobeyed,
]


def main() -> None:
    names = [measure.__name__ for measure in MEASURES]
    parser = argparse.ArgumentParser(prog="scripts/accuracy", description=__doc__)
    parser.add_argument("measures", nargs="*", help=f"any of {', '.join(names)}")
    parser.add_argument(
        "--people", choices=["set-aside", "seen", "all"], default="set-aside"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--wakeful", type=Path, required=True)
    parser.add_argument("--data", type=Path, required=True)
    args = parser.parse_args()
    if unknown := set(args.measures) - set(names):
        parser.error(f"there is no measure called {min(unknown)}")
    bench = Bench(args.wakeful, args.data, args.people, args.seed)
    for name, measure in zip(names, MEASURES, strict=True):
        if name in (args.measures or names):
            for line in measure(bench):
                print(f"{name}: {line}", flush=True)


if __name__ == "__main__":
    main()
