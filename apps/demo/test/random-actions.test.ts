import { type ActiveSensor, type Plan, ScenarioError, type Schedule } from "@wakeset/library";
import { assess } from "@wakeset/library/explain";
import { expect, test } from "vitest";
import { momentAt } from "../src/plan/charge";
import { planAfter } from "../src/plan/early";
import { Engine } from "../src/plan/engine";
import type { EarlyRepair } from "../src/plan/outcomes";
import { diagnosticOf, faultOf } from "../src/plan/faults";
import { Names } from "../src/plan/numbers";
import { canMerge, withMergedSets } from "../src/plan/orders";
import { buysSensors } from "../src/plan/purchase";
import { stateAnswer, stateCheck } from "../src/plan/statement";
import {
  asSent,
  atMoment,
  forJob,
  withChoice,
  withEdits,
  withFile,
  withoutAnswer,
  withOutdatedAnswer,
  withoutEdit,
  withoutEdits,
  withoutFile,
  withoutOrders,
  withPicture,
  withReading,
} from "../src/project/actions";
import { CONTROLS } from "../src/project/controls";
import { historyOf, recorded, redone, undone } from "../src/project/history";
import { planBefore } from "../src/project/network";
import { currentAnswer, holdFile, type JobName, type Project, type Slot } from "../src/project/project";
import { linkTo, readLink } from "../src/saving/link";
import { formatProject, parseProject } from "../src/saving/project-file";
import { eraserOf, insideOf, pointOf, stepsApart } from "../src/site/shapes";
import { KINDS } from "../src/site/table";
import { whatIf } from "../src/work/what-if";
import { outline, projectOf, randomBelow, rectangle, type Solved, solved } from "./documents";

const SEEDS = 36 * Number(process.env.WAKESET_ROUNDS ?? 1);
const FIRST_SEED = Number(process.env.WAKESET_SEED ?? 1);
const ACTIONS = 60;
/** Areas take the longest to solve, so they come up least. */
const JOBS: JobName[] = ["area", "area", "cameras", "life", "study", ...Array(4).fill(["sensors", "gateways"]).flat()];
const SIDE = 60;

/** Values for each setting, invalid ones included. */
const VALUES = {
  range: [25, 40, 55, 55, -1],
  radioRange: [20, 35, 50, 50, undefined],
  epsilon: [0.5, 0.7, 0.7, 1.5],
  curve: ["disc", "exponential", "half-normal"],
  question: ["cheapest", "cheapest", "budget", "share", "survive", "schedule"],
  fov: [undefined, undefined, 180, 0],
  maxHops: [undefined, undefined, 1, 3, "many"],
  algorithm: ["search", "search", "fast", "mvmfa"],
  spend: [undefined, 1, 6],
  coverShare: [0.5, 0.8, 1, 0],
  sinkRange: [undefined, 30],
  sensorSpacing: [20, 14],
  slot: [24, 48, undefined, 1e6],
};

class Player {
  readonly below: (limit: number) => number;

  constructor(seed: number) {
    this.below = randomBelow(seed);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  place(): { x: number; y: number } {
    return { x: this.below(10 * SIDE) / 10, y: this.below(10 * SIDE) / 10 };
  }

  table(slot: Slot): string {
    if (slot === "area") return outline(30 + this.below(30), 30 + this.below(30));
    if (slot === "ground") {
      const rows = Array.from({ length: 12 }, () => Array.from({ length: 12 }, () => this.below(4)).join(" "));
      return `ncols 12\nnrows 12\nxllcorner -20\nyllcorner -20\ncellsize 10\n${rows.join("\n")}\n`;
    }
    if (slot === "exclude") return outline(10 + this.below(20), 10 + this.below(50));
    if (slot === "catalogue")
      return `name,cost,range,fov\nsmall,2,${20 + this.below(9)},\n${this.pick(["large", "large", "big"])},${3 + this.below(3)},45,${this.pick(["", "", 200])}\n`;
    if (slot === "curve") return "distance,p\n0,1\n25,0.9\n50,0.3\n";
    const count = { sensors: 16, nodes: 10, targets: 4 }[slot] ?? 2;
    const rows = Array.from({ length: count }, (_, row) => [
      `${slot}${row}`,
      ...Object.values(this.place()),
      1 + this.below(3),
    ]);
    return `id,x,y,price\n${rows.join("\n")}\n`;
  }

  slotsOf(job: JobName): Slot[] {
    return job === "gateways"
      ? ["nodes", "sinks", "owned"]
      : job === "area"
        ? ["area", "sinks", "curve"]
        : job === "cameras"
          ? ["area", "sensors"]
          : ["sensors", "targets", "sinks", "curve"];
  }

  start(job: JobName): Project {
    const slots = job === "study" ? [] : this.slotsOf(job).slice(0, job === "area" || job === "gateways" ? 1 : 3);
    const settings = {
      epsilon: 0.6,
      range: 40,
      radioRange: 35,
      effort: 0.02,
      targetSpacing: 15,
      sensorSpacing: 20,
      crs: "local",
    };
    const project = projectOf(job, Object.fromEntries(slots.map((slot) => [slot, this.table(slot)])), settings);
    if (job === "study") return { ...project, random: { sensors: 100, seed: this.below(1000) } };
    if (job === "area") return { ...project, isInstalled: this.below(3) > 0 };
    return job === "life"
      ? withChoice(project, "question", "schedule")
      : job === "cameras"
        ? withChoice(project, "fov", 180)
        : project;
  }

  edit({ project, site, result }: Solved): Project {
    if (result?.active && canMerge(project.answer.orders ?? []) && this.below(8) === 0)
      return { ...project, answer: withMergedSets(project.answer, site, result) };
    if (result && this.below(3) === 0) project = { ...project, answer: asSent(project.answer) };
    const kind = this.pick([...KINDS, "sensor"] as const);
    const awake = result?.active ?? result?.shifts[0]?.active ?? [];
    const item = site.count(kind) > 0 && site.referenceTo({ kind, row: this.below(site.count(kind)) });
    const sensor = awake.length > 0 && site.referenceTo(site.nodeOf(this.pick(awake).id));
    const failed = project.edits.filter((edit) => edit.type === "fail");
    const { x, y } = this.place();
    const shape = this.below(4) > 0 ? "wall" : this.pick(["area", "sites", "zone"] as const);
    const isNodes = project.job === "gateways";
    const edits = [
      ...Array(3).fill(sensor && { type: "fail", item: sensor }),
      failed.length > 0 && {
        ...this.pick(failed),
        type: "restore",
        isNew: buysSensors(site) && !result?.shifts && this.below(2) > 0,
      },
      !(isNodes && kind === "target") && { type: "add", kind, id: site.freeId(kind), at: this.place(), clearance: 0.5 },
      item && { type: "move", item, to: this.place(), clearance: 0.5, isPinned: project.job === "area" },
      item && { type: "remove", item },
      result?.shifts && sensor && { type: "charge", item: sensor, charge: 400 * this.below(8) },
      !isNodes && {
        type: "draw",
        shape,
        points: shape === "wall" ? [this.place(), this.place()] : rectangle(x, y, x + 20, y + 20),
      },
      site.shapes.length > 0 && eraserOf(this.pick(site.shapes)),
    ].filter(Boolean);
    return edits.length > 0 ? withEdits(project, this.pick(edits)) : withoutEdits(project);
  }

  /** In a schedule, the slider may be anywhere when a change is made. */
  atSomeMoment(before: Project, state: Solved | undefined, after: Project): Project {
    const time = Math.floor(((state?.result?.lifetime ?? 0) * this.below(4)) / 96) * 24;
    return time > 0 ? atMoment(before, after, momentAt(state.site, state.result, time)) : after;
  }

  change(project: Project): Project {
    const file = this.pick(project.files);
    const equipment: Slot[] = project.job === "life" || project.job === "study" ? [] : ["catalogue", "exclude"];
    const slot = this.pick([...this.slotsOf(project.job), ...equipment, "ground"]);
    const option = this.pick(project.job === "gateways" ? ["radioRange", "maxHops", "sinkRange"] : Object.keys(VALUES));
    const set = (): Project => withChoice(project, option, this.pick(VALUES[option]));
    return this.pick([
      set,
      set,
      set,
      () => withFile(project, holdFile(`${slot} ${this.below(9)}.csv`, this.table(slot), slot)),
      () =>
        file
          ? withReading(project, file, { columns: this.pick([{}, { cost: "price" }, { id: "row" }, { x: "id" }]) })
          : set(),
      () => (file?.slot === "sensors" ? withReading(project, file, { keep: this.pick([[], ["price"]]) }) : set()),
      () => (file && this.below(3) === 0 ? withoutFile(project, file) : withoutAnswer(project)),
      () =>
        withPicture(withFile(project, holdFile("plan.png", Uint8Array.of(0x89, 0, 255, this.below(256)), "picture")), {
          left: 0,
          bottom: 0,
          width: 1 + this.below(50),
        }),
      () => withoutEdit(project, this.below(project.edits.length + 1)),
      () => (this.below(2) === 0 ? withoutOrders(project) : withOutdatedAnswer(project)),
      () =>
        (this.below(3) === 0 &&
          forJob(project, this.pick(["sensors", "gateways"]), { range: 40, epsilon: 0.6, targetSpacing: 15 })) ||
        set(),
      () => ({ ...project, isInstalled: !project.isInstalled }),
      () => ({ ...project, name: `Site "${this.below(99)}" <é>` }),
    ])();
  }
}

/** By the names that the orders use, as one word. Headings are rounded, as in the orders. */
function entriesOf(result: Plan & Schedule, names: Names, shift = 0): Map<string, ActiveSensor> {
  const active = result.active ?? result.shifts[shift]?.active ?? [];
  return new Map(
    active.map(({ id, role, next, heading }) => [
      asWord(names.sensorOf(id)),
      { role, next: next && asWord(names.siteOf(next)), heading: heading && Math.round(heading) % 360 } as ActiveSensor,
    ]),
  );
}

function asWord(text: string): string {
  return text.replace(/\bno\. /gi, "#").replaceAll(" (", "(");
}

/** Does what a sentence of the orders says, as the person in the field would. */
function obey(entries: Map<string, ActiveSensor>, line: string): void {
  const [, taken, gone = taken] =
    /^Take down (\S+): |^(?:Let )?(\S+) (?:has failed(?:: take it down)?|was removed|has lost its route|sleep)\.$/.exec(
      line,
    ) ?? [];
  if (gone) return expect(entries.delete(gone)).toBe(true);
  const [, verb, id, tasks = "sense"] = /^(Wake|Install|Reinstate|Tell|Turn) (\S+)(?: to (.+))?\.$/.exec(line) ?? [];
  if (!verb) return expect(line).toMatch(/^Move |^The plan does without |^Target \S+ is |^(Add the|The) gateway /);
  expect(entries.has(id)).toBe(verb === "Tell" || verb === "Turn");
  const entry = entries.get(id) ?? { role: "sense", next: null };
  for (const task of tasks.split(" and "))
    if (task === "sense") entry.role = "sense";
    else if (task === "only forward") Object.assign(entry, { role: "relay", heading: undefined });
    else if (task === "stop aiming") entry.heading = undefined;
    else if (task.startsWith("face ")) entry.heading = parseInt(task.slice(5));
    else entry.next = task === "stop sending" ? null : task.replace("send to ", "");
  entries.set(id, entry);
}

/** No earlier orders are lost, and the new ones lead from the last plan to this one. Returns whether there were any. */
function expectOrdersToAddUp(before: Project, { project, site, result }: Solved): boolean {
  if (!before.answer || currentAnswer(before)) return false;
  const [earlier, orders] = [before, project].map(({ answer }) => answer.orders ?? []);
  if (earlier.length + orders.length === 0) return false;
  const startsAnew = ({ lines }): boolean => /^No orders lead/.test(lines[0]);
  const added = orders.filter((set) => !earlier.includes(set));
  // Only orders to install sensors may be replaced, and only until they are sent.
  const replaced = earlier.filter((set) => !orders.includes(set) && !startsAnew(set));
  expect(replaced.filter(({ isSent }) => isSent || !buysSensors(site))).toEqual([]);
  if (added.some(startsAnew)) return false;
  const shift = before.edits.slice(before.answer.editCount).find((edit) => edit.type === "advance")?.shift;
  const names = new Names(site, project.answer.sites);
  const expectToLead = (from, lines: readonly string[]): void => {
    const entries = entriesOf(from, names, shift);
    for (const line of lines) obey(entries, asWord(line));
    expect(entries).toEqual(entriesOf(result, names));
  };
  const last = planBefore(JSON.parse(before.answer.result), replaced) as Plan & Schedule;
  expectToLead(
    last,
    added.flatMap(({ lines }) => lines),
  );
  if (result.active) {
    expect(entriesOf(planBefore(result, added) as Plan & Schedule, names)).toEqual(entriesOf(last, names));
    if (canMerge(orders))
      expectToLead(planBefore(result, orders), withMergedSets(project.answer, site, result).orders[0].lines);
  }
  // Each site keeps its number and its place.
  const placed = (sites = []) => sites.map(({ id, at }) => ({ id, at }));
  const kept = placed(before.answer.sites);
  expect(placed(project.answer.sites).slice(0, kept.length)).toEqual(project.answer.sites ? kept : []);
  for (const { id, at } of kept.filter((own) => own.at && site.originOf(own.id)))
    expect(stepsApart(site.originOf(id), at)).toBeLessThan(1e-3);
  return added.length > 0;
}

/** Whoever opens a link sees the sender's field, plan and orders. */
async function expectSameAnswer(opened: Project, { random, settings, edits, answer }: Project): Promise<void> {
  const { project, result } = await solved(opened);
  expect(project).toMatchObject({ random, settings, edits, answer: { ...answer, result: expect.any(String) } });
  expect({ ...result, certificate: undefined }).toEqual({ ...JSON.parse(answer.result), certificate: undefined });
}

/** What is shown at once from a repair's orders is what the whole plan then confirms. */
function expectEarlyToMatch({ orders, sets }: EarlyRepair, asked: Project, { site, project, result }: Solved): void {
  const shown = planAfter(site, JSON.parse(asked.answer.result), orders);
  const essence = (plan: Plan & Schedule): unknown => [
    entriesOf(plan, new Names(site)),
    plan.cost,
    plan.targets.map(({ covered }) => covered),
  ];
  expect(essence(shown as Plan & Schedule)).toEqual(essence(result));
  expect(sets).toEqual(project.answer.orders);
}

/** No sensor of the plan stands in an excluded zone, and each site has at most one device. */
function expectEquipment({ site, result }: Solved): void {
  const sensors =
    site.project.job === "gateways" ? [] : (result.active ?? []).map(({ id }) => site.referenceTo(site.nodeOf(id)));
  expect(new Set(sensors.map(({ id }) => id)).size).toBe(sensors.length);
  for (const { rings } of site.scenario.annotations?.excluded ?? [])
    expect(sensors.filter(({ at }) => insideOf(rings)(pointOf(at)))).toEqual([]);
}

/** The preview of a failure loses as many targets as are said to depend on the sensor, and none where the plan survives. */
async function expectPreview({ site, project, result }: Solved, player: Player): Promise<void> {
  const scenario = site.scenarioWithout(project.answer.leftOut);
  const { id, dependents } = player.pick((await assess(scenario, result)).active);
  const { plan, lost } = await whatIf(scenario, result, { failed: id });
  expect(lost).toHaveLength(dependents);
  expect(result.targets.filter(({ id, backedUp }) => backedUp && lost.includes(id))).toEqual([]);
  const nodes = [null, ...plan.active.map((entry) => entry.id), ...scenario.sinks.map((sink) => String(sink.id))];
  expect(plan.active.filter(({ next }) => !nodes.includes(next) || next === id)).toEqual([]);
}

/** An error must be in the page's words, and a control that it points at must exist. */
function expectPlainFault(project: Project, error: unknown): void {
  if (!(error instanceof ScenarioError)) throw error;
  const { text, option } = faultOf(project, diagnosticOf(error));
  expect(text).not.toMatch(/`|--[a-z]|\b[a-z]+[A-Z]|\bsinks?\b(?![ \d.[-])/);
  if (option) expect(CONTROLS).toHaveProperty([option]);
}

test("after any actions, undo is exact, saving changes nothing, the plan is valid and its orders add up", async () => {
  const counts = { plans: 0, orders: 0, faults: 0, equipped: 0, certified: 0, early: 0 };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const [player, engine] = [new Player(seed), new Engine()];
    let history = historyOf(player.start(JOBS[seed % JOBS.length]));
    /** Each version of the project as text, taken while it was the present one. */
    const versions: string[] = [];
    let state: Solved | undefined;
    for (let step = 0; step < ACTIONS; step++) {
      try {
        const asked = history.present;
        let early: EarlyRepair | undefined;
        state = await solved(asked, engine, { onRepair: (repair) => (early = repair) }).catch(
          (error) => void (counts.faults++, expectPlainFault(asked, error)),
        );
        if (state?.result) {
          counts.plans++;
          counts.equipped += Number(state.site.reading.equipped !== undefined);
          expectEquipment(state);
          if (early) expectEarlyToMatch(early, asked, state);
          counts.early += Number(early !== undefined);
          if (state.result.certificate && !state.result.unproved) {
            counts.certified++;
            expect(stateCheck(state.site, state.result, state.verdict).label).toBe("Checked");
          }
          if (step % 6 === 0 && state.result.active?.length > 0) await expectPreview(state, player);
          counts.orders += Number(expectOrdersToAddUp(asked, state));
          expect(Object.values(stateAnswer(state.site, state.project.answer, state.result)).join()).not.toMatch(
            /undefined|NaN|Infinity/,
          );
        }
        history = { ...history, present: state?.project ?? asked };
        const text = (versions[history.past.length] = formatProject(history.present));
        const reopened = await parseProject("saved.json", text);
        expect(reopened).toEqual(history.present);
        expect(currentAnswer(reopened)).toEqual(currentAnswer(history.present));
        const link = await linkTo(reopened);
        if (link && state?.result) await expectSameAnswer(await readLink(link), reopened);

        // A user mostly takes back what caused an error.
        const choice = state ? player.below(12) : player.below(3) * 4 || 11;
        if (choice === 4 || (choice === 8 && !state)) history = undone(history);
        else if (choice === 5) history = redone(history);
        else {
          const next = recorded(
            history,
            player.atSomeMoment(
              reopened,
              state,
              state && choice > 5 ? player.edit({ ...state, project: reopened }) : player.change(reopened),
            ),
          );
          expect(formatProject(undone(next).present)).toBe(text);
          expect(redone(undone(next)).present).toBe(next.present);
          history = next;
          continue;
        }
        expect(formatProject(history.present)).toBe(versions[history.past.length]);
      } catch (error) {
        throw new Error(`Seed ${seed}, action ${step}: ${(error as Error).message}`, { cause: error });
      }
    }
  }
  // The run must have exercised each kind of check.
  expect(counts.plans).toBeGreaterThan((SEEDS * ACTIONS) / 2);
  expect(counts.orders).toBeGreaterThan((SEEDS * ACTIONS) / 8);
  expect(counts.equipped).toBeGreaterThan((SEEDS * ACTIONS) / 50);
  expect(counts.certified).toBeGreaterThan((SEEDS * ACTIONS) / 10);
  expect(counts.early).toBeGreaterThan((SEEDS * ACTIONS) / 100);
  expect(counts.faults).toBeGreaterThan((SEEDS * ACTIONS) / 50);
});
