"""Compares Wakeful's exports and imports with other programs'. WAKEFUL names the built program."""

import contextlib
import csv
import io
import json
import os
import re
import select
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path
from typing import Any

import edfio
import mne
import mne_bids
import neurokit2
import numpy as np
import pandas as pd
import pyedflib
import pyxdf
import scipy.io
import scipy.io.wavfile
import scipy.signal
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.weightstats import DescrStatsW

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

    def wakeful(self, *words: str | Path) -> str:
        command = [os.environ["WAKEFUL"], *map(str, words)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def convert(self, source: Path, name: str, *options: str) -> Path:
        self.wakeful("convert", source, self.folder / name, *options)
        return self.folder / name

    def validated(self, data_set: Path, name: str) -> Path:
        """Unpacks a data set, in which the BIDS validator must find no error."""
        root = self.folder / name
        with zipfile.ZipFile(data_set) as archive:
            archive.extractall(root)
        validator = Path(sys.executable).with_name("bids-validator-deno")
        command = [str(validator), "--json", str(root)]
        quiet = os.environ | {"DENO_NO_UPDATE_CHECK": "1"}
        result = subprocess.run(command, capture_output=True, check=False, env=quiet)
        report = json.loads(result.stdout)
        errors = [it for it in report["issues"]["issues"] if it["severity"] == "error"]
        self.assertEqual((errors, report["summary"]["dataTypes"]), ([], ["eeg"]))
        return root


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
        for source, code in [(LOG, "P01"), (self.table, "../=P 02")]:
            data_set = self.convert(source, "out.zip", "--participant", code)
            root = self.validated(data_set, source.stem)

        stem = root / "sub-P02/eeg/sub-P02_task-monitoring"
        raw = mne.io.read_raw(f"{stem}_eeg.bdf", verbose="error")
        self.check(raw.get_data() * 1e6, raw.info["sfreq"], 2e-5)
        with open(f"{stem}_events.tsv", encoding="utf-8") as file:
            events = list(csv.DictReader(file, delimiter="\t"))
        own = [it for it in events if not it["trial_type"].startswith("BAD_")]
        assert_allclose([float(it["onset"]) for it in own], ONSETS_S, rtol=0, atol=1e-6)

        (path,) = mne_bids.find_matching_paths(root, extensions=".bdf")
        raw = mne_bids.read_raw_bids(path, verbose="error")
        rejected = np.isnan(raw.get_data(reject_by_annotation="NaN", verbose="error"))
        self.assertTrue(rejected[:, GAP].all() and rejected[:, COUNT:].all())


class Studies(InAFolder):
    EVENTS = ("KSS 7", "PVT 612 ms: lapse", "alert raised: alarm", "KSS missed")

    def sessions(self) -> list[Path]:
        """A log that has a date, and three sessions of simulated noise that have none."""
        self.signal = np.random.default_rng(2).normal(0, 30, 2000).round(1)
        markers = dict(zip(range(400, 2000, 400), self.EVENTS, strict=True))
        table = self.folder / "in.csv"
        rows = [f"{x},{markers.get(i, '')}\n" for i, x in enumerate(self.signal)]
        table.write_text("# Sample rate: 200 Hz\nEEG O1 (uV),marker\n" + "".join(rows))
        plan = [("p 01", "sleep deprived"), ("=Zoë", "rested"), ("=Zoë", "rested")]
        return [LOG] + [
            self.convert(table, f"{i}.edf", "--participant", who, "--condition", what)
            for i, (who, what) in enumerate(plan)
        ]

    def test_a_study_is_valid_bids_and_mne_bids_reads_every_session(self) -> None:
        self.wakeful("convert", *self.sessions(), self.folder / "study.zip")
        root = self.validated(self.folder / "study.zip", "study")
        people = pd.read_csv(root / "participants.tsv", sep="\t")
        self.assertEqual(list(people.participant_id), ["sub-P01", "sub-Zoe"])
        found = mne_bids.find_matching_paths(root, extensions=[".edf", ".bdf"])
        raws = {
            (it.subject, it.session): mne_bids.read_raw_bids(it, verbose="error")
            for it in found
        }
        self.assertEqual(
            sorted(raws), [("P01", "01"), ("P01", "02"), ("Zoe", "01"), ("Zoe", "02")]
        )
        began = raws["P01", "01"].info["meas_date"]
        self.assertEqual(began.date().isoformat(), "2026-01-01")
        raw = raws["P01", "02"]
        assert_allclose(raw.get_data()[0] * 1e6, self.signal, rtol=0, atol=0.01)
        self.assertEqual(tuple(raw.annotations.description), self.EVENTS)
        assert_allclose(raw.annotations.onset, [2, 4, 6, 8])

    def test_pandas_reads_the_tables_as_they_are(self) -> None:
        self.wakeful("ratings", *self.sessions()[1:], "--out", self.folder / "t.csv")
        table = pd.read_csv(self.folder / "t.csv")
        self.assertEqual(list(table.participant.unique()), ["'=Zoë", "p 01"])
        assert_array_equal(table.kss, [7, np.nan] * 3)
        assert_array_equal(table.pvt_median_ms, 612)
        self.assertEqual(len(pd.read_csv(self.folder / "t.pvt.csv")), 3)
        columns = pd.read_csv(self.folder / "t.columns.csv")
        self.assertEqual(list(columns[columns.table == "ratings"].column), list(table))

    def made_up_ratings(self) -> Any:
        """Eight people in two conditions, with missed prompts and unequal lengths."""
        random = np.random.default_rng(3)
        table = pd.DataFrame(
            [
                (f"P{person}", condition, 300 * step + random.uniform(-20, 20), level)
                for person in range(8)
                for condition, level in [("rested", 4), ("tired", 7)]
                for step in range(1, 5 + person)
            ],
            columns=["participant", "condition", "time_s", "level"],
        )
        count = len(table)
        table["kss"] = random.normal(table.level, 1.5).round().clip(1, 9)
        index = random.normal(table.kss / 10, 0.15).clip(0, 1)
        table["drowsiness_index"], table["warned"] = index, (index > 0.6) * 1.0
        table.loc[random.random(count) < 0.1, "kss"] = np.nan
        table.loc[random.random(count) < 0.1, ["drowsiness_index", "warned"]] = np.nan
        return table

    def report(self, table: Any) -> Any:
        table.to_csv(self.folder / "kept.csv", index=False)
        return json.loads(self.wakeful("report", self.folder / "kept.csv", "--json"))

    def check(self, estimate: Any, of_people: Any, back: Any = np.asarray) -> None:
        values = of_people.dropna()
        self.assertEqual(estimate["people"], len(values))
        assert_allclose(estimate["value"], back(values.mean()), rtol=1e-9)
        if len(values) > 1:
            interval = back(DescrStatsW(values).tconfint_mean())
            assert_allclose(estimate["interval"], interval, rtol=1e-6, atol=1e-9)
        else:
            self.assertIsNone(estimate["interval"])

    def test_the_means_by_condition_are_those_of_statsmodels(self) -> None:
        table = self.made_up_ratings()
        rested, tired = self.report(table)["conditions"]
        table["minutes"] = (table.time_s / 300).round() * 5
        for ours, column in [("kss", "kss"), ("index", "drowsiness_index")]:
            means = table.groupby(["condition", "participant"])[column].mean()
            self.check(rested["overall"][ours], means["rested"])
            self.check(tired["difference"][ours], means["tired"] - means["rested"])
            known = table[table.condition == "tired"].dropna(subset=column)
            expected = known.groupby(["minutes", "participant"])[column].mean()
            found = {at: it[ours] for at, it in tired["over_time"] if it[ours]}
            self.assertEqual(list(found), sorted(known.minutes.unique()))
            for minutes, estimate in found.items():
                self.check(estimate, expected[minutes])

    def test_the_agreement_with_kss_is_that_of_scipy_and_statsmodels(self) -> None:
        table = self.made_up_ratings()
        report, known = self.report(table), table.dropna()
        people = known.groupby("participant")
        r = pd.Series(
            scipy.stats.pearsonr(it.kss, it.drowsiness_index)[0] for _, it in people
        )
        self.check(report["correlation"], np.arctanh(r), np.tanh)
        for name, is_drowsy in [("sensitivity", True), ("specificity", False)]:
            rows = known[(known.kss >= 7) == is_drowsy]
            shares = (rows.warned == is_drowsy).groupby(rows.participant).mean()
            self.check(report[name], shares, lambda it: np.clip(it, 0, 1))

        never_warned = self.report(table.assign(warned=0))["specificity"]
        wilson = proportion_confint(8, 8, method="wilson")
        assert_allclose(never_warned["interval"], wilson, rtol=1e-9)


class Measures(InAFolder):
    def setUp(self) -> None:
        super().setUp()
        self.drive = self.folder / "drive.edf"
        self.wakeful("simulate", self.drive, "--seed", "1", "--duration", "300")

    def test_blinks_agree_with_the_landmarks_of_neurokit(self) -> None:
        """Its own ratios are not BLINKER's, so these are worked out from its zeros."""
        self.wakeful("blinks", self.drive, "--out", self.folder / "blinks.csv")
        ours = pd.read_csv(self.folder / "blinks.csv").dropna(subset="duration_s")
        raw = mne.io.read_raw(self.drive, verbose="error")
        rate_hz = int(raw.info["sfreq"])
        eog = raw.get_data("EOG V")[0] * 1e6
        # BLINKER's high-pass at 1 Hz would take a quarter off each blink.
        clean = neurokit2.signal_filter(eog, rate_hz, lowcut=0.2, highcut=20)
        peaks = neurokit2.eog_findpeaks(clean, rate_hz, method="mne")
        zeros = neurokit2.eog_features(clean, peaks, rate_hz)
        blinks = []
        for left, right in zip(zeros["Blink_LeftZeros"], zeros["Blink_RightZeros"]):
            blink = clean[left : right + 1]
            high = np.flatnonzero(blink >= blink.max() / 2)
            slopes = np.diff(blink) * rate_hz
            times_s = np.array([left + high[0], len(high)]) / rate_hz
            blinks.append([*times_s, blink.max(), slopes.max(), -slopes.min()])
        columns = ["duration_s", "amplitude", "closing_speed", "opening_speed"]
        theirs = pd.DataFrame(blinks, columns=["onset_s", *columns])
        both = pd.merge_asof(
            ours, theirs, on="onset_s", direction="nearest", tolerance=0.02
        )
        self.assertGreater(len(ours), 40)
        self.assertGreater(both.amplitude_y.notna().mean(), 0.95)
        # Its zero line lies a little high, which the speeds do not depend on.
        for column, tolerance in zip(columns, [0.1, 0.15, 0.02, 0.02]):
            ratios = both[f"{column}_x"] / both[f"{column}_y"]
            assert_allclose(ratios.median(), 1, rtol=tolerance, err_msg=column)

    def test_band_powers_are_those_of_scipy(self) -> None:
        self.wakeful("features", self.drive, "--out", self.folder / "f.csv")
        table = pd.read_csv(self.folder / "f.csv").query("left_out_share == 0")
        eeg = mne.io.read_raw(self.drive, verbose="error").get_data("EEG O1")[0] * 1e6
        epochs = eeg.reshape(10, -1)[table.index]
        hz, density = scipy.signal.welch(epochs, 256, nperseg=512)
        alpha = density[:, (hz >= 8) & (hz < 13)].sum(axis=1) * hz[1]
        self.assertGreater(len(table), 3)
        assert_allclose(table["alpha_power_EEG O1"], alpha, rtol=1e-3)


class Recipes(InAFolder):
    """The manual's Python, run as it stands."""

    def recipe(self, heading: str) -> str:
        manual = (Path(__file__).parents[3] / "docs/recipes.md").read_text()
        return str(
            re.findall(rf"## {heading}\n.*?```python\n(.*?)```", manual, re.S)[0]
        )

    def run_recipe(self, heading: str) -> dict[str, Any]:
        names: dict[str, Any] = {}
        with contextlib.chdir(self.folder), contextlib.redirect_stdout(io.StringIO()):
            exec(self.recipe(heading), names)  # noqa: S102
        return names

    def test_pandas_joins_lane_positions_to_epochs(self) -> None:
        self.wakeful(
            "features", LOG, "--epoch", "2", "--out", self.folder / "features.csv"
        )
        starts = pd.to_datetime(pd.read_csv(self.folder / "features.csv").utc)
        times = [starts[0] + pd.Timedelta(seconds=it) for it in (-1, 0.5, 1.5, 900)]
        lane = pd.DataFrame({"utc": times, "lane_m": [9, 1, 3, 9]})
        lane.to_csv(self.folder / "lane.csv", index=False)
        epochs = self.run_recipe("pandas")["epochs"]
        assert_allclose(epochs.lane_sd_m[0], np.sqrt(2))
        self.assertTrue(epochs.lane_sd_m[1:].isna().all())

    def test_mne_cuts_epochs_around_blinks(self) -> None:
        drive = self.folder / "drive.edf"
        self.wakeful("simulate", drive, "--seed", "1", "--duration", "300")
        self.convert(drive, "session.bdf")
        self.assertGreater(len(self.run_recipe("MNE")["epochs"]), 3)

    def test_psychopy_sends_a_marker_and_hears_the_answer(self) -> None:
        (self.folder / "index.html").touch()
        command = [
            os.environ["WAKEFUL"],
            "serve",
            str(self.folder),
            "--port=0",
            "--udp=0",
        ]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout is not None
                server.stdout.readline()
                port = server.stdout.readline().rsplit(":", 1)[1]
                names: dict[str, Any] = {}
                exec(self.recipe("PsychoPy").replace("5005", port.strip()), names)  # noqa: S102
                self.enterContext(names["wakeful"])
                select.select([names["wakeful"]], [], [], 30)
                self.assertIn("no session", names["news"]()[0]["error"])
            finally:
                server.kill()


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
