// What the tests without a browser share: small projects, and the page's own way from a project to its answer.
import { type Plan, type Schedule, type Verdict, verify } from "@wakeset/library";
import { expect } from "vitest";
import { Engine } from "../src/plan/engine";
import type { Watcher } from "../src/plan/outcomes";
import { whatIsMissing } from "../src/plan/wording";
import { currentAnswer, holdFile, type JobName, type Project, type Settings, type Slot } from "../src/project/project";
import { Site } from "../src/site/site";

export interface Solved {
  project: Project;
  site: Site;
  /** Undefined while the site lacks its sensors or its targets. */
  result: Plan & Schedule;
  verdict?: Verdict;
}

export function projectOf(job: JobName, files: Partial<Record<Slot, string>>, settings: Settings): Project {
  const held = Object.entries(files).map(([slot, text]) => holdFile(`${slot}.csv`, text, slot as Slot));
  return { name: "A test", job, files: held, settings, edits: [] };
}

/** Gives a project its answer, and checks that with the verifier. */
export async function solved(project: Project, engine = new Engine(), watcher: Watcher = {}): Promise<Solved> {
  const site = new Site(await engine.read(project), project);
  if (whatIsMissing(site)) return { project, site, result: undefined };
  const answer = currentAnswer(project) ?? (await engine.answer(project, watcher));
  const result = JSON.parse(answer.result);
  const verdict = verify(site.scenarioWithout(answer.leftOut), result);
  expect(verdict.problems).toEqual([]);
  return { project: { ...project, answer }, site, result, verdict };
}

export function rectangle(left: number, bottom: number, right: number, top: number): { x: number; y: number }[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ].map(([x, y]) => ({ x, y }));
}

export function outline(width: number, height: number): string {
  return `name,wkt\nsite,"POLYGON ((0 0, ${width} 0, ${width} ${height}, 0 ${height}, 0 0))"\n`;
}

/** Park and Miller's generator. It returns a whole number below its argument. */
export function randomBelow(seed: number): (limit: number) => number {
  let state = 1 + 7919 * seed;
  return (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
}
