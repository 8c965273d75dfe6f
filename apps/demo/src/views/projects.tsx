import { Copy, Pencil, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { forJob } from "../project/actions";
import { emptyProject, exampleFor, EXAMPLES } from "../project/examples";
import { JOBS } from "../project/jobs";
import type { JobName, Project } from "../project/project";
import type { Entry } from "../saving/shelf";
import { showFailure } from "../state/arrivals";
import {
  copySaved,
  deleteSaved,
  isUntouched,
  listed,
  openId,
  openSaved,
  renameSaved,
  savedProjects,
  startExample,
  startProject,
} from "../state/projects";
import { project } from "../state/store";
import { Dialog, IconButton, TextBox } from "./parts";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function Row({
  entry: { id, name, job, savedAt },
  run,
}: {
  entry: Entry;
  run(task: Promise<unknown>, closes?: boolean): void;
}): VNode {
  const [mode, setMode] = useState<"renaming" | "deleting" | undefined>(undefined);
  const rename = (text: string): void => {
    setMode(undefined);
    if (text) run(renameSaved(id, text));
  };
  useEffect(() => document.querySelector<HTMLInputElement>("#projects input")?.select(), [mode]);
  if (mode === "deleting")
    return (
      <li>
        <span class="name">Delete “{name}” for good?</span>
        <button type="button" class="danger" onClick={(): void => run(deleteSaved(id))}>
          Delete
        </button>
        <button type="button" onClick={(): void => setMode(undefined)}>
          Keep
        </button>
      </li>
    );
  return (
    <li>
      {mode === "renaming" ? (
        <TextBox aria-label="New name" value={name} onCommit={rename} />
      ) : (
        <button
          type="button"
          class="item"
          onClick={(): void => run(id === openId.value ? Promise.resolve() : openSaved(id), true)}
        >
          <strong>{name}</strong>
          <small>
            {JOBS[job].label} · {WHEN.format(savedAt)}
            {id === openId.value && " · open now"}
          </small>
        </button>
      )}
      <IconButton icon={Pencil} label={`Rename ${name}`} onClick={(): void => setMode("renaming")} />
      <IconButton icon={Copy} label={`Copy ${name}`} onClick={(): void => run(copySaved(id))} />
      <IconButton icon={Trash2} label={`Delete ${name}`} onClick={(): void => setMode("deleting")} />
    </li>
  );
}

/** The open project's site as a project for another job, if its files fit that. */
function carriedTo(job: JobName): Project | undefined {
  return job === project.value.job ? undefined : forJob(project.value, job, exampleFor(job).settings);
}

/** Asks how to begin a job for which the user has no project yet. */
export function StartDialog({ job, onClose }: { job: JobName; onClose(): void }): VNode {
  const carried = carriedTo(job);
  const option = (label: string, detail: string, start: () => Promise<unknown>): VNode => (
    <button type="button" class="item way" onClick={(): void => void start().catch(showFailure).finally(onClose)}>
      <strong>{label}</strong>
      <small>{detail}</small>
    </button>
  );
  return (
    <Dialog title={`A new project: ${JOBS[job].label}`} onClose={onClose}>
      <p>
        “{project.value.name}” stays as it is, under “{JOBS[project.value.job].label}”.
      </p>
      {carried &&
        option(
          "Use the same site",
          `Copies ${carried.files.map(({ name }) => name).join(", ") || "what you drew"}, with the settings and edits that apply.`,
          () => startProject(carried),
        )}
      {job !== "study" &&
        option("Start with an empty map", JOBS[job].purpose, () => startProject(emptyProject(job), true))}
      {option("See an example", exampleFor(job).name, () => startExample(exampleFor(job)))}
    </Dialog>
  );
}

export function ProjectsDialog({ onClose }: { onClose(): void }): VNode {
  const entries = listed.value;
  const run = (task: Promise<unknown>, closes = false): void =>
    void task.then(
      () => closes && onClose(),
      (error: unknown) => {
        onClose();
        showFailure(error);
      },
    );
  // Another tab may have changed the list.
  useEffect(() => void savedProjects().catch(() => undefined), []);
  const carried = (Object.keys(JOBS) as JobName[]).flatMap((job) => (isUntouched() ? [] : (carriedTo(job) ?? [])));
  return (
    <Dialog title="Your projects" onClose={onClose}>
      <ul id="projects">
        {entries.map((entry) => (
          <Row key={entry.id} entry={entry} run={run} />
        ))}
      </ul>
      <p class="hint">
        {entries.length === 0 && "A project appears here once you open your files or change an example. "}Projects are
        kept in this browser only. Download one to back it up or to send it.
      </p>
      {carried.length > 0 && <h3>Use this site for another job</h3>}
      <div class="buttons">
        {carried.map((next) => (
          <button type="button" onClick={(): void => run(startProject(next), true)}>
            {JOBS[next.job].label}, on this site
          </button>
        ))}
      </div>
      <h3>Start with an empty map</h3>
      <div class="buttons">
        {(["area", "sensors", "gateways", "cameras", "life"] as const).map((job) => (
          <button
            type="button"
            class={job === project.value.job ? "primary" : ""}
            onClick={(): void => run(startProject(emptyProject(job), true), true)}
          >
            {JOBS[job].label}
          </button>
        ))}
      </div>
      <h3>Start from an example</h3>
      <div class="buttons">
        {EXAMPLES.map((example) => (
          <button type="button" onClick={(): void => run(startExample(example), true)}>
            {example.name}
          </button>
        ))}
      </div>
    </Dialog>
  );
}
