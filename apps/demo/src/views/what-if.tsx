// Shows what the plan achieves as it is, if a sensor fails or an assumption is wrong. None of it changes the project.
import type { Plan } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { counted } from "@wakeset/library/page";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { coverageIn } from "../plan/statement";
import { listOf } from "../plan/wording";
import { CONTROLS } from "../project/controls";
import { JOBS } from "../project/jobs";
import { rangesOf, textOf, valueOf } from "../site/options";
import type { Site } from "../site/site";
import { KINDS } from "../site/table";
import { answer, names } from "../state/store";
import { guest } from "../state/view";
import type { Consequence, Supposition } from "../work/what-if";
import { type Outcome, useWork } from "./hooks";
import { TextBox } from "./parts";

const ALL_RANGES = { type: "percent", unit: "%" } as const;
/** The settings that can be changed under a fixed plan, and the columns that would come before each. */
const SUPPOSABLE = {
  range: ["range"],
  radioRange: ["radioRange"],
  sinkRange: ["radioRange"],
  epsilon: ["epsilon"],
  fov: ["fov"],
  maxHops: [],
  "ground.height": ["height"],
};

/** Such as "the plan covers 11 of the 12 targets, and leaves 2 sensors with no route". */
function stateConsequence(field: Site, { plan, areaShare, cutOff }: Consequence): string {
  const { noun } = JOBS[field.project.job];
  const { length: count } = plan.active;
  if (plan.targets.length === 0)
    return `${words.figure(count)} of ${counted(count + cutOff.length, noun)} reach a gateway`;
  const unrouted = cutOff.length > 0 ? `, and leaves ${counted(cutOff.length, noun)} with no route` : "";
  return `the plan covers ${coverageIn(field, plan, areaShare)}${unrouted}`;
}

/** Leaves out the points that stand for an area. */
function ownTargetsAmong(field: Site, { lost, areaShare }: Consequence): string[] {
  return lost.filter(
    (id) => areaShare === undefined || !field.isGrid({ kind: "target", row: field.rowOf("target", id) }),
  );
}

function stateLoss(field: Site, consequence: Consequence): string {
  const share = (answer.value?.areaShare ?? 0) - (consequence.areaShare ?? 1);
  const { length: count } = ownTargetsAmong(field, consequence);
  const loss = listOf([
    share > 0 && `about ${Number((100 * share).toPrecision(2))}% of the area`,
    count > 0 && counted(count, "target"),
  ]);
  return `If it failed, ${loss || (consequence.lost.length > 0 ? "a sliver of the area" : "no coverage")} would be lost. `;
}

/** Puts the consequence of a supposition on the map, for as long as there is one. */
function useSupposition(
  field: Site,
  plan: Plan,
  supposed: Supposition | undefined,
  cause: string,
  leave: () => void,
): Outcome<Consequence> {
  const outcome = useWork(
    (worker) => supposed && worker.call("whatIf", field.scenarioWithout(answer.value?.leftOut), plan, supposed),
    [plan, JSON.stringify(supposed)],
  );
  useEffect(() => {
    if (!outcome.value) return undefined;
    guest.peek()?.leave();
    const caption = `${cause}, ${stateConsequence(field, outcome.value)}.`;
    const own = (guest.value = { caption, plan: outcome.value.plan, failed: supposed?.failed, leave });
    return (): void => void (guest.peek() === own && (guest.value = undefined));
  }, [outcome.value]);
  return outcome;
}

/** What depends on one awake sensor, and a preview of the network without it. */
export function Dependents({ field, plan, id }: { field: Site; plan: Plan; id: string }): VNode {
  const [tried, setTried] = useState<string | undefined>(undefined);
  const { value } = useWork(
    (worker) =>
      plan.targets.length > 0
        ? worker.call("whatIf", field.scenarioWithout(answer.value?.leftOut), plan, { failed: id })
        : undefined,
    [plan, id],
  );
  useEffect(() => setTried(undefined), [id]);
  const supposed = tried === id ? { failed: id } : undefined;
  const { error } = useSupposition(field, plan, supposed, `With ${names.value?.siteOf(id) ?? id} failed`, () =>
    setTried(undefined),
  );
  return (
    <p id="dependents">
      {value && stateLoss(field, value)}
      <button type="button" class="quiet" onClick={(): void => setTried(supposed ? undefined : id)}>
        {supposed ? "End the preview" : "Preview its failure"}
      </button>
      {error}
    </p>
  );
}

function suppositionOf({ scenario }: Site, option: string, value: number): Supposition {
  if (option === "") return { rangeScale: value };
  if (option === "ground.height")
    return { change: { ground: scenario.ground && { ...scenario.ground, height: value } } };
  return { change: { [option]: value, ...rangesOf({ [option]: value }, scenario.metresPerUnit) } };
}

export function Assumptions({ field, plan }: { field: Site; plan: Plan }): VNode {
  const [[option, text], setAsked] = useState(["", ""]);
  const { settings } = field.project;
  const offered = Object.entries(SUPPOSABLE)
    .filter(([own]) => settings[own] !== undefined && (own !== "ground.height" || field.scenario.ground))
    .filter(([, columns]) => !KINDS.some((kind) => columns.some((column) => field.tables[kind][column])))
    .map(([own]) => own);
  const control = option ? CONTROLS[option] : ALL_RANGES;
  const unit = control.type === "length" ? "m" : (control.unit ?? "");
  const value = valueOf(control, text);
  const isSound = typeof value === "number" && value > 0;
  const shown = `${textOf(control, value)}${unit === "m" ? " m" : unit}`;
  const cause = option ? `With “${CONTROLS[option].label}” at ${shown}` : `With every range at ${shown}`;
  const { value: found, error } = useSupposition(
    field,
    plan,
    isSound ? suppositionOf(field, option, value) : undefined,
    cause,
    () => setAsked([option, ""]),
  );
  const lost = found ? ownTargetsAmong(field, found) : [];
  return (
    <div id="what-if">
      <p class="hint">The plan stays as it is, and the map shows what it would achieve with another value.</p>
      <div class="setting">
        <select
          aria-label="The assumption"
          value={option}
          onChange={({ currentTarget }): void => setAsked([currentTarget.value, ""])}
        >
          <option value="">All ranges</option>
          {offered.map((own) => (
            <option value={own}>{CONTROLS[own].label}</option>
          ))}
        </select>
        <span class="box">
          <TextBox
            aria-label="Its value"
            inputMode="decimal"
            placeholder={option ? `now ${textOf(control, settings[option])}` : "such as 90"}
            value={text}
            onCommit={(typed): void => setAsked([option, typed])}
          />
          <span>{unit}</span>
        </span>
      </div>
      {(error ?? (text !== "" && !isSound)) && <p class="error">{error ?? "Give a number above 0."}</p>}
      {lost.length > 0 && <p class="hint">Lost: {lost.join(", ")}.</p>}
      {found && found.cutOff.length > 0 && <p class="hint">With no route: {found.cutOff.join(", ")}.</p>}
    </div>
  );
}
