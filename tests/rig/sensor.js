// A simulated Wakeful sensor on the stand-in port. Its last two channels can spell the sample's index.

import { channelOf, wakeful } from "./recordings.js";
import { installStandInPort } from "./stand-in-port.js";

export const EIGHT_CHANNELS = ["EOG V", "EOG H", "O1", "O2", "Fp1", "Cz", "low", "high"];
const ROLES = { "EOG V": "eog-v", Fp1: "eog-v", "EOG H": "eog-h" };

/** Runs in the page. */
function installSensor({ labels, rateHz, signals, signalHz, loopS: [fromS, toS] }) {
  const framed = (type, payload) => {
    const body = [type, payload.length, ...payload];
    let crc = 0xffff;
    for (const byte of body) {
      crc ^= byte << 8;
      for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
    }
    return [0xd7, 0x4b, ...body, crc >> 8, crc & 255];
  };
  const countAt = (index, label, channel) => {
    if (label === "low") return index % 4096;
    if (label === "high") return Math.floor(index / 4096);
    const place = (fromS + ((index / rateHz) % (toS - fromS))) * signalHz;
    const [signal, before] = [signals[channel], Math.floor(place)];
    const level = signal[before] + (place - before) * (signal[before + 1] - signal[before]);
    return Math.max(0, Math.min(4095, Math.round(1536 + level)));
  };
  const names = new TextEncoder().encode(labels.join());
  const description = framed(2, [1, 12, rateHz >> 8, rateHz & 255, ...names]);
  const sensor = {
    framesInPacket: 10,
    next: 0,
    packet() {
      const first = sensor.next;
      const payload = [...[24, 16, 8, 0].map((shift) => (first >> shift) & 255), labels.length];
      for (; sensor.next < first + sensor.framesInPacket; sensor.next++) {
        for (let channel = 0; channel < labels.length; channel += 2) {
          const a = countAt(sensor.next, labels[channel], channel);
          const b = countAt(sensor.next, labels[channel + 1], channel + 1);
          payload.push(a >> 4, ((a & 15) << 4) | (b >> 8), b & 255);
        }
      }
      const isDescribed = first % (32 * sensor.framesInPacket) === 0;
      return [...framed(1, payload), ...(isDescribed ? description : [])];
    },
    /** The last `count` samples of each channel. */
    latest: (count) =>
      labels.map((label, channel) =>
        Array.from({ length: count }, (_, i) => countAt(sensor.next - count + i, label, channel)),
      ),
    /** In real time. A board runs on unheard while its computer sleeps, until `wakeAfter`. */
    run(onSend = () => {}) {
      let startMs = performance.now() - (1000 * sensor.next) / rateHz;
      sensor.wakeAfter = (seconds) => {
        sensor.isUnheard = false;
        sensor.next += seconds * rateHz;
        startMs -= 1000 * seconds;
      };
      const isDue = () =>
        sensor.next + sensor.framesInPacket <= ((performance.now() - startMs) / 1000) * rateHz;
      setInterval(() => {
        while (isDue()) {
          const packet = Uint8Array.from(sensor.packet());
          if (!sensor.isUnheard) window.standIn.send(packet);
          onSend(sensor.next);
        }
      }, 20);
    },
  };
  window.sensor = sensor;
}

/** A simulated drive at `path`, played round and round between the two times of `loopS`. */
export function sensorPlaying(path, { scenario, loopS, labels, rateHz }) {
  wakeful("simulate", path, "--scenario", scenario, "--duration", String(Math.ceil(loopS[1]) + 1));
  const channels = labels.map((label) => channelOf(path, ROLES[label] ?? "eeg-occipital"));
  const signals = channels.map(({ counts }) => counts);
  return { labels, rateHz, signals, signalHz: channels[0].rateHz, loopS };
}

/** Call before the page is opened. */
export async function plugInSensor(page, sensor) {
  await page.addInitScript(installStandInPort);
  await page.addInitScript(installSensor, sensor);
}
