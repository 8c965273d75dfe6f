// The panels for those who study the algorithms.
import { useSignal } from "@preact/signals";
import type { Algorithm } from "@wakeset/library";
import { type AugmentingPath, words } from "@wakeset/library/explain";
import { counted } from "@wakeset/library/page";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { diagnosticOf, faultOf } from "../plan/faults";
import { withSettings } from "../project/actions";
import { LARGEST } from "../project/controls";
import { FIELD_SIZES, randomField } from "../project/examples";
import type { RandomField } from "../project/project";
import type { Site } from "../site/site";
import { showFailure } from "../state/arrivals";
import { copyLink } from "../state/downloads";
import { startProject } from "../state/projects";
import { change, isRead, project, site } from "../state/store";
import { guest } from "../state/view";
import { Cancelled } from "../work/background";
import { useWork, usePlayer } from "./hooks";
import { Fold, Table } from "./parts";

/** The reference engine writes out every edge. */
const LARGEST_TRACED = 3000;

export function RandomPanel({ random }: { random: RandomField }): VNode {
  // Edits belong to the places of one field, so a field that has some stays as it is, in the list of projects.
  const open = (next: RandomField): void => {
    const { job, settings, files, edits } = project.value;
    if (edits.length === 0) change((before) => ({ ...before, random: next }));
    else
      startProject({
        name: "A random field",
        job,
        settings,
        files,
        random: next,
        edits: [],
      }).catch(showFailure);
  };
  return (
    <section aria-label="Random field">
      <h2>Random field</h2>
      <label class="setting">
        <span>Sensors</span>
        <select
          value={random.sensors}
          onChange={({ currentTarget }): void => open(randomField(Number(currentTarget.value), random.seed))}
        >
          {FIELD_SIZES.map((size) => (
            <option value={size}>{words.figure(size)}</option>
          ))}
        </select>
      </label>
      <div class="buttons">
        <button type="button" onClick={(): void => open({ ...random, seed: Math.floor(Math.random() * 1e6) })}>
          Another field
        </button>
        {project.value.files.length === 0 && (
          <button type="button" onClick={(): void => void copyLink().catch(showFailure)}>
            Copy link
          </button>
        )}
      </div>
      <p class="hint">Its seed is {random.seed}.</p>
    </section>
  );
}

function rhoOf(flow: number, count: number): string {
  return count > 0 ? (flow / count).toFixed(3) : "∞";
}

function Path({ path: { target, route, flow, woken, taken, takenCount, waiting } }: { path: AugmentingPath }): VNode {
  const table = (entries: AugmentingPath["taken"]): VNode => (
    <Table
      header={["Target", "Node", "Flow", "Count", "ρ"]}
      rows={entries.map((entry) => [
        entry.target,
        entry.node,
        entry.flow.toFixed(3),
        String(entry.count),
        rhoOf(entry.flow, entry.count),
      ])}
    />
  );
  return (
    <div id="path">
      <p>
        Target {target} → sensor {route.join(" → ")}. Flow {flow.toFixed(3)}, count {woken.length}, ρ{" "}
        {rhoOf(flow, woken.length)}.
      </p>
      <p class="hint">
        FindPath took {words.figure(takenCount)} entries from its queue, always the one with the largest ρ. The last
        were:
      </p>
      {table(taken)}
      {waiting.length > 0 && (
        <p class="hint">Still waiting, the best first. Equal rows are different routes to one node.</p>
      )}
      {waiting.length > 0 && table(waiting)}
    </div>
  );
}

function Steps({ field }: { field: Site }): VNode {
  const { value: paths, error } = useWork(
    (worker) => worker.call("paths", field.scenario),
    [field.reading, field.project.edits],
  );
  const step = useSignal(0);
  const shown = paths?.slice(0, step.value) ?? [];
  /** Stepping leaves the project as it is. Returns whether a further path follows. */
  const go = (to: number): boolean => {
    step.value = Math.max(0, Math.min(to, paths?.length ?? 0));
    return step.value < (paths?.length ?? 0);
  };
  const adoptPlan = (): void => {
    setPlays(false);
    step.value = 0;
    change((before) => withSettings(before, { algorithm: "mvmfa" }));
  };
  const [plays, setPlays] = usePlayer(250, () => go(step.value + 1));
  useEffect(() => void (!paths && (step.value = 0)), [paths]);
  useEffect(() => {
    if (shown.length === 0) return undefined;
    const awake = shown.reduce((sum, { woken }) => sum + woken.length, 0);
    guest.value = {
      paths: shown,
      caption: `MVMFA's path ${shown.length} of ${paths?.length}: ${counted(awake, "sensor")} awake.`,
      leave: (): void => void (step.value = 0),
    };
    return (): void => void (guest.value = undefined);
  }, [paths, shown.length]);
  if (!paths) return <p class={error ? "error" : "hint"}>{error ?? "Finding the paths…"}</p>;
  return (
    <>
      <div class="buttons">
        <button type="button" disabled={shown.length === 0} onClick={(): void => void go(step.value - 1)}>
          Back
        </button>
        <button type="button" disabled={shown.length === paths.length} onClick={(): void => void go(step.value + 1)}>
          Next path
        </button>
        <button type="button" onClick={(): void => setPlays(!plays)}>
          {plays ? "Pause" : "Play"}
        </button>
        <button type="button" onClick={adoptPlan}>
          Use its plan
        </button>
      </div>
      <input
        type="range"
        aria-label="Jump to a path"
        min={0}
        max={paths.length}
        value={shown.length}
        onInput={({ currentTarget }): void => void go(currentTarget.valueAsNumber)}
      />
      {shown.length > 0 && <Path path={shown[shown.length - 1]} />}
      <p class="hint">
        MVMFA wakes sensors one path at a time. Each path leads from a target, through a sensor that detects it, to the
        gateway, which is called the sink. A sensor that detects with probability p can carry a flow of −ln(1 − p). A
        target is covered once its flows add up to −ln(1 − ε), where ε is “Detect with at least”, and no path carries
        more than its target still lacks. The search FindPath looks for the path with the largest ρ: its flow divided by
        the count of sensors that it wakes.
      </p>
    </>
  );
}

function Comparison({ field }: { field: Site }): VNode {
  const { value: { rows = [], notes = [], isDone = false } = {} } = useWork<{
    rows?: string[][];
    notes?: string[];
    isDone?: boolean;
  }>(
    async (worker, report) => {
      const found = { rows: [] as string[][], notes: [] as string[] };
      const note = (error: unknown): void => {
        if (error instanceof Cancelled) throw error;
        found.notes.push(faultOf(project.peek(), diagnosticOf(error)).text);
      };
      if (field.count("sensor") <= LARGEST_TRACED)
        await worker.call("crosscheck", field.scenario).then((verdict) => found.notes.push(verdict), note);
      const offered = Object.entries(LARGEST)
        .filter(([, most]) => field.count("sensor") <= most)
        .map(([name]) => name as Algorithm);
      // The slowest comes last.
      for (const name of offered.sort((a, b) => Number(a === "exact") - Number(b === "exact"))) {
        await worker.call("measure", field.scenario, name).then(({ cost, lowerBound, seconds, isValid }) => {
          found.rows.push([
            name,
            words.figure(cost),
            lowerBound === null ? "" : words.figure(lowerBound),
            words.duration(seconds),
            isValid ? "yes" : "NO",
          ]);
        }, note);
        report({ ...found });
      }
      return { ...found, isDone: true };
    },
    [field.reading, field.project.edits],
  );
  return (
    <div id="comparison" aria-busy={!isDone}>
      <p class="hint">
        The bound is a cost that no plan can beat. Verified means that an independent check passes: the plan covers all
        that can be covered. The 2017 paper proposes mvmfa, and compares it with mwba, psca and locqal. wakeset adds
        fast (greedy), search (local search with a bound) and exact.
      </p>
      <Table header={["Algorithm", "Cost", "Bound", "Time", "Verified"]} rows={rows} />
      {[...notes, ...(isDone ? [] : ["Running…"])].map((text) => (
        <p class="hint">{text}</p>
      ))}
    </div>
  );
}

function OwnList({ field }: { field: Site }): VNode {
  const { ownList = "" } = project.value;
  const [text, setText] = useState(ownList);
  useLayoutEffect(() => setText(ownList), [ownList]);
  const [asked, setAsked] = useState<string | undefined>(undefined);
  const { value, error } = useWork(
    (worker) => (asked === undefined ? undefined : worker.call("checkList", field.scenario, asked)),
    [asked, field],
  );
  useEffect(() => {
    if (!value?.plan) return undefined;
    guest.value = {
      plan: value.plan,
      caption: `Your list of ${counted(value.plan.active.length, "sensor")} is ${value.valid ? "" : "not "}valid.`,
      leave: (): void => setAsked(undefined),
    };
    return (): void => void (guest.value = undefined);
  }, [value]);
  return (
    <>
      <p class="hint">
        Download the scenario, run your algorithm on it, and paste the ids of the sensors that it wakes. Sensors without
        ids are numbered from 0. By default, a sensor detects at a distance d with the probability exp(−alpha × d),
        which counts as 0 below pMin.
      </p>
      <textarea
        rows={3}
        aria-label="The ids of the awake sensors"
        value={text}
        onInput={({ currentTarget }): void => setText(currentTarget.value)}
        onBlur={(): void => change((before) => (text === ownList ? before : { ...before, ownList: text }))}
      />
      <div class="buttons">
        <button type="button" onClick={(): void => setAsked(text)}>
          Check
        </button>
        {value && (
          <button type="button" onClick={(): void => setAsked(undefined)}>
            Back to the plan
          </button>
        )}
      </div>
      <p id="verdict" role="status">
        {error ??
          (value
            ? value.valid
              ? `Valid. ${value.comparison}`
              : `Not valid. ${value.problems.join(" ")}`
            : asked !== undefined && "Checking…")}
      </p>
    </>
  );
}

export function StudyPanel(): VNode {
  const field = site.value;
  const panel = (title: string, Body: (props: { field: Site }) => VNode, most = Infinity): VNode => (
    <Fold title={title}>
      {!field || !isRead.value || project.value.settings.question === "schedule" ? (
        <p class="hint">This needs a field, and a question with a single plan.</p>
      ) : field.count("sensor") > most ? (
        <p class="hint">This is offered up to {words.figure(most)} sensors.</p>
      ) : (
        <Body field={field} />
      )}
    </Fold>
  );
  return (
    <section aria-label="Study">
      <h2>Study</h2>
      {panel("Step through MVMFA", Steps, LARGEST_TRACED)}
      {panel("Compare the algorithms", Comparison)}
      {panel("Check your own algorithm", OwnList)}
    </section>
  );
}
