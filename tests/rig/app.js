import { readFile } from "node:fs/promises";
import { test as base, expect } from "@playwright/test";

/** Runs in the page: copies the tones that reach the speakers into an analyser. listener.js has speech. */
function tapSpeakers() {
  const [clips, decode] = [new WeakSet(), AudioContext.prototype.decodeAudioData];
  AudioContext.prototype.decodeAudioData = async function (bytes) {
    const clip = await decode.call(this, bytes);
    clips.add(clip);
    return clip;
  };
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && !clips.has(this.buffer)) {
      if (window.speakerTap?.context !== this.context) {
        window.speakerTap = new AnalyserNode(this.context, { fftSize: 32768 });
      }
      connect.call(this, window.speakerTap);
    }
    return connect.call(this, target, ...rest);
  };
}

/**
 * Runs in the page: listens until `stop`, which gives the level and pitch of the loudest moment.
 * The tap holds the last 0.7 s, so a page that is busy for a while misses nothing.
 */
function startListening() {
  const MOMENT = 2048;
  let [loudest, heardS] = [{ rms: 0, wave: [] }, window.speakerTap?.context.currentTime ?? 0];
  // The first moment must not reach back to before the listening began.
  let skipped = MOMENT;
  const catchUp = () => {
    const tap = window.speakerTap;
    if (!tap) return;
    const { currentTime, sampleRate } = tap.context;
    const recent = new Float32Array(tap.fftSize);
    tap.getFloatTimeDomainData(recent);
    const fresh = Math.round((currentTime - heardS) * sampleRate) - skipped;
    if (fresh <= 0) return;
    [heardS, skipped] = [currentTime, 0];
    for (let end = recent.length; end >= Math.max(MOMENT, recent.length - fresh); end -= 512) {
      const wave = recent.subarray(end - MOMENT, end);
      const rms = Math.sqrt(wave.reduce((sum, x) => sum + x * x, 0) / MOMENT);
      if (rms > loudest.rms) loudest = { rms, wave, sampleRate };
    }
  };
  const strengthOf = (bin) => {
    let [re, im] = [0, 0];
    loudest.wave.forEach((x, i) => {
      re += x * Math.cos((2 * Math.PI * bin * i) / MOMENT);
      im += x * Math.sin((2 * Math.PI * bin * i) / MOMENT);
    });
    return Math.hypot(re, im);
  };
  const timer = setInterval(catchUp, 100);
  const stop = () => {
    clearInterval(timer);
    catchUp();
    // Up to about 5 kHz.
    const strengths = Array.from({ length: MOMENT / 8 }, (_, bin) => strengthOf(bin));
    const hz = (strengths.indexOf(Math.max(...strengths)) * loudest.sampleRate) / MOMENT;
    return { rms: loudest.rms, hz };
  };
  return { stop };
}

export class App {
  constructor(page) {
    this.page = page;
    this.errors = [];
    this.state = page.getByRole("region", { name: "State" });
    this.word = this.state.getByRole("heading");
    this.events = page.getByRole("list", { name: "Latest events" });
    this.recordings = page.getByRole("region", { name: "Recordings" }).getByRole("listitem");
    this.ratingPrompt = page.getByRole("dialog");
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("console", (line) => line.type() === "error" && this.errors.push(line.text()));
  }

  async open(address = "/") {
    await this.page.addInitScript(tapSpeakers);
    await this.page.goto(address);
    await expect(this.button("Start the demo")).toBeVisible();
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  click(name) {
    return this.button(name).click();
  }

  /** For when an alert may come at any moment, whose shield would take the click. */
  clickPastAlerts(name) {
    return this.button(name).dispatchEvent("click");
  }

  /** From the start screen to the demo's first samples. Returns the worker. */
  async startDemo() {
    const worker = this.nextMonitor();
    await this.click("Simulate a session");
    await this.expectCalibrating();
    return worker;
  }

  /** From the start screen to the Drive view, on the stand-in port. Returns the worker. */
  async startDrive() {
    const worker = this.nextMonitor();
    await this.click("Choose a port…");
    await this.clickPastAlerts("Skip set-up");
    await expect(this.page).toHaveURL(/drive$/);
    return worker;
  }

  /** The next worker that is started to monitor. */
  nextMonitor() {
    return this.page.waitForEvent("worker", (worker) => !worker.url().includes("file_worker"));
  }

  expectCalibrating() {
    return expect(this.word).toHaveText("Calibrating");
  }

  /** Calibration is over, and nothing is wrong but that there has been no closure check. */
  expectUnchecked(options) {
    return expect(this.word).toHaveText("Unchecked", options);
  }

  /** Calibration is over, the closure check has passed, and nothing is wrong. */
  expectWatching(options) {
    return expect(this.word).toHaveText("Awake", options);
  }

  pick(label, option) {
    return this.page.getByRole("combobox", { name: label }).selectOption({ label: option });
  }

  showMoreSettings() {
    return this.page.getByText("More settings").click();
  }

  /** One figure of the link's health, as text. */
  linkFigure(name) {
    return this.page.getByRole("region", { name: "Link" }).locator(`dt:text-is("${name}") + dd`);
  }

  alert(text) {
    return this.page.getByRole("alert").filter({ hasText: text });
  }

  async openFile(file, buttonName = "Choose a file…") {
    const chooser = this.page.waitForEvent("filechooser");
    await this.click(buttonName);
    await (await chooser).setFiles(file);
  }

  /** Names what comes out of the audio graph in the next `ms`, by its measured level and pitch. */
  hear(ms) {
    return this.hearAfter(() => {}, ms);
  }

  /** The same, from before `action` until `ms` after it. */
  async hearAfter(action, ms = 1700) {
    const listener = await this.page.evaluateHandle(startListening);
    await action();
    await this.page.waitForTimeout(ms);
    const { rms, hz } = await listener.evaluate(({ stop }) => stop());
    if (rms < 0.01) return "silence";
    if (rms > 0.4 && hz > 1600) return "alarm";
    if (rms > 0.3 && hz < 520) return "fault";
    if (rms < 0.3 && hz > 550 && hz < 1050) return "chime";
    return `level ${rms.toFixed(2)} at ${hz.toFixed(0)} Hz`;
  }

  expectToHear(sound) {
    return expect.poll(() => this.hear()).toBe(sound);
  }

  /** The driver's key. From within the page, so that a busy machine cannot break a count in two. */
  press(times, key = " ") {
    const dispatch = ([times, key]) => {
      for (let event = 0; event < 2 * times; event++) {
        window.dispatchEvent(new KeyboardEvent(event % 2 ? "keyup" : "keydown", { key }));
      }
    };
    return this.page.evaluate(dispatch, [times, key]);
  }

  /** By mouse, on a board. Someone who has just been told to be parked is not asked again. */
  async startCheck() {
    await this.click("Start the closure check");
    const [answer, cues] = [this.button("I am parked"), this.page.locator(".closure-check")];
    await expect(answer.or(cues)).toBeVisible();
    if (await answer.isVisible()) await answer.click();
    await expect(cues).toBeVisible();
  }

  async acknowledge() {
    await this.page.keyboard.press("Space");
    await expect(this.page.locator(".shield")).toHaveCount(0);
  }

  chart(name) {
    return this.page.getByRole("img", { name });
  }

  picture(name) {
    return this.chart(name).evaluate((canvas) => canvas.toDataURL());
  }

  /** How many of a chart's pixels have exactly this colour. */
  pixels(name, colour) {
    return this.chart(name).evaluate((canvas, colour) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let i = 0; i < data.length; i += 4) count += colour.every((v, c) => data[i + c] === v);
      return count;
    }, colour);
  }

  /** How often the traces are drawn in the next `ms`. Each drawing clips once, to what is new. */
  drawingsOfTraces(ms) {
    return this.chart("Traces").evaluate(async (canvas, ms) => {
      const context = canvas.getContext("2d");
      let count = 0;
      context.clip = () => {
        count++;
        CanvasRenderingContext2D.prototype.clip.call(context);
      };
      await new Promise((resolve) => setTimeout(resolve, ms));
      return count;
    }, ms);
  }

  async expectToMove(name) {
    for (let change = 0; change < 3; change++) {
      const before = await this.picture(name);
      await expect.poll(async () => (await this.picture(name)) !== before).toBe(true);
    }
  }

  async download(buttonName) {
    return readFile((await this.downloadFile(buttonName)).path, "utf8");
  }

  async downloadFile(buttonName) {
    const waiting = this.page.waitForEvent("download");
    await this.click(buttonName);
    const download = await waiting;
    return { path: await download.path(), name: download.suggestedFilename() };
  }

  follow(name) {
    return this.page.getByRole("link", { name, exact: true }).click();
  }

  /** From the start screen. */
  async openStudyTools() {
    await this.follow("Study tools");
    await expect(this.page.getByRole("region", { name: "Recordings" })).toBeVisible();
  }

  async leaveStudyTools() {
    await this.follow("Start screen");
    await expect(this.button("Start the demo")).toBeVisible();
  }

  /** From the start screen. */
  async showStudySettings() {
    await this.openStudyTools();
    await this.page.getByText("Participant, protocol and recording").click();
  }

  /** From the study's settings. */
  async startRecordedDemo() {
    await this.page.getByLabel("Record simulated sessions").check();
    await this.leaveStudyTools();
    const worker = await this.startDemo();
    await expect(this.page.getByText("Recording", { exact: true })).toBeVisible();
    return worker;
  }

  /** Keeps a button of the driving screen down until it has acted, and so has gone. */
  async hold(name) {
    await this.button(name).hover();
    await this.page.mouse.down();
    await expect(this.button(name)).toBeHidden();
    await this.page.mouse.up();
  }

  /** A view of the session by its address, which also works from the driving screen. */
  async show(view) {
    await this.page.evaluate((view) => (location.hash = `#/session/${view}`), view);
  }

  /** From any view, whatever sounds. */
  async stop() {
    if (await this.page.locator(".drive").count()) await this.show("set-up");
    await this.clickPastAlerts("Stop");
  }

  async leaveSession() {
    await this.stop();
    await this.click("New session");
  }
}

/** Launch options for a test that needs the whole browser, and not its headless shell. */
export const WHOLE_BROWSER = { executablePath: process.env.CHROMIUM || undefined };

/** Marks a test that measures time, or must answer in time. See playwright.config.js. */
export const TIMED = { tag: "@timed" };

/** Every test also fails on a panic or a logged error. */
export const test = base.extend({
  app: async ({ page }, use) => {
    const app = new App(page);
    await use(app);
    expect(app.errors).toEqual([]);
  },
});

export { expect };
