import { generate, type Options, type Plan, type Scenario } from "@wakeset/library";
import { Field, type Item, type Point } from "./field";
import type { Editor } from "./map/pointer";
import { sceneOfPlan } from "./map/scene";
import { Tip } from "./map/tip";
import { MapView } from "./map/view";
import { byId } from "./page";
import { Comparison } from "./panels/comparison";
import { showSettings } from "./panels/controls";
import { offerDownloads } from "./panels/downloads";
import { Steps } from "./panels/steps";
import { Planner } from "./planner";
import { EXACT_SECONDS, hashOf, LARGEST, type Settings } from "./settings";

/** Above this a repair is not followed by a search, so that it still comes at once. */
const LARGEST_POLISHED = 30_000;

function generatedField({ sensors, seed, edits }: Settings): Field {
  const field = new Field(generate({ sensors, targets: Math.round(sensors / 15), seed, columns: true }), true);
  for (const [key, [x, y]] of edits) {
    const item = { kind: key.split(".")[0], row: Number(key.split(".")[1]) } as Item;
    if (item.row >= field.places[item.kind].x.length) continue;
    if (item.kind === "sensor") field.toggleFailure(item.row);
    else if (Number.isFinite(x + y)) field.move(item, [x, y]);
  }
  return field;
}

/** Joins the settings, the field, its plan and the panels. */
export class App implements Editor {
  readonly view: MapView;
  readonly tip: Tip;
  private readonly planner = new Planner((plan) => this.showPlan(plan));
  private readonly comparison = new Comparison();
  private readonly steps = new Steps((scene) =>
    scene ? this.view.show(scene) : this.planner.plan && this.showPlan(this.planner.plan),
  );
  private linkTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(public settings: Settings) {
    this.view = new MapView(generatedField(settings));
    this.tip = new Tip(this.view);
    this.change({});
  }

  get link(): string {
    return location.href.split("#")[0] + (this.field.isGenerated ? hashOf(this.settings) : "");
  }

  change(change: Partial<Settings>): void {
    const isNewField = "sensors" in change || "seed" in change;
    const settings = (this.settings = { ...this.settings, ...(isNewField && { edits: new Map() }), ...change });
    if (isNewField) this.open(generatedField(settings));
    if (this.field.sensorCount > LARGEST[settings.algorithm]) settings.algorithm = "search";
    Object.assign(this.field.scenario, { epsilon: settings.epsilon, radioRange: settings.radio });
    showSettings(settings, this.field.sensorCount);
    this.outdate();
    this.planner.solve(this.field, this.options);
  }

  load(scenario: Scenario): void {
    this.open(new Field(scenario, false));
    this.change({ epsilon: scenario.epsilon, radio: scenario.radioRange ?? this.settings.radio });
  }

  toggleFailure(row: number): void {
    this.field.toggleFailure(row);
    if (!this.settings.edits.delete(`sensor.${row}`)) this.settings.edits.set(`sensor.${row}`, []);
    this.repair(true);
  }

  move(item: Item, to: Point, isDone: boolean): void {
    const rounded = to.map((value) => Math.round(1000 * value) / 1000) as Point;
    this.field.move(item, rounded);
    this.settings.edits.set(`${item.kind}.${item.row}`, rounded);
    this.repair(isDone);
  }

  private get field(): Field {
    return this.view.field;
  }

  private get options(): Options {
    const { algorithm } = this.settings;
    return algorithm === "exact"
      ? { algorithm, timeLimit: EXACT_SECONDS }
      : { algorithm, effort: Number(byId("effort").value) };
  }

  private open(field: Field): void {
    this.planner.plan = null;
    this.tip.pointAt(null);
    this.view.open(field);
  }

  private repair(isDone: boolean): void {
    const { algorithm } = this.settings;
    const start = this.planner.plan;
    this.outdate();
    this.view.moved();
    if (start && ["search", "fast", "exact"].includes(algorithm)) {
      const polishes = isDone && algorithm !== "fast" && this.field.sensorCount <= LARGEST_POLISHED;
      this.planner.repair(this.field, polishes ? { start, effort: 0.3 } : { start, algorithm: "fast" });
    } else if (isDone) {
      // The paper's algorithms cannot repair a plan.
      this.planner.solve(this.field, this.options);
    }
  }

  private outdate(): void {
    this.comparison.reset(this.field);
    this.steps.reset(this.field);
    this.tip.follow(null);
    offerDownloads(this.field, null);
    byId("share").disabled = !this.field.isGenerated;
    // Browsers limit how often the address may change.
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => history.replaceState(null, "", this.link), 200);
  }

  private showPlan(plan: Plan): void {
    this.view.show(sceneOfPlan(this.field, plan));
    this.tip.follow(plan);
    offerDownloads(this.field, plan);
  }
}
