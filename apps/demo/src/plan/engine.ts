// Gives a project its answer. It knows nothing of the browser, so tests run it as the worker does.
import type { Plan } from "@wakeset/library";
import { givesOrders } from "../project/network";
import { type Answer, currentAnswer, type Project, setupOf } from "../project/project";
import { carriedOf } from "../site/carrying";
import { withEquipment } from "../site/equipment";
import { readProject, withCarried } from "../site/reading";
import { filesKeyOf, type Reading, readingKeyOf, Site } from "../site/site";
import { freshAnswerOf, repairedAnswerOf, takesOrders } from "./answers";
import { Keeper } from "./keeper";
import { Names } from "./numbers";
import { stateOrders } from "./order-lines";
import { stateBefore, stepBetween, withNextOrders } from "./orders";
import {
  keepsMostOf,
  optionsOf,
  type Outcome,
  planFor,
  repairFor,
  scheduleFor,
  unreachableIn,
  type Watcher,
} from "./outcomes";
import { checkPrices } from "./priced";
import { canRepair, strategyFor } from "./strategy";

/** From this many sensors, the plan of "fast" is shown while the search goes on. */
const PREVIEWED = 100_000;
/** Keeps the latest reading and the latest planner, so that an edit costs little more than its repair. */
export class Engine {
  private files: { key: string; reading: Promise<Reading> } | undefined;
  private latest: Engine["files"];
  private readonly keeper = new Keeper();

  read(project: Project): Promise<Reading> {
    const [filesKey, key] = [filesKeyOf(project), readingKeyOf(project)];
    if (this.files?.key !== filesKey) this.files = { key: filesKey, reading: readProject(project) };
    if (this.latest?.key !== key)
      this.latest = {
        key,
        reading: this.files.reading
          .then((reading) => withCarried(reading, project, carriedOf(project)))
          .then((reading) => withEquipment(reading, project)),
      };
    return this.latest.reading;
  }

  /** Repairs the project's last answer or solves afresh, as `strategyFor` decides. */
  async answer(project: Project, watcher: Watcher = {}): Promise<Answer> {
    const site = new Site(await this.read(project), project);
    const solvedAfresh = (outcome: Outcome, isRepeatable: boolean): Answer => ({
      ...freshAnswerOf(project, site, outcome),
      ...(isRepeatable && !site.reading.carried && !watcher.finishSignal?.aborted && { isRepeatable }),
    });
    if (project.settings.question === "schedule") {
      const before = givesOrders(project) ? stateBefore(project, site) : undefined;
      return solvedAfresh(await scheduleFor(project, site, watcher, before), !before);
    }
    checkPrices(site);
    const options = optionsOf(project, site, watcher);
    const leftOut = unreachableIn(site);
    const strategy = strategyFor(project, site, leftOut);
    if (strategy === "update") return this.update(project, site, project.answer as Answer, watcher);
    if (strategy === "fresh") {
      if (watcher.onPreview && options.algorithm === "search" && site.count("sensor") >= PREVIEWED)
        watcher.onPreview(
          freshAnswerOf(project, site, await planFor(site, leftOut, { algorithm: "fast", signal: watcher.signal })),
        );
      return solvedAfresh(await planFor(site, leftOut, options), options.timeLimit === undefined);
    }
    const start = stateBefore(project, site) as Plan;
    const outcome = await repairFor(strategy, project, site, leftOut, start, options);
    // Some settings, such as a much smaller budget, leave little of the last plan. That is no repair, so a full search follows.
    if (strategy !== "extend" && project.answer?.setup !== setupOf(project) && !keepsMostOf(start, outcome.result))
      return solvedAfresh(await planFor(site, leftOut, options), false);
    return repairedAnswerOf(project, site, outcome, start);
  }

  /** Opens the planner ahead of time, so that the first failure in a large field is repaired at once. */
  async prepare(project: Project): Promise<void> {
    const answer = currentAnswer(project);
    if (!answer || project.settings.question === "schedule" || !canRepair(project)) return;
    const reading = await this.read(project);
    if (!reading.equipped) await this.keeper.at(answer, project, reading).planner;
  }

  private update(project: Project, site: Site, last: Answer, { onRepair }: Watcher): Promise<Answer> {
    const kept = this.keeper.at(last, project, site.reading);
    const before = kept.plan;
    return this.keeper.update(
      kept,
      site,
      (orders) => {
        // Only the whole plan says which gateways are in use.
        if (before.sinks || !takesOrders(project)) return;
        const stated = {
          ...stateOrders(site, new Names(site), stepBetween(project, site, before, before, orders)),
          isRepair: true,
        };
        onRepair?.({ orders, sets: withNextOrders(project, site, stated) });
      },
      (result, orders) => repairedAnswerOf(project, site, { result, leftOut: last.leftOut }, before, orders),
    );
  }
}
