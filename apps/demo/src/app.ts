import type { Algorithm, Options, Plan, Schedule } from "@wakeset/library";
import type { Sources } from "./files/sources";
import { type Scene, sceneOfPlan } from "./map/scene";
import { Tip } from "./map/tip";
import { MapView } from "./map/view";
import { byId, showStatus } from "./page";
import { Answer } from "./panels/answer";
import { Comparison } from "./panels/comparison";
import { Curve } from "./panels/curve";
import { offerDownloads } from "./panels/downloads";
import { Layers } from "./panels/layers";
import { withSettings } from "./panels/quantities";
import { Remedies } from "./panels/remedies";
import { Rotation } from "./panels/rotation";
import { showSettings } from "./panels/settings";
import { Steps } from "./panels/steps";
import { Planner } from "./planner";
import { emptySite, Field, type Project } from "./project/field";
import { History } from "./project/history";
import { hashOf } from "./project/link";
import { keep, type Kept } from "./project/storage";
import { EXACT_SECONDS, isFromPaper, offeredFor } from "./settings";

/** Above this a repair is not followed by a search, so that it still comes at once. */
const LARGEST_POLISHED = 30_000;

/** Joins the project, its answer and the panels. */
export class App {
  readonly view: MapView;
  readonly tip: Tip;
  readonly planner = new Planner((result) => this.show(result));
  readonly remedies = new Remedies((change) => this.set(withSettings(this.field.project, change)));
  algorithm: Algorithm;
  sources: Sources | undefined;
  private readonly history = new History();
  private readonly layers: Layers;
  private readonly comparison = new Comparison();
  private readonly curve = new Curve();
  private readonly answer = new Answer((plan) => this.view.show(sceneOfPlan(this.field, plan)));
  private readonly rotation = new Rotation((scene) => this.view.show(scene));
  private readonly steps = new Steps((scene: Scene | null) =>
    scene ? this.view.show(scene) : this.planner.result && this.show(this.planner.result),
  );
  /** While a drag or a slider goes on: the plan from before it. */
  private gesture: { plan: Plan | null } | null = null;
  /** The answer from before the last edit, to tell what changes. */
  private earlier: Plan | Schedule | null = null;
  private linkTimer: ReturnType<typeof setTimeout> | undefined;
  /** Until the first project opens, there is nothing to keep or to undo. */
  private isBlank: boolean;

  constructor(first: Omit<Kept, "version"> | undefined) {
    this.isBlank = !first;
    this.algorithm = first?.algorithm ?? "search";
    this.sources = first?.sources;
    this.view = new MapView(new Field(first?.project ?? emptySite("area")));
    this.tip = new Tip(this.view);
    this.layers = new Layers(this.view);
    this.outdate();
    if (first) this.solve();
  }

  get field(): Field {
    return this.view.field;
  }

  get link(): string {
    return location.href.split("#")[0] + hashOf(this.field.project, this.algorithm);
  }

  open(project: Project, fits = true): void {
    if (!this.isBlank) this.history.record(this.field.project);
    this.isBlank = false;
    this.showAfresh(project, fits);
  }

  /** Changes settings, and solves afresh. */
  set(project: Project): void {
    this.take(project, true);
    this.solve();
  }

  /** Changes the field, and repairs its plan. */
  edit(project: Project, isDone = true): void {
    const start = this.planner.plan;
    const before = this.gesture?.plan ?? start;
    const earlier = before ?? this.planner.result;
    this.take(project, isDone);
    this.earlier = earlier;
    if (start && before && !project.isSchedule && !isFromPaper(this.algorithm)) {
      const polishes = isDone && this.algorithm !== "fast" && this.field.sensorCount <= LARGEST_POLISHED;
      this.planner.repair(
        this.field,
        polishes ? { start, effort: 0.3 } : { start, algorithm: "fast" },
        before,
        !isDone,
      );
    } else if (isDone) this.solve();
  }

  step(direction: "undo" | "redo"): void {
    const project = this.history.step(direction, this.field.project);
    if (project) this.showAfresh(project, project.name !== this.field.project.name);
  }

  choose(algorithm: Algorithm): void {
    this.algorithm = algorithm;
    this.outdate();
    this.solve();
  }

  /** Shows a plan or a schedule that was not made here, if it fits the field. */
  adopt(result: Plan | Schedule): void {
    const { project } = this.field;
    const isSchedule = "shifts" in result;
    this.take({ ...project, isSchedule, power: isSchedule ? project.power : undefined }, true);
    this.planner.adopt(this.field, result);
  }

  private showAfresh(project: Project, fits: boolean): void {
    this.gesture = this.planner.result = null;
    this.tip.pointAt(null);
    this.view.open(new Field(project), fits);
    this.outdate();
    this.solve();
  }

  private take(project: Project, isDone: boolean): void {
    if (!this.gesture) this.history.record(this.field.project);
    this.gesture = isDone ? null : (this.gesture ?? { plan: this.planner.plan });
    this.view.replace(new Field(project));
    this.outdate();
  }

  private solve(): void {
    const { algorithm } = this;
    const options: Options =
      algorithm === "exact"
        ? { algorithm, timeLimit: EXACT_SECONDS }
        : { algorithm, effort: Number(byId("effort").value) };
    this.planner.solve(this.field, options);
  }

  private outdate(): void {
    if (!offeredFor(this.field).includes(this.algorithm)) this.algorithm = "search";
    this.earlier = null;
    for (const panel of [this.comparison, this.steps, this.curve, this.answer]) panel.reset(this.field);
    this.rotation.reset();
    this.remedies.reset();
    this.tip.follow(null);
    this.layers.follow(null);
    offerDownloads(this.field, null);
    this.refresh();
  }

  private refresh(): void {
    showSettings(this.field, this.algorithm);
    this.layers.showBackground();
    byId("undo").disabled = this.history.past.length === 0;
    byId("redo").disabled = this.history.future.length === 0;
    if (!this.gesture && !this.isBlank)
      keep({ project: this.field.project, algorithm: this.algorithm, sources: this.sources }).catch(() =>
        showStatus("This browser cannot keep the field over a reload. Download the project to save it.", true),
      );
    // Browsers limit how often the address may change.
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => history.replaceState(null, "", this.link), 200);
  }

  private show(result: Plan | Schedule | null): void {
    if (!result) return this.view.open(this.field, false);
    const plan = "shifts" in result ? null : result;
    if ("shifts" in result) this.rotation.open(this.field, result);
    else this.view.show(sceneOfPlan(this.field, result));
    this.tip.follow(plan);
    offerDownloads(this.field, result);
    if (this.gesture) return;
    this.layers.follow(plan);
    this.answer.show(this.field, result, this.earlier);
    this.remedies.offerFor(this.field, "shifts" in result ? result.uncovered : result.targets);
  }
}
