import { generate, type GenerateOptions, type Scenario } from "wakeset";

export type Field = Omit<Scenario, "sensors" | "targets"> & {
  sensors: Record<"x" | "y" | "alpha", Float64Array>;
  targets: Record<"x" | "y", Float64Array>;
};

/** The paper's density, with a target for every 15 sensors, as typed columns. */
export function fieldOf(sensors: number, changes: Partial<GenerateOptions> = {}): Field {
  return generate({ sensors, targets: Math.round(sensors / 15), columns: true, ...changes }) as Field;
}
