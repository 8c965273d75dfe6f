import { blank, copyInto, Floats, zeros } from "../base/arrays";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { Field } from "../field/field";
import { Request } from "../field/request";
import { Survey } from "../field/survey";
import { listUnrouted } from "../policies/choose";
import { Algorithm, Cause, Input, Setting } from "../wire";
import { Answer, describe } from "./answer";
import { Budget } from "./budget/budget";
import { earlierHopsIn, rolesIn } from "./earlier-plan";
import { buildPlan, settle } from "./fast";
import { Scheduler } from "./lifetime/scheduler";
import { Mvmfa } from "./mvmfa/mvmfa";
import { Obstacle } from "./obstacle";
import { Question } from "./question";
import { Search } from "./search/search";
import { Sites } from "./siting/sites";
import { Siting } from "./siting/siting";
import { Finished, Options, Solver } from "./solver";
import { tabulate } from "./tables";

/** Handles one request from its field to its answer, and chooses the solver. */
@final
export class Solve {
  readonly survey: Survey;
  /** Null if no routes were found for the forced sensors. `refusal` then says why. */
  solver: Solver | null = null;
  /** Null for the plain question. */
  question: Question | null = null;
  private readonly options: Options;
  private search: Search | null = null;
  /** Whether the plan was supplied in the request and accepted, so that it is already a plan for the whole field. */
  private isGiven: bool = false;

  constructor(
    private readonly request: Request,
    private readonly whole: Field,
  ) {
    const options = new Options(new Random(u64(i64(request.setting(Setting.seed)))), new Obstacle());
    this.survey = new Survey(whole);
    this.options = options;
    options.effort = this.isAsked(Algorithm.search) ? request.setting(Setting.effort) : 0;
    options.affordable = request.setting(Setting.affordable);
    if (request.has(Input.startRole))
      options.earlierRole = rolesIn(request, whole, Input.startRole, Input.startHeading);
    if (CHECKED && request.has(Input.knownRole))
      whole.knownRole = rolesIn(request, whole, Input.knownRole, Input.knownHeading);
    if (whole.hasLimits && request.has(Input.startNext)) options.earlierHop = earlierHopsIn(request, whole);
    if (request.isSet(Setting.tileSize)) options.tileSize = request.setting(Setting.tileSize);
    if (!this.isAsked(Algorithm.none))
      this.solver = QUESTIONS && request.isSet(Setting.isQuestion) ? this.beginQuestion() : this.beginPlain();
  }

  isAsked(algorithm: Algorithm): bool {
    const asked = this.request.setting(Setting.algorithm);
    return asked == algorithm || (algorithm == Algorithm.search && asked == Algorithm.improve);
  }

  /**
   * Checking every sensor for a route would take longer than all of `fast`. So `fast` runs that check only if a sensor
   * that it chose turns out to be unrouted.
   */
  private beginPlain(): Solver | null {
    const survey = this.survey;
    const whole = this.whole;
    const isSearch = this.isAsked(Algorithm.search);
    if (QUESTIONS && this.isAsked(Algorithm.mvmfa)) return survey.findRoutes(whole.sinks) ? new Mvmfa(whole) : null;

    if (isSearch && !this.options.earlierRole) this.options.bareRole = blank<u16>(whole.nodeCount);
    const mark = markArena();
    let plan = buildPlan(whole, this.options);
    if (!plan) rewindArena(mark);
    if (!plan && survey.findRoutes(whole.sinks)) plan = buildPlan(whole, this.options);
    if (!plan) return null;
    if (!isSearch) {
      survey.findRoutesOfWeakTargets(plan.listAwake());
      return new Finished(plan);
    }
    survey.findRoutes(plan.listAwake());
    if (this.isAsked(Algorithm.improve)) this.options.earlierRole = null;
    return (this.search = new Search(plan, this.options));
  }

  private beginQuestion(): Solver | null {
    const options = this.options;
    if (!this.survey.findRoutes(this.whole.sinks)) return null;
    const question = new Question(this.whole, this.request, this.survey);
    this.question = question;
    if (this.survey.strandedRow >= 0) return null;
    if (this.isAsked(Algorithm.given)) {
      const given = Selection.withRoles(this.whole, options.earlierRole!);
      if (options.earlierHop) copyInto<i32>(given.nextHop, options.earlierHop!);
      if ((this.isGiven = question.allows(given))) return new Finished(given);
    }
    const sites = this.whole.hasPrices ? new Sites(question.field) : null;
    const sinks = sites ? sites.greedyCover() : null;
    if (sites && sinks) options.sinks = sites.chosenIn(sinks);
    const choosesTargets = question.field.weights != null;
    // With a budget or a share, the first plan covers no new targets. Without an earlier plan, it holds only the forced
    // sensors and their routes.
    const first =
      choosesTargets && !options.earlierRole ? options.withEarlier(zeros<u16>(this.whole.nodeCount)) : options;
    const plan = buildPlan(question.field, first);
    if (!plan) return null;
    if (choosesTargets) return new Budget(plan, question.budget, question.mostMissed, options);
    const isSearch = this.isAsked(Algorithm.search);
    settle(plan, options, !isSearch || options.effort == 0);
    if (this.request.has(Input.charge)) return new Scheduler(question, plan, this.request, options);
    if (isSearch && sites && sinks) return new Siting(plan, sites, sinks, options);
    if (isSearch) return (this.search = new Search(plan, options));
    return new Finished(plan);
  }

  /** Why there is no solver, as an array indexed by `Refusal`. */
  get refusal(): Floats {
    const obstacle = this.options.obstacle;
    if (this.survey.strandedRow >= 0) obstacle.note(Cause.noRoute, this.survey.strandedRow);
    return obstacle.facts;
  }

  /** Converts the solver's plan into the answer for the whole field. The solver must not be advanced afterwards. */
  finish(): Answer {
    const question = this.question;
    let plan = this.solver!.plan!;
    if (CHECKED && !this.isAsked(Algorithm.mvmfa)) plan.audit();
    if (CHECKED) assert(listUnrouted(plan.copy()).size == 0);
    if (QUESTIONS && question) {
      if (!this.isGiven) plan = question.extend(plan, this.options.earlierRole);
      question.conclude(plan);
    }
    return describe(plan, this.survey, question, this.isAsked(Algorithm.mvmfa));
  }

  tabulate(linkLimit: i32): Answer {
    const question = this.question;
    const search = this.search;
    const isProved = search != null && search.state.plan.missed == 0 && (!question || question.isWhole);
    const backupDemands = question && question.field.survives ? question.field.demand : blank<f64>(0);
    return tabulate(this.whole, backupDemands, isProved ? search!.state : null, linkLimit);
  }
}
