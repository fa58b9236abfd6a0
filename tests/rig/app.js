import { readFile } from "node:fs/promises";
import { test as base, expect } from "@playwright/test";

/** Runs in the page: copies whatever reaches the speakers into an analyser. */
function tapSpeakers() {
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      if (window.speakerTap?.context !== this.context) {
        window.speakerTap = new AnalyserNode(this.context, { smoothingTimeConstant: 0 });
      }
      connect.call(this, window.speakerTap);
    }
    return connect.call(this, target, ...rest);
  };
}

/** Runs in the page: the level and pitch of the loudest moment in the next `ms`. */
async function loudestMoment(ms) {
  let loudest = { rms: 0, hz: 0 };
  for (const end = performance.now() + ms; performance.now() < end;) {
    const tap = window.speakerTap;
    if (tap) {
      const wave = new Float32Array(tap.fftSize);
      const spectrum = new Float32Array(tap.frequencyBinCount);
      tap.getFloatTimeDomainData(wave);
      tap.getFloatFrequencyData(spectrum);
      const rms = Math.hypot(...wave) / Math.sqrt(wave.length);
      const hz = (spectrum.indexOf(Math.max(...spectrum)) * tap.context.sampleRate) / tap.fftSize;
      if (rms > loudest.rms) loudest = { rms, hz };
    }
    await new Promise((resolve) => setTimeout(resolve, 15));
  }
  return loudest;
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
    // Chromium's first navigation with a mocked device tree sometimes hangs.
    await this.page.goto(address, { timeout: 10_000 }).catch(() => this.page.goto(address));
    await expect(this.button("Start the demo")).toBeVisible();
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  click(name) {
    return this.button(name).click();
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

  /** Names what comes out of the audio graph, by its measured level and pitch. */
  async hear(ms = 1700) {
    const { rms, hz } = await this.page.evaluate(loudestMoment, ms);
    if (rms < 0.01) return "silence";
    if (rms > 0.4 && hz > 1600) return "alarm";
    if (rms > 0.3 && hz < 520) return "fault";
    if (rms < 0.3 && hz > 550 && hz < 1050) return "chime";
    return `level ${rms.toFixed(2)} at ${hz.toFixed(0)} Hz`;
  }

  expectToHear(sound) {
    return expect.poll(() => this.hear()).toBe(sound);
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

  /** How often the traces are drawn in the next `ms`. Each drawing lays down one backdrop. */
  drawingsOfTraces(ms) {
    return this.chart("Traces").evaluate(async (canvas, ms) => {
      const context = canvas.getContext("2d");
      let count = 0;
      context.drawImage = (...parts) => {
        count++;
        CanvasRenderingContext2D.prototype.drawImage.apply(context, parts);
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

  showStudySettings() {
    return this.page.getByText("Participant, protocol and recording").click();
  }

  async startRecordedDemo() {
    await this.page.getByLabel("Record the demo").check();
    await this.click("Start the demo");
    await expect(this.page.getByText("Recording", { exact: true })).toBeVisible();
  }

  async leaveSession() {
    await this.click("Stop");
    await this.click("New session");
  }
}

/** Every test also fails on a panic or a logged error. */
export const test = base.extend({
  app: async ({ page }, use) => {
    const app = new App(page);
    await use(app);
    expect(app.errors).toEqual([]);
  },
});

export { expect };
