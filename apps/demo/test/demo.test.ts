import { fromRoot } from "@wakeset/package/root";
import { describe, expect, test } from "vitest";
import {
  chromium,
  clickAt,
  download,
  example,
  open,
  openExample,
  openPage,
  page,
  server,
  set,
  settled,
  shownPlan,
  shows,
  startJob,
  upload,
  usePage,
} from "./support";

describe.skipIf(!chromium)("the page in Chromium", () => {
  usePage();

  test("a link opens on a solved field, with the same plan as Node makes", async () => {
    await open("#seed=1");
    const { generate, solve } = await import(fromRoot("dist/node/index.js"));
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
    const before = (await shownPlan()).plan.active;
    const { x, y, width, height } = await page.locator("#map").boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 150, y + height / 2, { steps: 10 });
    await page.mouse.up();
    await page.locator("#stop").waitFor({ state: "hidden" });
    const { scenario, plan } = await shownPlan();
    const woken = plan.active.filter(({ id }) => !before.some((sensor) => sensor.id === id));
    expect(scenario.sinks[0].x).toBeGreaterThan(100);
    expect(await page.textContent("#status")).toContain(`Repaired: ${woken.length} to wake`);
    await page.press("#map", "t");
    await shows("#tip", /sensor \d+ detects it with 0\.\d+/);
  });

  test("a bad file's error is the status, advice is applied by a click, and the next scenario keeps its own range", async () => {
    await startJob("sensors", "A park");
    await set("range", 150);
    await set("radio", 30);
    await upload({ "bad.csv": "id,lat,lon\na,<b>,8\n", "nests.csv": example("park/nests.csv") });
    await shows("#status.error", /bad.csv, row 2: lat is "<b>".* still shows: A park/);
    await upload({ "sensors.csv": example("park/sensors.csv") });
    await shows("#held", 'lon from "longitude"');
    await shows("#name", "sensors.csv, nests.csv");
    await set("sink-id", "mic-01");
    await shows("#status.error", /^Infeasible: 12 of the targets cannot be covered\.$/);
    await page.locator("#remedies li", { hasText: "radio range" }).locator("button").click();
    await shows("#covered", /^1[0-2] of 12/);

    const dataTransfer = await page.evaluateHandle(
      `{ const held = new DataTransfer(); held.items.add(new File([${JSON.stringify(example("orchard.json"))}], "a.json")); held }`,
    );
    await page.dispatchEvent("#map", "drop", { dataTransfer });
    await shows("#awake", "15 of 72");
  });

  test("a site is drawn from nothing, and outlives a setting, an undo and a reload", async () => {
    await openExample("Empty", "An empty site");
    for (const [tool, corners] of Object.entries({
      sites: [100, 60, 400, 60, 400, 300, 100, 300],
      area: [200, 120, 300, 120, 300, 220],
      wall: [150, 100, 150, 200],
    })) {
      await page.selectOption("#tool", tool);
      for (let at = 0; at < corners.length; at += 2) await clickAt(corners[at], corners[at + 1]);
      await page.click("#finish");
      if (tool === "area") await shows("#status", "Solved");
    }
    await page.selectOption("#tool", "sink");
    await clickAt(420, 100);
    await page.fill("#find", "sensor-1");
    await page.press("#find", "Enter");
    await shows("#tip", "Sensor sensor-1,");
    await page.press("#map", "Delete");
    await set("radio", 35);
    await shows("#status", "Solved");
    const { scenario } = await shownPlan();
    expect(scenario).toMatchObject({ radioRange: 35, sinks: [{ id: "sink-1" }], obstacles: [{}], areas: [{}] });
    expect(scenario.sensors.id[0]).toBe("sensor-2");
    for (const id of ["#undo", "#undo"]) await page.click(id);
    expect(JSON.parse(await download("scenario")).sensors.id[0]).toBe("sensor-1");
    for (const id of ["#redo", "#redo"]) await page.click(id);
    await settled();
    await page.reload();
    await shows("#status", "Solved");
    expect(JSON.parse(await download("scenario"))).toEqual(scenario);
  });

  test("a wall is removed by a click on it, and not by one beside it", async () => {
    await openExample("Empty", "An empty site");
    await page.selectOption("#tool", "wall");
    for (const x of [100, 200]) {
      for (const y of [100, 200]) await clickAt(x, y);
      await page.click("#finish");
    }
    const { obstacles } = JSON.parse(await download("scenario"));
    await page.selectOption("#tool", "remove");
    for (const x of [180, 103]) await clickAt(x, 150);
    expect(JSON.parse(await download("scenario")).obstacles).toEqual([obstacles[1]]);
  });

  test("a budget has its curve, a surviving plan holds, and a schedule plays and opens again", async () => {
    await startJob("sensors", "A park");
    await page.selectOption("#question", "budget");
    await shows("#cost-name", "Weight");
    await page.locator("#chart").waitFor();
    await page.selectOption("#question", "survive");
    await shows("#cost-name", "Cost");
    await settled();
    await page.press("#map", "s");
    await page.press("#map", "Enter");
    await shows("#status", /^Without mic-\d+, 12 of 12 targets stay covered/);
    await page.click("#remedies button");
    await shows("#status", "Repaired");
    await page.selectOption("#question", "schedule");
    await page.click("#play");
    await shows("#clock-text", /shift [2-9] of/);
    await upload({ "schedule.json": await download("json") });
    await shows("#status", "passes every check");
  });

  test("the map of a schedule tells its covered targets from those that fall short", async () => {
    await startJob("life", "in shifts");
    await set("radio", 70);
    await shows("#remedies", "radio range");
    const { uncovered } = JSON.parse(await download("json"));
    const served = Array.from({ length: 12 }, (_, nest) => `nest-${nest + 1}`).find((id) =>
      uncovered.every((target) => target.id !== id),
    );
    for (const [id, text] of [
      [uncovered[0].id, uncovered[0].reason],
      [served, "covered in every shift"],
    ]) {
      await page.fill("#find", id);
      await page.press("#find", "Enter");
      await shows("#tip", text);
    }
  });

  test("a floor plan is decoded once, however it is scaled", async () => {
    await open("#sensors=100");
    await page.evaluate(`{
      const decode = createImageBitmap;
      window.decodes = 0;
      window.createImageBitmap = (file) => (decodes++, decode(file));
    }`);
    await page.setInputFiles("#choose", fromRoot("docs/figures/demo.png"));
    await set("floor-width", 500);
    await shows("#scale", /^(50|100) m$/);
    expect(await page.evaluate("decodes")).toBe(1);
  });

  test("tiles are asked for only once they are turned on, and carry their credit", async () => {
    const asked = [];
    page.on("request", (request) => request.url().includes("?tile") && asked.push(request.url()));
    await startJob("sensors", "A park");
    await page.fill("#tile-url", `${server.url}icon.svg?tile={z}/{x}/{y}`);
    await page.fill("#tile-credit", "<b>Ours");
    await page.check("#shading");
    expect(asked).toEqual([]);
    await page.check("#tiles");
    await page.locator("#basemap .leaflet-tile-loaded").first().waitFor();
    const [zoom, x] = asked[0].split("=")[1].split("/").map(Number);
    expect((360 * x) / 2 ** zoom - 180).toBeCloseTo(8.506, 1);
    await shows("#credit a[href^=https]", "<b>Ours");
  });

  test("the engines agree, every algorithm is verified, and the paths can be stepped through", async () => {
    await open("#sensors=100");
    await page.click("#crosscheck");
    await shows("#verdict", "The engines agree");
    await page.click("#compare");
    await shows("#verdict", /^Done\.$/);
    expect(await page.locator("#comparison td:last-child").allTextContents()).toEqual(Array(7).fill("yes"));
    await page.locator("#step-jump").evaluate((slider) => {
      for (const value of [3, 5]) Object.assign(slider, { value }).dispatchEvent(new Event("input"));
    });
    await shows("#step-text", "Path 5 of");
    await page.click("#step-end");
    await page.click("#step-on");
    await shows("#step-text", /Path 1 of \d+: target .* → sink\s+flow [\d.]+, count \d+, ρ [\d.]+/);
    await shows("#queue-taken tr:last-child", /^\d+sink[\d.]+$/);
    expect(await page.locator("#queue-waiting tr").count()).toBe(5);
    await page.click("#step-play");
    await shows("#step-text", /Path [3-9] of/);
  });

  test("a long solve can be stopped, and slow algorithms are not offered on a large field", async () => {
    await open("#sensors=30000&radio=40");
    expect(await page.locator("#algorithm option").allTextContents()).toEqual(["search", "fast", "mvmfa"]);
    await page.selectOption("#effort", { label: "until stopped" });
    await shows("#time", /^\d+\.\d s$/);
    await page.click("#stop");
    await shows("#status", "by search, not proved optimal");
  });

  test("it fits a phone's width, where a first tap only inspects", async () => {
    await openPage({ viewport: { width: 360, height: 700 }, hasTouch: true });
    await openExample("Empty", "An empty site");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    const tap = () => page.tap("#map", { position: { x: 100, y: 100 } });
    await page.selectOption("#tool", "sensor");
    await tap();
    await page.selectOption("#tool", "fail");
    await tap();
    await shows("#tip", "sensor-1, asleep");
    await tap();
    await shows("#tip", "sensor-1, failed");
  });
});
