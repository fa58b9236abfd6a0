import { readFileSync } from "node:fs";

import { TIMED, expect, test } from "./rig/app.js";
import { occipitalChannel, simulatedDrive, wakeful } from "./rig/recordings.js";
import { installStandInBle } from "./rig/stand-in-ble.js";
import { countsAt, placement, tapSamples } from "./rig/wire.js";

const nordic = (part) => `6e40000${part}-b5a3-f393-e0a9-e50e24dcca9e`;
const short = (digits) => `0000${digits}-0000-1000-8000-00805f9b34fb`;
const muse = (part) => `273e000${part}-4c4d-454d-96be-f03bac821358`;
const [NOTIFY, WRITE] = [{ notify: true }, { writeWithoutResponse: true }];

async function connect(app, kit, board, serviceUuid) {
  await app.page.addInitScript(installStandInBle, board);
  await app.page.addInitScript(tapSamples);
  await app.page.addInitScript(`window.countsAt = ${countsAt}`);
  await app.open();
  await app.pick("What do you have?", kit);
  if (serviceUuid) {
    await app.showMoreSettings();
    await app.page.getByLabel("Service UUID").fill(serviceUuid);
  }
  await app.click("Choose a device…");
}

const MICROCHIP_DATA = "49535343-1e4d-4bd9-ba61-23c647249616";
const MODULES = [
  ["Nordic UART", nordic(1), { [nordic(2)]: WRITE, [nordic(3)]: NOTIFY }, nordic(3)],
  ["a swapped Nordic UART", nordic(1), { [nordic(2)]: NOTIFY, [nordic(3)]: WRITE }, nordic(2)],
  ["HM-10", short("ffe0"), { [short("ffe1")]: { ...NOTIFY, ...WRITE } }, short("ffe1")],
  [
    "Microchip",
    "49535343-fe7d-4ae5-8fa9-9fafd205e455",
    { "49535343-4c8a-39b3-2f49-511cff073b7e": { ...NOTIFY, ...WRITE }, [MICROCHIP_DATA]: NOTIFY },
    MICROCHIP_DATA,
  ],
  ["a service of one's own", short("abf0"), { [short("abf2")]: NOTIFY }, short("abf2"), "ABF0"],
];

for (const [name, service, characteristics, source, typed] of MODULES) {
  test(`text arrives through ${name}, which is sent nothing`, async ({ app, page }) => {
    await connect(app, "BLE module", { name, service, characteristics }, typed);
    const print = (uuid) =>
      window.ble.every(100, (i) => window.ble.notify(uuid, new TextEncoder().encode(`O1:${i}\n`)));
    await page.evaluate(print, source);
    await expect(app.linkFigure("Board")).toHaveText("Text lines");
    expect(await page.evaluate(() => window.ble.heard)).toEqual([]);
  });
}

test("a module with an unknown service is refused with the remedy", async ({ app }) => {
  await connect(app, "BLE module", { name: "X", service: short("abf0"), characteristics: {} });
  await expect(app.alert("none of the services")).toContainText("service UUID");
});

test("a Muse is started, read and halted, started again after a drop, and its battery is watched", async ({
  app,
  page,
}) => {
  const electrodes = [3, 4, 5, 6].map(muse);
  const characteristics = Object.fromEntries(electrodes.map((uuid) => [uuid, NOTIFY]));
  characteristics[muse(1)] = { ...NOTIFY, ...WRITE };
  characteristics[muse("b")] = NOTIFY;
  await connect(app, "Muse 2 or S", { name: "Muse-1A2B", service: short("fe8d"), characteristics });
  const stream = (electrodes) =>
    window.ble.every(256 / 12, (n) => {
      const packet = [n >> 8, n & 255, ...Array(6).fill([0x80, 0x28, 0x04]).flat()];
      if (window.ble.heard.at(-1) === "\x02d\n")
        electrodes.forEach((e) => window.ble.notify(e, packet));
    });
  await page.evaluate(stream, electrodes);
  await expect(page.getByLabel("Role of AF7").locator(":checked")).toHaveText("Forehead (EEG)");
  expect(await page.evaluate(() => window.samples[3].slice(0, 2))).toEqual([0.9765625, 1.953125]);

  const report = ([uuid, percent]) =>
    window.ble.notify(uuid, [0, 1, 2 * percent, ...Array(17).fill(0)]);
  await page.evaluate(report, [muse("b"), 14]);
  // These samples are too regular to be a signal, and the warning waits for that sound.
  await expect(app.word).toHaveText("Fault");
  await app.acknowledge();
  await expect(page.getByText("battery is down to 14%")).toBeVisible();

  const greeting = ["\x02h\n", "\x04p21\n", "\x02s\n", "\x02d\n"];
  const heard = () => page.evaluate(() => window.ble.heard);
  await page.evaluate(() => window.ble.drop(0));
  await expect.poll(heard).toEqual([...greeting, ...greeting]);
  await app.clickPastAlerts("Stop");
  await expect.poll(heard).toEqual([...greeting, ...greeting, "\x02h\n"]);
});

const ATHENA_DATA = "273e0013-4c4d-454d-96be-f03bac821358";
// Each has its data and command characteristics, its start command, and its packets a second.
const BOARDS = [
  {
    kit: "Muse S Athena",
    name: "MuseS-1A2B",
    service: short("fe8d"),
    ends: [ATHENA_DATA, muse(1)],
    start: "\x06dc001\n",
    rateHz: 64,
    packet: (n) => [
      42,
      n & 255,
      n >> 8,
      ...Array(6).fill(0),
      0x11,
      n & 255,
      ...Array(31).fill(n % 200),
    ],
    nominal: "256 Hz",
  },
  {
    kit: "OpenBCI Ganglion",
    name: "Simblee",
    service: short("fe84"),
    ends: [2, 3].map((part) => `2d30c08${part}-f39f-4ce6-923f-3484ea480596`),
    start: "b",
    rateHz: 100,
    packet: (n) => [100 + (n % 100), ...Array(19).fill(n % 200)],
    nominal: "200 Hz",
  },
  {
    kit: "BITalino BLE",
    name: "BITalino BLE",
    service: "c566488a-0882-4e1b-a6d0-0b717e652234",
    ends: ["40fdba6b-672e-47c4-808a-e529adff3633", "4051eb11-bf0a-4c74-8730-a48f4193fcea"],
    start: "\x3d",
    rateHz: 100,
    packet: (n) => {
      const bytes = [0, 1, 2, 3, n % 200, 5, (n % 16) << 4];
      const bits = bytes.flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((at) => (byte >> at) & 1));
      bytes[6] |= bits.reduce((rest, bit) => ((rest << 1) | bit) ^ (rest & 8 ? 0x13 : 0), 0);
      return bytes;
    },
    nominal: "100 Hz",
  },
];

for (const { kit, name, service, ends, start, rateHz, packet, nominal } of BOARDS) {
  test(`${kit} is started and read, and its diagnostic file has the page's samples`, async ({
    app,
    page,
  }, info) => {
    const characteristics = { [ends[0]]: NOTIFY, [ends[1]]: WRITE };
    await page.addInitScript(`window.packet = ${packet}`);
    await connect(app, kit, { name, service, characteristics });
    const stream = ([data, start, rateHz]) =>
      window.ble.every(rateHz, (n) => {
        if (window.ble.heard.includes(start)) window.ble.notify(data, window.packet(n));
      });
    await page.evaluate(stream, [ends[0], start, rateHz]);
    await expect(app.linkFigure("Nominal")).toHaveText(nominal);
    await page.waitForFunction(() => window.samples[0]?.length >= 150);
    await expect(page.getByText("The file contains signal")).toBeVisible();

    const download = page.waitForEvent("download");
    await app.clickPastAlerts("Save a diagnostic file");
    const [file, table] = [await (await download).path(), info.outputPath("table.csv")];
    expect(readFileSync(file, "utf8")).toMatch(/^browser .*Chrom[^]* opened\n[^]* sent /m);
    wakeful("decode", file, table);
    const rows = readFileSync(table, "utf8").split("\r\n").slice(1, 151);
    const shown = await page.evaluate(() => window.samples[0].slice(0, 150));
    expect(rows.map((row) => Math.fround(row.split(",")[1]))).toEqual(shown);
  });
}

test(
  "twenty drops sound the fault, reconnect and misplace no sample",
  TIMED,
  async ({ app, page }, info) => {
    // Before connecting: a board that is slow to start is sent its command again.
    const { counts } = occipitalChannel(simulatedDrive(info, 45));
    const data = "beb5483e-36e1-4688-b7f5-ea07361b26a8";
    await connect(app, "NPG-Lite", {
      name: "NPG-Lite-3CH:01:02",
      service: "4fafc201-1fb5-459e-8fcc-c5c9c331914b",
      characteristics: { [data]: NOTIFY, [short("ff01")]: { ...NOTIFY, write: true } },
    });
    // Its clock is 2% fast, and its counter runs on through a drop.
    const stream = ([data, signal]) =>
      window.ble.every(51, (n) => {
        const record = (i) => [
          i % 256,
          ...window.countsAt(i, signal).flatMap((c) => [c >> 8, c & 255]),
        ];
        const records = Array.from({ length: 10 }, (_, i) => record(10 * n + i));
        if (window.ble.heard.length > 0) window.ble.notify(data, records.flat());
      });
    await page.evaluate(stream, [data, counts.map((count) => Math.max(count, 0))]);
    await expect(app.linkFigure("Measured")).toHaveText(/^5(0[89]|1[012])\./);
    await expect(app.linkFigure("Nominal")).toHaveText("500 Hz");
    await expect(app.linkFigure("Lost")).toHaveText("0");

    for (let drop = 1; drop <= 20; drop++) {
      await page.evaluate((ms) => window.ble.drop(ms), (drop % 5) * 300);
      await expect(app.word).toHaveText("Fault", { timeout: 2000 });
      const isFlowing = () => window.ble.isSubscribed() && !Number.isNaN(window.samples[1].at(-1));
      await page.waitForFunction(
        () => Number.isNaN(window.samples[1].at(-1)) || window.ble.isSubscribed(),
      );
      await page.waitForFunction(isFlowing);
      await expect
        .poll(async () => (await placement(page, 1)).gaps, { intervals: [100] })
        .toBe(drop);
    }
    await expect(app.word).not.toHaveText("Fault");
    expect((await placement(page, 1)).offsets).toHaveLength(1);
    expect(await page.evaluate(() => window.ble.heard)).toEqual(Array(21).fill("START"));
  },
);
