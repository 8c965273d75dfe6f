import { verify } from "@wakeset/library";
import { detectorsOf } from "@wakeset/library/explain";
import { formatPlan } from "@wakeset/library/files";
import { previewFile } from "@wakeset/library/page";
import { describe, expect, test } from "vitest";
import { chargesAt, momentAt } from "../src/plan/charge";
import { diagnosticOf, type Fault, faultOf } from "../src/plan/faults";
import { notesOn } from "../src/plan/notes";
import { asBought } from "../src/plan/priced";
import { stateAnswer } from "../src/plan/statement";
import {
  withChoice,
  withEdits,
  withFile,
  withoutEdit,
  withPicture,
  withReading,
  withSettings,
} from "../src/project/actions";
import { USUAL_POWER } from "../src/project/jobs";
import { stillRouted } from "../src/project/network";
import { contentOf, placeFiles } from "../src/project/placing";
import { holdFile, type Project } from "../src/project/project";
import { chargesIn, isSheetOfCharges } from "../src/site/charge-sheet";
import { valueOf } from "../src/site/options";
import { eraserOf, insideOf, pointOf, stepsApart } from "../src/site/shapes";
import { outline, projectOf, randomBelow, rectangle, type Solved, solved } from "./documents";

const SENSORS = "id,x,y\na,0,0\nb,4,0\nc,0,4\nfar,90,0\n";
const TARGETS = "id,x,y\nt,1,1\n";
const DISC = { range: 10, curve: "disc" };
const COARSE = { ...DISC, crs: "local", effort: 0.05, targetSpacing: 3, sensorSpacing: 6 };
const WOOD = `<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing>
  <coordinates>8,47 8.01,47 8.01,47.01 8,47</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>`;

const headline = ({ site, project, result }: Solved): string => stateAnswer(site, project.answer, result).headline;
const faultIn = (project: Project): Promise<Fault | undefined> =>
  solved(project).then(
    () => undefined,
    (error) => faultOf(project, diagnosticOf(error)),
  );

/** Gives each file's slot, with a question mark where the page would ask. */
async function place(project: Project, files: Record<string, string>): Promise<string[]> {
  const arrivals = Object.entries(files).map(async ([name, data]) => ({
    name,
    content: contentOf(name, Buffer.from(data)),
    preview: await previewFile({ name, data }).catch(() => undefined),
  }));
  return placeFiles(project, await Promise.all(arrivals)).map(({ slot, isClear }) => `${slot}${isClear ? "" : "?"}`);
}

describe("a dropped file", () => {
  const [area, sensors] = [projectOf("area", {}, {}), projectOf("sensors", {}, {})];

  test.each(["Cornwall reserve.kml", "Rocky Mountain.kml", "targets.kml", "link road.kml"])(
    "is an outline by its content, though it is called %s",
    async (name) => {
      expect(await place(area, { [name]: WOOD })).toEqual(["area"]);
    },
  );

  test("is placed with no question where its content or the free slots decide", async () => {
    const files = {
      "a.csv": "distance,p\n0,1\n9,0.5\n",
      "b.txt": "ncols 2\nnrows 2\n",
      "c.csv": "from,to\na,b\n",
      "d.csv": "id,x,y,range\na,0,0,5\n",
      "e.csv": TARGETS,
    };
    expect(await place(sensors, files)).toEqual(["curve", "ground", "links", "sensors", "targets"]);
  });

  test.each([
    ["Valve,x,y\nV-1,0,0\nV-2,1,1", "Valve"],
    ["Meter no,x,y\n701,0,0\n702,1,1", "Meter no"],
    ["Kind,x,y\ngas,0,0\ngas,1,1", undefined],
    ["Depth,x,y\n3,0,0\n4,1,1", undefined],
    ["Street,Asset ID,x,y\nHigh,1,0,0\nLow,2,1,1", undefined],
  ])("%j takes its names from the column %s", async (data, column) => {
    expect((await previewFile({ name: "list.csv", data })).namesColumn).toBe(column);
  });

  test("shows a column of statuses only where it marks a failure", async () => {
    const columnFor = async (status) =>
      (await previewFile({ name: "list.csv", data: `id,x,y,Status\na,0,0,OK\nb,1,1,${status}` })).failuresColumn;
    expect([await columnFor("FAILED"), await columnFor("OK")]).toEqual(["Status", undefined]);
  });

  test("is offered the slot of the file that has its columns", async () => {
    const data = "Face,x,y,Bench\nF1,1,1,4\n";
    const { project, site } = await solved(projectOf("sensors", { sensors: SENSORS, targets: data }, DISC));
    const arrival = { name: "week 3.csv", content: "table", preview: await previewFile({ name: "week 3.csv", data }) };
    expect(placeFiles(project, [arrival], site.reading.accounts)).toEqual([{ slot: "targets", isClear: false }]);
  });

  test("is asked about where it could be two things, or would displace another file", async () => {
    expect(await place(sensors, { "a.csv": SENSORS, "b.csv": TARGETS })).toEqual(["sensors?", "targets"]);
    expect(await place(area, { "Hadrian's wall.kml": WOOD })).toEqual(["area?"]);
    const filled = withFile(area, holdFile("wood.kml", WOOD, "area"));
    expect(await place(filled, { "lake.kml": WOOD })).toEqual(["exclude?"]);
    expect(await place(filled, { "wood.kml": WOOD })).toEqual(["area"]);
  });
});

describe("an area", () => {
  const area = projectOf("area", { area: outline(40, 30) }, COARSE);

  test("gets a new grid for a new range, on which the edits to its sites still hold", async () => {
    const first = await solved(withSettings(area, { sensorSpacing: undefined, range: 12 }));
    const [failed, removed, moved] = [7, 90, 150].map((row) => first.site.referenceTo({ kind: "sensor", row }));
    const edited = withEdits(
      first.project,
      { type: "fail", item: failed },
      { type: "remove", item: removed },
      { type: "move", item: moved, to: { x: 1, y: 1 }, isPinned: true },
    );
    const { site, result } = await solved(withSettings(edited, { range: 7 }));
    const places = Array.from(
      { length: site.count("sensor") },
      (_, row) => site.referenceTo({ kind: "sensor", row }).at,
    );
    expect(places.length).toBeGreaterThan(1.5 * first.site.count("sensor"));
    expect(places.filter((_, row) => site.hasFailed(row))).toEqual([failed.at]);
    expect(places.filter((place) => stepsApart(place, removed.at) <= removed.reach)).toEqual([]);
    expect(result.active.map(({ id }) => places[site.rowOf("sensor", id)])).toContainEqual({ x: 1, y: 1 });
  });

  test("with a catalogue keeps a sensor that was placed by hand, and its whole plan for another currency", async () => {
    const first = await solved(
      withFile(area, holdFile("kit.csv", "name,cost,range\nsmall,2,9\nlarge,3,20\n", "catalogue")),
    );
    const item = first.site.referenceTo({ kind: "sensor", row: 0 });
    const { project } = await solved(
      withEdits(first.project, { type: "move", item, to: { x: 1, y: 1 }, isPinned: true, device: "small" }),
    );
    const priced = await solved(withSettings(project, { currency: "€" }));
    expect([priced.project.answer, priced.site.scenario.annotations.currency]).toEqual([project.answer, "€"]);
    const { result } = await solved(withSettings(project, { cost: 1 }));
    expect(result.active.map(({ id }) => id)).toContain(`${item.id}:small`);
  });

  test("counts the ground once where a drawn area overlaps its file's, until the file's is erased", async () => {
    const own = withSettings(area, { targetSpacing: undefined, range: 20 });
    const first = await solved(own);
    const shareWith = async (...edits) =>
      (await solved(withEdits(own, ...edits))).site.count("target") / first.site.count("target");
    const drawn = (...sides) => ({ type: "draw", shape: "area", points: rectangle(...sides) });
    expect(await shareWith(drawn(5, 5, 15, 15))).toBe(1);
    expect(await shareWith(drawn(20, 0, 60, 30))).toBeCloseTo(1.5, 1);
    const redrawn = await solved(withEdits(own, drawn(5, 5, 15, 15), eraserOf(first.site.shapes[0])));
    expect(redrawn.site.scenario.areas).toHaveLength(1);
  });

  test("keeps a failure when its own waypoints, whose places are rounded, become the possible sites", async () => {
    const first = await solved(
      withFile(projectOf("area", {}, { ...DISC, range: 300, effort: 0.05 }), holdFile("wood.kml", WOOD, "area")),
    );
    const item = first.site.referenceTo(first.site.nodeOf(first.result.active[1].id));
    const waypoints = holdFile("plan.gpx", formatPlan(first.site.scenario, first.result, "gpx"), "sensors");
    const { site } = await solved(withFile(withEdits(first.project, { type: "fail", item }), waypoints));
    expect([site.idleEdits, site.hasFailed(1)]).toEqual([[], true]);
  });

  test("keeps its sensors out of the zones of every file", async () => {
    const zone = (left) => `wkt\n"POLYGON ((${left} -1, ${left + 14} -1, ${left + 14} 31, ${left} 31, ${left} -1))"\n`;
    const zoned = [-1, 27].reduce((own, left) => withFile(own, holdFile(`${left}.csv`, zone(left), "exclude")), area);
    const { site, result } = await solved(
      withFile(zoned, holdFile("kit.csv", "name,cost,range\nonly,2,9\n", "catalogue")),
    );
    const places = result.active.map(({ id }) => site.referenceTo(site.nodeOf(id)).at);
    expect(places.length).toBeGreaterThan(0);
    expect(places.filter(({ x }) => x <= 13 || x >= 27)).toEqual([]);
  });

  test.each([
    ["a plane", area, rectangle(-1, -1, 12, 31)],
    ["a projection", withSettings(area, { crs: "EPSG:32632" }), rectangle(-1, -1, 12, 31)],
    [
      "the globe",
      withFile(projectOf("area", {}, { ...DISC, range: 400, effort: 0.05 }), holdFile("wood.kml", WOOD, "area")),
      rectangle(7.9, 46.9, 8.007, 47.1).map(({ x, y }) => ({ lon: x, lat: y })),
    ],
  ])("on %s keeps its sensors out of a drawn zone, until that is erased", async (_, project, points) => {
    const zone = { shape: "zone", points } as const;
    const countInside = ({ site, result }: Solved): number =>
      result.active.filter(({ id }) => insideOf([points])(pointOf(site.referenceTo(site.nodeOf(id)).at))).length;
    const zoned = await solved(withEdits(project, { type: "draw", ...zone }));
    expect([countInside(zoned), zoned.site.reading.warnings]).toEqual([
      0,
      (await solved(project)).site.reading.warnings,
    ]);
    expect(countInside(await solved(withEdits(zoned.project, eraserOf(zone))))).toBeGreaterThan(0);
  });

  test("gets closer sites where walls would hide a part of it from a long range's few", async () => {
    const closet = [...rectangle(19.9, 14.2, 22, 15.9), { x: 19.9, y: 14.2 }];
    const walled = withEdits(withSettings(area, { range: 60, sensorSpacing: undefined, targetSpacing: 1 }), {
      type: "draw",
      shape: "wall",
      points: closet.map(({ x, y }) => ({ x: x - 0.8, y })),
    });
    const { site, result } = await solved(walled);
    expect(site.count("sensor")).toBeGreaterThan(400);
    expect(result.status).not.toBe("infeasible");
  });

  test("takes a measured curve whole, and asks for a radio range at its box once it has a gateway", async () => {
    const measured = await solved(withFile(area, holdFile("trial.csv", "distance,p\n0,1\n30,0.9\n60,0.1\n", "curve")));
    expect(measured.result.active).toHaveLength(1);
    expect(await faultIn(withEdits(area, { type: "add", kind: "sink", id: "hut", at: { x: 1, y: 1 } }))).toMatchObject({
      option: "radioRange",
    });
  });

  test("that is drawn leaves the user's own targets shown, and takes its points with it when it is erased", async () => {
    const drawing = { shape: "area", points: rectangle(2, 2, 8, 8) } as const;
    const drawn = await solved(
      withEdits(projectOf("sensors", { sensors: SENSORS, targets: TARGETS }, DISC), { type: "draw", ...drawing }),
    );
    expect(headline(drawn)).toMatch(/% of the area and the target\.$/);
    expect(drawn.site.isGrid({ kind: "target", row: 0 })).toBe(false);
    expect((await solved(withEdits(drawn.project, eraserOf(drawing)))).result.targets.map(({ id }) => id)).toEqual([
      "t",
    ]);
  });

  test("from a file also takes its points with it", async () => {
    const { site, project } = await solved(area);
    expect((await solved(withEdits(project, eraserOf(site.shapes[0])))).site.count("target")).toBe(0);
  });
});

describe("a floor plan", () => {
  const rooms = projectOf("cameras", { targets: "id,x,y\nwest,2,5\neast,8,5\n" }, DISC);
  const wall = {
    type: "draw",
    shape: "wall",
    points: [
      { x: 5, y: 0 },
      { x: 5, y: 10 },
    ],
  } as const;

  test.each([5, 5.01, 4.99])("has a mount that was put at x = %s, on a wall, see one side only", async (x) => {
    const { site, result } = await solved(
      withEdits(rooms, { type: "add", kind: "sensor", id: "m", at: { x, y: 5 }, clearance: 0.1 }, wall),
    );
    expect(detectorsOf(site.scenario, result).map((own) => own.length)).toEqual(x > 5 ? [0, 1] : [1, 0]);
  });

  test("is read in metres where its numbers are round, and shows while it has only its walls or its outline", async () => {
    const floor = await solved(projectOf("cameras", { area: outline(30, 18) }, { ...COARSE, crs: undefined }));
    expect([floor.site.reading.isInDegrees, floor.site.count("sensor")]).toEqual([false, 0]);
    for (const slot of ["area", "obstacles"]) {
      const { site } = await solved(projectOf("cameras", { [slot]: WOOD }, { range: 900, curve: "disc" }));
      expect([site.reading.isInDegrees, site.shapes.length]).toEqual([true, 1]);
    }
  });

  test("stretches what was drawn on it when its true width is given", () => {
    const drawn = withEdits(
      withFile(projectOf("cameras", { catalogue: "name,cost\ndome,9\n" }, DISC), holdFile("a.png", "", "picture")),
      wall,
    );
    expect(withPicture(drawn, { left: 0, bottom: 0, width: 60 }).edits).toEqual([
      {
        ...wall,
        points: [
          { x: 10, y: 0 },
          { x: 10, y: 20 },
        ],
      },
    ]);
  });
});

describe("gateways", () => {
  const nodes = projectOf("gateways", { nodes: SENSORS }, { radioRange: 10 });

  test("that the user adds or owns are used, and only those that are owned cost nothing", async () => {
    const added = await solved(
      withEdits((await solved(nodes)).project, { type: "add", kind: "sink", id: "mine", at: { x: 2, y: 2 } }),
    );
    expect(headline(added)).toBe("Use 2 gateways (1 placed by you) for the 4 nodes.");
    expect(asBought(added.site, added.site.scenario, added.result).plan).toMatchObject({ cost: 2, lowerBound: 1 });
    const { site, result } = await solved(
      withFile(added.project, holdFile("kit.csv", "name,cost,range\nsmall,70,1\nlarge,90,9\n", "catalogue")),
    );
    const bought = asBought(site, site.scenario, result);
    expect([bought.plan.cost, bought.placed]).toEqual([160, ["mine:large"]]);
    expect(verify(bought.scenario, bought.plan).problems).toEqual([]);
    expect(headline(await solved(withFile(nodes, holdFile("ours.csv", "id,x,y\nroof,2,2\n", "owned"))))).toBe(
      "Use 1 new gateway and 1 of your own for the 4 nodes.",
    );
  });

  test("that have no names are found by their places, so a removal never passes to the next row", async () => {
    const { site, project } = await solved(withFile(nodes, holdFile("roofs.csv", "x,y\n1,1\n2,2\n91,0\n", "sinks")));
    const removal = { type: "remove", item: site.referenceTo({ kind: "sink", row: 1 }) } as const;
    const updated = await solved(
      withFile(withEdits(project, removal), holdFile("roofs.csv", "x,y\n1,1\n91,0\n", "sinks")),
    );
    expect([updated.site.count("sink"), updated.site.idleEdits]).toEqual([2, [removal]]);
  });

  test("that are owned have their own choice of columns, apart from the possible sites", async () => {
    const project = projectOf(
      "gateways",
      { nodes: SENSORS, sinks: "id,x,y,e\nroof,2,2,50\n", owned: "id,x,y,e\nours,3,3,60\n" },
      { radioRange: 99 },
    );
    for (const [file, eastings] of [
      [1, [50, 3]],
      [2, [2, 60]],
    ] as const) {
      const { site } = await solved(withReading(project, project.files[file], { columns: { x: "e" } }));
      expect(site.scenario.sinks.map(({ x }) => x)).toEqual(eastings);
    }
  });

  test("that the user adds among priced sites need a price", async () => {
    const priced = withFile(nodes, holdFile("roofs.csv", "id,x,y,cost\nr,2,2,900\ns,90,1,700\n", "sinks"));
    const added = withEdits(priced, { type: "add", kind: "sink", id: "mine", at: { x: 1, y: 1 } });
    expect(await faultIn(added)).toMatchObject({ option: "sinkCost" });
    expect(await faultIn(withSettings(added, { sinkCost: 800 }))).toBeUndefined();
    const blank = withFile(nodes, holdFile("roofs.csv", "id,x,y,cost\nr,2,2,900\ns,90,1,\n", "sinks"));
    expect(await faultIn(blank)).toMatchObject({ option: "sinkCost", text: expect.stringContaining('"s" has none') });
  });

  test("follow a node that is moved far away", async () => {
    const moved = await solved(
      withEdits(nodes, { type: "move", item: { kind: "sensor", id: "a" }, to: { x: 500, y: 0 } }),
    );
    expect(headline(moved)).toBe("Use 3 gateways for the 4 nodes.");
  });

  test("are planned for the other nodes when one is out of reach, until a gateway is added near it", async () => {
    const partial = await solved(withFile(nodes, holdFile("roofs.csv", "id,x,y\nroof,2,2\n", "sinks")));
    expect([headline(partial), partial.project.answer.leftOut]).toEqual([
      "Use 1 gateway for 3 of the 4 nodes.",
      ["far"],
    ]);
    const whole = await solved(
      withEdits(partial.project, { type: "add", kind: "sink", id: "mine", at: { x: 91, y: 0 } }),
    );
    expect(whole.result.active).toHaveLength(4);
  });
});

describe("a schedule", () => {
  const lifeOf = (sensors: string): Project =>
    projectOf(
      "life",
      { sensors, targets: TARGETS },
      { ...DISC, ...USUAL_POWER, "power.battery": 2880, question: "schedule" },
    );

  test("goes on from the shift on screen, with the charge that is left", async () => {
    const first = await solved(lifeOf(SENSORS));
    expect(headline(first)).toBe("The network lasts 30 days, in 3 shifts.");
    const moment = momentAt(first.site, first.result, 14 * 24);
    const [spent, failing, fresh] = first.result.shifts.map(({ active }) => active[0].id);
    const next = await solved(
      withEdits(first.project, moment, { type: "fail", item: { kind: "sensor", id: failing } }),
    );
    expect(headline(next)).toBe("After 14 days, the network lasts another 10 days, in 1 shift.");
    expect(next.project.answer.orders[0].lines).toEqual([`${failing} has failed.`, `Wake ${fresh} to sense.`]);
    expect(chargesAt(next.site, momentAt(next.site, next.result, 0)).get(next.site.rowOf("sensor", spent))).toEqual({
      charge: 0,
      share: 0,
    });
    const readings = holdFile("today.csv", `id,x,y,battery\n${fresh},0,0,576\n${spent},0,1,288\n`, "sensors");
    expect(headline(await solved(withEdits(withFile(next.project, readings), { type: "measure" })))).toContain(
      "another 3 days",
    );
  });

  test("keeps each failure's orders through later failures and changes of setting", async () => {
    let state = await solved(lifeOf(SENSORS));
    const failed = [];
    for (const days of [4, 3]) {
      const { site, project, result } = state;
      failed.push(site.referenceTo(site.nodeOf(result.shifts[0].active[0].id)));
      state = await solved(
        withEdits(project, momentAt(site, result, 24 * days), { type: "fail", item: failed.at(-1) }),
      );
    }
    const { orders } = (await solved(withSettings(state.project, { slot: 12 }))).project.answer;
    expect(orders.map(({ time, lines }) => [time / 24, lines[0]])).toEqual([
      [4, `${failed[0].id} has failed.`],
      [7, `${failed[1].id} has failed.`],
    ]);
    const takenBack = (await solved(withoutEdit(state.project, 3))).project.answer.orders;
    expect(takenBack.map(({ lines }) => lines[0])).toEqual([orders[0].lines[0], expect.stringContaining("anew")]);
  });

  test("goes on for the other targets when the batteries around one are flat", async () => {
    const sensors = "id,x,y,battery\na,0,0,600\nb,4,0,100\nfar,90,0,2880\n";
    const first = await solved(withFile(lifeOf(sensors), holdFile("t.csv", `${TARGETS}u,90,1\n`, "targets")));
    const item = first.site.referenceTo(first.site.nodeOf("a"));
    const state = await solved(
      withEdits(first.project, momentAt(first.site, first.result, 24), { type: "fail", item }),
    );
    expect(headline(state)).toMatch(/lasts another 9 days, in 1 shift, without 1 of the 2 targets/);
    expect(state.project.answer.orders[0].lines).toEqual(["a has failed.", "Target t is not covered now."]);
  });

  test("takes one battery's new charge, until a later list measures it", async () => {
    const first = await solved(lifeOf("id,x,y\na,0,0\n"));
    const item = first.site.referenceTo(first.site.nodeOf("a"));
    const fresh = await solved(
      withEdits(first.project, momentAt(first.site, first.result, 4 * 24), { type: "charge", item, charge: 1440 }),
    );
    expect(fresh.result.lifetime).toBe(5 * 24);
    const ran = withEdits(fresh.project, momentAt(fresh.site, fresh.result, 2 * 24));
    expect((await solved(ran)).result.lifetime).toBe(3 * 24);
    const measured = withFile(ran, holdFile("new.csv", "id,x,y,battery\na,0,0,288\n", "sensors"));
    expect((await solved(withEdits(measured, { type: "measure" }))).result.lifetime).toBe(24);
  });

  test.each([
    ['Battery (mAh),Unit\n"1,440",A\n,b\n', 15],
    ["id,battery_Ah\na,0.288\nb,0\n", 1],
    ["id,Battery (m Ah)\na,288\nb,0\n", 1],
    ["id;mAh\na;2.600\n", /is “2.600” for a/],
    ["Sensor;Checked by;Charge\na;me;50%\nb;me;10 %\n", 6],
    ["id,Battery %\na,150\n", /is “150” for a/],
    ["id,Battery (V)\na,3.6\n", /gives no charges/],
    ["id,Battery (days)\na,30\n", /gives no charges/],
    ["id,mAh\na,100\nz,100\n", /no sensor has the id “z”/],
  ])("takes the sheet of charges %j, or refuses all of it", async (data, expected) => {
    const { site, project } = await solved(lifeOf("id,x,y\na,0,0\nb,4,0\n"));
    const sheet = await previewFile({ name: "round.csv", data }, "sensors", undefined, Infinity);
    const read = () => withEdits(project, ...chargesIn("round.csv", sheet, site));
    expect(isSheetOfCharges(sheet)).toBe(true);
    if (typeof expected === "number") expect((await solved(read())).result.lifetime).toBe(24 * expected);
    else expect(read).toThrow(expected);
  });

  test("in which nothing can be covered says so, and not that it runs for ever", async () => {
    expect((await faultIn(lifeOf("id,x,y\nfar,90,0\n"))).text).toMatch(/^No target can be covered/);
  });

  test("whose forwarding draws more than its sensing has an error at that box", async () => {
    const fault = await faultIn(withSettings(lifeOf(SENSORS), { "power.current": 2 }));
    expect(fault).toMatchObject({ option: "power.relayCurrent", fileId: undefined });
  });

  test("refills no battery that a new list does not measure, whatever the list's units", async () => {
    const first = await solved(lifeOf("id,x,y\na,0,0\n"));
    const ran = withEdits(first.project, momentAt(first.site, first.result, 4 * 24));
    const daysWith = async (list: string, ...edits): Promise<number> =>
      (await solved(withEdits(withFile(ran, holdFile("new.csv", list, "sensors")), ...edits))).result.lifetime / 24;
    expect(await daysWith("id,x,y,current (A)\na,0,0,0.012\n")).toBe(6);
    expect(await daysWith("id,x,y\nA-1,0,0\n")).toBe(6);
    const renamed = await solved(withFile(ran, holdFile("new.csv", "id,x,y\nA-1,0,1\n", "sensors")));
    expect([...renamed.site.batteries.unmatched]).toEqual(["a"]);
    expect(await daysWith("id,x,y,battery\na,0,0,\nb,0,1,288\n", { type: "measure" })).toBe(7);
  });

  test.each([
    ["battery,price", "1440,99", 5],
    ["battery (Ah),cost", "1.44,99", 5],
    ["battery_mAh,current_mA", "1440,30", 2],
    ["note,current (A)", "x,0.03", 4],
    ["battery,current", "1440,20", 3],
    ["note,Battery %", "x,50", 5],
    ["note,Battery (V)", "x,3.7", 10],
  ])("takes a sensor's own %s before the boxes, and never a price", async (header, cells, days) => {
    expect((await solved(lifeOf(`id,x,y,${header}\na,0,0,${cells}\n`))).result.lifetime).toBe(24 * days);
  });

  test("whose step outlasts every battery has an error at that box", async () => {
    expect(await faultIn(withSettings(lifeOf(SENSORS), { slot: 1000 }))).toMatchObject({ option: "slot" });
  });
});

test("once a sensor has failed, a plan for other settings also comes with orders", async () => {
  const first = await solved(projectOf("sensors", { sensors: SENSORS, targets: TARGETS }, DISC));
  const repaired = await solved(withEdits(first.project, { type: "fail", item: { kind: "sensor", id: "a" } }));
  const { project } = await solved(withSettings(repaired.project, { range: 2 }));
  expect(project.answer.orders[1].lines).toEqual([
    "Target t is not covered now.",
    `Let ${repaired.result.active[0].id} sleep.`,
  ]);
});

test.each([1, 2, 3])(
  "a network in the field is repaired, and not planned anew, for a longer list: seed %i",
  async (seed) => {
    const below = randomBelow(seed);
    const rows = (name, count) =>
      Array.from({ length: count }, (_, row) => `${name}${row},${below(200)},${below(200)}`);
    const table = (lines) => `id,x,y\n${lines.join("\n")}\n`;
    const targets = rows("t", 60);
    const files = { sensors: table(rows("s", 400)), targets: table(targets), sinks: "id,x,y\nhub,100,100\n" };
    const first = await solved(projectOf("sensors", files, { range: 22, curve: "disc", radioRange: 30, effort: 0.1 }));
    const item = first.site.referenceTo(first.site.nodeOf(first.result.active[0].id));
    const before = await solved(
      seed > 1 ? withEdits(first.project, { type: "fail", item }) : { ...first.project, isInstalled: true },
    );
    const longer = withFile(before.project, holdFile("new.csv", table([...targets, "extra,3,197"]), "targets"));
    const { project, result } = await solved(withSettings(longer, { radioRange: 31 }));
    const kept = new Set(result.active.map(({ id }) => id));
    expect(before.result.active.filter(({ id }) => !kept.has(id)).length).toBeLessThanOrEqual(5);
    const woken = project.answer.orders.flatMap(({ lines }) =>
      lines.map((line) => /^Wake (\w+).* (\w+)\.$/.exec(line) ?? []),
    );
    woken.forEach(([, , next], at) => next && expect(woken.slice(at).map(([, id]) => id)).not.toContain(next));
    const relaxed = await solved(withSettings({ ...project, isInstalled: true }, { radioRange: 45 }));
    expect(relaxed.project.answer.orders).toEqual(project.answer.orders);
    const backedUp = await solved(withSettings(relaxed.project, { question: "survive" }));
    expect(backedUp.project.answer.orders.at(-1).lines.filter((line) => /sleep/.test(line)).length).toBeLessThanOrEqual(
      5,
    );
    expect(project.answer.orders.at(-1).cause).toBe(
      "Changed the file of “Targets”. Changed “Radio range” from 30 to 31",
    );
  },
);

test("a move on the map outlives a new list, unless that list gives a new place", async () => {
  const first = await solved(projectOf("sensors", { sensors: SENSORS, targets: TARGETS }, DISC));
  const item = { kind: "target", row: 0 } as const;
  const move = {
    type: "move",
    item: first.site.referenceTo(item),
    to: { x: 3, y: 3 },
    filed: first.site.filedPlaceOf(item),
  };
  const placeWith = async (list) => {
    const { site } = await solved(withFile(withEdits(first.project, move), holdFile("new.csv", list, "targets")));
    return [site.referenceTo(item).at.x, site.idleEdits.length];
  };
  expect(await placeWith(`${TARGETS}u,2,2\n`)).toEqual([3, 0]);
  expect(await placeWith("id,x,y\nt,88,0\n")).toEqual([88, 1]);
});

test("a report's notes name every sensor that is off, and a column of failures that is not used", async () => {
  const sensors = "id,x,y,Status\na,0,0,OK\nb,4,0,FAILED\nc,0,4,OK\n";
  const own = withEdits(projectOf("sensors", { sensors, targets: TARGETS }, DISC), {
    type: "fail",
    item: { kind: "sensor", id: "a" },
  });
  const notesOf = async (asked) => solved(asked).then(({ project, site }) => notesOn(project, site).join(" "));
  expect(await notesOf(own)).toMatch(
    /not used: a\. .*“Status” marks some rows as failed, but the plan may still use them\.$/,
  );
  expect(await notesOf(withReading(own, own.files[0], { columns: { force: "Status" } }))).toMatch(/not used: a, b\.$/);
});

describe("a mistake", () => {
  const project = projectOf("sensors", { sensors: SENSORS, targets: TARGETS }, DISC);

  test.each([
    ["fov", 0],
    ["range", "ten"],
    ["maxHops", 1.5],
    ["epsilon", 1.2],
    ["cost", -1],
  ])("in %s is named by the label of its box", async (option, value) => {
    expect(await faultIn(withChoice(project, option, value))).toEqual({
      option,
      text: expect.stringMatching(/^“[A-Z][a-z ]+” is /),
    });
  });

  test("in the angle of view leaves the cameras free to be aimed once it is corrected", async () => {
    const { result } = await solved(withChoice(withChoice(project, "fov", 0), "fov", 20));
    expect(result).toMatchObject({ status: "optimal", active: [{ heading: expect.any(Number) }] });
  });

  test("between two settings names each by its own label", async () => {
    const { text } = await faultIn(
      projectOf("gateways", { nodes: SENSORS }, { radioRange: 9, minSinks: 2, maxHops: 3 }),
    );
    expect(text).toMatch(/^“Gateways per node” is 2.* Set “Most hops” to 1/);
  });

  test("in a column points at its file", async () => {
    const [, file] = project.files;
    expect(await faultIn(withReading(project, file, { columns: { x: "id" } }))).toMatchObject({ fileId: file.id });
  });
});

test("an amount that may group its thousands with a point is not guessed", () => {
  const amounts = ["5.000", "€12.500", "5,000", "5.5", "0.250", "1.125"].map((text) =>
    valueOf({ type: "amount" }, text),
  );
  expect(amounts).toEqual(["5.000", "€12.500", 5000, 5.5, 0.25, 1.125]);
});

test("a plan of cameras warns of an outline's inward corner until a wall is drawn there", async () => {
  const ell = [
    [0, 0],
    [12, 0],
    [12, 5],
    [6, 5],
    [6, 10],
    [0, 10],
  ].map(([x, y]) => ({ x, y }));
  const blank = projectOf("cameras", { sensors: SENSORS }, { ...COARSE, fov: 90 });
  const warns = async (points, ...walls): Promise<boolean> => {
    const edits = walls.map((own) => ({ type: "draw", shape: "wall", points: own }) as const);
    const { project, site } = await solved(withEdits(blank, { type: "draw", shape: "area", points }, ...edits));
    return notesOn(project, site).some((note) => note.includes("outline blocks nothing"));
  };
  expect([await warns(ell), await warns(ell.toReversed(), [ell[3], { x: 0, y: 5 }])]).toEqual([true, true]);
  expect([await warns(ell, ell.slice(2, 5)), await warns(rectangle(0, 0, 12, 10))]).toEqual([false, false]);
});

test("with a gateway, every plan uses a sensor that was moved, unless it can have no route", async () => {
  const files = { area: outline(40, 30), sinks: "id,x,y\nhut,3,3\n" };
  const first = await solved(projectOf("area", files, { ...COARSE, radioRange: 16 }));
  const item = first.site.referenceTo(first.site.nodeOf(first.result.active[0].id));
  for (const [x, isUsed] of [
    [-6, true],
    [-60, false],
  ] as const) {
    const moved = withEdits(first.project, { type: "move", item, to: { x, y: 0 }, isPinned: true });
    const { result } = await solved(withSettings(moved, { effort: 0.06 }));
    expect(result.active.some(({ id }) => id === item.id)).toBe(isUsed);
  }
});

test("a sensor keeps its route only while every sensor on it works", () => {
  const entries = Object.entries({ a: "hut", b: "a", c: "gone", d: "c", e: null }).map(
    ([id, next]) => ({ id, next, role: "sense" }) as const,
  );
  expect(stillRouted(entries, (id) => id === "hut").map(({ id }) => id)).toEqual(["a", "e", "b"]);
});
