// The answer, stated once, and what follows from it: orders, shortfalls and remedies.
import type { Scenario } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { withoutJargon } from "../plan/faults";
import {
  counted,
  shortfallsIn,
  stateAnswer,
  stateOrders,
  type Statement,
  timeIn,
  whatIsMissing,
  whyShort,
} from "../plan/wording";
import { withOutdatedAnswer, withSettings } from "../project/actions";
import { JOBS } from "../project/jobs";
import { liftSettings } from "../site/options";
import type { Site } from "../site/site";
import { activity, earlyChanges, fault, progress, retry, stop } from "../state/solving";
import { answer, change, isRead, plan, project, result, schedule, site } from "../state/store";
import { downloadOrders } from "../state/downloads";
import { guest } from "../state/view";
import { useWork } from "./hooks";
import { Fold } from "./parts";

const MOST_LISTED = 300;
/** Advice and summaries take several solves, and a curve of budgets many more. */
const [LARGEST_EXPLAINED, LARGEST_CURVED] = [100_000, 30_000];

function progressText(field: Site): string {
  const news = progress.value;
  if (!news) return "";
  if ("lifetime" in news) return `The best so far lasts ${timeIn(field, news.lifetime)}.`;
  return field.scenario.budget === undefined
    ? `The best so far costs ${words.figure(news.cost)}${news.lowerBound ? `, at most ${words.gap(news.cost, news.lowerBound)} above the least` : ""}.`
    : "";
}

function statement(): Statement {
  const field = site.value;
  const state = (headline: string, assurance = "", fallsShort = false): Statement => ({
    headline,
    assurance,
    fallsShort,
  });
  if (guest.value) return state(guest.value.caption, "The map shows this in place of the project's plan.");
  if (field && answer.value && result.value) {
    const stated = stateAnswer(field, answer.value, result.value);
    if (fault.value)
      return {
        ...stated,
        assurance: `This is a first plan. The search for a better one failed: ${fault.value.text}`,
        fallsShort: true,
      };
    return activity.value === "solving" && progress.value
      ? { ...stated, assurance: `This is a first plan, and the search goes on. ${progressText(field)}` }
      : stated;
  }
  if (fault.value) return state("There is no plan yet.", fault.value.text, true);
  const missing = field && isRead.value && whatIsMissing(field);
  if (missing) return state(missing, "The tools above the map draw and add things.");
  return field && activity.value === "solving" ? state("Planning…", progressText(field)) : state("Reading…");
}

/** Scrolls to the control or the file that an error points at. */
function showFault(): void {
  document.querySelector("aside .error")?.scrollIntoView({ block: "center" });
  document.getElementById(fault.value?.option ?? "")?.focus({ preventScroll: true });
}

export function AnswerBar(): VNode {
  const { headline, assurance, fallsShort } = statement();
  const pointsAt = fault.value && (fault.value.option ?? fault.value.fileId);
  // A repair, a first plan or a plan from a file is not what the chosen algorithm would make.
  const isMakeshift =
    plan.value &&
    !activity.value &&
    ((answer.value?.changes && !answer.value.isFresh) ||
      plan.value.algorithm !== (project.value.settings.algorithm ?? "search"));
  return (
    <div id="answer" class={fallsShort ? "short" : ""} aria-busy={activity.value !== undefined}>
      <div role="status">
        <h2>{headline}</h2>
        <p title={assurance}>{assurance}</p>
      </div>
      {activity.value && (
        <button type="button" class="late" onClick={stop}>
          Stop
        </button>
      )}
      {pointsAt && (
        <button type="button" onClick={showFault}>
          Show me
        </button>
      )}
      {fault.value && !pointsAt && !answer.value && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
      {isMakeshift && (
        <button
          type="button"
          title="Makes the best plan from nothing, which may change every sensor"
          onClick={(): void => change(withOutdatedAnswer)}
        >
          Plan afresh
        </button>
      )}
    </div>
  );
}

function List({ lines }: { lines: string[] }): VNode {
  return (
    <ul>
      {lines.slice(0, MOST_LISTED).map((line) => (
        <li>{line}</li>
      ))}
      {lines.length > MOST_LISTED && (
        <li>And {words.figure(lines.length - MOST_LISTED)} more, which the downloads have.</li>
      )}
    </ul>
  );
}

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
  return (
    <>
      {advice.map(({ text, change: settings }) => (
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

export function Findings(): VNode | null {
  const [field, shown, changes] = [site.value, result.value, answer.value?.changes ?? earlyChanges.value];
  if (!field || guest.value) return null;
  const { noun } = JOBS[field.project.job];
  const shortfalls = shown ? shortfallsIn(shown) : [];
  const own = shortfalls.filter(({ id }) => !field.isGrid({ kind: "target", row: field.rowOf("target", id) }));
  const lines = own.map((target) => `${target.id}: ${whyShort(target, noun)}.`);
  if (own.length < shortfalls.length)
    lines.unshift(
      `${counted(shortfalls.length - own.length, "point")} of the area ${shown?.unproved ? "are not covered, though another plan may reach them" : "cannot be covered as asked"}.`,
    );
  if (own.length < shortfalls.length && field.tables.sensor.isGrid)
    lines.push(
      "The possible sites are a grid, which widens with the range. A closer “Site spacing”, under “How files are read”, may reach those points.",
    );
  const leftOut = answer.value?.leftOut ?? [];
  if (leftOut.length > 0)
    lines.push(
      "To reach these nodes, give a longer range or more hops, or add a gateway near them.",
      ...leftOut.map((id) => `${id}: too few gateway sites are in reach.`),
    );
  const orders = changes && stateOrders(field, changes);
  return (
    <>
      {orders && (
        <div class="card" id="orders">
          <Fold title="Orders from the plan before" demandsAttention>
            <List
              lines={
                orders.length > 0 ? orders : [schedule.value ? "None for now." : "None. The network stays as it is."]
              }
            />
            {orders.length > 0 && (
              <button type="button" class="quiet" onClick={(): void => downloadOrders(orders)}>
                Download the orders
              </button>
            )}
            {schedule.value && (
              <p class="warning">The later shifts are planned anew, so download the schedule again.</p>
            )}
          </Fold>
        </div>
      )}
      {lines.length > 0 && (
        <div class="card" id="shortfalls">
          <Fold title="What falls short" demandsAttention>
            <List lines={lines} />
            {field.count("sensor") <= LARGEST_EXPLAINED && shortfalls.some(({ reason }) => reason) && (
              <Remedies field={field} />
            )}
          </Fold>
        </div>
      )}
    </>
  );
}

function Summary({ field }: { field: Site }): VNode {
  const [shown, gaps] = [result.value, answer.value?.gaps];
  const { value, error } = useWork(
    (worker) => shown && worker.call("summarise", field.scenarioWithout(answer.value?.leftOut), shown, { gaps }),
    [shown],
  );
  // The first line is the answer, which is stated above the map.
  const rows = value
    ?.slice(1)
    .filter(Boolean)
    .map(
      (line) =>
        /^(.{0,10}?)\s{2,}(.*)|^(Limited by|)\s*(.*)/
          .exec(withoutJargon(line))
          ?.slice(1)
          .filter((part) => part !== undefined) ?? [],
    );
  return rows ? (
    <dl id="summary">{rows.flatMap(([term, text]) => [<dt>{term}</dt>, <dd>{text}</dd>])}</dl>
  ) : (
    <p class="hint">{error ?? (shown ? "Working it out…" : "There is no plan yet.")}</p>
  );
}

function BudgetCurve({ field }: { field: Site }): VNode {
  const { budget: _, ...others } = project.value.settings;
  const { random, files, edits } = project.value;
  const { value, error } = useWork(
    (worker) => (isRead.value ? worker.call("budgetCurve", field.scenario) : undefined),
    [JSON.stringify(others), random, files, edits, isRead.value],
  );
  const url = useMemo(() => value && URL.createObjectURL(new Blob([value], { type: "image/svg+xml" })), [value]);
  useEffect(() => (): void => URL.revokeObjectURL(url ?? ""), [url]);
  return url ? (
    <img id="chart" src={url} alt="The weight that each budget can cover" />
  ) : (
    <p class="hint">{error ?? "Drawing the curve…"}</p>
  );
}

export function Details(): VNode | null {
  const field = site.value;
  if (!field || field.count("sensor") > LARGEST_EXPLAINED || whatIsMissing(field)) return null;
  return (
    <section aria-label="Details">
      {field.scenario.budget !== undefined && field.count("sensor") <= LARGEST_CURVED && (
        <Fold title="What each budget covers" demandsAttention>
          <BudgetCurve field={field} />
        </Fold>
      )}
      <Fold title="The answer in full">
        <Summary field={field} />
      </Fold>
    </section>
  );
}
