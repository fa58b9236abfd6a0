"""Semi-synthetic closures: a person's own median blink, cut at its peak and held there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from recordings import Bench, Recording, Signal, Span
from scipy import signal

# An order and a corner in hertz.
HighPass = tuple[int, float] | None
FEWEST_BLINKS = 5


@dataclass(frozen=True)
class Device:
    # Each channel's share in an upright blink.
    weights: tuple[float, ...]
    # The first-order corner that explains how its blinks undershoot.
    corner_hz: float | None


MUSE = Device((-0.5, 0, 0, -0.5), 1.3)
CHILDRENS_FOREHEAD = Device((1,), 0.7)
DC_FOREHEAD = Device((1,), None)


def high_passed(samples: Signal, rate: int, amplifier: HighPass) -> Signal:
    if amplifier is None:
        return samples
    sections = signal.butter(*amplifier, "high", fs=rate, output="sos")
    return np.asarray(signal.sosfilt(sections, samples - samples[..., :1]))


def slope_from_peak(half: Signal, rate: int) -> Signal:
    """Falls steadily from 1 to 0."""
    slope = np.minimum.accumulate(half[: int(0.3 * rate)])
    slope = (slope - slope[-1]) / (slope[0] - slope[-1])
    return np.append(slope[slope > 0.02], 0)


def stretched(edge: Signal, samples: float) -> Signal:
    places = np.linspace(0, 1, int(samples))
    return np.asarray(np.interp(places, np.linspace(0, 1, len(edge)), edge))


@dataclass(frozen=True)
class Blinks:
    times_s: Signal
    height: float
    # The size on each channel.
    pattern: Signal
    closing: Signal
    opening: Signal
    # What the recording has already been through.
    amplifier: HighPass

    def closure(
        self, rate: int, closing_s: float, hold_s: float, opening_s: float
    ) -> Signal:
        """From 0 for open to 1 for shut."""
        return np.concatenate(
            [
                stretched(self.closing, closing_s * rate),
                np.ones(int(hold_s * rate)),
                stretched(self.opening, opening_s * rate),
            ]
        )

    def laid_over(self, recording: Recording, lids: Signal) -> Recording:
        """`lids` is in blinks, with a value for each sample."""
        heard = high_passed(lids * self.height, recording.rate, self.amplifier)
        return replace(
            recording, channels=recording.channels + np.outer(self.pattern, heard)
        )

    def come_in(self, start_s: float, end_s: float) -> bool:
        return bool(np.any((self.times_s > start_s) & (self.times_s < end_s)))

    def splice(
        self,
        recording: Recording,
        plan: list[tuple[float, float]],
        time_s: float,
        rng: np.random.Generator,
    ) -> tuple[Recording, list[Span]]:
        """Adds a closure for each closing time and hold, between the blinks.

        The spans run from half shut to half open.
        """
        rate, spans = recording.rate, []
        lids = np.zeros(recording.channels.shape[1])
        for closing_s, hold_s in plan:
            shape = self.closure(rate, closing_s, hold_s, rng.uniform(0.25, 0.5))
            length_s = len(shape) / rate
            while self.come_in(time_s - 0.7, time_s + length_s + 0.3):
                time_s += 0.25
            if time_s + length_s + 2 > recording.length_s:
                break
            first = int(time_s * rate)
            lids[first : first + len(shape)] += shape * rng.uniform(1, 1.5)
            shut = first + np.flatnonzero(shape > 0.5)
            spans.append((shut[0] / rate, shut[-1] / rate))
            time_s += length_s + rng.uniform(12, 20)
        return self.laid_over(recording, lids), spans

    def with_check(
        self, recording: Recording, rng: np.random.Generator
    ) -> tuple[Recording, Span] | None:
        """Adds 3 s of closed eyes in the first minute, half a second after their cue."""
        spliced, spans = self.splice(recording, [(0.25, 3)], 15, rng)
        if not spans or spans[0][1] >= 60:
            return None
        return spliced, (spans[0][0] - 0.5, spans[0][1] - 0.5)


def find_blinks(recording: Recording, device: Device) -> Blinks | None:
    rate, channels = recording.rate, recording.channels
    eyes = np.array(device.weights) @ channels[: len(device.weights)]
    band_pass = signal.butter(2, [0.5, 10], "band", fs=rate, output="sos")
    band = signal.sosfiltfilt(band_pass, eyes)
    noise = 1.48 * np.median(np.abs(band))
    peaks = signal.find_peaks(band, height=4 * noise, distance=rate // 2)[0]
    if len(peaks) < FEWEST_BLINKS:
        return None
    least = max(6 * noise, 0.4 * np.percentile(band[peaks], 90))
    clear = [i for i in peaks if band[i] > least and rate < i < len(eyes) - rate]
    if len(clear) < FEWEST_BLINKS:
        return None

    low_pass, half = signal.butter(4, 20, fs=rate, output="sos"), rate // 2
    smooth = signal.sosfiltfilt(low_pass, np.vstack([eyes, channels]))
    cuts = np.array([smooth[:, i - half : i + half] for i in clear])
    cuts -= cuts[:, :, : half - half // 2].mean(2, keepdims=True)
    blink, *copies = np.median(cuts, 0)
    pattern = np.array(copies) @ blink / (blink @ blink)
    if device.corner_hz:
        blink = blink + 2 * np.pi * device.corner_hz * np.cumsum(blink) / rate
    peak = int(blink[: half + rate // 10].argmax())
    if blink[peak] <= max(blink[max(0, peak - rate // 4)], blink[peak + rate // 4]):
        return None
    return Blinks(
        peaks / rate,
        blink[peak],
        pattern,
        slope_from_peak(blink[peak::-1], rate)[::-1],
        slope_from_peak(blink[peak:], rate),
        (1, device.corner_hz) if device.corner_hz else None,
    )


def checked_wearers(
    bench: Bench, recordings: list[Recording], device: Device
) -> Iterator[tuple[Recording, Span, Blinks]]:
    """Each recording that has clear blinks and room for a check, with that check and its cue."""
    for recording in recordings:
        blinks = find_blinks(recording, device)
        if blinks and (checked := blinks.with_check(recording, bench.rng(recording))):
            yield *checked, blinks
