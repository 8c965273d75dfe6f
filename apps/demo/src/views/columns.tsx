// The pickers of a file's layer and columns. They come from the file's own header, so they work when reading fails.
import type { Preview } from "@wakeset/library/page";
import type { VNode } from "preact";
import { withReading } from "../project/actions";
import { FIELD_LABELS } from "../project/controls";
import type { HeldFile, Project, Slot } from "../project/project";
import { change, isRead, lastReading, project } from "../state/store";
import { useWork } from "./hooks";
import { columnNames, Sample } from "./parts";

const DEGREES = ["lat", "lon"];
const PLANE = ["x", "y"];
const PLACE = ["id", ...DEGREES, ...PLANE];
const KEEPING: Slot[] = ["sensors", "targets", "nodes", "sinks", "owned", "catalogue"];
/** In a schedule, the library reads a current as a cost. */
const READ_AS: Partial<Record<string, string>> = { current: "cost", relayCurrent: "relayCost" };

function fieldsFor(slot: Slot, { settings, files }: Project): string[] {
  const height = files.some((file) => file.slot === "ground") ? "height" : "z";
  const isPowered = settings.question === "schedule" && settings["power.current"] !== undefined;
  const fields: Partial<Record<Slot, string[]>> = {
    sensors: [
      ...PLACE,
      height,
      ...(isPowered ? ["current", "relayCurrent"] : ["cost", "relayCost"]),
      "battery",
      "range",
      "alpha",
      "radioRange",
      "fov",
      "heading",
      "force",
    ],
    targets: [...PLACE, height, "epsilon", "weight"],
    nodes: [...PLACE, height, "cost", "capacity", "radioRange", "force"],
    sinks: [...PLACE, height, "cost", "capacity", "radioRange"],
    owned: [...PLACE, height, "capacity", "radioRange"],
    catalogue: ["name", "cost", "range", "radioRange", "fov", "height", "alpha", "relayCost", "capacity"],
    links: ["from", "to", "quality", "rssi"],
    detections: ["sensor", "target", "p", "distance"],
    curve: ["distance", "p"],
  };
  return fields[slot] ?? [];
}

/** An empty choice leaves the field to the reader. */
function withColumn(
  columns: HeldFile["columns"],
  used: HeldFile["columns"],
  field: string,
  choice: string,
): HeldFile["columns"] {
  const isColumn = !["", "none", "row"].includes(choice);
  // A place is either degrees or x and y, so a choice of one kind takes back those of the other.
  const dropped = [
    field,
    ...(isColumn ? (DEGREES.includes(field) ? PLANE : PLANE.includes(field) ? DEGREES : []) : []),
  ];
  const kept = Object.entries(columns).filter(([other]) => !dropped.includes(other));
  // Two coordinates that trade columns take one choice.
  const partner = [DEGREES, PLANE].find((pair) => pair.includes(field))?.find((other) => other !== field);
  const trade = isColumn && partner && used[partner] === choice && used[field] ? [[partner, used[field]]] : [];
  return Object.fromEntries([...kept, ...trade, ...(choice ? [[field, choice]] : [])]);
}

function KeptColumns({ file, header }: { file: HeldFile; header: string[] }): VNode | null {
  const { keep = [] } = file;
  const names = [...new Set([...header.filter(Boolean), ...keep])];
  const toggle = (name: string): void =>
    change((before) =>
      withReading(before, file, { keep: names.filter((own) => keep.includes(own) !== (own === name)) }),
    );
  if (names.length === 0) return null;
  return (
    <fieldset class="kept">
      <legend>Columns to keep in the report and the downloads</legend>
      {names.map((name) => (
        <label class="check">
          <input type="checkbox" checked={keep.includes(name)} onChange={(): void => toggle(name)} />
          {name}
        </label>
      ))}
    </fieldset>
  );
}

function Pickers({ file, preview }: { file: HeldFile; preview: Preview }): VNode {
  const found =
    (isRead.value && lastReading.value?.reading.accounts.find((account) => account.file === file.name)?.columns) ||
    undefined;
  const names = columnNames(preview);
  // A name that is a number, or is there twice, would be taken for another column.
  const values = names.map((name, column) =>
    preview.header?.[column] && !/^(\d+|none|row)$/.test(name) && names.indexOf(name) === names.lastIndexOf(name)
      ? name
      : String(column + 1),
  );
  const pick = (field: string, choice: string): void =>
    change((before) =>
      withReading(before, file, { columns: withColumn(file.columns, { ...found, ...file.columns }, field, choice) }),
    );
  const pickers = fieldsFor(file.slot, project.value).map((field) => (
    <label class="setting" key={field}>
      <span>{FIELD_LABELS[field]}</span>
      <select
        value={file.columns[field] ?? ""}
        onChange={({ currentTarget }): void => pick(field, currentTarget.value)}
      >
        <option value="">
          {found && !(field in file.columns) ? `Auto: ${found[READ_AS[field] ?? field] ?? "none"}` : "Auto"}
        </option>
        <option value={field === "id" ? "row" : "none"}>{field === "id" ? "Row number" : "None"}</option>
        {names.map((name, column) => (
          <option value={values[column]}>{name}</option>
        ))}
      </select>
    </label>
  ));
  return (
    <>
      <Sample preview={preview} />
      {pickers}
      {KEEPING.includes(file.slot) && <KeptColumns file={file} header={preview.header ?? []} />}
    </>
  );
}

export function Columns({ file }: { file: HeldFile }): VNode {
  const { name, bytes, slot, layer } = file;
  const encoding = project.value.settings.encoding as string | undefined;
  const { value: preview, error } = useWork(
    (worker) => worker.call("previewFile", { name, data: bytes, encoding }, slot, layer),
    [bytes, slot, layer, encoding],
  );
  const layers = preview?.layers ?? (layer ? [layer] : []);
  return (
    <>
      {layers.length > 0 && (
        <label class="setting">
          <span>Layer</span>
          <select
            value={layer ?? ""}
            onChange={({ currentTarget }): void =>
              change((before) =>
                withReading(before, file, { layer: currentTarget.value || undefined, columns: {}, keep: [] }),
              )
            }
          >
            <option value="">Auto</option>
            {layers.map((own) => (
              <option value={own}>{own}</option>
            ))}
          </select>
        </label>
      )}
      {preview ? (
        <Pickers file={file} preview={preview} />
      ) : (
        <p class="hint">{error ? "No rows can be shown." : "Opening…"}</p>
      )}
    </>
  );
}
