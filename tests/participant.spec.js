import { expect, test } from "./rig/app.js";
import { inspect } from "./rig/axe.js";
import { wakeful } from "./rig/recordings.js";
import { putOnElectrodes } from "./rig/wearer.js";

test("a vigilance test waits for its screen, which can be fetched again", async ({
  app,
  page,
}, info) => {
  const wearer = await putOnElectrodes(app, info.outputPath("a.edf"));
  await page.route("**/*-views.wasm", (route) => route.abort());
  await app.open();
  const protocol = { wakeful_protocol: 1, study: { steps: [{ step: "pvt", minutes: 3 }] } };
  await page.goto(
    `${page.url().split("#")[0]}#/protocol/${encodeURIComponent(JSON.stringify(protocol))}`,
  );
  await app.click("Use this protocol");
  await page.getByLabel("Participant code").fill("P1");
  await wearer.connect(() => app.click("Choose a port…"));
  await wearer.play(6);
  await expect(app.alert("This view could not be loaded")).toBeVisible();
  await expect(app.ratingPrompt).toBeHidden();
  await page.unrouteAll();
  await app.click("Try again");
  await expect(app.ratingPrompt).toBeVisible();
  await page.keyboard.type("33");
  await expect(page.getByText("Press the space bar or tap to begin")).toBeVisible();
  expect(app.errors.filter((it) => !/fetch|ERR_FAILED/.test(it))).toEqual([]);
  app.errors = [];
});

test("a participant goes through a whole protocol in German, from a link", async ({
  app,
  page,
}, info) => {
  const wearer = await putOnElectrodes(app, info.outputPath("a.edf"));
  const step = (number) => page.getByRole("group", { name: `Step ${number}`, exact: true });
  await app.open();
  await app.showStudySettings();
  await app.pick("Participant's language", "Deutsch");
  await app.click("Begin with the usual steps");
  await step(4).getByLabel("Minutes").fill("5");
  await expect(app.alert("a PVT lasts 3 or 10 minutes")).toBeVisible();
  for (const number of [4, 6]) await step(number).getByLabel("Minutes").fill("3");
  await step(5).getByLabel("Minutes").fill("1");
  await step(5).getByLabel("KSS every").fill("1");
  for (const [index, test] of ["Karolinska Drowsiness Test", "Alpha attenuation test"].entries()) {
    await app.pick("Kind of step", test);
    await app.click("Add the step");
    for (const eyes of ["open", "closed"])
      await step(7 + index)
        .getByLabel(`Eyes ${eyes}`)
        .fill("6");
  }
  await inspect(page, info, "steps");
  const link = await page.getByLabel("Link to the protocol").inputValue();

  await test.step("a second laptop asks before it takes the protocol", async () => {
    await page.evaluate(() => localStorage.clear());
    await page.goto("about:blank");
    await page.setViewportSize({ width: 360, height: 740 });
    await page.goto(link.slice(0, -20));
    await expect(app.alert("The protocol in this link cannot be read")).toBeVisible();
    await page.goto(link);
    await app.click("Use this protocol");
    await expect(page.getByText("Diese Übersetzung ist maschinell erstellt")).toBeVisible();
    await expect(page.locator("html")).toHaveAttribute("lang", "de");
    await page.getByLabel("Teilnehmercode").fill("P/07");
    await inspect(page, info, "start with a protocol");
  });

  const title = (name) => page.getByRole("heading", { name, exact: true });
  const begin = async (name) => {
    await expect(title(name)).toBeVisible();
    // Presses with no pause between them are one gesture.
    await page.waitForTimeout(1500);
    await page.keyboard.press("Space");
  };
  const beginParked = async (name) => {
    await begin(name);
    await app.click("Ich habe geparkt");
  };
  const rate = async (digit) => {
    await expect(app.ratingPrompt).toContainText("Weder wach noch schläfrig");
    // The second press confirms.
    await page.keyboard.type(digit + digit);
  };
  const takePvt = async () => {
    await expect(page.getByText("Drücken Sie zum Starten")).toBeVisible();
    // One press begins it, the next is a false start, and then the page's clock runs out.
    await page.evaluate(() => {
      for (const kind of ["keydown", "keyup", "keydown", "keyup"]) {
        window.dispatchEvent(new KeyboardEvent(kind, { key: " " }));
      }
      const now = performance.now.bind(performance);
      performance.now = () => now() + 180_000;
    });
  };
  await wearer.connect(() => app.click("Anschluss wählen…"));
  await wearer.play(6);
  await expect(page.getByText("Worte nur zur Lidschlussprüfung")).toBeVisible();
  await inspect(page, info, "first step");
  await begin("Willkommen");
  await begin("Eine Übungsbewertung");
  await rate("9");
  await expect(title("Lidschlussprüfung")).toBeVisible();
  await inspect(page, info, "check step");
  await beginParked("Lidschlussprüfung");
  await expect(page.locator(".closure-check")).toBeVisible();
  await wearer.play(22);
  await expect(page.getByText("Die Lidschlussprüfung ist bestanden.")).toBeVisible();
  await rate("2");
  await takePvt();
  await begin("Die Aufgabe");
  await wearer.play(61);
  await rate("4");
  await wearer.play(1);
  // The block's last rating stands for the test's own.
  await takePvt();
  for (const [number, seconds] of [
    [7, 19],
    [8, 43],
  ]) {
    await expect(page.getByText(`Schritt ${number} von 8`)).toBeVisible();
    await beginParked("Ruhig sitzen");
    await expect(page.getByRole("region", { name: "Anweisungen" })).toBeVisible();
    await wearer.play(seconds);
  }

  await expect(title("Das war alles. Vielen Dank.")).toBeVisible();
  await inspect(page, info, "end");
  const { path, name } = await app.downloadFile("Daten speichern");
  expect(name).toMatch(/-P07\.wakeful$/);
  const texts = JSON.parse(wakeful("info", path, "--json")).annotations.map(({ text }) => text);
  const matching = (pattern) => texts.filter((text) => pattern.test(text));
  expect(matching(/^KSS/)).toEqual(["KSS 2", "KSS 4"]);
  expect(matching(/step \d begun/)).toHaveLength(8);
  expect(matching(/3-minute PVT: .*false starts 1/)).toHaveLength(2);
  expect(matching(/Closure check passed|O1, alpha attenuation coefficient \d/)).toHaveLength(3);
  expect(matching(/^eyes closed$/)).toHaveLength(4);
  const clips = await page.evaluate(() => window.heard.flatMap((it) => it.clip ?? []));
  expect(clips).toEqual(Array(3).fill("de/parked"));
});

test("a participant who breaks off can still save the data, and the next cannot use their code", async ({
  app,
  page,
}, info) => {
  const wearer = await putOnElectrodes(app, info.outputPath("a.edf"));
  await app.open();
  await app.showStudySettings();
  await page.getByLabel("Condition", { exact: true }).fill("müde");
  await app.click("Begin with the usual steps");
  const link = await page.getByLabel("Link to the protocol").inputValue();
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto(link);
  await app.click("Use this protocol");
  await page.reload();
  await app.button("Researcher…").dblclick();
  await app.click("Choose a port…");
  await expect(app.alert("Enter your participant code first")).toBeVisible();
  const code = page.getByLabel("Participant code");
  await code.fill("P7");
  await wearer.connect(() => app.click("Connect"));
  await wearer.play(6);

  const reload = async () => {
    page.once("dialog", (dialog) => dialog.accept());
    await page.reload();
    await page.evaluate(() => (window.standIn.granted = true));
  };
  await reload();
  await wearer.connect(() => app.click("Resume the session"));
  await wearer.play(6);
  await expect(page.getByText("Step 1 of")).toBeVisible();
  await page.evaluate(() => (location.hash = "#/"));
  await app.clickPastAlerts("End the session");
  await expect(page.getByRole("heading", { name: "That is all. Thank you." })).toBeVisible();
  await expect(page.locator("body")).not.toContainText(/index|drive/i);

  await page.reload();
  await expect(page.getByText("The last session's data has not been saved yet")).toBeVisible();
  await expect(code).toHaveValue("");
  await inspect(page, info, "unsaved");
  const download = page.waitForEvent("download");
  await page.keyboard.press("Space");
  const saved = JSON.parse(wakeful("info", await (await download).path(), "--json"));
  expect(saved).toMatchObject({ participant: "P7", condition: "müde" });
  await app.openStudyTools();
  await expect(app.button("Review")).toBeVisible();
  await expect(page.getByText("never exported")).toBeHidden();
});
