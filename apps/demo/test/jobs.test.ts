import { readFileSync } from "node:fs";
import { findProgram } from "@wakeset/harness/programs";
import { validate } from "@wakeset/model";
import { fromRoot } from "@wakeset/package/root";
import { describe, expect, test } from "vitest";
import { withGdal } from "../../../packages/files/test/support/rasters";
import { save, start } from "../../cli/test/support";
import {
  chromium,
  clickAt,
  download,
  example,
  open,
  openExample,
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

const gdal = findProgram("ogr2ogr", "gdal-bin");

/** Gives the same files to the page and to the command's folder. */
async function give(files) {
  for (const [name, text] of Object.entries(files)) save(name, text);
  await upload(files);
  await shows("#name", Object.keys(files).at(-1));
}

async function expectCommandsAnswer(line) {
  const [answer] = (await start(line).output()).split("\n");
  await shows("#answer", answer.split(". ")[0]);
}

/** The address follows the field after a moment. */
async function reload() {
  await settled();
  await page.waitForURL(server.url);
  await page.reload();
}

async function draw(tool, corners) {
  await page.selectOption("#tool", tool);
  for (const [x, y] of corners) await clickAt(x, y);
  if (tool !== "sensor") await page.click("#finish");
}

describe.skipIf(!chromium)("a whole job on the page", () => {
  usePage();

  test("recorders: from one outline to waypoints and a report", async () => {
    await open("");
    await shows("#answer", /cover 99[\d.]*% of the area/);
    await set("range", 300);
    const ring = [
      [0, 0],
      [900, 0],
      [900, 700],
      [0, 500],
      [0, 0],
    ].map(([x, y]) => [x / 111_320, y / 110_574]);
    await give({
      "wood.geojson": JSON.stringify({
        type: "Feature",
        properties: {},
        geometry: { type: "Polygon", coordinates: [ring] },
      }),
    });
    await expectCommandsAnswer("solve --area wood.geojson --range 300m --curve disc");
    const { plan } = await shownPlan();
    expect((await download("gpx")).match(/<wpt /g)).toHaveLength(plan.active.length);
    expect(await download("html")).toContain(await page.textContent("#answer"));
  });

  test("gateways: from a table of poles to their places", async () => {
    await startJob("gateways", "Street lights");
    await set("radio", 150);
    await set("hops", 3);
    const rows = Array.from({ length: 35 }, (_, pole) => `p${pole},0,${(100 * pole) / 111_320}`);
    await give({ "lamps.csv": `name,lat,lon\n${rows.join("\n")}\n` });
    await expectCommandsAnswer("solve --nodes lamps.csv --radio-range 150m --max-hops 3");
    expect((await download("csv")).match(/^p\d+-gateway,sink/gm)).toHaveLength(5);
  });

  test("cameras: from a picture to mounts and headings, in a project that opens whole", async () => {
    await startJob("cameras", "A gallery");
    const picture = readFileSync(fromRoot("docs/figures/demo.png"));
    await upload({ "floor.png": picture });
    await shows("#name", "floor.png");
    await set("floor-width", 20);
    await shows("#scale", /^[25] m$/);
    const room = [
      [250, 80],
      [600, 80],
      [600, 330],
      [250, 330],
    ];
    await draw("wall", [
      [420, 80],
      [420, 230],
    ]);
    await draw("sensor", room);
    await draw("area", room);
    await shows("#answer", "of the area");
    await set("fov", 120);
    const { scenario, plan } = await shownPlan();
    expect(scenario).toMatchObject({ fov: 120, obstacles: [{}], areas: [{}] });
    expect(plan.active.map(({ heading }) => typeof heading)).toEqual(["number", "number"]);
    await expectCommandsAnswer(`solve ${save("floor.json", JSON.stringify(scenario))}`);

    const project = await download("project");
    expect(Buffer.from(JSON.parse(project).floorPlan.image, "base64").equals(picture)).toBe(true);
    await page.click("#jobs [value=study]");
    await upload({ "saved.json": project });
    await shows("#name", "floor.png");
    expect(JSON.parse(await download("project"))).toEqual(JSON.parse(project));
  });

  test("batteries: from a table with prices to days, and whom to wake for a dead node", async () => {
    await startJob("life", "in shifts");
    await set("battery", 1300);
    await give({ "mics.csv": example("park/sensors.csv"), "birds.csv": example("park/nests.csv") });
    await shows("#messages", "mics.csv is taken as the sensors, which is a guess");
    await set("sink-id", "mic-01");
    await shows("#awake", "of 89");
    await expectCommandsAnswer(
      "schedule --sensors mics.csv --targets birds.csv --sink mic-01 --epsilon 0.8 --range 200 --radio-range 200 --current 12mA --relay-current 3mA --battery 1300mAh --slot 24",
    );
    const [{ id }] = (await shownPlan()).plan.shifts[0].active;
    await page.press("#map", "s");
    await page.press("#map", "Enter");
    await shows("#orders", new RegExp(`Wake mic-.* Let .*${id}`));
    expect(await download("csv")).not.toContain(id);
  });

  test("hills: the settings under More are the command's flags", async () => {
    await openExample("Hills", "Hills");
    await page.selectOption("#curve", "exponential");
    await page.selectOption("#blocks", "radio");
    await set("p-min", 30);
    await set("sensing-cost", 2);
    await shows("#curve", "fading to 30%");
    await settled();
    const { scenario } = await shownPlan();
    expect(scenario).toMatchObject({ pMin: 0.3, cost: 2, ground: { blocks: "radio" } });
    await expectCommandsAnswer(`solve ${save("hills.json", JSON.stringify(scenario))}`);
  });

  test.skipIf(!gdal)(
    "hills: tiles in ZSTD and LERC open under the page's policy, with the scale beside them",
    async () => {
      const source = fromRoot("examples/hills/hills.asc");
      const tiles = await withGdal(
        {},
        `gdal_translate -q -srcwin 0 0 30 61 -a_scale 2 -co PROFILE=GeoTIFF -co COMPRESS=ZSTD "${source}" west.tif
       gdal_translate -q -srcwin 30 0 31 61 -a_scale 2 -co COMPRESS=LERC_ZSTD "${source}" east.tif`,
      );
      await openExample("Hills", "Hills");
      const before = validate(JSON.parse(await download("scenario"))).ground.elevations;
      await upload(Object.fromEntries(Object.entries(tiles).filter(([name]) => name !== "stdout")));
      await shows("#held", "cells of east.tif and 1 more");
      await shows("#name", "Hills");
      await settled();
      const after = validate(JSON.parse(await download("scenario"))).ground.elevations;
      expect(after).toEqual(before.map((metres) => 2 * metres));
    },
  );

  test("the study: one's own list is checked as the command checks it", async () => {
    await open("#sensors=100&algorithm=mvmfa");
    const { scenario, plan } = await shownPlan();
    const ids = plan.active.map(({ id }) => id);
    const verdict = await start(
      `verify ${save("field.json", JSON.stringify(scenario))} ${save("ids.txt", ids.join("\n"))}`,
    ).output();
    await page.fill("#own-ids", ids.join(", "));
    await page.click("#own-check");
    await shows("#own-verdict", `Valid. ${verdict.split("\n")[1]}`);
    await page.fill("#own-ids", ids.slice(0, 2).join(" "));
    await page.click("#own-check");
    await shows("#own-verdict", /^Not valid\. These/);
  });
});

describe.skipIf(!chromium)("a user's work", () => {
  usePage();

  test("outlives a setting and a reload, and a correction to its files waits for a click", async () => {
    await startJob("sensors", "A park");
    await upload({ "sensors.csv": "id,x,y,price\na,0,0,5\nb,9,0,1\nc,50,0,1\n", "targets.csv": "id,x,y\nt,1,0\n" });
    await shows("#held", 'Not used: "price"');
    await reload();
    await page.click("#held summary");
    await page.locator("#held label", { hasText: /^cost/ }).locator("select").selectOption("price");
    await shows("#held", 'cost from "price"');
    await settled();
    await page.press("#map", "s");
    await page.press("#map", "Enter");
    await set("range", 190);
    await reload();
    await page.click("#held summary");
    await page.locator("#held label", { hasText: /^cost/ }).locator("select").selectOption("none");
    await shows("#remedies", "drops your edits");
    expect((await shownPlan()).scenario).toMatchObject({ range: 190, sensors: { force: [null, "off", null] } });
  });

  test("is kept apart for two tabs", async () => {
    await startJob("gateways", "Street lights");
    const other = await page.context().newPage();
    await other.goto(server.url);
    await other.locator("#name", { hasText: "Street lights" }).waitFor();
    await other.click("#jobs [value=life]");
    await other.locator("#answer", { hasText: "days" }).waitFor();
    await page.reload();
    await shows("#answer", "gateways");
  });

  test("opens as the first stored form held it, and from that release's links", async () => {
    const scenario = {
      epsilon: 0.5,
      range: 30,
      battery: 4,
      sinks: [],
      sensors: { x: [0, 5], y: [0, 0], cost: [1, 2] },
      targets: { x: [1], y: [0] },
    };
    await page.goto(`${server.url}icon.svg`);
    await page.evaluate(async (stored) => {
      const image = await (await fetch("icon.svg")).blob();
      const project = {
        name: "Kept",
        scenario: stored,
        origin: null,
        recipe: null,
        isSchedule: true,
        floorPlan: { image, left: 1, bottom: 2, width: 30 },
      };
      const opening = indexedDB.open("keyval-store");
      opening.onupgradeneeded = () =>
        opening.result.createObjectStore("keyval").put({ project, algorithm: "search" }, "wakeset");
      await new Promise((resolve) => (opening.onsuccess = resolve));
    }, scenario);
    await page.goto(server.url);
    await shows("#answer", "lasts 6 in 2 shifts");
    expect(JSON.parse(await download("project"))).toMatchObject({
      name: "Kept",
      scenario,
      floorPlan: { left: 1, width: 30 },
    });

    await open("#sensors=300&seed=7&epsilon=0.6&radio=35&algorithm=fast&sensor.3=&sink.0=20_30");
    const { scenario: linked, plan } = await shownPlan();
    expect(linked).toMatchObject({ epsilon: 0.6, radioRange: 35, sinks: [{ x: 20, y: 30 }] });
    expect([linked.sensors.force[3], plan.algorithm]).toEqual(["off", "fast"]);
  });
});
