"""Makes public/speech/NAME.opus from each message say-NAME in public/languages/en.ftl.

The five messages about being parked also get public/speech/LANGUAGE/NAME.opus, for a computer
that has no voice for that language.

    apt install espeak-ng
    pip install piper-tts huggingface_hub soundfile
    python scripts/make-speech.py [NAME...]

The English voice is Piper's en_US-ljspeech-medium. Its model card says that it was trained from scratch on
the LJ Speech data set, which is in the public domain. The others are eSpeak NG's.
"""

import io
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import soundfile
from huggingface_hub import hf_hub_download
from piper import PiperVoice, SynthesisConfig

PUBLIC = Path(__file__).resolve().parent.parent / "public"
MODEL = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
# One of the few rates that Opus takes, and enough for speech.
RATE_HZ = 16_000
# On libsndfile's scale from 0 to 1, this is about 16 kbit/s.
COMPRESSION = 0.96
# Under the alarm's 0.85.
PEAK = 0.7
SENTENCE_GAP_S = 0.2
# Without noise, the same text always gives the same speech.
STEADY = SynthesisConfig(noise_scale=0.0, noise_w_scale=0.0, length_scale=1.05)
ESPEAK_VOICES = {"de": "de", "es": "es", "fr": "fr-fr", "zh": "cmn-latn-pinyin"}
# As src/browser/speech.rs has them.
IN_EVERY_LANGUAGE = ["check-due", "parked", "unchecked", "outdated", "press-to-check"]
ESPEAK_WORDS_PER_MIN = "155"
SPELLED_OUT = {"EOG": "E O G", "EEG": "E E G", "Hz": "hertz"}


def speak(voice: PiperVoice, text: str) -> np.ndarray:
    for short, spoken in SPELLED_OUT.items():
        text = text.replace(short, spoken)
    rate_hz = voice.config.sample_rate
    gap = np.zeros(round(SENTENCE_GAP_S * rate_hz))
    sentences = voice.synthesize(
        text.rstrip(".") + ("" if "?" in text else "."), STEADY
    )
    samples = np.concatenate(
        [part for it in sentences for part in (it.audio_float_array, gap)]
    )
    return resample(samples, rate_hz)


def speak_by_espeak(language: str, text: str) -> np.ndarray:
    voice = ESPEAK_VOICES[language]
    command = ["espeak-ng", "-v", voice, "-s", ESPEAK_WORDS_PER_MIN, "--stdout", text]
    wave = subprocess.run(command, capture_output=True, check=True).stdout
    return resample(*soundfile.read(io.BytesIO(wave)))


def resample(samples: np.ndarray, rate_hz: int) -> np.ndarray:
    # Cutting the spectrum resamples without aliasing.
    resampled = np.fft.irfft(np.fft.rfft(samples), len(samples) * RATE_HZ // rate_hz)
    return np.asarray(PEAK * resampled / np.abs(resampled).max())


def wanted_messages(language: str) -> list[tuple[str, str]]:
    messages = (PUBLIC / "languages" / f"{language}.ftl").read_text(encoding="utf-8")
    spoken = re.findall(r"^say-(\S+) = (.+)$", messages, re.MULTILINE)
    return [it for it in spoken if it[0] in sys.argv[1:] or not sys.argv[1:]]


def write(name: str, samples: np.ndarray) -> None:
    path = PUBLIC / "speech" / f"{name}.opus"
    path.parent.mkdir(exist_ok=True)
    soundfile.write(
        path,
        samples,
        RATE_HZ,
        format="OGG",
        subtype="OPUS",
        compression_level=COMPRESSION,
    )


def main() -> None:
    model, config = (
        hf_hub_download("rhasspy/piper-voices", MODEL + it) for it in ("", ".json")
    )
    voice = PiperVoice.load(model, config)
    for name, text in wanted_messages("en"):
        write(name, speak(voice, text))
    for language in ESPEAK_VOICES:
        for name, text in wanted_messages(language):
            if name in IN_EVERY_LANGUAGE:
                write(f"{language}/{name}", speak_by_espeak(language, text))


if __name__ == "__main__":
    main()
