import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const DATA = process.env.WAKEFUL_DATA ?? "data";
export const PROGRAM =
  process.env.WAKEFUL ?? join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "wakeful");

export function wakeful(...args) {
  return execFileSync(PROGRAM, args, { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" });
}

export function simulatedDrive(testInfo, seconds) {
  const path = testInfo.outputPath("simulated.edf");
  wakeful("simulate", path, "--seed", "2", "--scenario", "demo", "--duration", String(seconds));
  return path;
}

/** A real person who closes their eyes on cue, from the public recordings. */
export const REAL_CLOSURES = join(DATA, "eye-state", "udc-2.edf");
/** A real person with open eyes, on whom no model was trained. */
export const MUSE_WEARER = join(DATA, "muse", "muse08-run1.edf");
/** Another, whose open eyes are joined with no edge to their really closed ones. */
export const MUSE_SLEEPER = join(DATA, "asleep-muse", "rest29.edf");
export const HAS_PUBLIC_DATA = existsSync(DATA);

export const occipitalChannel = (path) => channelOf(path, "eeg-occipital");
export const eogChannel = (path) => channelOf(path, "eog-v");

/** The first channel of a role as whole numbers around mid-scale, and its first closure. */
export function channelOf(path, role) {
  const { channels, annotations } = JSON.parse(wakeful("info", path, "--json"));
  const index = channels.findIndex((channel) => channel.role === role);
  const values = readEdfSignal(readFileSync(path), index);
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return {
    counts: values.map((value) => Math.round(512 + value - mean)),
    rateHz: channels[index].rate_hz,
    closureS: annotations.find((annotation) => annotation.text === "eyes closed")?.onset_s,
  };
}

/** The first `count` signals of an EDF file, in their own units. */
export function edfSignals(path, count) {
  const file = readFileSync(path);
  return Array.from({ length: count }, (_, index) => readEdfSignal(file, index));
}

function readEdfSignal(file, index) {
  const number = (offset, width) => Number(file.toString("latin1", offset, offset + width));
  const signals = number(252, 4);
  const field = (widthsBefore, signal) => number(256 + widthsBefore * signals + 8 * signal, 8);
  const [low, high, digitalLow, digitalHigh] = [104, 112, 120, 128].map((at) => field(at, index));
  const values = [];
  for (let offset = 256 * (signals + 1), signal = 0; offset < file.length; signal++) {
    const count = field(216, signal % signals);
    for (let i = 0; i < count && signal % signals === index; i++) {
      const share = (file.readInt16LE(offset + 2 * i) - digitalLow) / (digitalHigh - digitalLow);
      values.push(low + share * (high - low));
    }
    offset += 2 * count;
  }
  return values;
}
