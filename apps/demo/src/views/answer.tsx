// The answer, stated once, and its details.
import { words } from "@wakeset/library/explain";
import { BadgeCheck } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { withoutJargon } from "../plan/faults";
import { openOutlinesIn } from "../plan/notes";
import { achievedBy, asBought } from "../plan/priced";
import { annotated } from "../plan/purchase";
import { headlineOf, IS_REPAIR, stateAnswer, stateCheck, type Statement } from "../plan/statement";
import { money, timeIn, whatIsMissing } from "../plan/wording";
import { isExample, PICTURE_WIDTH, withOutdatedAnswer, withSettings } from "../project/actions";
import { CONTROLS, THOROUGH } from "../project/controls";
import { fileIn, type Project } from "../project/project";
import type { Site } from "../site/site";
import { drawWallsAlong } from "../state/editing";
import { activity, early, fault, progress, retry, settled, stop } from "../state/solving";
import { answer, change, isRead, isUndone, notice, owned, plan, project, purchase, result, site } from "../state/store";
import { guest } from "../state/view";
import { LARGEST_EXPLAINED, useWork } from "./hooks";
import { Fold } from "./parts";
import { isBorrowed } from "./settings";
import { Assumptions } from "./what-if";

const LONGEST_LARGE_HEADLINE = 64;
/** From this ratio between a plan and its bound, a longer search is offered. */
const WIDE_GAP = 1.1;
/** A curve of budgets takes many solves. */
const LARGEST_CURVED = 30_000;

function progressText(field: Site): string {
  const news = progress.value;
  if (!news) return "";
  if ("lifetime" in news) return `The best so far lasts ${timeIn(field, news.lifetime)}.`;
  const gaps = field.scenario.areas?.length ? " Closing the gaps between the grid's points may add to that." : "";
  return field.scenario.budget === undefined
    ? `The best so far costs ${words.figure(news.cost)}${news.lowerBound ? `, at most ${words.gap(news.cost, news.lowerBound)} above the least` : ""}.${gaps}`
    : "";
}

/** A range that came with the example is easy to overlook, and decides the whole answer. */
function borrowedRanges(): string {
  const { settings } = project.value;
  const usesRadioRange = settings.maxHops !== 1 || (settings.sinkRange ?? settings.linkBudget) === undefined;
  const ranges = ["range", ...(usesRadioRange ? ["radioRange"] : [])].filter(
    (option) =>
      isBorrowed(option) && !site.value?.tables.sensor[option] && (option === "range" || site.value?.count("sink")),
  );
  return ranges.map((option) => ` “${CONTROLS[option].label}” is ${settings[option]} m, as in the example.`).join("");
}

function guessedWidth(): string {
  const isGuess = project.value.picture?.width === PICTURE_WIDTH && fileIn(project.value, "picture");
  return isGuess ? ` The picture's “True width” of ${PICTURE_WIDTH} m is a guess, so set its scale.` : "";
}

/** The files' warnings may be scrolled out of view, and can explain a surprising answer or error. */
function pointerToWarnings(): string {
  const field = isRead.value && !isExample(project.value) ? site.value : undefined;
  const count = field ? field.reading.warnings.length + Math.min(1, field.idleEdits.length) : 0;
  return count > 0 ? ` See ${count > 1 ? `the ${count} warnings` : "the warning"} under “Files”.` : "";
}

function statement(): Statement {
  const field = site.value;
  const state = (headline: string, assurance = "", fallsShort = false): Statement => ({
    headline,
    assurance,
    fallsShort,
  });
  if (guest.value)
    return state(guest.value.caption, "The map shows this in place of the project's plan, which is not changed.");
  if (field && answer.value && result.value) {
    const stated = stateAnswer(field, answer.value, result.value, owned.value);
    if (fault.value)
      return {
        ...stated,
        assurance: `This is a first plan. The search for a better one failed: ${fault.value.text}`,
        fallsShort: true,
      };
    return activity.value === "solving" && progress.value
      ? { ...stated, assurance: `This is a first plan, and the search goes on. ${progressText(field)}` }
      : {
          ...stated,
          assurance:
            (isUndone.value ? "The orders do needless work, which these figures leave out. " : "") +
            stated.assurance +
            borrowedRanges() +
            guessedWidth() +
            pointerToWarnings(),
        };
  }
  if (field && early.value) return state(headlineOf(field, early.value.plan, undefined), IS_REPAIR);
  if (fault.value) return state("There is no plan yet.", fault.value.text + pointerToWarnings(), true);
  const missing = field && isRead.value && whatIsMissing(field);
  if (missing) return state(missing, "The tools above the map draw and add things.");
  return field && activity.value === "solving" ? state("Planning…", progressText(field)) : state("Reading…");
}

/** Scrolls to the control or the file that an error points at. */
function showFault(): void {
  document.querySelector("aside .error")?.scrollIntoView({ block: "center" });
  document.getElementById(fault.value?.option ?? "")?.focus({ preventScroll: true });
}

/** The bar has a fixed height, so that the map stays still. A text that does not fit is shown whole on request. */
function showIfCut({ scrollHeight, clientHeight, title }: HTMLElement): void {
  if (scrollHeight > clientHeight + 1) notice.value = { text: title };
}

/** What is left to pay for an installed plan, or else the plan's cost. */
function outlayOnScreen(): number {
  return purchase.value?.toPay ?? plan.value?.cost ?? 0;
}

/** Makes a change that asks for a better plan, and says so if a worse one comes. */
async function planAgain(action: (present: Project) => Project): Promise<void> {
  const [last, lastOutlay] = [plan.value, outlayOnScreen()];
  change(action);
  const { edits, settings, files, isInstalled } = project.value;
  if (isInstalled) notice.value = { text: "A new plan ignores what is installed. Undo brings the last one back." };
  await settled();
  const [field, next, now, rise] = [site.value, plan.value, project.value, outlayOnScreen() - lastOutlay];
  const isSameQuestion = now.edits === edits && now.settings === settings && now.files === files;
  if (field && last && next && isSameQuestion && rise > 1e-9 * last.cost && achievedBy(next) <= achievedBy(last))
    notice.value = {
      text: `The new plan ${owned.value ? "leaves" : "costs"} ${money(field.scenario, rise)} more${owned.value ? " to pay" : ""} than the last one. Undo brings the last one back.`,
    };
}

/** Whether a quick search has left a wide gap. An installed plan would only be repaired. */
function mayGainFromEffort(): boolean {
  const { settings, isInstalled } = project.value;
  const { algorithm, cost = 0, lowerBound, weight, weightBound } = plan.value ?? {};
  const ratio = weight === undefined ? cost / (lowerBound ?? NaN) : (weightBound ?? NaN) / weight;
  return algorithm === "search" && Number(settings.effort ?? 1) < THOROUGH && !isInstalled && ratio > WIDE_GAP;
}

/** Appears once a worker has verified the plan and its certificate. */
function CheckMark(): VNode | null {
  const [field, shown] = [site.value, plan.value];
  const { value } = useWork(
    (worker) =>
      field && shown?.certificate
        ? worker.call("verify", field.scenarioWithout(answer.value?.leftOut), shown)
        : undefined,
    [shown],
  );
  if (!field || !shown || !value || guest.value) return null;
  const { label, detail, isWhole } = stateCheck(field, shown, value);
  return (
    <button
      type="button"
      id="checked"
      class={isWhole ? "whole" : ""}
      title={detail}
      onClick={(): void => void (notice.value = { text: detail })}
    >
      {isWhole && <BadgeCheck size={14} />}
      {label}
    </button>
  );
}

export function AnswerBar(): VNode {
  const { headline, assurance, fallsShort } = statement();
  const pointsAt = fault.value && (fault.value.option ?? fault.value.fileId);
  const openOutlines = site.value && plan.value && !guest.value ? openOutlinesIn(site.value) : [];
  // A repair, a first plan or a plan from a file is not what the chosen algorithm would make.
  const isMakeshift =
    plan.value &&
    !activity.value &&
    !guest.value &&
    (answer.value?.isRepair || plan.value.algorithm !== (project.value.settings.algorithm ?? "search"));
  return (
    <div id="answer" class={fallsShort ? "short" : ""} aria-busy={activity.value !== undefined}>
      <div role="status">
        <h2 class={headline.length > LONGEST_LARGE_HEADLINE ? "long" : ""}>{headline}</h2>
        <div class="assurance">
          <p title={assurance} onClick={({ currentTarget }): void => showIfCut(currentTarget)}>
            {assurance}
          </p>
          <CheckMark />
        </div>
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
      {guest.value && (
        <button type="button" onClick={guest.value.leave}>
          Show the plan
        </button>
      )}
      {openOutlines.length > 0 && (
        <button type="button" onClick={(): void => drawWallsAlong(openOutlines)}>
          Make the outline a wall
        </button>
      )}
      {!isMakeshift && !activity.value && !guest.value && openOutlines.length === 0 && mayGainFromEffort() && (
        <button
          type="button"
          title="Sets “Effort” to “Thorough”, which searches 20 times as long for a better plan"
          onClick={(): void => void planAgain((before) => withSettings(before, { effort: THOROUGH }))}
        >
          Search longer
        </button>
      )}
      {isMakeshift && (
        <button
          type="button"
          title="Makes the best plan from nothing, which may change every sensor"
          onClick={(): void => void planAgain(withOutdatedAnswer)}
        >
          Plan afresh
        </button>
      )}
    </div>
  );
}

function Summary({ field }: { field: Site }): VNode {
  const [shown, gaps] = [result.value, answer.value?.gaps];
  const { value, error } = useWork(
    (worker) => {
      const scenario = field.scenarioWithout(answer.value?.leftOut);
      const bought = plan.value && asBought(field, scenario, plan.value);
      return (
        shown &&
        worker.call(
          "summarise",
          annotated(bought?.scenario ?? scenario, project.value, owned.value),
          bought?.plan ?? shown,
          { gaps },
        )
      );
    },
    [shown, owned.value],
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
    <p class="hint">{error ?? (fault.value ? "There is no plan yet." : "Drawing the curve…")}</p>
  );
}

export function Details(): VNode | null {
  const field = site.value;
  if (!field || field.count("sensor") > LARGEST_EXPLAINED || whatIsMissing(field)) return null;
  return (
    <section aria-label="Details">
      {field.scenario.budget !== undefined && !owned.value && field.count("sensor") <= LARGEST_CURVED && (
        <Fold title="What each budget covers" demandsAttention>
          <BudgetCurve field={field} />
        </Fold>
      )}
      {plan.value && (
        <Fold title="What if an assumption is wrong">
          <Assumptions field={field} plan={plan.value} />
        </Fold>
      )}
      <Fold title="The answer in full">
        <Summary field={field} />
      </Fold>
    </section>
  );
}
