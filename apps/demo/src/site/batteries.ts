// Follows what the schedules have drawn from each battery since it was last measured.
import type { Edit } from "../project/project";
import type { TableDraft } from "./draft";
import { rowOf } from "./table";

export class Batteries {
  /** The charge that was drawn from each battery, by id, in the scenario's units. */
  readonly drawn = new Map<string, number>();
  /** The ids of the sensors that the schedules used, and that the files no longer give. */
  readonly unmatched = new Set<string>();
  /** The charge that the user gave for single batteries, by id. It replaces the file's. */
  private readonly charged = new Map<string, number>();

  /** `scale` is how many of the scenario's units make one mAh. Without a schedule, no edit affects a battery. */
  constructor(
    private readonly sensors: TableDraft,
    private readonly scale: number,
    private readonly isSchedule: boolean,
  ) {}

  set(id: string, charge: number): void {
    if (!this.isSchedule) return;
    this.charged.set(id, charge * this.scale);
    this.drawn.set(id, 0);
  }

  account(edit: Extract<Edit, { type: "advance" | "measure" }>): void {
    if (!this.isSchedule) return;
    const { sensors } = this;
    if (edit.type === "measure") {
      this.unmatched.clear();
      // Only a sensor with a value in the file was measured.
      for (const id of this.drawn.keys())
        if (typeof sensors.original.battery?.[rowOf(sensors.original, id)] === "number")
          for (const known of [this.drawn, this.charged]) known.delete(id);
      return;
    }
    for (const [id, charge, at] of edit.drawn) {
      const row = sensors.find({ kind: "sensor", id, at });
      const own = row >= 0 && sensors.idAt(row);
      if (own === false) this.unmatched.add(id);
      else this.drawn.set(own, (this.drawn.get(own) ?? 0) + charge * this.scale);
    }
  }

  /** Writes the charge that is left into the table. `usual` is that of a sensor with none of its own. */
  drain(usual = 1): void {
    const { sensors } = this;
    for (const [id, charge] of this.drawn) {
      const row = sensors.find({ kind: "sensor", id });
      if (row < 0) continue;
      const held = Number(this.charged.get(id) ?? sensors.get(row, "battery") ?? usual);
      sensors.set(row, { battery: Math.max(0, held - charge) });
    }
  }
}
