// Drives the built page in headless Chromium:
//   EXACTCUT_PAGE=dist/exactcut-VERSION.html node --test web/page.test.mjs
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

let browser;
let page;
const faults = [];

before(async () => {
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true });
  page.setDefaultTimeout(300_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(process.env.EXACTCUT_PAGE).href);
});
after(() => browser.close());

const example = (index) => page.selectOption("#examples", { index });
const choose = (task) => page.check(`[name=task][value=${task}]`);
const report = () => page.frameLocator("#report");

async function finish() {
  await page.waitForSelector("#run:enabled");
  return page.innerText("#output");
}

async function run() {
  await page.click("#run");
  return finish();
}

async function screenshot(name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
}

/** No search settles this market split within minutes. */
function hardModel() {
  let seed = 1;
  const names = Array.from({ length: 90 }, (_, j) => `x${j}`);
  const rows = Array.from({ length: 10 }, (_, i) => {
    const weights = names.map(() => {
      seed = (seed * 48271) % 2147483647;
      return seed % 100;
    });
    const half = weights.reduce((a, b) => a + b) >> 1;
    return `${weights.map((a, j) => `+ ${a} x${j}`).join(" ")} + s${i} = ${half}`;
  });
  return `Minimize\n${rows.map((_, i) => `+ s${i}`).join(" ")}\nSubject To\n${rows.join("\n")}\nBinary\n${names.join(" ")}\nEnd\n`;
}

test("solves, proves, and rejects the proof for another model", async () => {
  assert.match(await run(), /optimal\s+Objective +58\b/);
  await report().locator("svg").first().waitFor();
  await screenshot("solve");
  await choose("check");
  assert.match(await run(), /^valid: range 58 58/);
  await page.fill("#model-text", (await page.inputValue("#model-text")).replace("<= 7", "<= 8"));
  assert.match(await run(), /^invalid/);
});

test("audits", async () => {
  await example(2);
  assert.match(await run(), /suboptimal.*the optimum is 444/);
  await screenshot("audit");
});

test("steps through the paper's method", async () => {
  await example(3);
  assert.match(await run(), /^Standard form/);
  await page.click("#next");
  assert.match(await page.innerText("#output"), /^Pivot 1:/);
  await screenshot("steps");
  await page.press("#step", "End");
  assert.match(await page.innerText("#output"), /optimal\s+Objective +8\b/);
});

test("draws the ε map", async () => {
  await example(4);
  await run();
  await report().locator("svg").first().waitFor();
  assert.match(await report().locator("body").innerText(), /ε1/);
  await screenshot("map");
});

test("takes a dropped file, compressed too", async () => {
  await choose("solve");
  const bytes = [...gzipSync(readFileSync(new URL("../testdata/haldi/fc5.lp", import.meta.url)))];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(content)], "fc5.lp.gz"));
    return transfer;
  }, bytes);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.waitForSelector("#model-text[placeholder^='fc5.lp.gz']");
  assert.match(await run(), /Objective +76\b/);
});

test("shows an error as text", async () => {
  await page.fill("#model-text", "<b>not a model</b>");
  await run();
  assert.match(await page.innerText("#messages.failed"), /model:1: .*<b>not a model/);
});

test("a time limit and the Stop button leave the best that is known", async () => {
  await page.fill("#model-text", hardModel());
  await page.fill("[name=time-limit]", "1");
  assert.match(await run(), /time limit/);
  await page.fill("[name=time-limit]", "");
  await page.evaluate(() => {
    window.setTimeout = () => 0; // however slow the machine, the time to stop in good order never runs out
  });
  await page.click("#run");
  await page.waitForSelector("#messages:not(:empty)");
  await page.click("#stop");
  assert.match(await finish(), /interrupted/);
});

test("fits a phone", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const index of [1, 3]) {
    await example(index);
    await run();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await screenshot(`phone-${index}`);
  }
});

test("fetched nothing and met no script error", () => assert.deepEqual(faults, []));
