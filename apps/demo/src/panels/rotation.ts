import type { Schedule, TargetResult } from "@wakeset/library";
import { type Scene, sceneOfPlan } from "../map/scene";
import { byId, playButton, say } from "../page";
import type { Field } from "../project/field";

const FRAMES = 200;

/** The share of each used battery that is left at a time, by row, and the shift that is on then. */
function chargesAt(field: Field, { shifts }: Schedule, time: number): { charges: Map<number, number>; shift: number } {
  const charges = new Map<number, number>();
  for (let shift = 0; ; time -= shifts[shift++].duration) {
    const { active, duration } = shifts[shift];
    for (const { id, role } of active) {
      const row = field.rowOf("sensor", id);
      const cost = field.valueOf(row, "cost", 1);
      const drain = role === "sense" ? cost : Math.min(cost, field.valueOf(row, "relayCost", cost));
      const used = (drain * Math.min(time, duration)) / (field.valueOf(row, "battery", 1) || 1);
      charges.set(row, (charges.get(row) ?? 1) - used);
    }
    if (time < duration || shift === shifts.length - 1) return { charges, shift };
  }
}

/** A schedule lists only the targets that fail. The others are covered in every shift, with no one probability. */
function targetsOf(field: Field, { uncovered }: Schedule): TargetResult[] {
  const covered = { id: "", covered: true, probability: NaN, required: NaN };
  const targets = new Array<TargetResult>(field.places.target.x.length).fill(covered);
  for (const target of uncovered) targets[field.rowOf("target", target.id)] = target;
  return targets;
}

/** Plays a schedule while its batteries drain. */
export class Rotation {
  private readonly clock = byId("clock");
  private readonly stop = playButton("play", 60, () => {
    this.clock.valueAsNumber = (this.clock.valueAsNumber + 1) % (FRAMES + 1);
    this.clock.dispatchEvent(new Event("input"));
    return this.clock.valueAsNumber < FRAMES;
  });

  constructor(private readonly onScene: (scene: Scene) => void) {}

  reset(): void {
    this.stop();
    byId("player").hidden = true;
  }

  open(field: Field, schedule: Schedule): void {
    const { shifts, lifetime } = schedule;
    if (shifts.length === 0) return this.onScene(sceneOfPlan(field, { active: [], targets: [] }));
    const targets = targetsOf(field, schedule);
    byId("player").hidden = false;
    Object.assign(this.clock, { max: FRAMES, value: 0 });
    this.clock.oninput = (): void => {
      const time = (lifetime * this.clock.valueAsNumber) / FRAMES;
      const { charges, shift } = chargesAt(field, schedule, time);
      say(
        "clock-text",
        `${field.scenario.timeUnit ? `After ${(time / 24).toFixed(1)} days` : `Time ${Number(time.toPrecision(3))}`}, shift ${shift + 1} of ${shifts.length}`,
      );
      this.onScene({ ...sceneOfPlan(field, { active: shifts[shift].active, targets }), charges });
    };
    this.clock.dispatchEvent(new Event("input"));
  }
}
