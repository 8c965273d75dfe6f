import { generate, schedule, solve, verify } from "@wakeset/library";
import { solveArea, summarise } from "@wakeset/library/explain";
import { formatPlan, formatSchedule, loadScenario } from "@wakeset/library/files";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { anyScenario } from "../../wakeset/test/support/questions";
import { forSeeds } from "../../wakeset/test/support/seeds";

const TABLES = {
  sensors:
    'id,lon,lat,owner,cost,role\nwest,8,47,"=city & <co>",5,-1.5\nmid,8.0012,47,church,0,\neast,8.01,47,school,0,\n',
  targets: "id,lon,lat,zone\na,7.9988,47,park\nb,8,47.0006,park\nc,8.001,47,street\nd,8.0101,47,street\n",
  catalogue: "name,cost,range\nsmall,€100,30\nlarge,€350,100\n",
};
const read = (tables, options) =>
  loadScenario(Object.fromEntries(Object.entries(tables).map(([kind, data]) => [kind, { name: kind, data }])), options);
const rowsIn = (csv) => Papa.parse(csv.trim(), { header: true }).data;
const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
/** The report's tables by their headings, with a line for each row. */
const tablesIn = (html) =>
  Object.fromEntries(
    [...html.matchAll(/<h2>(.*?)<\/h2>([^]*?)<\/section>/g)].map(([, title, body]) => [
      title,
      [...body.matchAll(/<(?:tr|li).*/g)].map(([row]) =>
        unescaped(row.replace(/(<[^>]*>)+/g, "|")).replace(/^\||\|$/g, ""),
      ),
    ]),
  );

const scenario = await read(TABLES, { set: { curve: "disc", sinks: [] }, keep: ["owner", "role"] });
const plan = await solve(scenario);

test("the report prices the plan, says what each device is for, and gives each zone's coverage", () => {
  const html = formatPlan(scenario, plan, "html", null, { title: "<Town>", notes: ["a & b"] });
  const tables = tablesIn(html);
  expect(tables["What to buy"].slice(1)).toEqual([
    "large|1|€350|€350",
    "small|1|€100|€100",
    "The sites' own costs|€5",
    "Total|2|€455",
  ]);
  expect(tables.Sites[1]).toBe("1|west|large|47.000000|8.000000|=city & <co>|-1.5|€355");
  expect(tables["What each device is for"][1]).toBe("1|west|Covers a, b, c.|3");
  expect(tables.Coverage.slice(1)).toEqual([
    "park|2|2 (100%)|1 (50%)",
    "street|2|2 (100%)|2 (100%)",
    "All targets|4|4 (100%)|3 (75%)",
  ]);
  expect(html).not.toMatch(/<Town>|<co>|<script|a & b/);
});

test("kept columns come last in the CSV, and reach the GeoJSON and the KML", () => {
  const csv = formatPlan(scenario, plan, "csv");
  expect(csv).toMatch(
    /^id,role,next,lon,lat,probability,required,covered,reason,best,device,cost,site,owner,input_role\n/,
  );
  expect(rowsIn(csv)[0]).toMatchObject({ role: "sense", cost: "355", owner: "'=city & <co>", input_role: "-1.5" });
  const [{ properties }] = JSON.parse(formatPlan(scenario, plan, "geojson")).features;
  expect(properties).toMatchObject({ role: "sense", device: "large", cost: 355, owner: "=city & <co>" });
  expect(formatPlan(scenario, plan, "kml")).toContain('<Data name="owner"><value>=city &#38; &#60;co&#62;</value>');
});

test("a writer keeps a key of a scenario's own rows, and refuses one that no row has", async () => {
  const own = { curve: "disc", range: 5, sinks: [], sensors: [{ x: 0, y: 0, pole: 17 }], targets: [{ x: 1, y: 0 }] };
  const made = await solve(own);
  expect(rowsIn(formatPlan(own, made, "csv", null, { keep: ["pole"] })).map(({ pole }) => pole)).toEqual(["17", ""]);
  expect(() => formatPlan(own, made, "csv", null, { keep: ["poles"] })).toThrow(/Did you mean "pole"/);
  expect(() => formatPlan({ ...own, annotations: { keep: "pole" } }, made, "csv")).toThrow(
    /annotations.keep is "pole"/,
  );
});

test("with no radio and no epsilon, no output speaks of them, or of sleep", async () => {
  const far = {
    ...scenario,
    targets: [
      { lon: 9, lat: 47 },
      { lon: 8, lat: 47 },
    ],
  };
  const made = await solve(far);
  const texts = ["svg", "html", "kml", "gpx"].map((format) => formatPlan(far, made, format));
  for (const text of [...texts, summarise(far, made).join("\n")])
    expect(text.replace(/class="\w+"|<Style id.*/g, "")).not.toMatch(
      /sink|route|relay|asleep|awake|required|probability|single point|ε/i,
    );
  expect(rowsIn(formatPlan(far, made, "csv")).map(({ required }) => required)).toEqual(["", "", ""]);
});

test("the assumptions give the heights and ranges of the sensors that are used", async () => {
  const ground = { box: [0, 0, 100, 100], columns: 2, rows: 2, elevations: [0, 0, 0, 0] };
  const sensors = [
    { x: 50, y: 50, height: 99, range: 1 },
    { x: 10, y: 10, height: 12 },
    { x: 90, y: 90, height: 30 },
  ];
  const own = {
    curve: "disc",
    range: 40,
    ground,
    sinks: [],
    sensors,
    targets: sensors.slice(1).map(({ x, y }) => ({ x, y })),
  };
  expect(summarise(own, await solve(own)).join("\n")).toMatch(
    /a sensor detects everything within 40,[^]*12 to 30 m for sensors, 0 m/,
  );
});

test("the sites of an outline have the same numbers everywhere, and a share is one of the area", async () => {
  const area = 'name,wkt\nWood,"POLYGON ((8 47, 8.004 47, 8.004 47.003, 8 47.003, 8 47))"\n';
  const wood = await read({ area }, { crs: "EPSG:4326", set: { curve: "disc", range: 70, coverShare: 0.9 } });
  const { plan: made } = await solveArea(wood, { algorithm: "fast" });
  expect(verify(wood, made).problems).toEqual([]);
  const numbers = made.active.map((_, at) => `${at + 1}`);
  const found = (format, pattern) => [...formatPlan(wood, made, format).matchAll(pattern)].map(([, own]) => own);
  expect(found("gpx", /<name>(.*?)</g)).toEqual(numbers);
  expect(found("gpx", /<desc>(.*?)</g)).toEqual(made.active.map(({ id }) => id));
  expect(found("svg", /class="badge".*>(\d+)<\/text>/g)).toEqual(numbers);
  expect(found("csv", /,sense,.*,(\d+)$/gm)).toEqual(numbers);
  const summary = summarise(wood, made).join("\n");
  expect(summary).toMatch(/to cover 9\d(\.\d)?% of the area[^]*where 90% was asked/);
  expect(summary).not.toMatch(/Infeasible|Not covered/);
  // The points that are left out are counted, since their share is not that of the area.
  const leftOut = made.targets.filter(({ covered }) => !covered).length;
  expect(found("html", /Left out to save cost: (\d+) of the [\d,]+ points/g)).toEqual([`${leftOut}`]);
});

test("a long name keeps its number on the map, and a picture lies under it", async () => {
  const id = "The north-eastern car park, lamp post 1047";
  const own = { curve: "disc", range: 5, sinks: [], sensors: [{ id, x: 0, y: 0 }], targets: [{ x: 1, y: 1 }] };
  const made = await solve(own);
  const svg = (picture) => formatPlan(own, made, "svg", null, { picture, metresPerUnit: 0.3048 });
  const data = new TextEncoder().encode("<svg />");
  expect(svg({ data, box: [-4, -2, 4, 2] })).toMatch(
    /<image [^>]*width="952.0" height="476.0"[^]*…[^<]*1047<[^]*>1 ft</,
  );
  expect(() => svg({ data, box: [4, -2, -4, 2] })).toThrow(/left, bottom, right and top/);
  expect(() => svg({ data: new Uint8Array(9), box: [0, 0, 1, 1] })).toThrow(/no PNG/);
});

test("where exact proves more than its certificate does, the summary and the report say which part is certified", async () => {
  const field = generate({ sensors: 300, targets: 60, seed: 3 });
  const searched = await solve(field, { certificate: true, effort: 0.01 });
  expect(searched.lowerBound).toBeLessThan(searched.cost);
  expect(summarise(field, searched).join("\n")).toContain(`proves the whole lower bound of ${searched.lowerBound}\n`);
  const proved = { ...searched, algorithm: "exact", lowerBound: searched.cost };
  for (const text of [summarise(field, proved).join(), unescaped(formatPlan(field, proved, "html"))])
    expect(text).toContain(`only the search's bound of ${searched.lowerBound}. The rest, to ${searched.cost}, is`);
});

test("the report of a surviving plan opens with its weak targets, and a dead sensor is not asleep", async () => {
  const sensors = [0, 1, 2, 3, 50].map((x) => ({ x, y: 0, ...(x === 3 && { force: "off" }) }));
  const targets = [0, 50].map((x) => ({ x, y: 1 }));
  const field = {
    sensors,
    targets,
    sinks: [{ id: "k", x: 0, y: 5 }],
    radioRange: 99,
    curve: "disc",
    range: 9,
    survive: 1,
  };
  const html = formatPlan(field, await solve(field), "html");
  expect(html).toMatch(/Keep 3 of the 5 sensors awake[^<]*1 target would not survive every failure/);
  expect(html).toContain("asleep (1)");
});

test("identical shifts that follow each other count as one", async () => {
  const own = {
    curve: "disc",
    range: 5,
    sinks: [],
    sensors: [
      { x: 0, y: 0 },
      { x: 2, y: 0 },
    ],
    targets: [{ x: 1, y: 0 }],
  };
  const whole = await schedule(own);
  const split = {
    ...whole,
    shifts: whole.shifts.flatMap((shift) => [0, 1].map(() => ({ ...shift, duration: shift.duration / 2 }))),
  };
  expect(summarise(own, split)[0]).toMatch(/in 2 shifts/);
  for (const format of ["html", "svg", "csv"])
    expect(formatSchedule(own, split, format)).toBe(formatSchedule(own, whole, format));
});

test("the report of any plan has no gaps in its words, and its costs add up", async () => {
  const totals = await forSeeds(60, async (seed) => {
    const own = anyScenario(seed, 14);
    const made = await solve(own, { algorithm: "fast" }).catch(() => null);
    if (!made) return false;
    const html = formatPlan(own, made, "html");
    expect(html + summarise(own, made).join()).not.toMatch(/undefined|NaN|Infinity|null|false|\[object/);
    const total = Object.values(tablesIn(html))[0]?.find((row) => row.startsWith("Total|"));
    if (total) expect(Number(total.slice(6).replaceAll(",", "")) / made.cost || 1).toBeCloseTo(1, 6);
    return Boolean(total);
  });
  expect(totals.filter(Boolean).length).toBeGreaterThan(totals.length / 10);
});
