import type { ReadOptions, ScenarioFiles } from "@wakeset/library/files";
import type { App } from "../app";
import { button, byId, element, showStatus } from "../page";
import { projectOf } from "../project/field";
import { Background, unlessCancelled } from "../work/background";

const TABLES = ["detections", "links", "sinks", "obstacles", "targets", "sensors"] as const;
const KINDS = ["scenario", "plan", ...TABLES] as const;
type Kind = (typeof KINDS)[number];

/** Other words by which a file's name tells what it holds. */
const ALSO: Partial<Record<Kind, RegExp>> = {
  sinks: /gateway/,
  obstacles: /wall/,
  sensors: /mount|site|camera|node/,
};

/** The library's messages name the command's flags. These are the page's names for them. */
const CONTROLS: [RegExp, string][] = [
  [/The flags are --alpha and --range\./, "Fill in “Sensing range”."],
  [/--skip-incomplete/g, "“Skip incomplete”"],
  [/--columns/g, "“Columns”"],
  [/--crs/g, "“System”"],
  [/--sheet/g, "“Sheet”"],
  [/--min-link-quality/g, "“Link quality”"],
  [/--sensor-spacing/g, "“Site spacing”"],
  [/--target-spacing/g, "“Target spacing”"],
  [/ or give --encoding/, ""],
  [/^--sink /, "Sink "],
  [/, or a place as in --sink.*/, "."],
];

function worded(message: string): string {
  return CONTROLS.reduce((text, [flag, name]) => text.replace(flag, name), message);
}

function showMessages(messages: string[], className = ""): void {
  byId("messages").replaceChildren(...messages.map((message) => element("li", worded(message), className)));
}

/** Undefined where neither the content nor the name tells. */
async function kindOf(file: File): Promise<Kind | undefined> {
  const text = /\.json$/i.test(file.name) ? await file.text() : "";
  if (text.includes('"status"') && /"(active|shifts)"/.test(text)) return "plan";
  if (text.includes('"sensors"') && text.includes('"targets"')) return "scenario";
  const name = file.name.toLowerCase();
  return TABLES.find((kind) => name.includes(kind.slice(0, -1))) ?? TABLES.find((kind) => ALSO[kind]?.test(name));
}

/** The user's files, each taken for one part. They are read again whenever they or their settings change. */
export class Uploads {
  private readonly held = new Map<Kind, File>();
  private readonly background = new Background();
  private isRead = false;

  constructor(private readonly app: App) {
    byId("files").onchange = (): void => this.changed();
    byId("choose").onchange = (): void => {
      void this.add([...(byId("choose").files ?? [])]);
      byId("choose").value = "";
    };
    document.ondragover = (event): void => event.preventDefault();
    document.ondrop = (event): void => {
      event.preventDefault();
      void this.add([...(event.dataTransfer?.files ?? [])]);
    };
  }

  clear(): void {
    this.held.clear();
    this.isRead = false;
    byId<HTMLFormElement>("files").reset();
    showMessages([]);
    this.list();
  }

  private async add(files: File[]): Promise<void> {
    const kinds = await Promise.all(files.map(kindOf));
    const hasNewSensors = kinds.includes("sensors") && (this.held.has("scenario") || kinds.includes("targets"));
    const startsAfresh =
      kinds.includes("scenario") || (this.isRead && (hasNewSensors || kinds.filter((kind) => !kind).length > 1));
    if (startsAfresh) this.clear();
    const taken = new Set(kinds);
    for (const [index, file] of files.entries()) {
      const isFree = (kind: Kind): boolean => !taken.has(kind) && !this.held.has(kind);
      const named = kinds.indexOf(kinds[index]) === index ? kinds[index] : undefined;
      const order = [...TABLES].reverse();
      this.held.set(named ?? order.find(isFree) ?? "sensors", file);
    }
    byId<HTMLDetailsElement>("files-panel").open = true;
    this.changed();
  }

  private list(): void {
    const rows = [...this.held].map(([kind, file]) => {
      const choice = element("select", "") as HTMLSelectElement;
      choice.ariaLabel = `What ${file.name} holds`;
      choice.append(...KINDS.map((own) => new Option(own, own, false, own === kind)));
      const retake = (as?: Kind): void => {
        const displaced = as && this.held.get(as);
        this.held.delete(kind);
        if (displaced) this.held.set(kind, displaced);
        if (as) this.held.set(as, file);
        this.changed();
      };
      choice.onchange = (): void => retake(choice.value as Kind);
      const row = element("li", "");
      row.append(
        element("span", file.name),
        choice,
        button("Remove", () => retake()),
      );
      return row;
    });
    byId("held").replaceChildren(...rows);
  }

  private changed(): void {
    this.list();
    this.read().catch(
      unlessCancelled((message) => {
        showMessages([message], "error");
        showStatus(`${worded(message)} The map still shows: ${this.app.field.project.name}.`, true);
      }),
    );
  }

  /** Tables get ε and the radio range from the field on screen. A scenario keeps its own. */
  private get options(): ReadOptions {
    const { epsilon, radioRange = 30 } = this.app.field.scenario;
    const text = (id: string): string | undefined => byId(id).value.trim() || undefined;
    const number = (id: string): number | undefined => byId(id).valueAsNumber || undefined;
    const pairs = (text("columns") ?? "").split(",").filter((pair) => pair.trim() !== "");
    const defaults = {
      epsilon,
      ...(!this.held.has("links") && { radioRange }),
      ...(!this.held.has("sinks") && { sinks: [] }),
    };
    return {
      set: { ...(!this.held.has("scenario") && defaults), range: number("range") },
      sinkIds: [text("sink-id") ?? []].flat(),
      columns: Object.fromEntries(pairs.map((pair) => `${pair}=`.split("=").map((part) => part.trim()))),
      skipIncomplete: byId("skip").checked,
      crs: text("crs"),
      sheet: text("sheet"),
      minLinkQuality: number("quality"),
      sensorSpacing: number("sensor-spacing"),
      targetSpacing: number("target-spacing"),
    };
  }

  private async read(): Promise<void> {
    const all: ScenarioFiles & { plan?: ScenarioFiles["scenario"] } = {};
    for (const [kind, file] of [...this.held])
      all[kind] = { name: file.name, data: new Uint8Array(await file.arrayBuffer()) };
    const { plan, ...files } = all;
    const isWhole = files.scenario ?? files.detections ?? (files.sensors && files.targets);
    if (!isWhole && !plan) return showMessages(["Give a scenario, or both sensors and targets."]);
    this.background.cancel();
    // A saved answer is for the field on screen, edits and all, unless its own files came with it.
    if (isWhole && !(plan && this.isRead)) {
      const { scenario, warnings } = await this.background.call("read", files, this.options);
      showMessages(scenario.sinks.length > 0 ? warnings : [...warnings, "There is no sink, so no routes are planned."]);
      this.app.open(
        projectOf(
          Object.values(files)
            .map(({ name }) => name)
            .join(", "),
          scenario,
        ),
      );
      this.isRead = true;
    }
    if (!plan) return;
    this.held.delete("plan");
    this.list();
    this.app.adopt(await this.background.call("readResult", plan));
  }
}
