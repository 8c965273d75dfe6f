import type { Scenario } from "@wakeset/library";
import type { InputFile, ScenarioFiles } from "@wakeset/library/files";
import type { App } from "../app";
import { type Example, type JobName, JOBS, type TableName, USUAL_POWER } from "../jobs";
import { byId, showFailure, showStatus } from "../page";
import { emptySite, type Project, projectOf } from "../project/field";
import { Background, unlessCancelled } from "../work/background";
import { kindOf, SIDECAR, TABLE_NAMES } from "./kinds";
import { type Held, listFiles, showMessages } from "./list";
import { readersOptions, settingsOf } from "./options";
import { fillBoxes, readBoxes, type Sources } from "./sources";

/** What the tools on the map change. */
const EDITABLE = ["sensors", "targets", "sinks", "obstacles", "areas"] as const;
/** In metres, until the user says. */
const PICTURE_WIDTH = 30;

async function inputOf(file: File): Promise<InputFile> {
  const encoding = byId("encoding").value.trim() || undefined;
  return { name: file.name, data: new Uint8Array(await file.arrayBuffer()), encoding };
}

/** The files behind the field, each taken for one table. */
export class Uploads {
  private readonly held = new Map<TableName, Held>();
  private readonly background = new Background();
  private example: Example | null = null;
  /** What the files last gave. Null while they have given nothing. */
  private read: Scenario | null = null;
  private hasFailed = false;

  constructor(private readonly app: App) {
    for (const id of ["files", "sink-id"]) byId(id).onchange = (): void => this.correct();
    byId("choose").onchange = (): void => {
      this.add([...(byId("choose").files ?? [])]).catch(showFailure);
      byId("choose").value = "";
    };
    document.ondragover = (event): void => event.preventDefault();
    document.ondrop = (event): void => {
      event.preventDefault();
      this.add([...(event.dataTransfer?.files ?? [])]).catch(showFailure);
    };
    if (app.sources) this.restore(app.sources);
    else this.clear();
  }

  private restore({ held, example, read, accounts, boxes }: Sources): void {
    for (const [table, file] of structuredClone(held)) this.held.set(table, file);
    this.example = example;
    this.read = read;
    fillBoxes(boxes);
    listFiles(this.held, accounts, () => this.correct());
  }

  clear(): void {
    this.app.sources = undefined;
    this.background.cancel();
    this.held.clear();
    this.example = this.read = null;
    this.hasFailed = false;
    byId<HTMLFormElement>("files").reset();
    Object.assign(byId("sink-id"), { value: "", disabled: true });
    showMessages([]);
    listFiles(this.held, [], () => undefined);
  }

  async openExample(example: Example): Promise<void> {
    const fetched = Object.entries(example.files).map(async ([table, path]): Promise<[string, File]> => {
      return [table, new File([await (await fetch(`examples/${path}`)).blob()], path.replace(/.*\//, ""))];
    });
    const files = await Promise.all(fetched);
    this.clear();
    this.example = example;
    for (const [table, file] of files) this.held.set(table as TableName, { file, columns: {} });
    await this.reread();
  }

  /** A setting may be what the files lacked, and an area's points follow from the range. */
  followSetting(isRange: boolean): void {
    if ((this.hasFailed || (isRange && this.held.has("area"))) && !this.isEdited) void this.reread();
  }

  private get isEdited(): boolean {
    const { read } = this;
    return read !== null && EDITABLE.some((key) => this.app.field.project.scenario[key] !== read[key]);
  }

  private correct(): void {
    if (!this.isEdited) return void this.reread();
    this.app.remedies.offer(
      "To use that, the files must be read again. That drops your edits on the map, until you undo it.",
      () => void this.reread(),
    );
  }

  private async add(files: File[]): Promise<void> {
    const { app } = this;
    const { job } = app.field.project;
    const own = await Promise.all(files.map((file) => (SIDECAR.test(file.name) ? undefined : kindOf(file, job))));
    // With no raster, a .prj is more likely part of a shapefile.
    const hasGround = own.includes("ground") || this.held.has("ground");
    const kinds = own.map((kind, index) => (hasGround && SIDECAR.test(files[index].name) ? "ground" : kind));
    const [project, picture, plan] = (["project", "picture", "plan"] as const).map(
      (kind) => files[kinds.indexOf(kind)],
    );
    const tables = files.flatMap((file, index) => {
      const kind = TABLE_NAMES.find((name) => name === kinds[index]);
      return kind || !kinds[index] ? { file, kind } : [];
    });
    const isExample = this.example !== null || app.field.project.recipe !== null;
    if (project) {
      this.clear();
      app.open(await this.background.call("readProject", project));
    } else if (tables.length > 0) await this.addTables(tables, job);
    else if (picture && isExample) {
      this.clear();
      app.open({ ...emptySite(job, app.field.project.scenario), name: picture.name });
    }
    if (picture) this.lay(picture);
    if (plan) app.adopt(await this.background.call("readResult", await inputOf(plan)));
  }

  private lay(image: File): void {
    const { app } = this;
    const { left, bottom, right } = app.view.bounds;
    app.set({ ...app.field.project, floorPlan: { image, left, bottom, width: right - left || PICTURE_WIDTH } });
  }

  private async addTables(tables: { file: File; kind: TableName | undefined }[], job: JobName): Promise<void> {
    const wanted = JOBS[job].tables;
    const main = tables.filter(({ kind }) => !kind || wanted.includes(kind));
    const isNewField = main.length >= (job === "gateways" ? 1 : Math.min(2, wanted.length)) && main[0].kind !== "sinks";
    const isReplaced = this.example !== null || this.held.has("scenario");
    if (tables.some(({ kind }) => kind === "scenario") || (isReplaced && main.length > 0) || (this.read && isNewField))
      this.clear();
    // A table that only adds to a field with no files behind it is read with that field.
    if (
      this.held.size === 0 &&
      main.length === 0 &&
      tables.every(({ kind }) => kind !== "scenario" && kind !== "detections")
    ) {
      const file = new File(
        [await this.background.call("format", this.app.field.project.scenario, null, "json")],
        "the field on the map",
      );
      this.held.set("scenario", { file, columns: {} });
    }
    const named = new Set(tables.map(({ kind }) => kind));
    const guesses: string[] = [];
    this.holdGround(tables.flatMap(({ file, kind }) => (kind === "ground" ? file : [])));
    for (const [index, { file, kind }] of tables.entries()) {
      if (kind === "ground") continue;
      const isFree = (table: TableName): boolean => !named.has(table) && !this.held.has(table);
      const isNamed = kind !== undefined && tables.findIndex((other) => other.kind === kind) === index;
      const table = isNamed ? kind : (wanted.find(isFree) ?? wanted[0]);
      if (!isNamed && wanted.includes("targets"))
        guesses.push(`${file.name} is taken as the ${table}, which is a guess. Open its row to change that.`);
      this.held.set(table, { file, columns: {} });
    }
    if (this.isEdited) this.correct();
    else await this.reread(guesses);
  }

  /** Tiles that come together make one ground. A file such as a .prj may also follow later. */
  private holdGround(files: File[]): void {
    const earlier = this.held.get("ground");
    const tile = files.find(({ name }) => !SIDECAR.test(name));
    const file = tile ?? earlier?.file ?? files[0];
    const companions = [...files.filter((other) => other !== file), ...((!tile && earlier?.companions) || [])];
    if (files.length > 0) this.held.set("ground", { file, companions, columns: {} });
  }

  private async reread(notes: string[] = []): Promise<void> {
    const { held } = this;
    const isWhole =
      ["scenario", "detections", "area", "nodes"].some((table) => held.has(table as TableName)) ||
      (held.has("sensors") && held.has("targets"));
    listFiles(held, [], () => this.correct());
    if (!isWhole)
      return showMessages([
        ...notes,
        held.has("targets") ? "Now give the sensors." : "Now give the targets, or an area.",
      ]);
    await this.open(notes).catch(
      unlessCancelled((message) => {
        this.hasFailed = true;
        showMessages([message], "error");
        showStatus(`${message} The map still shows: ${this.app.field.project.name}.`, true);
      }),
    );
  }

  private async open(notes: string[]): Promise<void> {
    const { app, held, example } = this;
    const files: ScenarioFiles = {};
    for (const [table, { file, companions }] of [...held])
      files[table] = {
        ...(await inputOf(file)),
        companions: companions && (await Promise.all(companions.map(inputOf))),
      };
    const before = app.field.project;
    const asked = example?.job ?? before.job;
    // An example starts from its own settings, and a scenario keeps its own.
    const keepsOwn = held.has("scenario") || (example !== null && this.read === null);
    const settings = keepsOwn ? { ...example?.options, set: example?.set } : settingsOf(app.field, held, example);
    this.background.cancel();
    const { scenario, warnings, accounts } = await this.background.call("read", files, {
      ...settings,
      ...readersOptions(held, example),
    });
    const project = projectOf(
      example?.name ??
        Object.values(files)
          .map(({ name }) => name)
          .join(", "),
      asked,
      scenario,
    );
    const hasTargets = Object.values(project.scenario.targets)[0].length > 0;
    const job = !hasTargets ? "gateways" : asked === "gateways" || asked === "study" ? "sensors" : asked;
    const isSame = this.read !== null;
    const kept: Partial<Project> = isSame
      ? { floorPlan: before.floorPlan, isSchedule: before.isSchedule, power: before.power }
      : {};
    const lacksSink = scenario.sinks.length === 0 && JOBS[job].shows.includes("sink-id");
    showMessages([
      ...notes,
      ...(example ? [] : warnings),
      ...(lacksSink ? ["There is no gateway, so no routes are planned. Name one, or add one on the map."] : []),
    ]);
    listFiles(held, accounts, () => this.correct());
    byId("sink-id").disabled = false;
    this.read = project.scenario;
    this.hasFailed = false;
    app.sources = { held: structuredClone(held), example, read: this.read, accounts, boxes: readBoxes() };
    const life = job === "life" && {
      isSchedule: true,
      power: files.scenario && scenario.timeUnit ? undefined : (before.power ?? USUAL_POWER),
    };
    app.open({ ...project, job, ...life, ...kept }, !isSame);
  }
}
