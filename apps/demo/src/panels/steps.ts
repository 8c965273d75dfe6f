import { type AugmentingPath, words } from "@wakeset/library/explain";
import type { Field } from "../project/field";
import { type Scene, sceneOfPaths } from "../map/scene";
import { byId, element, playButton, say } from "../page";
import { LARGEST } from "../settings";
import { Background, unlessCancelled } from "../work/background";

function rhoOf(flow: number, count: number): string {
  return count > 0 ? (flow / count).toFixed(3) : "∞";
}

function describe({ target, route, flow, woken, takenCount }: AugmentingPath): string {
  const queue = `FindPath took ${words.figure(takenCount)} entries from its queue, always the one with the largest ρ. The last were:`;
  return `target ${[target, ...route].join(" → ")}\nflow ${flow.toFixed(3)}, count ${woken.length}, ρ ${rhoOf(flow, woken.length)}\n${queue}`;
}

function rowOf({ target, node, flow, count }: AugmentingPath["taken"][number]): HTMLElement {
  const row = element("tr", "");
  row.append(...[target, node, flow.toFixed(3), String(count), rhoOf(flow, count)].map((text) => element("td", text)));
  return row;
}

function showQueue(path: AugmentingPath | undefined): void {
  byId("queue-taken").replaceChildren(...(path?.taken ?? []).map(rowOf));
  byId("queue-waiting").replaceChildren(...(path?.waiting ?? []).map(rowOf));
  byId("queue").hidden = !path;
  byId("queue-break").hidden = !path?.waiting.length;
}

/** MVMFA's augmenting paths, one at a time. */
export class Steps {
  private readonly background = new Background();
  private paths: Promise<AugmentingPath[]> | undefined;
  private shown = 0;
  private readonly stop = playButton("step-play", 250, () => {
    byId("step-on").click();
    return this.shown === 0 || this.shown < Number(byId("step-jump").max);
  });

  /** The scene is null when the plan is to be shown again. */
  constructor(private readonly onScene: (scene: Scene | null) => void) {}

  reset(field: Field): void {
    this.background.cancel();
    this.stop();
    this.paths = undefined;
    this.shown = 0;
    this.introduce(field);
    const fail = unlessCancelled((message) => say("step-text", message));
    const go = (where: () => number): void => void this.step(field, where).catch(fail);
    byId("step-on").onclick = (): void => go(() => this.shown + 1);
    byId("step-back").onclick = (): void => go(() => this.shown - 1);
    byId("step-jump").oninput = (): void => {
      const wanted = byId("step-jump").valueAsNumber;
      go(() => wanted);
    };
    byId("step-end").onclick = (): void => {
      this.stop();
      go(() => 0);
    };
  }

  private introduce(field: Field): void {
    const isTooLarge = field.sensorCount > LARGEST.reference;
    for (const id of ["step-on", "step-back", "step-end", "step-play", "step-jump"]) byId(id).disabled = isTooLarge;
    byId("step-jump").value = "0";
    showQueue(undefined);
    const idea =
      "Each path leads from a target to the sink, and has the largest ρ: its flow over the count of sensors that it wakes.";
    say("step-text", isTooLarge ? `Offered up to ${words.figure(LARGEST.reference)} sensors.` : idea);
  }

  /** Several steps may wait for the paths, so each asks where to go only once they are there. */
  private async step(field: Field, where: () => number): Promise<void> {
    const paths = await (this.paths ??= this.background.call("paths", field.scenario));
    this.shown = Math.max(0, Math.min(paths.length, where()));
    Object.assign(byId("step-jump"), { max: paths.length, value: this.shown });
    if (this.shown === 0) this.introduce(field);
    else say("step-text", `Path ${this.shown} of ${paths.length}: ${describe(paths[this.shown - 1])}`);
    showQueue(paths[this.shown - 1]);
    this.onScene(this.shown > 0 ? sceneOfPaths(field, paths.slice(0, this.shown)) : null);
  }
}
