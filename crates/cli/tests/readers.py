"""Compares Wakeful's exports and imports with other programs'. WAKEFUL names the built program."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path
from typing import Any

import edfio
import mne
import numpy as np
import pyedflib
import pyxdf
import scipy.io
import scipy.io.wavfile
from numpy.testing import assert_allclose, assert_array_equal

LOG = Path(__file__).parents[2] / "recording/tests/fixtures/version-1.wakeful"
USERS = Path(os.environ.get("WAKEFUL_DATA", "data")) / "users"
RATE_HZ = 249.731
COUNT = 150_001
GAP = slice(5000, 5600)
MARKERS = {250: "eyes closed", 90_000: '=HYPERLINK("x"), müde 眠い', 150_000: "KSS 7"}
ONSETS_S = [index / RATE_HZ for index in MARKERS]
TEXTS = list(MARKERS.values())


def simulated_signals() -> Any:
    """Noise and a 10-bit board's counts, with a gap in both and a lost sample in one."""
    random = np.random.default_rng(1)
    signals = np.array([random.normal(0, 30, COUNT), random.integers(0, 1024, COUNT)])
    signals[:, GAP] = np.nan
    signals[1, 70_000] = np.nan
    return signals.astype(np.float32)


class InAFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def convert(self, source: Path, name: str, *options: str) -> Path:
        out = self.folder / name
        command = [os.environ["WAKEFUL"], "convert", str(source), str(out), *options]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, 0, result.stderr)
        return out


class Exports(InAFolder):
    def setUp(self) -> None:
        super().setUp()
        self.signals = simulated_signals()
        self.kept = ~np.isnan(self.signals)
        self.table = self.folder / "in.csv"
        with self.table.open("w", newline="", encoding="utf-8") as file:
            file.write(f"# Sample rate: {RATE_HZ} Hz\nEEG O1 (uV),EOG V (uV),marker\n")
            rows = enumerate(self.signals.T.tolist())
            csv.writer(file).writerows([*row, MARKERS.get(i, "")] for i, row in rows)

    def check(self, values: Any, rate_hz: float, tolerance: float) -> None:
        self.assertLess(abs(rate_hz / RATE_HZ - 1) * COUNT, 0.01, "drift in samples")
        found = np.asarray(values)[:, :COUNT][self.kept]
        assert_allclose(found, self.signals[self.kept], rtol=0, atol=tolerance)

    def check_annotations(self, onsets_s: Any, texts: Any) -> None:
        found = dict(zip(texts, onsets_s, strict=True))
        assert_allclose([found[text] for text in TEXTS], ONSETS_S, rtol=0, atol=1e-5)

    def test_mne_reads_edf_and_bdf_and_leaves_out_the_gaps(self) -> None:
        for name, tolerance in [("out.edf", 3e-3), ("out.bdf", 2e-5)]:
            raw = mne.io.read_raw(self.convert(self.table, name), verbose="error")
            self.assertEqual(raw.ch_names, ["EEG O1", "EOG V"])
            self.check(raw.get_data() * 1e6, raw.info["sfreq"], tolerance)
            self.check_annotations(raw.annotations.onset, raw.annotations.description)
            rejected = np.isnan(
                raw.get_data(reject_by_annotation="NaN", verbose="error")
            )
            assert_array_equal(rejected[1, :COUNT], ~self.kept[1])
            self.assertTrue(rejected[:, COUNT:].all())

    def test_pyedflib_accepts_edf_and_bdf(self) -> None:
        for name, tolerance in [("out.edf", 3e-3), ("out.bdf", 2e-5)]:
            path = self.convert(self.table, name, "--participant", "Zoë 01")
            with pyedflib.EdfReader(str(path)) as reader:
                values = [reader.readSignal(index) for index in range(2)]
                self.check(values, reader.getSampleFrequency(0), tolerance)
                onsets_s, _, texts = reader.readAnnotations()
                self.check_annotations(onsets_s, texts)
                self.assertEqual(reader.getPatientCode(), "Zo  01")

    def test_a_log_whose_layout_changed_opens_with_its_marks_and_date(self) -> None:
        path = self.convert(LOG, "log.edf")
        pyedflib.EdfReader(str(path)).close()
        edf = edfio.read_edf(path)
        self.assertEqual(
            [it.sampling_frequency for it in edf.signals], [100, 100, 62.5]
        )
        assert_array_equal(edf.signals[0].data[200:300], np.arange(200, 300))
        self.assertEqual(f"{edf.startdate} {edf.starttime}", "2026-01-01 11:00:00")
        found = {it.text: (it.onset, it.duration) for it in edf.annotations}
        self.assertEqual((found["KSS 7"], found["eyes closed"]), ((1, 0.5), (0, 0.5)))
        self.assertNotIn("blink", found)

    def test_scipy_reads_mat(self) -> None:
        mat = scipy.io.loadmat(self.convert(self.table, "out.mat"), simplify_cells=True)
        assert_array_equal(mat["data"].T, self.signals)
        self.assertEqual(list(mat["labels"]), ["EEG O1", "EOG V"])
        self.assertEqual(list(mat["rate_hz"]), [RATE_HZ] * 2)
        self.check_annotations(mat["annotation_onset_s"], mat["annotation_text"])

        mat = scipy.io.loadmat(self.convert(LOG, "log.mat"), simplify_cells=True)
        assert_array_equal(mat["data"][188:192, 2], [1.5, np.nan, -2.5, np.nan])
        assert_array_equal(mat["engine_drowsiness"], [np.nan, 0.25])
        self.assertEqual((mat["participant"], mat["notes"]), ("P01", "müde 眠い"))

    def test_tables_hold_the_values_and_no_formula(self) -> None:
        table = np.genfromtxt(
            self.convert(self.table, "out.csv"), delimiter=",", skip_header=1
        )
        assert_allclose(table[:, 0], np.arange(COUNT) / RATE_HZ, rtol=0, atol=1e-6)
        assert_array_equal(table[:, 1:].T.astype(np.float32), self.signals)
        with self.convert(self.table, "out.events.csv").open(encoding="utf-8") as file:
            events = list(csv.DictReader(file))
        self.assertEqual(
            [it["text"] for it in events], [TEXTS[0], "'" + TEXTS[1], TEXTS[2]]
        )
        assert_allclose(
            [float(it["onset_s"]) for it in events], ONSETS_S, rtol=0, atol=1e-6
        )

    def test_the_bids_validator_finds_no_error(self) -> None:
        validator = Path(sys.executable).with_name("bids-validator-deno")
        for source, code in [(LOG, "P01"), (self.table, "../=P 02")]:
            root = self.folder / source.stem
            with zipfile.ZipFile(
                self.convert(source, "out.zip", "--participant", code)
            ) as archive:
                archive.extractall(root)
            command = [str(validator), "--json", str(root)]
            quiet = os.environ | {"DENO_NO_UPDATE_CHECK": "1"}
            result = subprocess.run(
                command, capture_output=True, check=False, env=quiet
            )
            report = json.loads(result.stdout)
            errors = [
                it for it in report["issues"]["issues"] if it["severity"] == "error"
            ]
            self.assertEqual((errors, report["summary"]["dataTypes"]), ([], ["eeg"]))

        stem = root / "sub-P02/eeg/sub-P02_task-monitoring"
        raw = mne.io.read_raw(f"{stem}_eeg.bdf", verbose="error")
        self.check(raw.get_data() * 1e6, raw.info["sfreq"], 2e-5)
        with open(f"{stem}_events.tsv", encoding="utf-8") as file:
            onsets_s = [
                float(it["onset"]) for it in csv.DictReader(file, delimiter="\t")
            ]
        assert_allclose(onsets_s, ONSETS_S, rtol=0, atol=1e-6)


@unittest.skipUnless(USERS.is_dir(), "needs the public recordings")
class Imports(InAFolder):
    def imported(self, source: Path) -> Any:
        return scipy.io.loadmat(self.convert(source, "out.mat"), simplify_cells=True)

    def test_xdf_is_what_pyxdf_reads(self) -> None:
        (stream,), _ = pyxdf.load_xdf(USERS / "openbci.xdf")
        ours = self.imported(USERS / "openbci.xdf")
        assert_array_equal(ours["data"], stream["time_series"])
        assert_allclose(ours["rate_hz"], stream["info"]["effective_srate"], rtol=0.005)

    def test_brainvision_is_what_mne_reads(self) -> None:
        header = USERS / "brainvision/testbva.vhdr"
        raw, ours = mne.io.read_raw(header, verbose="error"), self.imported(header)
        assert_allclose(ours["data"].T, raw.get_data() * 1e6, rtol=1e-6)
        self.assertEqual(list(ours["labels"]), raw.ch_names)
        assert_array_equal(ours["rate_hz"], raw.info["sfreq"])
        marks = raw.annotations[raw.annotations.description != "New Segment/"]
        self.assertEqual(list(ours["annotation_text"]), list(marks.description))
        assert_allclose(ours["annotation_onset_s"], marks.onset, rtol=0, atol=1e-9)
        self.assertEqual(
            ours["start_time"][:19], raw.info["meas_date"].isoformat()[:19]
        )

    def test_a_spike_recorder_wav_is_what_scipy_reads(self) -> None:
        folder = USERS / "spike-recorder"
        rate_hz, counts = scipy.io.wavfile.read(folder / "blinks.wav")
        ours = self.imported(folder / "blinks.wav")
        assert_array_equal(ours["data"], counts)
        self.assertEqual(ours["rate_hz"], rate_hz)
        events = np.loadtxt(folder / "blinks-events.txt", delimiter=",")
        assert_array_equal(ours["annotation_onset_s"], events[:, 1])


if __name__ == "__main__":
    unittest.main()
