"""The public recordings, and what the built program says of them."""

import json
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import edfio
import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float64]
Span = tuple[float, float]

# No network is trained on these people, and no design was chosen by looking at them.
SET_ASIDE = set((Path(__file__).parent / "set-aside.txt").read_text().split())
# Alerts closer together than this are one interruption.
SAME_ALERT_S = 10
STEPS_PER_HOUR = 4 * 3600


@dataclass(frozen=True)
class Recording:
    name: str
    person: str
    rate: int
    labels: list[str]
    channels: Signal
    annotations: list[tuple[float, float, str]]

    @property
    def length_s(self) -> float:
        return float(self.channels.shape[1] / self.rate)

    def spans(self, text: str) -> list[Span]:
        return [(start, end) for start, end, said in self.annotations if said == text]

    def only(self, *sites: str) -> "Recording":
        rows = [i for i, it in enumerate(self.labels) if any(s in it for s in sites)]
        labels = [self.labels[row] for row in rows]
        return replace(self, labels=labels, channels=self.channels[rows])


def read(path: Path) -> Recording:
    edf = edfio.read_edf(path)
    return Recording(
        path.stem,
        edf.local_patient_identification.split()[0],
        round(edf.signals[0].sampling_frequency),
        list(edf.labels),
        np.array([signal.data for signal in edf.signals]),
        [(it.onset, it.onset + (it.duration or 0), it.text) for it in edf.annotations],
    )


@dataclass
class OpenEyes:
    """What was said while the eyes were open."""

    alerts: int = 0
    nudges: int = 0
    steps: int = 0
    unknown_steps: int = 0

    def add(self, analysis: "Analysis", span: Span) -> None:
        times = analysis.alert_times(span, "warning", "alarm")
        self.alerts += int((np.diff([-np.inf, *times]) >= SAME_ALERT_S).sum())
        self.nudges += len(analysis.alert_times(span, "nudge"))
        answers = analysis.eyes_closed(span)
        self.steps += len(answers)
        self.unknown_steps += int(np.isnan(answers).sum())

    def __str__(self) -> str:
        hours = self.steps / STEPS_PER_HOUR
        if hours == 0:
            return "no open eyes"
        return (
            f"{self.alerts / hours:.1f} false alerts an hour ({self.alerts} in "
            f"{hours:.2f} h), {self.nudges / hours:.0f} nudges an hour, "
            f"cannot tell {self.unknown_steps / self.steps:.0%}"
        )


@dataclass(frozen=True)
class Analysis:
    output: dict[str, Any]

    def alert_times(self, span: Span, *levels: str) -> list[float]:
        times = (it["time_s"] for it in self.output["alerts"] if it["level"] in levels)
        return [time for time in times if span[0] <= time <= span[1]]

    def alarms_within(self, start_s: float, limit_s: float) -> bool:
        return bool(self.alert_times((start_s, start_s + limit_s), "alarm"))

    @property
    def has_passed(self) -> bool:
        return bool(self.output["check"]["passed"])

    def share_read_as_open(self, span: Span) -> float:
        return float(np.mean(self.eyes_closed(span) < 0.5))

    def eyes_closed(self, span: Span) -> Signal:
        """NaN is "cannot tell"."""
        points = self.output["eyes_closed"]
        inside = [it["p"] for it in points if span[0] <= it["time_s"] < span[1]]
        return np.array(inside, float)


@dataclass(frozen=True)
class Bench:
    program: Path
    data: Path
    people: str
    seed: int

    def recordings(self, *patterns: str) -> list[Recording]:
        paths = [path for it in patterns for path in sorted(self.data.glob(it))]
        if not paths:
            raise SystemExit(f"{self.data} has no {patterns[0]}; see docs/data.md")
        groups = {"set-aside": [True], "seen": [False], "all": [True, False]}
        found = map(read, paths)
        return [it for it in found if (it.person in SET_ASIDE) in groups[self.people]]

    def rng(self, recording: Recording) -> np.random.Generator:
        return np.random.default_rng([self.seed, *recording.name.encode()])

    def analyze(self, recording: Recording, cue: Span | None = None) -> Analysis:
        """The program gets bare samples: no annotation, and not the file's name."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "samples.csv"
            header = ",".join(recording.labels)
            np.savetxt(
                path, recording.channels.T, "%.7g", ",", header=header, comments=""
            )
            command = [str(self.program), "analyze", str(path), "--json"]
            command += ["--rate", str(recording.rate)]
            command += ["--cue", f"{cue[0]:.2f}:{cue[1]:.2f}"] if cue else []
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(f"{recording.name}: {done.stderr}")
        return Analysis(json.loads(done.stdout))


def people(recordings: list[Recording]) -> str:
    return f"{len({it.person for it in recordings})} people"


def share(hits: list[bool]) -> str:
    return f"{np.mean(hits):.2f} of {len(hits)}" if hits else "none"
