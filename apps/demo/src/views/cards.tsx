// What follows from the answer: the chosen item, the orders, and what falls short with its remedies.
import type { Scenario } from "@wakeset/library";
import { counted } from "@wakeset/library/page";
import type { VNode } from "preact";
import { withoutJargon } from "../plan/faults";
import { shortfallsIn, whyShort } from "../plan/wording";
import { withSettings } from "../project/actions";
import { JOBS } from "../project/jobs";
import { liftSettings } from "../site/options";
import type { Site } from "../site/site";
import { early } from "../state/solving";
import { answer, change, project, result, schedule, site } from "../state/store";
import { chosenItem, guest, scene } from "../state/view";
import { LARGEST_EXPLAINED, useWork } from "./hooks";
import { Inspector } from "./inspector";
import { Orders } from "./orders";
import { Fold, List } from "./parts";

function Remedies({ field }: { field: Site }): VNode {
  const shown = result.value;
  const { value: advice = [] } = useWork(
    (worker) =>
      shown && worker.call("advise", field.scenario, { targets: "shifts" in shown ? shown.uncovered : shown.targets }),
    [shown],
  );
  const follow = (settings: Partial<Scenario>): void =>
    change((before) =>
      withSettings(
        before,
        liftSettings({ sensors: [], targets: [], sinks: [], metresPerUnit: field.scenario.metresPerUnit, ...settings })
          .settings,
      ),
    );
  // Advice that adds a gateway or changes single rows is no setting, so the user follows it on the map.
  const isSetting = (settings: object): boolean => Object.values(settings).every((value) => typeof value === "number");
  // The id of a point of an area means nothing to the user, so one such note stands for all.
  const pointIn = (text: string): string | undefined => {
    const id = text.slice(0, text.indexOf(": "));
    return field.isGrid({ kind: "target", row: field.rowOf("target", id) }) ? id : undefined;
  };
  const example = advice.find(({ text }) => pointIn(text));
  const listed = advice.flatMap((own) => {
    const id = pointIn(own.text);
    return !id ? own : own === example ? { ...own, text: own.text.replace(id, "One such point") } : [];
  });
  return (
    <>
      {listed.map(({ text, change: settings }) => (
        <p class="remedy">
          <span>{withoutJargon(text)}</span>
          {settings && isSetting(settings) && (
            <button type="button" onClick={(): void => follow(settings)}>
              Apply
            </button>
          )}
        </p>
      ))}
    </>
  );
}

function Shortfalls({ field }: { field: Site }): VNode | null {
  const shown = result.value;
  const { noun } = JOBS[field.project.job];
  const shortfalls = shown ? shortfallsIn(shown) : [];
  const own = shortfalls.filter(({ id }) => !field.isGrid({ kind: "target", row: field.rowOf("target", id) }));
  const lines = own.map((target) => `${target.id}: ${whyShort(target, noun)}.`);
  const points = shortfalls.filter(({ id }) => field.isGrid({ kind: "target", row: field.rowOf("target", id) }));
  const open = shown?.unproved ? points.filter(({ reason }) => !reason).length : 0;
  if (open > 0) lines.unshift(`Not covered, though another plan may do so: ${counted(open, "point")} of the area.`);
  if (points.length > open)
    lines.unshift(`${counted(points.length - open, "point")} of the area cannot be covered as asked.`);
  // Advice says what would be in reach, and an aimed sensor cannot see all that it reaches.
  const isAimed = shown && "active" in shown && shown.active.some(({ heading }) => heading !== undefined);
  if (own.length < shortfalls.length && field.tables.sensor.isGrid)
    lines.push(
      "The possible sites are a grid. A closer “Site spacing”, under “How files are read”, may reach those points.",
    );
  const leftOut = answer.value?.leftOut ?? [];
  if (leftOut.length > 0 && schedule.value)
    lines.push(
      `These batteries are too flat for one more shift, so their sensors are left out: ${leftOut.join(", ")}.`,
    );
  else if (leftOut.length > 0)
    lines.push(
      "To reach these nodes, give a longer range or more hops, or add a gateway near them.",
      ...leftOut.map((id) => `${id}: too few gateway sites are in reach.`),
    );
  if (lines.length === 0) return null;
  return (
    <div class="card" id="shortfalls">
      <Fold title="What falls short" demandsAttention>
        <List lines={lines} />
        {!isAimed &&
          field.count("sensor") <= LARGEST_EXPLAINED &&
          leftOut.length === 0 &&
          shortfalls.some(({ reason }) => reason) && <Remedies field={field} />}
      </Fold>
    </div>
  );
}

/** They have a place of their own, so that they neither cover the map nor move it. */
export function Cards(): VNode {
  const [field, shown, item] = [site.value, scene.value, chosenItem.value];
  const orders = early.value?.sets ?? project.value.answer?.orders;
  const isOwn = field && !guest.value;
  return (
    <div id="cards">
      {shown && item && <Inspector scene={shown} item={item} />}
      {isOwn && orders && <Orders field={field} orders={orders} />}
      {isOwn && <Shortfalls field={field} />}
    </div>
  );
}
