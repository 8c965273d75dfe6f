import { Copy, Pencil, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { emptyProject, EXAMPLES } from "../project/examples";
import { JOBS } from "../project/jobs";
import type { Entry } from "../saving/shelf";
import { showFailure } from "../state/arrivals";
import {
  copySaved,
  deleteSaved,
  isUntouched,
  openId,
  openSaved,
  renameSaved,
  savedProjects,
  saving,
  startExample,
  startProject,
} from "../state/projects";
import { history, project } from "../state/store";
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

/** A job opens on its example, so this leads back to the user's own latest project for that job. */
export function WayBack(): VNode | null {
  const [latest, setLatest] = useState<Entry | undefined>(undefined);
  useEffect(
    () =>
      void savedProjects().then(
        (entries) => setLatest(entries.find(({ job }) => job === project.value.job)),
        () => undefined,
      ),
    [],
  );
  if (!latest || !isUntouched() || history.value.past.length > 0) return null;
  return (
    <button type="button" id="way-back" onClick={(): void => void openSaved(latest.id).catch(showFailure)}>
      This is an example. Go back to your “{latest.name}”
    </button>
  );
}

export function ProjectsDialog({ onClose }: { onClose(): void }): VNode {
  const [entries, setEntries] = useState<Entry[] | undefined>(undefined);
  const refresh = (): Promise<void> => savedProjects().then(setEntries, () => setEntries([]));
  const run = (task: Promise<unknown>, closes = false): void =>
    void task.then(closes ? onClose : refresh, (error: unknown) => {
      onClose();
      showFailure(error);
    });
  useEffect(() => void refresh(), [openId.value, saving.value]);
  return (
    <Dialog title="Your projects" onClose={onClose}>
      <ul id="projects">
        {entries?.map((entry) => (
          <Row key={entry.id} entry={entry} run={run} />
        ))}
      </ul>
      <p class="hint">
        {entries?.length === 0 && "A project appears here once you open your files or change an example. "}Projects are
        kept in this browser only. Download one to back it up or to send it.
      </p>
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
