import {
  type Plan,
  type Progress,
  type Scenario,
  type Schedule,
  type ScheduleProgress,
  tradeoff,
  verify,
} from "@wakeset/library";
import {
  advise,
  type AugmentingPath,
  augmentingPaths,
  coverageOf,
  detectorsOf,
  summarise,
} from "@wakeset/library/explain";
import {
  degreesOf,
  type FormatOptions,
  formatPlan,
  formatScenario,
  formatSchedule,
  formatTradeoff,
  loadScenario,
  type PlanFormat,
  readResult,
  type ScheduleFormat,
} from "@wakeset/library/files";
import { previewFile } from "@wakeset/library/page";
import { freshAnswerOf } from "../plan/answers";
import { flatBatteriesIn } from "../plan/charge";
import { Engine } from "../plan/engine";
import { diagnosticOf } from "../plan/faults";
import { type EarlyRepair, unreachableIn } from "../plan/outcomes";
import { withoutAnswer } from "../project/actions";
import { type Arrival, contentOf } from "../project/placing";
import { type Answer, currentAnswer, type Edit, type JobName, type Project } from "../project/project";
import { formatProject, parseProject } from "../saving/project-file";
import { projectOfScenario } from "../saving/scenario";
import { outlineEditsOf } from "../site/added-outline";
import { type Reading, Site } from "../site/site";
import { checkList, crosscheck, measure } from "./study";
import { whatIf } from "./what-if";

/** What a worker says while it is still solving. */
export type News = { progress: Progress | ScheduleProgress } | { preview: Answer } | { repair: EarlyRepair };

const engine = new Engine();
let [aborter, finisher] = [new AbortController(), new AbortController()];

function tell(news: News): void {
  postMessage({ news });
}

/** Rejects if a plan from a file does not pass every check. */
async function verified(
  project: Project,
  name: string,
  data: Uint8Array | string,
): Promise<{ site: Site; result: Plan | Schedule; leftOut: string[] }> {
  const site = new Site(await engine.read(project), project);
  const result = readResult({ name, data });
  if ("shifts" in result !== (project.settings.question === "schedule"))
    throw new Error(
      `${name} is a ${"shifts" in result ? "schedule" : "single plan"}, which does not answer this project's question. Change “Question” first.`,
    );
  const problemWithout = (ids: string[]): string | undefined => verify(site.scenarioWithout(ids), result).problems[0];
  let leftOut = "shifts" in result ? [] : unreachableIn(site);
  let problem = problemWithout(leftOut);
  // A schedule may have been made without the sensors whose batteries are flat.
  if (problem && "shifts" in result) {
    leftOut = flatBatteriesIn(site);
    problem = problemWithout(leftOut);
  }
  if (problem) throw new Error(`${name} does not fit this project: ${problem}`);
  return { site, result, leftOut };
}

/** A plan from a file, as the project's answer. */
async function adopt(project: Project, name: string, data: Uint8Array | string): Promise<Answer> {
  const { site, ...outcome } = await verified(project, name, data);
  return { ...freshAnswerOf(project, site, outcome), isGiven: true };
}

/** `isIntact` is false where the project's plan fails a check, and was left out. */
async function checked(project: Project): Promise<{ project: Project; isIntact: boolean }> {
  const answer = currentAnswer(project);
  const isIntact =
    !answer ||
    (await verified(project, project.name, answer.result).then(
      () => true,
      () => false,
    ));
  return { project: isIntact ? project : withoutAnswer(project), isIntact };
}

/** What the page can ask of a worker. */
export const tasks = {
  adopt,
  advise,
  checked,
  checkList,
  coverageOf,
  crosscheck,
  detectorsOf,
  measure,
  previewFile,
  summarise,
  verify,
  whatIf,

  read: (project: Project): Promise<Reading> => engine.read(project),
  prepare: (project: Project): Promise<void> => engine.prepare(project),
  abort: (): void => aborter.abort(),
  finish: (): void => finisher.abort(),
  paths: (scenario: Scenario): AugmentingPath[] => [...augmentingPaths(scenario)],
  projectFile: (project: Project): Blob => new Blob([formatProject(project)]),

  answer(project: Project): Promise<Answer> {
    [aborter, finisher] = [new AbortController(), new AbortController()];
    return engine.answer(project, {
      signal: aborter.signal,
      finishSignal: finisher.signal,
      threads: navigator.hardwareConcurrency,
      onProgress: (progress) => tell({ progress }),
      onPreview: (preview) => tell({ preview }),
      onRepair: (repair) => tell({ repair }),
    });
  },

  async addedOutline(project: Project, name: string, data: Uint8Array): Promise<Edit[]> {
    return outlineEditsOf(project, await engine.read(project), name, data);
  },

  async inspect(name: string, data: Uint8Array): Promise<Arrival> {
    const content = contentOf(name, data);
    if (content !== "table") return { name, content };
    return previewFile({ name, data }).then(
      (preview) => ({ name, content, preview }),
      (error) => ({ name, content, problem: diagnosticOf(error) }),
    );
  },

  async openProject(name: string, data: Uint8Array): ReturnType<typeof checked> {
    return checked(await parseProject(name, new TextDecoder().decode(data)));
  },

  async openScenario(name: string, data: Uint8Array, job?: JobName): Promise<Project> {
    // Asking for lengths makes the reader work out the unit of the scenario's coordinate system.
    return projectOfScenario(name, await loadScenario({ scenario: { name, data } }, { lengths: {} }), job);
  },

  async budgetCurve({ budget: _, ...scenario }: Scenario): Promise<string> {
    return formatTradeoff(await tradeoff(scenario), "svg");
  },

  /** Without a result, it is the scenario that is written. */
  async format(scenario: Scenario, json?: string, format: PlanFormat = "json", options?: FormatOptions): Promise<Blob> {
    if (!json) return new Blob([formatScenario(scenario)]);
    const result = JSON.parse(json) as Plan | Schedule;
    const toDegrees = format === "gpx" || format === "kml" ? await degreesOf(scenario) : null;
    return new Blob([
      "shifts" in result
        ? formatSchedule(scenario, result, format as ScheduleFormat, toDegrees, options)
        : formatPlan(scenario, result, format, toDegrees, options),
    ]);
  },
};
