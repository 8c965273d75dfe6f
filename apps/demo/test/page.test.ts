import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram } from "@wakeset/harness/programs";
import { verify } from "@wakeset/library";
import { validate } from "@wakeset/model";
import { fromRoot } from "@wakeset/package/root";
import { describe, expect, test } from "vitest";
import { withGdal } from "../../../packages/files/test/support/rasters";
import { save, start } from "../../cli/test/support";
import { parseProject } from "../src/saving/project-file";
import { readProject } from "../src/site/reading";
import { Site } from "../src/site/site";
import { randomBelow } from "./documents";
import { sample, unpackSample } from "./fixtures";
import {
  chromium,
  click,
  clickAt,
  download,
  keys,
  open,
  openPage,
  page,
  reload,
  server,
  set,
  settled,
  shownPlan,
  shows,
  startEmpty,
  upload,
  usePage,
} from "./support";

const SENSORS = "id,x,y,price\na,0,0,5\nb,4,0,1\nc,0,4,1\n";
const TARGETS = "id,x,y\nt,1,1\n";
const PICTURE = readFileSync(fromRoot("docs/figures/demo.png"));

describe.skipIf(!chromium)("the page in Chromium", () => {
  usePage();

  test("keeps the project and its plan exactly, through random actions, undo and reloads", async () => {
    const below = randomBelow(3);
    const place = async (tool) => {
      await click(tool);
      await clickAt(380 + below(200), 100 + below(250));
      await click("Select");
    };
    const actions = [
      () => keys("s", "s", "Enter"),
      () => keys("g", "Shift+ArrowLeft"),
      () => place(["Sensor", "Target"][below(2)]),
      () => keys("t", "Delete"),
      (step) => set("radioRange", step % 4 === 0 ? -step : 31 + step),
    ];
    await open("#sensors=100&seed=7");
    const first = below(actions.length);
    let before = await download("project");
    for (let step = 0; step < 10; step++) {
      await actions[(first + step) % actions.length](step);
      await settled();
      const after = await download("project");
      expect(after).not.toBe(before);
      const check = below(3);
      if (check === 0) await reload();
      if (check === 1) {
        await click("Undo");
        expect(await download("project")).toBe(before);
        await click("Redo");
      }
      if (check < 2) expect(await download("project")).toBe(after);
      const project = await parseProject("saved.json", (before = after));
      if (Number(project.settings.radioRange) <= 0) await shows(".setting .error", "“Radio range” is");
      else
        expect(
          verify(new Site(await readProject(project), project).scenario, JSON.parse(project.answer.result)).problems,
        ).toEqual([]);
    }
  });

  test("takes an outline to the command's answer and to waypoints, even when a box was just typed in", async () => {
    const ring = [
      [8, 47],
      [8.008, 47],
      [8.008, 47.005],
      [8, 47.003],
      [8, 47],
    ];
    const wood = JSON.stringify({
      type: "Feature",
      properties: {},
      geometry: { type: "Polygon", coordinates: [ring] },
    });
    const asked = [];
    page.on("request", (request) => request.url().includes("tile") && asked.push(request.url()));
    await page.goto(server.url);
    await page.waitForSelector("#range");
    await upload({ "Cornwall reserve.geojson": wood });
    await shows(".file", "Cornwall");
    await page.fill("#range", "300");
    const waypoints = (await download("gpx")).match(/<wpt /g);
    const [answer] = (
      await start(`solve --area ${save("wood.geojson", wood)} --range 300m --curve disc`).output()
    ).split(". ");
    expect(await page.textContent("#answer h2")).toBe(`${answer}.`);
    expect(answer).toContain(`Use ${waypoints.length} sensor`);

    await page.click(".layers summary");
    await page.getByLabel("Tile server").fill(`${server.url}icon.svg?tile={z}/{x}/{y}`);
    await page.getByLabel("Its credit").fill("<b>Ours");
    expect(asked).toEqual([]);
    const [tile] = await Promise.all([page.waitForRequest(/tile=/), page.click("#tiles")]);
    const [zoom, x] = tile.url().split("=")[1].split("/").map(Number);
    expect((360 * x) / 2 ** zoom - 180).toBeCloseTo(8, 1);
    await shows("#credit", "<b>Ours");
  });

  test("keeps a drawing and its picture through Ctrl-Z, another job, a reload and the loss of its file", async () => {
    await startEmpty("Aim cameras");
    const folder = mkdtempSync(join(tmpdir(), "wakeset-page-"));
    const path = join(folder, "floor.png");
    writeFileSync(path, PICTURE);
    await page.setInputFiles(".open input", path);
    await shows(".file", "floor.png");
    rmSync(folder, { recursive: true });
    await click("Mount");
    await clickAt(400, 200);
    await click("Area");
    for (const [x, y] of [
      [380, 150],
      [500, 150],
      [700, 300],
    ])
      await clickAt(x, y);
    await page.keyboard.press("Control+z");
    await clickAt(500, 250);
    await keys("Enter");
    await click("Wall");
    await keys("ArrowUp", "Enter", "ArrowUp", "Enter", "f");
    await shows("#answer", /Use 1 camera to cover/);
    await settled();
    expect(await download("html")).toContain(`data:image/png;base64,${PICTURE.toString("base64")}`);
    const saved = await download("project");
    expect(JSON.parse(saved).edits.map(({ points }) => points?.length)).toEqual([undefined, 3, 2]);
    expect(Buffer.from(JSON.parse(saved).files[0].bytes, "base64").equals(PICTURE)).toBe(true);
    await click("Place gateways");
    await page.getByText("See an example").click();
    await shows("#answer", "gateways for the 155 nodes");
    await reload();
    await click("Aim cameras");
    await shows("#answer", "Use 1 camera");
    expect(await download("project")).toBe(saved);
    await click("Undo");
    expect(JSON.parse(await download("project")).edits).toHaveLength(2);
    await reload();
    await click("Redo");
    expect(await download("project")).toBe(saved);
    await upload({ "saved.json": saved });
    await click("Projects");
    await shows("#projects li", "floor (2)");
  });

  test("asks what files hold, keeps the pickers after a wrong column, and fails a sensor in mid-schedule", async () => {
    await startEmpty("Make batteries last");
    await upload({ "<b>one.csv": SENSORS, "two.csv": TARGETS });
    await shows("dialog", "<b>one.csv");
    await click("Open");
    await shows("#answer", "lasts 27 days");
    await page.click("[data-slot=sensors] .fold > button");
    await page.getByLabel("East (x)").selectOption("id");
    await shows("[data-slot=sensors] .error", /row 2: x is "a"/);
    await page.getByLabel("East (x)").selectOption("");
    await page.getByLabel("Time").fill("12");
    await keys("s", "Enter");
    await shows("#answer", "After 12 days, the network lasts another 9 days");
    await shows("#orders", /has failed\.Wake/);
    expect((await shownPlan()).scenario.sensors.battery).toEqual(expect.arrayContaining([8, 1736]));
    await keys("s");
    await page.getByLabel("new or measured battery").fill("1,300");
    await page.keyboard.press("Enter");
    await shows("#inspector", "has 1,300 mAh left");
  });

  test("withdraws the orders of a value that is corrected, unless they were downloaded", async () => {
    await open();
    await keys("s", "Enter");
    await shows("#orders", "has failed");
    const deployed = await shownPlan();
    const titles = async (...ranges) => {
      for (const range of ranges) {
        await set("radioRange", range);
        await settled();
      }
      return (await page.locator("#orders h3").allTextContents()).slice(1);
    };
    expect(await titles(4, 30)).toEqual([]);
    expect(await shownPlan()).toEqual(deployed);
    expect(await titles(4, 2, 20)).toEqual(["2. Changed “Radio range” from 30 to 20"]);
    await download("csv");
    expect(await titles(4)).toHaveLength(2);
  });

  test("forgets a wrong file that the right one replaces at once", async () => {
    await startEmpty("Choose sensors");
    const targets = TARGETS.replace(/^id/, "Stack");
    await upload({ "sensors.csv": SENSORS, "targets.csv": targets });
    await shows("#answer", "Keep");
    await page.check("#installed");
    const installed = await shownPlan();
    for (const [name, data] of [
      ["wrong.csv", "id,x,y\nhut,9000,0\n"],
      ["right.csv", targets],
    ]) {
      await upload({ [name]: data }, "[data-slot=targets] input[type=file]");
      await shows("[data-slot=targets] .name", name);
      await settled();
    }
    const { scenario, plan } = await shownPlan();
    expect([scenario, plan.active, await page.locator("#orders").count()]).toEqual([
      installed.scenario,
      installed.plan.active,
      0,
    ]);
  });

  test("steps through MVMFA to its own plan, compares the algorithms, and checks a list", async () => {
    await open();
    await shows("#checked", /^Checked$/);
    await click("Step through MVMFA");
    await click("Next path");
    await shows("#path", /→ sink\. Flow [\d.]+, count \d+/);
    expect((await shownPlan()).plan.algorithm).toBe("search");
    await click("Use its plan");
    const { plan } = await shownPlan();
    expect(plan.algorithm).toBe("mvmfa");
    await click("Check your own algorithm");
    await page.fill("textarea", plan.active.map(({ id }) => id).join(" "));
    await click("Check");
    await shows("#verdict", /^Valid\./);
    await click("Compare the algorithms");
    await shows("#comparison[aria-busy=false]", "give the same plan");
    expect(await page.locator("#comparison td:last-child").allTextContents()).toEqual(Array(7).fill("yes"));
  });

  test("applies advice by a click, draws a budget's curve, and stops a long search with its best plan", async () => {
    await open("#sensors=100&radio=5");
    await page.locator(".remedy", { hasText: "radio range" }).locator("button").click();
    await shows("#answer", /Keep [1-9]/);
    await click("More settings");
    await page.selectOption("#question", "budget");
    await page.waitForSelector("#chart");
    await page.goto(`${server.url}#sensors=3000&radio=40&effort=1000000000`);
    await shows("#answer", "The best so far");
    await click("Stop");
    await shows("#answer", /Keep \d+ of the 3,000 sensors/);
  });

  test("lists what earlier releases stored, and gives two tabs that change one project a copy each", async () => {
    await page.goto(`${server.url}icon.svg`);
    await page.evaluate(`new Promise((resolve) => {
      const samples = ${JSON.stringify(["storage-1-schedule", "storage-2-edited"].map(sample))}.map(${unpackSample});
      const opening = indexedDB.open("keyval-store");
      opening.onupgradeneeded = () => {
        const store = opening.result.createObjectStore("keyval");
        for (const { stored } of samples) for (const key in stored) store.put(stored[key], key);
      };
      opening.onsuccess = resolve;
    })`);
    await open("");
    const other = await page.context().newPage();
    await other.goto(server.url);
    await other.waitForSelector("#range");
    await set("range", 31);
    await settled();
    await other.fill("#range", "32");
    await other.press("#range", "Enter");
    await other.locator("#notices", { hasText: "goes on with a copy" }).waitFor();
    await other.waitForSelector("#saving.saved");
    await reload();
    expect(await page.inputValue("#range")).toBe("31");
    await click("Projects");
    await page.locator("#projects li").nth(2).waitFor();
    await page.locator("#projects [aria-label^=Rename]").last().click();
    await page.getByLabel("New name").fill("Old");
    await page.keyboard.press("Enter");
    await click("Copy Old");
    await click("Delete Old");
    await click("Delete");
    await page.locator('[aria-label="Delete Old"], .danger').waitFor({ state: "detached" });
    expect(await page.locator("#projects strong").allTextContents()).toEqual([
      "Old (copy)",
      expect.any(String),
      expect.any(String),
    ]);
  });

  test.skipIf(!findProgram("ogr2ogr", "gdal-bin"))("opens tiles in ZSTD and LERC under its own policy", async () => {
    const source = fromRoot("examples/hills/hills.asc");
    const { stdout: _, ...tiles } = await withGdal(
      {},
      `gdal_translate -q -srcwin 0 0 30 61 -a_scale 2 -co PROFILE=GeoTIFF -co COMPRESS=ZSTD "${source}" west.tif
       gdal_translate -q -srcwin 30 0 31 61 -a_scale 2 -co COMPRESS=LERC_ZSTD "${source}" east.tif`,
    );
    await open();
    await click("Projects");
    await click("Hills: masts and burrows");
    await shows(".file", "hills.asc");
    const before = validate(JSON.parse(await download("scenario"))).ground.elevations;
    await upload(tiles);
    await shows(".file", "east.tif");
    expect(validate(JSON.parse(await download("scenario"))).ground.elevations).toEqual(
      before.map((metres) => 2 * metres),
    );
  });

  test("has the answer and the way to open a file on a phone's first screen, and draws by touch", async () => {
    await openPage({ viewport: { width: 360, height: 640 }, hasTouch: true });
    await startEmpty("Cover an area");
    await click("Area");
    for (const [x, y] of [
      [100, 60],
      [200, 60],
      [200, 160],
    ])
      await page.tap("#map", { position: { x, y } });
    await page.tap("#tool-hint .primary");
    await shows("#answer", "of the area");
    for (const selector of [".open", "#answer"])
      expect((await page.locator(selector).boundingBox()).y).toBeLessThan(300);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });
});
