import { Marks } from "../../base/lists";
import { Random } from "../../base/random";
import { Clusters } from "../../bound/clusters";
import { Field } from "../../field/field";
import { Patch, PatchCutter } from "../../patch/patch";
import { Trial } from "../../patch/trial";
import { Selection } from "../../plan/selection";
import { WindowFinder } from "./window";

/** What the passes share: cutting patches out of a plan, and putting them back. */
@final
export class Workshop {
  readonly clusters: Clusters;
  readonly cutter: PatchCutter;
  readonly window: WindowFinder;
  windowSize: i32 = 0;
  /** The nodes that have been well inside a window in this pass. */
  private readonly isVisited: Marks;

  constructor(
    field: Field,
    readonly random: Random,
  ) {
    this.clusters = new Clusters(field);
    this.cutter = new PatchCutter(field);
    this.window = new WindowFinder(field, random);
    this.isVisited = new Marks(field.nodeCount);
  }

  beginPass(): void {
    this.isVisited.clear();
  }

  /** Null if the seed has had its turn in this pass. */
  cutAround(selection: Selection, seed: i32, withLinks: bool): Patch | null {
    if (this.isVisited.has(seed) || !this.window.grow(selection, seed, this.windowSize, withLinks)) return null;
    const nodes = this.window.nodes;
    const inner = nodes.size < this.windowSize ? nodes.size : nodes.size >> 1;
    for (let i = 0; i < inner; i++) this.isVisited.add(nodes.at(i));
    return this.cutter.cut(selection, nodes);
  }

  /** What a trial's best roles would save, summed afresh over the sensors that differ. */
  saving(trial: Trial, selection: Selection): f64 {
    let saving: f64 = 0;
    for (let sensor = 0; sensor < trial.patch.sensorCount; sensor++) {
      const node = trial.patch.nodes.at(sensor);
      saving += selection.price(node) - selection.priceAs(node, trial.bestRole[sensor]);
    }
    return saving;
  }

  /** Returns false, and changes nothing, if only rounding made the trial look good. */
  adopt(trial: Trial, selection: Selection): bool {
    if (this.saving(trial, selection) < -trial.slack) return false;
    for (let sensor = 0; sensor < trial.patch.sensorCount; sensor++)
      selection.assign(trial.patch.nodes.at(sensor), trial.bestRole[sensor]);
    return true;
  }
}
