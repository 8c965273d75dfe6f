import { readFileSync } from "node:fs";
import { errorsOf, launchChromium, serveFolder } from "@wakeset/harness/browser";
import { findProgram } from "@wakeset/harness/programs";
import { generate, solve, verify } from "@wakeset/library";
import { fromRoot } from "@wakeset/package/root";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";

const chromium = findProgram("chromium");

describe.skipIf(!chromium)("the demo in Chromium", () => {
  let browser, server, page, errors;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
    server = await serveFolder(fromRoot("apps/demo/build"));
  });
  afterAll(() => browser.close().finally(server.close));
  beforeEach(async () => (errors = errorsOf((page = await browser.newPage()))));
  afterEach(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });

  const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

  async function open(hash) {
    await page.goto("about:blank");
    await page.goto(server.url + hash);
    await page.evaluate("document.querySelectorAll('details').forEach((panel) => (panel.open = true))");
    await shows("#status", "Solved");
  }

  async function download(format) {
    const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#downloads [value=${format}]`)]);
    return readFileSync(await saved.path(), "utf8");
  }

  async function shownPlan() {
    const [scenario, plan] = [JSON.parse(await download("scenario")), JSON.parse(await download("json"))];
    expect(verify(scenario, plan).problems).toEqual([]);
    return { scenario, plan };
  }

  test("it opens on a solved field, with the same plan as Node makes", async () => {
    await open("");
    const field = generate({ sensors: 1000, targets: 67, radioRange: 30, columns: true });
    expect((await shownPlan()).plan).toEqual(await solve(field));
    expect(await download("svg")).toMatch(/^<svg/);
  });

  test("a sensor failed from the keyboard leaves the plan, and the link keeps that", async () => {
    await open("#sensors=300");
    const [{ id }] = (await shownPlan()).plan.active;
    await page.press("#map", "s");
    await page.press("#map", "Enter");
    await shows("#status", "Repaired");
    expect((await shownPlan()).plan.active.map((sensor) => sensor.id)).not.toContain(id);
    await page.waitForURL(new RegExp(`sensor\\.${id}=`));
    await open(new URL(page.url()).hash);
    expect((await shownPlan()).scenario.sensors.force[id]).toBe("off");
  });

  test("the sink can be dragged, and pointing at a target tells who detects it", async () => {
    await open("#sensors=300");
    const { x, y, width, height } = await page.locator("#map").boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 150, y + height / 2, { steps: 10 });
    await page.mouse.up();
    await page.locator("#stop").waitFor({ state: "hidden" });
    expect((await shownPlan()).scenario.sinks[0].x).toBeGreaterThan(100);
    await page.press("#map", "t");
    await shows("#tip", /sensor \d+ detects it with 0\.\d+/);
  });

  test("a bad file shows its error, and a good one its warnings and its plan", async () => {
    await open("#sensors=100");
    await page.fill("#range", "150");
    await page.setInputFiles("#file-targets", fromRoot("examples/park/nests.csv"));
    await page.setInputFiles("#file-sensors", {
      name: "bad.csv",
      mimeType: "text/csv",
      buffer: Buffer.from("id,lat,lon\na,<b>,8\n"),
    });
    await shows("#messages .error", 'bad.csv, row 2: lat is "<b>"');
    await page.setInputFiles("#file-sensors", fromRoot("examples/park/sensors.csv"));
    await shows("#messages", 'taking "longitude" as lon');
    await shows("#awake", "of 90");
    await page.fill("#sink-id", "mic-01");
    await page.press("#sink-id", "Tab");
    await shows("#reasons", "with a route fall short");
    expect((await shownPlan()).scenario.sinks).toMatchObject([{ id: "mic-01" }]);
  });

  test("a dropped scenario is solved", async () => {
    await open("#sensors=100");
    const text = JSON.stringify(readFileSync(fromRoot("examples/orchard.json"), "utf8"));
    const dataTransfer = await page.evaluateHandle(
      `{ const held = new DataTransfer(); held.items.add(new File([${text}], "a.json")); held }`,
    );
    await page.dispatchEvent("#map", "drop", { dataTransfer });
    await shows("#awake", "of 72");
  });

  test("the engines agree, every algorithm is verified, and the paths can be stepped through", async () => {
    await open("#sensors=100");
    await page.click("#crosscheck");
    await shows("#verdict", "The engines agree");
    await page.click("#compare");
    await shows("#verdict", /^Done\.$/);
    expect(await page.locator("#comparison td:last-child").allTextContents()).toEqual(Array(7).fill("yes"));
    await page.click("#step-on");
    await shows("#step-text", /Path 1 of \d+: target .* → sink\s+flow [\d.]+, count \d+, ρ [\d.]+/);
  });

  test("a long solve can be stopped, and slow algorithms are not offered on a large field", async () => {
    await open("#sensors=30000&radio=40");
    expect(await page.locator("#algorithm option").allTextContents()).toEqual(["search", "fast", "mvmfa"]);
    await page.selectOption("#effort", { label: "until stopped" });
    await shows("#time", /^\d+\.\d s$/);
    await page.click("#stop");
    await shows("#status", "by search, not proved optimal");
  });

  test("it fits a phone's width", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await open("#sensors=100");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });
});
