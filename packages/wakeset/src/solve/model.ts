import {
  option,
  type Problem,
  type Scenario,
  ScenarioError,
  show,
  showCount,
  type Steps,
  validate,
} from "@wakeset/model";
import { Pace } from "../base/pace";
import { readTables, type Tables } from "../core/answer";
import type { Core } from "../core/instance";
import { withCore } from "../core/modules";
import type { Request } from "../core/request";
import { drive } from "../core/run";
import { Formulation } from "../exact/model/formulation";
import { WRITERS } from "../exact/model/text";
import { type Objective, Program } from "../exact/program";
import { copiesPerLink, MOST_ARCS } from "../exact/routes";
import { requestFor } from "./solve";

export type ModelFormat = "lp" | "mps";

/** About the most coefficients of a model. Its MPS text then takes 200 MB or so. */
const MOST_TERMS = 5_000_000;

function tooLarge(cause: string, remedy: string): ScenarioError {
  return new ScenarioError(
    `The scenario has too many ${cause} for a model, which is limited to about ${showCount(MOST_TERMS)} coefficients. ${remedy}, or split the field.`,
    { code: "too-large" },
  );
}

function tooManyPairs(): ScenarioError {
  return tooLarge("pairs of sensor and target in range", `Shorten the ranges, raise ${option("pMin")}`);
}

function tooManyLinks(problem: Problem): ScenarioError {
  const repeats = problem.survives
    ? " (survive repeats them for each sensor)"
    : copiesPerLink(problem) > 1
      ? " (a hop limit repeats them for each depth, and a capacity for each sink)"
      : "";
  return tooLarge(`radio links${repeats}`, `Shorten ${option("radioRange")}, give fewer sensors`);
}

/** A pair is in two rows. To survive, it is in as many for each sensor of its target, unless their shares are alike. */
function termsOfPairs({ survives }: Problem, { pairEnds, pairShares }: Tables): number {
  return pairEnds.reduce((sum, end, target) => {
    const shares = pairShares.subarray(pairEnds[target - 1] ?? 0, end);
    return sum + 2 * shares.length * (survives && shares.some((share) => share !== shares[0]) ? shares.length : 1);
  }, 0);
}

/** The core finds the pairs and links, and what no plan can use or cover, on its way to a first plan. */
async function formulate(core: Core, problem: Problem, request: Request, pace: Pace): Promise<Formulation> {
  await drive(core, problem, request, new Pace({ timeLimit: 0 }, request.prices, 0), () => undefined).catch((error) => {
    const code = error instanceof ScenarioError && error.code;
    if (code === "too-large") throw tooLarge("pairs of sensor and target, or radio links,", "Shorten the ranges");
    if (code !== "no-plan-found") throw error;
  });
  const mostMissed = core.mostMissed();
  // With more links than this, the program would leave some limits on the routes out.
  const tables = await readTables(core, Math.floor(MOST_ARCS / copiesPerLink(problem) / 2), pace);
  const ofPairs = termsOfPairs(problem, tables);
  if (ofPairs > MOST_TERMS) throw tooManyPairs();
  if (!tables.linkEnds) throw tooManyLinks(problem);
  const objective: Objective =
    problem.budget === null ? { of: "cost", mostWaived: 0 } : { of: "weight", budget: Infinity };
  const program = await pace.run(Program.of(problem, request, tables, objective));
  const formulation = new Formulation(program, request, mostMissed);
  if (ofPairs + formulation.flowTerms > MOST_TERMS) throw tooManyLinks(problem);
  return formulation;
}

/** Joins the lines in blocks, because millions of short strings take many times the memory of their text. */
function* joined(lines: Iterable<string>): Steps<string> {
  const blocks: string[] = [];
  const block: string[] = [];
  for (const line of lines) {
    if (block.push(line, "\n") < 10_000) continue;
    blocks.push(block.splice(0).join(""));
    yield;
  }
  return blocks.concat(block).join("");
}

export async function formatModel(scenario: Scenario, format: ModelFormat): Promise<string> {
  if (!Object.hasOwn(WRITERS, format))
    throw new ScenarioError(`The format is ${show(format)}. Give lp or mps.`, { code: "unsupported" });
  const problem = validate(scenario);
  const request = { ...requestFor(problem, { algorithm: "fast" }), isQuestion: true, pairLimit: MOST_TERMS };
  const pace = new Pace({}, request.prices, 0);
  const formulation = await withCore("questions", (core) => formulate(core, problem, request, pace));
  const lines = WRITERS[format](await pace.run(formulation.build()));
  return pace.run(joined(lines));
}
