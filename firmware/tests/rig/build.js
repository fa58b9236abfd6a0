import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const FIRMWARE = join(import.meta.dirname, "..", "..");
const CORES = "/usr/share/arduino/hardware";

export const scratch = mkdtempSync(join(tmpdir(), "wakeful-firmware-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function run(program, args) {
  const { error, status, stdout, stderr } = spawnSync(program, args);
  if (error) throw error;
  if (status !== 0) throw new Error(`${program} failed:\n${stdout}${stderr}`);
  return { stdout, stderr: stderr.toString() };
}

/** A copy of a sketch, with its settings edited as a user would edit them. */
function editedSketch(name, settings) {
  const folder = join(scratch, name);
  cpSync(join(FIRMWARE, name), folder, { recursive: true });
  const path = join(folder, `${name}.ino`);
  let source = readFileSync(path, "utf8");
  for (const [setting, value] of Object.entries(settings)) {
    const line = new RegExp(`^(const.* ${setting}(\\[\\])? = ).*;$`, "m");
    assert.match(source, line);
    source = source.replace(line, (_, declaration) => `${declaration}${value};`);
  }
  writeFileSync(path, source);
  return path;
}

/** The flash image for an Uno. A warning outside Arduino's own core is an error. */
export function buildForUno(name, settings = {}) {
  const built = join(scratch, `${name}-built`);
  mkdirSync(built, { recursive: true });
  const { stderr } = run("arduino-builder", [
    ...["-compile", "-warnings", "all", "-fqbn", "arduino:avr:uno", "-build-path", built],
    ...["-hardware", CORES, "-hardware", "/usr/share/arduino-builder", "-tools", "/usr/bin"],
    // Debian's core uses a macro that Debian's compiler does not define for C++.
    ...["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"],
    editedSketch(name, settings),
  ]);
  const isOurWarning = (line) => line.includes("warning:") && !line.startsWith(CORES);
  assert.deepEqual(stderr.split("\n").filter(isOurWarning), []);
  const image = join(built, "flash.bin");
  run("avr-objcopy", ["-O", "binary", "-R", ".eeprom", join(built, `${name}.ino.elf`), image]);
  return readFileSync(image);
}

/** Builds a sketch for this computer, on the stand-in core in the folder `core`. */
function buildOnStandIn(name, core, flags, settings) {
  const standIn = join(FIRMWARE, "tests", core);
  const program = join(scratch, `${name}-on-stand-in`);
  run("g++", [
    ...["-std=gnu++11", "-Wall", "-Wextra", "-Werror", ...flags, "-o", program],
    ...["-I", standIn, "-include", "Arduino.h", join(standIn, "main.cpp")],
    ...["-x", "c++", editedSketch(name, settings)],
  ]);
  return (length) => {
    const { stdout, stderr } = run(program, [String(length)]);
    return { bytes: stdout, ...JSON.parse(stderr) };
  };
}

/** The sensor's Due branch. What it returns runs for a number of samples. */
export const buildForStandInDue = (settings = {}) =>
  buildOnStandIn("sensor", "due", ["-D__SAM3X8E__"], settings);

/** What it returns runs for a number of seconds. */
export const buildPortableOnStandIn = (flags, settings = {}) =>
  buildOnStandIn("portable", "portable", flags, settings);
