// Runs the core on a worker thread if one of its steps would hold up this thread for long. The event loop then stays
// free, and an abort stops the worker at once. The result is the same on either thread.
import { type Diagnostic, Ids, markedMessage, type Outcome, type Problem, ScenarioError } from "@wakeset/model";
import { Helper } from "../base/helper";
import { Pace, type Progress } from "../base/pace";
import { Prices } from "../base/prices";
import { longestStepOf } from "./longest-step";
import { withCore } from "./modules";
import { routingError } from "./refusal";
import type { Request } from "./request";
import { findLinks, runCore } from "./run";
import { within } from "./waves";

/** In milliseconds: the longest step that this thread takes itself, and how often it asks a worker for news. */
const [LONGEST_STEP, POLL_MS] = [300, 20];

const TASKS = {
  solve: (problem: Problem, request: Request, pace: Pace): Promise<Outcome> =>
    withCore(request.module, (core) => runCore(core, problem, request, pace)),
  links: (problem: Problem, request: Request, pace: Pace): Promise<Int32Array> =>
    withCore(request.module, async (core) => findLinks(core, problem, request, pace)),
};

type Task = keyof typeof TASKS;
type ResultOf<Name extends Task> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** The first question begins a task, and each further one asks for its news. */
export type RemoteQuestion =
  | { remote: Task; problem: Problem; request: Request; timeLimit: number | undefined; isWatched: boolean }
  | { remote: "poll"; isOver: boolean };

/** A refusal stays in numbers, as only the asking thread has the ids that its message needs. */
type Ending = { result: unknown } | { refusal: Float64Array } | { diagnostic: Diagnostic } | { error: unknown };

interface News {
  progress?: Progress;
  ending?: Ending;
}

/** The task of this thread, if it is a worker. */
class RemoteTask {
  static current: RemoteTask;
  private readonly finisher = new AbortController();
  private readonly done: Promise<unknown>;
  private news: News = {};

  constructor({ remote, problem, request, timeLimit, isWatched }: Extract<RemoteQuestion, { remote: Task }>) {
    // Classes arrive as plain data.
    const [prices, weights] = [request.prices, request.weights].map((own): Prices =>
      Object.setPrototypeOf(own, Prices.prototype),
    );
    const onProgress = isWatched ? (progress: Progress): void => void (this.news.progress = progress) : undefined;
    const pace = new Pace({ timeLimit, finishSignal: this.finisher.signal, onProgress }, prices, performance.now());
    this.done = TASKS[remote](
      problem,
      { ...request, prices, weights, explain: (_, refusal) => refusal.slice() },
      pace,
    ).then(
      (result) => (this.news.ending = { result }),
      (error: unknown) => (this.news.ending = RemoteTask.endingFor(error)),
    );
  }

  private static endingFor(error: unknown): Ending {
    if (error instanceof Float64Array) return { refusal: error };
    if (!(error instanceof ScenarioError)) return { error };
    const { code, path, option, parts } = error;
    return { diagnostic: { code, path, option, parts } };
  }

  async poll(isOver: boolean): Promise<News> {
    if (isOver) this.finisher.abort();
    await within(POLL_MS, this.done);
    const { news } = this;
    this.news = {};
    return news;
  }
}

export function answerRemote(question: RemoteQuestion): Promise<News> {
  if (question.remote !== "poll") RemoteTask.current = new RemoteTask(question);
  return RemoteTask.current.poll(question.remote === "poll" && question.isOver);
}

/** Leaves out what the core never reads and would take long to copy: the ids and the drawings. */
function forWorker(problem: Problem): Problem {
  const ids = new Ids(0, null);
  const { sensors, targets, sinks } = problem;
  return {
    ...problem,
    sensors: { ...sensors, ids },
    targets: { ...targets, ids },
    sinks: { ...sinks, ids },
    chains: [],
    areas: [],
  };
}

/** Returns null if the worker fails. A question is always open while this may throw, so that `release` stops the worker. */
async function follow(helper: Helper, first: RemoteQuestion, pace: Pace): Promise<Ending | null> {
  const ask = (question: RemoteQuestion): Promise<News | null> => helper.ask<News>(question).catch(() => null);
  for (let asked = ask(first), isOver = pace.isOver; ; isOver = pace.isOver) {
    let news = undefined as News | null | undefined;
    await within(
      POLL_MS,
      asked.then((answer) => (news = answer)),
    );
    if (news === null) return null;
    if (news && !news.ending) asked = ask({ remote: "poll", isOver });
    if (news?.progress) pace.tell(news.progress);
    if (news?.ending) return news.ending;
  }
}

async function remotely(task: Task, problem: Problem, request: Request, pace: Pace): Promise<Ending | null> {
  const helper = Helper.takeIfAble(request.workerUrl);
  if (!helper) return null;
  const timeLimit = pace.secondsLeft < Infinity ? Math.max(0, pace.secondsLeft) : undefined;
  const sent = { ...request, workerUrl: request.workerUrl?.toString() };
  try {
    return await follow(
      helper,
      { remote: task, problem: forWorker(problem), request: sent, timeLimit, isWatched: pace.isWatched },
      pace,
    );
  } finally {
    helper.release();
  }
}

/** Does a task on a worker thread if it has a long step and a worker can be had, and otherwise on this thread. */
export async function perform<Name extends Task>(
  task: Name,
  problem: Problem,
  request: Request,
  pace: Pace,
): Promise<ResultOf<Name>> {
  const isLong = longestStepOf(problem) > LONGEST_STEP;
  if (isLong) await pace.breathe();
  const ending = isLong ? await remotely(task, problem, request, pace) : null;
  if (!ending) return TASKS[task](problem, request, pace) as Promise<ResultOf<Name>>;
  if ("result" in ending) return ending.result as ResultOf<Name>;
  if ("refusal" in ending) throw routingError(problem, ending.refusal);
  throw "diagnostic" in ending ? new ScenarioError(markedMessage(ending.diagnostic), ending.diagnostic) : ending.error;
}
