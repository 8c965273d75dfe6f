import { summarise } from "@wakeset/library/explain";
import { formatPlan } from "@wakeset/library/files";
import { describe, expect, test } from "vitest";
import { Engine } from "../src/plan/engine";
import { Names } from "../src/plan/numbers";
import { undoesItself, withMergedSets } from "../src/plan/orders";
import { costOfSensors } from "../src/plan/priced";
import { annotated, ownedIn, purchaseOf } from "../src/plan/purchase";
import { strategyFor } from "../src/plan/strategy";
import { stateAnswer } from "../src/plan/statement";
import {
  asSent,
  withEdits,
  withFile,
  withOutdatedAnswer,
  withoutEdit,
  withoutEdits,
  withoutFile,
  withoutOrders,
  withPicture,
  withSettings,
} from "../src/project/actions";
import { fileIn, holdFile, type Project } from "../src/project/project";
import { outlineEditsOf } from "../src/site/added-outline";
import { eraserOf } from "../src/site/shapes";
import { Site } from "../src/site/site";
import { whatIf } from "../src/work/what-if";
import { outline, projectOf, randomBelow, rectangle, type Solved, solved } from "./documents";

const KIT = "name,cost,range\nsmall,200,9\nlarge,450,15\n";
const SETTINGS = { range: 10, curve: "disc", crs: "local", effort: 0.05, targetSpacing: 2.5 };

const withOutline = (project, width, height) => withFile(project, holdFile("site.csv", outline(width, height), "area"));
const withKit = (project, text) => withFile(project, holdFile("kit.csv", text, "catalogue"));
const itemOf = ({ site, result }: Solved, at) => site.referenceTo(site.nodeOf(result.active[at].id));

async function installed(project: Project): Promise<Solved> {
  return solved({ ...(await solved(project)).project, isInstalled: true });
}

/** Each sensor of the plan as its number, its device and its place. */
function standing({ site, project, result }: Solved): string[] {
  const names = new Names(site, project.answer.sites);
  return result.active
    .map(({ id }) => `${names.sensorOf(id)} ${JSON.stringify(site.referenceTo(site.nodeOf(id)).at)}`)
    .sort();
}

function mergedLines({ site, project, result }: Solved): readonly string[] {
  return withMergedSets(project.answer, site, result).orders[0].lines;
}

function isUndone({ site, project, result }: Solved): boolean {
  return undoesItself(site, project.answer.orders, result, purchaseOf(site, result, ownedIn(project, site, result)));
}

function outputOf({ site, project, result }: Solved, format): string {
  const scenario = annotated(site.scenario, project, ownedIn(project, site, result));
  return format === "text" ? summarise(scenario, result).join("\n") : formatPlan(scenario, result, format);
}

describe.each([
  ["one kind of sensor", {}, {}],
  ["a catalogue", { catalogue: KIT }, {}],
  ["a gateway", { sinks: "id,x,y\nhut,3,3\n" }, { radioRange: 16 }],
  ["aimed sensors", {}, { fov: 180, range: 14 }],
  ["gaps to close", {}, { targetSpacing: undefined, range: 14 }],
])("an installed area with %s", (_, files, settings) => {
  const area = projectOf("area", { area: outline(40, 30), ...files }, { ...SETTINGS, ...settings });

  test("keeps every sensor, with its number, while the outline grows and the range changes", async () => {
    const below = randomBelow(JSON.stringify([files, settings]).length);
    let state = await installed(area);
    let carriedOut = standing(state);
    for (let step = 1; step <= 4; step++) {
      const grown = withOutline(state.project, 40 + 7 * step, 30 + 3 * step);
      state = await solved(withSettings(grown, { range: Number(area.settings.range) - 1 + below(4) }));
      expect(standing(state)).toEqual(expect.arrayContaining(carriedOut));
      expect(state.result.status).toBe("feasible");
      if (step % 2 === 1) [state.project, carriedOut] = [withoutOrders(state.project), standing(state)];
    }
  });

  test("has nothing to do after a harmless change, or once a failed sensor is restored", async () => {
    const first = await installed(area);
    const harmless = await solved(withSettings(first.project, { effort: 0.06 }));
    expect([harmless.result.active, harmless.project.answer.orders]).toEqual([first.result.active, undefined]);
    const item = itemOf(first, 1);
    const failed = await solved(withEdits(first.project, { type: "fail", item }));
    expect(failed.project.answer.orders[0].lines[0]).toMatch(/^No\. 2 .*has failed: take it down\.$/);
    const restored = await solved(withEdits(failed.project, { type: "restore", item }));
    expect(standing(restored)).toEqual(standing(first));
    expect(mergedLines(restored).join()).not.toMatch(/Install|needed/);
    for (const takenBack of [withoutEdit(failed.project, 0), withoutEdits(restored.project)]) {
      const { result, project } = await solved(takenBack);
      expect([result.active, project.answer.orders]).toEqual([first.result.active, undefined]);
    }
  });
});

describe("an installed area", () => {
  const area = projectOf("area", { area: outline(40, 30), catalogue: KIT }, SETTINGS);

  test("names and prices the same additions in the answer, the orders and the downloads", async () => {
    const first = await installed(area);
    const failed = await solved(withEdits(first.project, { type: "fail", item: itemOf(first, 0) }));
    const state = await solved(withOutline(failed.project, 60, 30));
    const { site, project, result } = state;
    const orders = mergedLines(state).flatMap((line) => /^Install no\. (\d+) \((\w+)/.exec(line) ?? []);
    const [numbers, devices] = [1, 2].map((part) => orders.filter((_, at) => at % 3 === part));
    const cost = devices.reduce((sum, device) => sum + (device === "small" ? 200 : 450), 0).toLocaleString("en");
    expect(Math.min(...numbers.map(Number))).toBe(first.result.active.length + 1);
    expect(stateAnswer(site, project.answer, result, ownedIn(project, site, result)).assurance).toMatch(
      new RegExp(`^To install: ${numbers.length} sensors .*, for ${cost}\\. `),
    );
    const features = JSON.parse(outputOf(state, "geojson")).features.map(({ properties }) => properties);
    expect(features.filter((own) => own.new).map(({ number }) => `${number}`)).toEqual(numbers.sort((a, b) => +a - +b));
    expect(/What is left to buy.*?<\/table>/s.exec(outputOf(state, "html"))[0]).toContain(
      `>${cost}</td></tr>\n</tbody>`,
    );
    expect(outputOf(state, "text")).toContain(`still to install: no. ${numbers[0]}`);
    expect(outputOf(await solved(withoutOrders(project)), "html")).toContain("Every device of this plan is installed");
  });

  test("keeps its devices when the catalogue loses them, is removed or is added", async () => {
    const first = await installed(area);
    const others = await solved(withOutline(withKit(first.project, "name,cost,range\nnew,100,12\n"), 60, 30));
    const added = standing(others).filter((own) => !standing(first).includes(own));
    expect(added).toHaveLength(others.result.active.length - first.result.active.length);
    expect(new Set(added.map((own) => /\((\w+)\)/.exec(own)[1]))).toEqual(new Set(["new"]));
    expect(outputOf(others, "html")).toContain("What is left to buy");
    const bare = await solved(withoutFile(first.project, fileIn(first.project, "catalogue")));
    expect([standing(bare), bare.result.cost]).toEqual([standing(first), first.result.cost]);
    const plain = await installed(withoutFile(area, fileIn(area, "catalogue")));
    expect(standing(await solved(withKit(plain.project, KIT)))).toEqual(standing(plain));
  });

  test.each([1, 2, 3])(
    "under a budget keeps what is paid for, and buys only for the money to spend: seed %i",
    async (seed) => {
      const below = randomBelow(seed);
      const first = await installed(
        withSettings(withOutline(area, 50 + below(20), 40), { question: "budget", budget: 1500 }),
      );
      const dearer = await solved(withKit(first.project, "name,cost,range\nsmall,260,7\nlarge,500,13\n"));
      expect([standing(dearer), dearer.project.answer.orders]).toEqual([standing(first), undefined]);
      const spend = 500 + 100 * below(9);
      const granted = await solved(withSettings(dearer.project, { spend }));
      expect(standing(granted)).toEqual(expect.arrayContaining(standing(first)));
      expect(granted.result.cost - dearer.result.cost).toBeGreaterThan(spend - 260);
      expect(granted.result.cost - dearer.result.cost).toBeLessThanOrEqual(spend);
      const done = await solved(withoutOrders(granted.project));
      const failed = await solved(withEdits(done.project, { type: "fail", item: itemOf(done, 0) }));
      expect(standing(done)).toEqual(standing(granted));
      expect(failed.result.active).toHaveLength(done.result.active.length - 1);
    },
  );

  test("replaces its orders until they are sent, and says so if later ones undo those", async () => {
    const first = await installed(area);
    const grown = await solved(withOutline(first.project, 60, 30));
    const draft = await solved(withOutline(grown.project, 40, 30));
    expect(draft.project.answer.orders.map(({ lines }) => lines)).toEqual([[]]);
    const sent = await solved(withOutline({ ...grown.project, answer: asSent(grown.project.answer) }, 40, 30));
    const { orders } = sent.project.answer;
    expect([orders.length, orders[0].lines]).toEqual([2, grown.project.answer.orders[0].lines]);
    expect(isUndone(sent)).toBe(true);
  });

  test("with a catalogue of aimed devices turns none of them for an annex", async () => {
    const first = await installed(withKit(area, "name,price,range,fov\ndome,120,14,180\n"));
    const { result } = await solved(
      withEdits(first.project, { type: "draw", shape: "area", points: rectangle(90, 0, 105, 12) }),
    );
    expect(result.active).toEqual(expect.arrayContaining(first.result.active));
  });

  test("orders a move, and counts the devices that can be moved against those to buy", async () => {
    const only = await installed(withKit(area, "name,cost,range\nsmall,200,9\n"));
    const moves = [
      { x: 5, y: 5 },
      { x: 6, y: 7 },
    ];
    let state = only;
    for (const to of moves)
      state = await solved(withEdits(state.project, { type: "move", item: itemOf(state, 0), to }));
    const [merged] = withMergedSets(state.project.answer, state.site, state.result).orders;
    expect(merged.lines).toContain("Move no. 1 to its new place, unless it is there already.");
    expect(merged.places.slice(0, 2).map(({ at }) => at)).toEqual([itemOf(only, 0).at, moves[1]]);
    const elsewhere = 'wkt\n"POLYGON ((100 0, 160 0, 160 30, 100 30, 100 0))"\n';
    const { site, project, result } = (state = await solved(
      withFile(only.project, holdFile("far.csv", elsewhere, "area")),
    ));
    const left = (result.cost - only.result.cost).toLocaleString("en");
    expect(stateAnswer(site, project.answer, result, ownedIn(project, site, result)).assurance).toContain(
      `${only.result.active.length} can be moved from sites that are no longer needed, which leaves ${left} to pay`,
    );
    expect(/What is left to buy.*?<\/table>/s.exec(outputOf(state, "html"))[0]).toContain(
      `>${left}</td></tr>\n</tbody>`,
    );
  });

  test.each([
    ["of the same kind", "name,cost,range\nsmall,200,9\n", true],
    ["no longer sold", "name,cost,range\nother,200,9\n", false],
  ])("pays no more than the money to spend, when spare devices are %s", async (_, kit, isReused) => {
    const small = withKit(area, "name,cost,range\nsmall,200,9\n");
    const first = await installed(withSettings(small, { question: "budget", budget: 800 }));
    const elsewhere = holdFile("far.csv", 'wkt\n"POLYGON ((100 0, 190 0, 190 60, 100 60, 100 0))"\n', "area");
    const { site, project, result } = await solved(
      withSettings(withKit(withFile(first.project, elsewhere), kit), { spend: 400 }),
    );
    expect(purchaseOf(site, result, ownedIn(project, site, result)).toPay).toBe(400);
    expect(result.active).toHaveLength(isReused ? 6 : 2);
  });

  test("says by how much a new plan exceeds the money to spend", async () => {
    const first = await installed(withSettings(area, { question: "budget", budget: 900 }));
    const repaired = await solved(withSettings(withKit(first.project, "name,cost,range\nnew,50,6\n"), { spend: 100 }));
    const cheap = await solved(withKit(repaired.project, "name,cost,range\nnew,150,30\n"));
    const { site, project, result } = await solved(withOutdatedAnswer(cheap.project));
    const { assurance, fallsShort } = stateAnswer(site, project.answer, result, ownedIn(project, site, result));
    expect([assurance, fallsShort]).toEqual([expect.stringContaining("is 50 more than the 100 allowed"), true]);
  });

  test("gives waypoints for the sensors to take down", async () => {
    const at = (east) =>
      `wkt\n"POLYGON ((${east} 51, ${east + 4e-4} 51, ${east + 4e-4} 51.0003, ${east} 51.0003, ${east} 51))"\n`;
    const first = await installed(
      projectOf("area", { area: at(7), catalogue: KIT }, { ...SETTINGS, crs: "EPSG:4326" }),
    );
    const moved = await solved(withFile(first.project, holdFile("far.csv", at(7.01), "area")));
    // On the ellipsoid, 0.0004° by 0.0003° at 51° north is 28.08 m by 33.37 m.
    expect(outputOf(moved, "html")).toContain(">937 m²<");
    expect(outputOf(moved, "kml")).toMatch(/<name>Area<.*<coordinates>7\.010\d+,51\.000\d+ /s);
    for (const format of ["gpx", "kml"])
      expect([...outputOf(moved, format).matchAll(/<name>(\d+) \(take down\)/g)].map((own) => +own[1]).sort()).toEqual(
        first.result.active.map((_, position) => position + 1).sort(),
      );
  });

  test.each([false, true])(
    "orders and prices a replacement until it is carried out, orders sent: %s",
    async (isSent) => {
      const first = await installed(area);
      const [item, [entry]] = [itemOf(first, 0), first.result.active];
      const failed = await solved(withEdits(first.project, { type: "fail", item }));
      const answer = isSent ? asSent(failed.project.answer) : failed.project.answer;
      const replaced = await solved(withEdits({ ...failed.project, answer }, { type: "restore", item, isNew: true }));
      const later = await solved(withSettings(replaced.project, { effort: 0.06 }));
      for (const { site, project, result } of [replaced, later]) {
        expect(mergedLines({ site, project, result })).toEqual([
          expect.stringMatching(/^No. 1 .* has failed/),
          expect.stringMatching(/^Install no. 1 /),
        ]);
        expect(purchaseOf(site, result, ownedIn(project, site, result))).toMatchObject({
          active: [entry],
          toPay: costOfSensors(site, [entry]),
        });
      }
      const done = await solved(withoutOrders(later.project));
      expect(outputOf(done, "html")).toContain("Every device of this plan is installed");
      expect(outputOf(done, "svg")).not.toContain("gateway");
    },
  );

  test("warns of sets that undo each other for as long as they do, and of no others", async () => {
    const sent = ({ project }: Solved): Project => ({ ...project, answer: asSent(project.answer) });
    const first = await installed(area);
    const grown = await solved(withOutline(first.project, 60, 30));
    const further = await solved(withOutline(sent(grown), 80, 30));
    const shrunk = await solved(withOutline(sent(grown), 40, 30));
    const again = await solved(withOutline(sent(shrunk), 60, 30));
    expect([further, shrunk, again].map(isUndone)).toEqual([false, true, true]);
  });

  test("does not call a replacement failed when a later set takes it down", async () => {
    const first = await installed(area);
    const item = itemOf(first, 0);
    const replaced = await solved(
      withEdits(first.project, { type: "fail", item }, { type: "restore", item, isNew: true }),
    );
    const elsewhere = holdFile("far.csv", 'wkt\n"POLYGON ((100 0, 130 0, 130 30, 100 0))"\n', "area");
    const moved = await solved(withFile({ ...replaced.project, answer: asSent(replaced.project.answer) }, elsewhere));
    expect(moved.project.answer.orders[1].lines.filter((line) => /no\. 1 \(/i.test(line))).toEqual([
      expect.stringMatching(/^Take down/),
    ]);
    expect(isUndone(moved)).toBe(true);
  });

  test.each([0, 2, 4])("gets its routes back when sensor %i is replaced after its repair was sent", async (at) => {
    const linked = withFile(
      withSettings(withOutline(area, 70, 40), { radioRange: 22 }),
      holdFile("hut.csv", "id,x,y\nhut,3,3\n", "sinks"),
    );
    const first = await installed(linked);
    const item = itemOf(first, at);
    const failed = await solved(withEdits(first.project, { type: "fail", item }));
    const sent = { ...failed.project, answer: asSent(failed.project.answer) };
    const replaced = await solved(withEdits(sent, { type: "restore", item, isNew: true }));
    expect(mergedLines(replaced).filter((line) => line.startsWith("Tell"))).toEqual([]);
  });

  test("replaces a device that is no longer sold by one that is", async () => {
    const first = await installed(area);
    const item = itemOf(first, 0);
    const failed = await solved(
      withEdits(withKit(first.project, "name,cost,range\nnew,100,16\n"), { type: "fail", item }),
    );
    const replaced = await solved(withEdits(failed.project, { type: "restore", item, isNew: true }));
    expect(mergedLines(replaced)).toEqual([expect.stringMatching(/^No. 1 .* has failed/), "Install no. 1 (new)."]);
  });

  test("under a budget replaces a device only with money to spend, and keeps the others", async () => {
    const first = await installed(withSettings(withOutline(area, 60, 40), { question: "budget", budget: 1500 }));
    const item = itemOf(first, 0);
    const poor = await solved(withEdits(first.project, { type: "fail", item }, { type: "restore", item, isNew: true }));
    expect(poor.result.active).toEqual(first.result.active.slice(1));
  });

  test("takes a second outline as an addition, unless it has holes or other coordinates", async () => {
    const first = await installed(area);
    const add = (rings, settings = {}) =>
      outlineEditsOf(
        withSettings(first.project, settings),
        first.site.reading,
        "strip.csv",
        new TextEncoder().encode(`wkt\n"POLYGON (${rings})"\n`),
      );
    const strip = "(40 0, 60 0, 60 30, 40 30, 40 0)";
    const grown = await solved(withEdits(first.project, ...(await add(strip))));
    expect(standing(grown)).toEqual(expect.arrayContaining(standing(first)));
    expect(grown.result.targets.length / first.result.targets.length).toBeCloseTo(1.5, 1);
    expect(grown.site.scenario.areas.map(({ id }) => id)).toEqual(["site", "strip.csv"]);
    await expect(add(`${strip}, (45 5, 50 5, 50 9, 45 5)`)).rejects.toThrow("has holes");
    await expect(add("(7 51, 7.0004 51, 7 51.0004, 7 51)", { crs: "EPSG:4326" })).rejects.toThrow("another coordinate");
  });

  test("needs no radio range beside a catalogue that gives each device one, and says which range decides", async () => {
    const kit = "name,cost,Detection range (m),Radio range (m)\nsmall,200,9,14\nlarge,450,15,25\n";
    const state = await solved(withFile(withKit(area, kit), holdFile("hut.csv", "id,x,y\nhut,3,3\n", "sinks")));
    expect([state.result.status === "infeasible", state.site.scenario.radioRange]).toEqual([false, undefined]);
    expect(outputOf(state, "html")).toContain("hears each within that device");
  });

  test("reports the loss of each sensor as the preview of its failure measures it", async () => {
    const state = await solved(withSettings(withOutline(area, 47, 33), { targetSpacing: 6 }));
    const { site, project, result } = state;
    const table = /What each device is for.*?<\/table>/s.exec(outputOf(state, "html"))[0];
    const losses = [...table.matchAll(/>([\d.]+)%<\/td><\/tr>/g)].map((own) => +own[1]);
    const previews = await Promise.all(result.active.map(({ id }) => whatIf(site.scenario, result, { failed: id })));
    expect(losses).toEqual(previews.map(({ areaShare }) => +(100 * (project.answer.areaShare - areaShare)).toFixed(1)));
  });

  test("does not warn of an angle of view that the catalogue may give", async () => {
    expect((await solved(area)).site.reading.warnings).toEqual([]);
  });

  test("scales the places in its orders with the picture", async () => {
    const drawn = withEdits(projectOf("area", {}, SETTINGS), {
      type: "draw",
      shape: "area",
      points: rectangle(0, 0, 30, 20),
    });
    const first = await installed({ ...drawn, picture: { left: 0, bottom: 0, width: 30 } });
    const failed = await solved(withEdits(first.project, { type: "fail", item: itemOf(first, 0) }));
    const sent = { ...failed.project, answer: asSent(failed.project.answer) };
    const { site, project } = await solved(withPicture(sent, { left: 0, bottom: 0, width: 33 }));
    const names = new Names(site, project.answer.sites);
    const { places } = project.answer.orders[0];
    expect(places.length).toBeGreaterThan(0);
    expect(places.map(({ id }) => id)).toEqual(sent.answer.orders[0].places.map(({ id }) => id));
    for (const { name, at } of places)
      expect({ x: expect.closeTo(at.x), y: expect.closeTo(at.y) }).toEqual(
        site.referenceTo(site.nodeOf(names.siteNumbered(+name.slice(4)))).at,
      );
  });

  test("lets go only of the sensors that detect nothing once a part is erased, and can still be planned afresh", async () => {
    const annex = { shape: "area", points: rectangle(100, 0, 120, 20) } as const;
    const first = await installed(withEdits(area, { type: "draw", ...annex }));
    const rest = await solved(withEdits(first.project, eraserOf(annex)));
    expect(standing(rest)).toEqual(standing(first).filter((own) => !/"x":1\d\d/.test(own)));
    expect(rest.project.answer.orders[0].lines.join()).toMatch(
      /^(Take down no\. \d+ \(\w+\): the plan no longer uses that site\.,?)+$/,
    );
    const cheap = withKit(rest.project, `${KIT}huge,1,99\n`);
    const fresh = await solved(withOutdatedAnswer((await solved(cheap)).project));
    expect((await solved(withSettings(fresh.project, { range: 11 }))).result.cost).toBe(1);
    expect(outputOf(fresh, "html")).toContain("The whole network costs 1. No plan");
  });
});

describe("the way to the next plan", () => {
  const tables = projectOf(
    "sensors",
    { sensors: "id,x,y\na,0,0\nb,4,0\n", targets: "id,x,y\nt,1,1\n" },
    { range: 10, curve: "disc" },
  );
  const area = projectOf("area", { area: outline(20, 20) }, SETTINGS);
  const changes = {
    failure: (state) => withEdits(state.project, { type: "fail", item: itemOf(state, 0) }),
    move: (state) => withEdits(state.project, { type: "move", item: itemOf(state, 0), to: { x: 2, y: 2 } }),
    range: ({ project }) => withSettings(project, { range: 11 }),
    effort: ({ project }) => withSettings(project, { effort: 0.1 }),
    mvmfa: ({ project }) => withSettings(project, { algorithm: "mvmfa" }),
    afresh: ({ project }) => withOutdatedAnswer(project),
  };

  test.each([
    ["tables", false, "update polish fresh fresh fresh fresh"],
    ["tables", true, "update adapt adapt adapt fresh fresh"],
    ["area", false, "extend extend fresh fresh fresh fresh"],
    ["area", true, "extend extend extend extend fresh fresh"],
  ])("for %s, installed: %s", async (kind, isInstalled, expected) => {
    const state = await solved({ ...(kind === "area" ? area : tables), isInstalled });
    const strategies = Object.values(changes).map(async (change) => {
      const project = change(state);
      return strategyFor(project, new Site(await new Engine().read(project), project), []);
    });
    expect((await Promise.all(strategies)).join(" ")).toBe(expected);
  });
});
