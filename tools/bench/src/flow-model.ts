import type { Field } from "./fields";
import { type ModelResult, solveModel } from "./highs";

/** The textbook model: each awake sensor sends a unit of flow to the sink, through awake sensors alone. */
function modelOf(
  { sensors, targets, sinks: [sink], epsilon = 0.8, pMin = 0.2, radioRange = 0 }: Field,
  mostAwake: number,
): string {
  const rows = [...sensors.x.keys()];
  const away = (sensor: number, x = 0, y = 0): number => Math.hypot(sensors.x[sensor] - x, sensors.y[sensor] - y);
  const need = -Math.log1p(-epsilon);
  const covering = [...targets.x.keys()].map((target) => {
    const terms = rows.flatMap((sensor) => {
      const p = Math.exp(-sensors.alpha[sensor] * away(sensor, targets.x[target], targets.y[target]));
      return p > pMin ? [`+ ${Math.min(need, -Math.log1p(-p))} x${sensor}`] : [];
    });
    return `${terms.join(" ")} >= ${need - 1e-9}`;
  });
  const routing = rows.flatMap((sensor) => {
    const near = rows.filter(
      (other) => other !== sensor && away(sensor, sensors.x[other], sensors.y[other]) < radioRange,
    );
    const hops = away(sensor, sink.x, sink.y) < radioRange ? [...near, "sink"] : near;
    const sent = hops.map((hop) => `+ f${sensor}_${hop}`).join(" ");
    return [
      `${sent} ${near.map((other) => `- f${other}_${sensor}`).join(" ")} - x${sensor} = 0`,
      `${sent} - ${mostAwake} x${sensor} <= 0`,
    ];
  });
  const awake = rows.map((sensor) => `x${sensor}`);
  return ["Minimize", awake.join(" + "), "Subject To", ...covering, ...routing, "Binary", awake.join(" "), "End"].join(
    "\n",
  );
}

/** The time is HiGHS's alone, without writing the model. `mostAwake` is a known plan's size, which tightens it. */
export function solveFlowModel(field: Field, mostAwake: number, seconds: number): ModelResult {
  return solveModel(modelOf(field, mostAwake), seconds);
}
