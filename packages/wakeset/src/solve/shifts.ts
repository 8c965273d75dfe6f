import { type Column, type Outcome, type Problem, ScenarioError, type Steps, valueAt } from "@wakeset/model";
import type { Pace } from "../base/pace";
import { fallsShort, readAnswer } from "../core/answer";
import { withCore } from "../core/modules";
import type { Request } from "../core/request";
import { drive } from "../core/run";

export interface Life {
  shifts: { duration: number; outcome: Outcome }[];
  upperBound: number;
  /** A valid plan, for what it says of the targets. */
  sample: Outcome;
}

/** Again and again takes the shift that differs least from the last, starting from the longest. */
function* inOrderOfFewChanges(shifts: Life["shifts"], sensorCount: number): Steps<Life["shifts"]> {
  const left = [...shifts].sort((a, b) => b.duration - a.duration);
  const ordered = left.splice(0, 1);
  const roleOf = new Uint8Array(sensorCount);
  while (left.length > 0) {
    const last = ordered[ordered.length - 1].outcome;
    roleOf.fill(0);
    last.rows.forEach((row, i) => (roleOf[row] = last.roles[i]));
    const changes = left.map(({ outcome: { rows, roles } }) =>
      rows.reduce((sum, row, i) => sum + (roleOf[row] === 0 ? 1 : roleOf[row] === roles[i] ? -1 : 0), 0),
    );
    ordered.push(...left.splice(changes.indexOf(Math.min(...changes)), 1));
    yield;
  }
  return ordered;
}

export function findLife(
  problem: Problem,
  request: Request,
  batteries: Column,
  slot: number,
  pace: Pace,
  report: (lifetime: number, upperBound: number) => void,
): Promise<Life> {
  const charges = new Float64Array(Math.max(1, problem.sensors.count)).map((_, row) =>
    request.prices.toUnits(valueAt(batteries, row)),
  );
  return withCore("questions", async (core) => {
    await drive(
      core,
      problem,
      { ...request, module: "questions", isQuestion: true, life: { charges, slot } },
      pace,
      () => {
        if (core.lifetime() < Infinity) report(core.lifetime(), core.upperBound());
      },
    );
    const shiftCount = await core.withPauses(pace, core.finishSchedule);
    const readShift = async (shift: number): Promise<Outcome> =>
      readAnswer(core, await core.withPauses(pace, () => core.shift(shift)));
    const sample = await readShift(-1);
    const isEndless = core.lifetime() === Infinity;
    // Where the groups or headings leave targets short, it is their absence that drains nothing, and the answer is to list them.
    if (isEndless && !fallsShort(core, sample)) {
      if (sample.rows.length === 0 && problem.targets.count > 0)
        throw new ScenarioError(
          "No target can be covered, so there is nothing to schedule. Each target has too few working sensors in range, or they cannot reach a sink. Add sensors, or lengthen the ranges.",
          { code: "unsupported" },
        );
      throw new ScenarioError(
        "This field can run for ever: one plan covers all that can be covered and drains no battery. Use solve to get it, or give the sensors a cost.",
        { code: "unsupported", option: "cost" },
      );
    }
    const shifts: Life["shifts"] = [];
    for (let shift = 0; shift < shiftCount; shift++, await pace.breathe()) {
      const duration =
        slot > 0 ? Number((Math.round(core.duration(shift) / slot) * slot).toPrecision(15)) : core.duration(shift);
      if (duration > 0) shifts.push({ duration, outcome: await readShift(shift) });
    }
    return {
      shifts: await pace.run(inOrderOfFewChanges(shifts, problem.sensors.count)),
      upperBound: isEndless ? Infinity : core.upperBound(),
      sample,
    };
  });
}
