import type { Scenario } from "@wakeset/library";
import type { ReadOptions, ScenarioFiles } from "@wakeset/library/files";
import { byId, element } from "../page";
import { Background, unlessCancelled } from "../work/background";

const KINDS = ["scenario", "detections", "links", "sinks", "targets", "sensors"] as const;
type Kind = (typeof KINDS)[number];

/** The library's messages name the command's flags. These are the page's names for them. */
const CONTROLS: [RegExp, string][] = [
  [/The flags are --alpha and --range\./, "Fill in “Sensing range”."],
  [/--skip-incomplete/g, "“Skip incomplete”"],
  [/--columns/g, "“Columns”"],
  [/ or give --encoding/, ""],
  [/^--sink /, "Sink "],
  [/, or a place as in --sink.*/, "."],
];

function showMessages(messages: string[], className: string): void {
  const worded = messages.map((message) => CONTROLS.reduce((text, [flag, name]) => text.replace(flag, name), message));
  byId("messages").replaceChildren(...worded.map((text) => element("li", text, className)));
}

function chosen(kind: Kind): File | undefined {
  return byId(`file-${kind}`).files?.[0];
}

async function kindOf(file: File): Promise<Kind> {
  const text = /\.json$/i.test(file.name) ? await file.text() : "";
  if (text.includes('"sensors"') && text.includes('"targets"')) return "scenario";
  return (
    KINDS.slice(1).find((kind) => file.name.toLowerCase().includes(kind.slice(0, -1))) ??
    (chosen("sensors") ? "targets" : "sensors")
  );
}

function optionsFor(defaults: Partial<Scenario>): ReadOptions {
  const sinkId = byId("sink-id").value.trim();
  const pairs = byId("columns")
    .value.split(",")
    .filter((pair) => pair.trim() !== "");
  return {
    set: { ...(!chosen("scenario") && { ...defaults, sinks: [] }), range: byId("range").valueAsNumber || undefined },
    sinkIds: sinkId ? [sinkId] : [],
    columns: Object.fromEntries(pairs.map((pair) => `${pair}=`.split("=").map((part) => part.trim()))),
    skipIncomplete: byId("skip").checked,
  };
}

/** Reads the user's files whenever they or their settings change. Tables get ε and the radio range from `defaults`. */
export function watchUploads(defaults: () => Partial<Scenario>, onScenario: (scenario: Scenario) => void): void {
  const background = new Background();
  const read = async (): Promise<void> => {
    const files: ScenarioFiles = {};
    for (const kind of KINDS) {
      const file = chosen(kind);
      if (file) files[kind] = { name: file.name, data: new Uint8Array(await file.arrayBuffer()) };
    }
    if (!files.scenario && !(files.sensors && files.targets))
      return showMessages(["Give a scenario, or both sensors and targets."], "");
    background.cancel();
    const { scenario, warnings } = await background.call("read", files, optionsFor(defaults()));
    showMessages(
      scenario.sinks.length > 0 ? warnings : [...warnings, "There is no sink, so no routes are planned."],
      "",
    );
    onScenario(scenario);
  };
  const changed = (id: string): void => {
    // A new scenario starts afresh, and so do new sensors after a scenario.
    const outdated = id === "file-scenario" ? KINDS.slice(1) : id === "file-sensors" ? ["scenario"] : [];
    for (const kind of outdated) byId(`file-${kind}`).value = "";
    read().catch(unlessCancelled((message) => showMessages([message], "error")));
  };
  byId("files").onchange = ({ target }): void => changed((target as HTMLElement).id);

  document.ondragover = (event): void => event.preventDefault();
  document.ondrop = async (event): Promise<void> => {
    if (event.target instanceof HTMLInputElement && event.target.type === "file") return;
    event.preventDefault();
    byId<HTMLDetailsElement>("files-panel").open = true;
    for (const file of [...(event.dataTransfer?.files ?? [])]) {
      const id = `file-${await kindOf(file)}`;
      const transfer = new DataTransfer();
      transfer.items.add(file);
      byId(id).files = transfer.files;
      changed(id);
    }
  };
}
