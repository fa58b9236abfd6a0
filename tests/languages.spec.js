import { readFileSync, readdirSync } from "node:fs";
import { FluentResource } from "@fluent/bundle";
import { expect, test } from "@playwright/test";

/** Each message's name, with the variables that it uses. */
function messagesOf(file) {
  const source = readFileSync(`public/languages/${file}`, "utf8");
  const { body } = new FluentResource(source);
  expect(body, `${file} has a line that is no message`).toHaveLength(
    source.match(/^[^#\n]/gm).length,
  );
  const variables = (value) => [value].flat().flatMap((part) => part.name ?? []);
  return Object.fromEntries(body.map(({ id, value }) => [id, variables(value).sort()]));
}

const english = () => messagesOf("en.ftl");

test("every language has every message, with the same variables", () => {
  const listed = readFileSync("crates/session/src/language.rs", "utf8").matchAll(
    /rename = "(\w+)"/g,
  );
  const files = readdirSync("public/languages").sort();
  expect(files).toEqual([...listed].map(([, tag]) => `${tag}.ftl`).sort());
  for (const file of files) expect(messagesOf(file), file).toEqual(english());
});

test("every spoken message has a clip, and every clip a message", () => {
  const spoken = Object.keys(english()).filter((id) => id.startsWith("say-"));
  const list = readFileSync("src/browser/speech.rs", "utf8").match(
    /EVERY_LANGUAGE:[^=]*=([^;]*)/,
  )[1];
  const others = readdirSync("public/languages").filter((file) => file !== "en.ftl");
  const translated = others.flatMap((file) =>
    list.match(/say-[a-z-]+/g).map((id) => `${file.slice(0, -4)}/${id.slice(4)}.opus`),
  );
  const clips = readdirSync("public/speech", { recursive: true }).filter((it) => it.includes("."));
  expect(clips.sort()).toEqual(
    [...spoken.map((id) => `${id.slice(4)}.opus`), ...translated].sort(),
  );
});

test("every message that the page names exists", () => {
  const NAMED = /(?:\b(?:text|text_with|words)\(\s*|(?="(?:say|detail|summary)-))"([a-z\d-]+)"/g;
  const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".rs"));
  const named = files.flatMap((name) => [...readFileSync(`src/${name}`, "utf8").matchAll(NAMED)]);
  const [ids, known] = [named.map(([, id]) => id).filter((id) => id !== "say-"), english()];
  expect(ids.length).toBeGreaterThan(150);
  expect(ids.filter((id) => !(id in known))).toEqual([]);
});
