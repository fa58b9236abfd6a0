import assert from "node:assert/strict";
import { test } from "node:test";

import { buildForUno } from "./rig/build.js";
import { beeps, isSilent, notes } from "./rig/listen.js";
import { Uno } from "./rig/uno.js";

const ANSWER = "wakeful-buzzer 1\n";
const PITCHES_HZ = {
  chirp: [2794],
  nudge: [1319],
  advisory: [587],
  warning: [880, 1175],
  alarm: [1760, 2349],
  fault: [466, 349],
};
const standard = buildForUno("buzzer");

/** A unit that has finished its chirp. */
function switchedOn(image = standard) {
  const uno = new Uno(image);
  uno.run(0.1);
  return uno;
}

/** Sends a line four times a second, and returns when the first had arrived. */
function keepSending(uno, line, seconds) {
  const startS = uno.timeS;
  const arrivals = [];
  for (let beat = 1; beat <= seconds * 4; beat++) {
    uno.receive(`${line}\n`);
    arrivals.push(uno.timeS);
    uno.run(startS + beat / 4 - uno.timeS);
  }
  return arrivals[0];
}

/** The passive buzzer played this sound's notes in order, `count` of them, and nothing else. */
function assertPlayed(heard, sound, count) {
  const pitches = PITCHES_HZ[sound];
  const message = `${sound}: heard ${heard.map(({ pitchHz }) => Math.round(pitchHz))}`;
  assert.equal(heard.length, count, message);
  heard.forEach(({ pitchHz }, at) => {
    assert.ok(Math.abs(pitchHz / pitches[at % pitches.length] - 1) < 0.02, message);
  });
}

/** The active buzzer's first beeps, each as [start, length] in milliseconds from `fromS`. */
function assertRhythm(uno, fromS, expected) {
  const heard = beeps(uno, fromS).map((beep) => [beep.startS - fromS, beep.lengthS]);
  expected.forEach((beep, at) => {
    const isNear = beep.every((ms, field) => Math.abs(heard[at]?.[field] * 1000 - ms) < 5);
    assert.ok(isNear, `beep ${at} of ${JSON.stringify(heard)}`);
  });
}

test("at power-up it chirps once, and then waits in silence", () => {
  const uno = switchedOn();
  uno.run(2.2);
  assertPlayed(notes(uno), "chirp", 1);
  assert.equal(beeps(uno).length, 1);
  assert.ok(isSilent(uno, 0.1));
  assert.equal(uno.bytes.length, 0);
  assert.ok(Math.abs(uno.baud / 9600 - 1) < 0.005);
});

test("an alarm toggles the buzzer pin at once, until the app says quiet", (t) => {
  const uno = switchedOn();
  const startS = keepSending(uno, "!alarm", 1);
  assertPlayed(notes(uno, startS), "alarm", 7);
  assert.ok(notes(uno, startS).every(({ duty }) => Math.abs(duty - 0.5) < 0.02));
  // prettier-ignore
  assertRhythm(uno, startS, [[0, 110], [150, 110], [300, 110], [450, 110]]);
  const delayMs = (notes(uno, startS)[0].startS - startS) * 1000;
  t.diagnostic(`from the line's end to the tone: ${delayMs.toFixed(2)} ms`);
  assert.ok(delayMs < 2);
  assert.ok(isSilent(uno, keepSending(uno, "!quiet", 0.5) + 0.002));
});

test("a warning and a fault repeat, each with its own pitches and rhythm", () => {
  const uno = switchedOn();
  const warningS = keepSending(uno, "!warning", 2);
  assertPlayed(notes(uno, warningS), "warning", 4);
  // prettier-ignore
  assertRhythm(uno, warningS, [[0, 170], [230, 170], [1400, 170]]);
  const faultS = keepSending(uno, "!fault", 2);
  assertPlayed(notes(uno, faultS), "fault", 4);
  // prettier-ignore
  assertRhythm(uno, faultS, [[0, 750], [1650]]);
});

test("a nudge is one short tick, which the heartbeat after it does not cut off", () => {
  const uno = switchedOn();
  uno.receive("!nudge\n");
  const startS = keepSending(uno, "!quiet", 1.5);
  assertPlayed(notes(uno, startS), "nudge", 1);
  assert.ok(Math.abs(beeps(uno, startS)[0].lengthS - 0.06) < 0.005);
});

test("an advisory is one soft chime however often it is sent, and a new one chimes again", () => {
  const uno = switchedOn();
  const startS = keepSending(uno, "!advisory", 1.5);
  assertPlayed(notes(uno, startS), "advisory", 1);
  assert.ok(notes(uno, startS)[0].duty < 0.1);
  assert.ok(isSilent(uno, startS + 0.26));

  uno.receive("!quiet\n!advisory\n");
  const againS = uno.timeS;
  keepSending(uno, "!quiet", 0.5);
  assertRhythm(uno, againS, [[0, 250]]);
});

test("the heartbeat stopping sounds the fault after 2 s, until lines return", (t) => {
  const uno = switchedOn();
  keepSending(uno, "!quiet", 2.25);
  assert.ok(isSilent(uno, 0.1));
  uno.receive("!quiet\n");
  const lastS = uno.timeS;
  uno.run(3.8);
  assertPlayed(notes(uno, lastS), "fault", 3);
  const delayS = beeps(uno, lastS)[0].startS - lastS;
  t.diagnostic(`from the last line to the fault: ${delayS.toFixed(4)} s`);
  assert.ok(Math.abs(delayS - 2) < 0.005);
  assert.ok(isSilent(uno, keepSending(uno, "!quiet", 0.5) + 0.002));
});

for (const [level, sound, count] of [
  ["alarm", "alarm", 5],
  ["warning", "fault", 2],
]) {
  test(`losing the link during the ${level} sounds the ${sound}`, () => {
    const uno = switchedOn();
    const lastS = keepSending(uno, `!${level}`, 0.25);
    uno.run(2.55);
    assertPlayed(notes(uno, lastS + 2.08), sound, count);
  });
}

test("off ends an alarm and disarms the watchdog", () => {
  const uno = switchedOn();
  keepSending(uno, "!alarm", 0.25);
  assert.ok(!isSilent(uno, 0.1));
  const offS = keepSending(uno, "!off", 0.25);
  uno.run(2);
  assert.ok(isSilent(uno, offS + 0.002));
});

test("noise is not answered, and does not feed the watchdog", () => {
  const uno = switchedOn();
  const lastS = keepSending(uno, "!quiet", 0.25);
  const everyByte = String.fromCharCode(...Array(256).keys());
  const nearMisses = ["", "!", "off", "!of", "!offf", "!OFF", " !off", "!off\0", "!quiet!quiet"];
  const overlong = [16, 256].map((length) => `${"x".repeat(length)}!off`);
  const noise = [everyByte, ...overlong, ...nearMisses, ANSWER].join("\n");
  while (uno.timeS < lastS + 2.1) uno.receive(noise);
  assert.equal(uno.bytes.toString(), ANSWER);
  assert.ok(Math.abs(beeps(uno, lastS)[0].startS - lastS - 2) < 0.005);

  const alarmS = keepSending(uno, "!alarm", 0.25);
  assertPlayed(notes(uno, alarmS), "alarm", 2);
});

test("every line of a burst is answered, and the last is obeyed at once", () => {
  const uno = switchedOn();
  uno.receive("!off\n!advisory\n!warning\n!fault\n!alarm\n" + "!quiet\n".repeat(30) + "!alarm\n");
  const alarmS = uno.timeS;
  uno.run(0.5);
  assertRhythm(uno, alarmS, [[0, 110]]);
  assert.equal(uno.bytes.toString(), ANSWER.repeat(36));
});

test("for a low-level trigger, both pins rest high", () => {
  const uno = switchedOn(buildForUno("buzzer", { SOUNDS_WHEN_HIGH: false }));
  const startS = keepSending(uno, "!advisory", 0.5);
  assertPlayed(notes(uno, startS, false), "advisory", 1);
  assert.ok(notes(uno, startS, false)[0].duty < 0.1);
  assert.equal(beeps(uno, startS, false).length, 1);
  assert.ok(isSilent(uno, startS + 0.26, false));
});
