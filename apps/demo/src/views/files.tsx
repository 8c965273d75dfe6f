// The job's slots, the files in them, and what the readers said of each.
import { File as FileIcon, Plus, RefreshCw, Trash2 } from "lucide-preact";
import type { Account } from "@wakeset/library/files";
import { counted } from "@wakeset/library/page";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Fault, faultOf, withoutJargon } from "../plan/faults";
import { timeIn } from "../plan/wording";
import { hasFiledPlaces, isExample, withFile, withoutFile, withPicture } from "../project/actions";
import { holdsMany, JOBS, slotLabel, SLOTS, slotsOf } from "../project/jobs";
import { POINT_SLOTS } from "../project/placing";
import { fileIn, type HeldFile, type Project, type Shape, type Slot } from "../project/project";
import { drawingsIn } from "../site/shapes";
import { type Opened, openFiles, placeOpened, showFailure, unplaced } from "../state/arrivals";
import { fault } from "../state/solving";
import { change, isRead, lastReading, moment, notice, project, site } from "../state/store";
import { Columns } from "./columns";
import { Edits } from "./edits";
import { Dialog, FileButton, Fold, IconButton, Sample, TextBox } from "./parts";

const MOST_NAMED = 6;
const SHAPE_OF: Partial<Record<Slot, Shape>> = { area: "area", obstacles: "wall", exclude: "zone", sensors: "sites" };
const PICTURE_SIDES = { width: "True width", left: "Left edge", bottom: "Lower edge" };

function warningsOf(): Fault[] {
  return isRead.value
    ? (lastReading.value?.reading.warnings ?? []).map((warning) => faultOf(project.value, warning))
    : [];
}

function PictureBoxes({ picture }: { picture: NonNullable<Project["picture"]> }): VNode {
  const metres = site.value?.scenario.metresPerUnit ?? 1;
  const set = (side: keyof typeof PICTURE_SIDES, text: string): void => {
    const value = Number(text.replace(/\s*m$/, "") || NaN) / metres;
    if (Number.isFinite(value) && (side !== "width" || value > 0))
      change((before) => withPicture(before, { ...picture, [side]: value }));
    else
      notice.value = { text: `“${PICTURE_SIDES[side]}” cannot be “${text}”. Give metres, such as 30.`, isError: true };
  };
  const box = (side: keyof typeof PICTURE_SIDES): VNode => (
    <label class="setting">
      <span>{PICTURE_SIDES[side]}</span>
      <span class="box">
        <TextBox
          inputMode="decimal"
          value={String(Number((picture[side] * metres).toPrecision(10)))}
          onCommit={(text): void => set(side, text)}
        />
        <span>m</span>
      </span>
    </label>
  );
  return (
    <>
      {box("width")}
      <p class="hint">
        Of the whole picture, with its margins.{" "}
        {hasFiledPlaces(project.value)
          ? "The other files give the distances, so this only fits the picture to them."
          : "Every distance depends on it."}
        {JOBS[project.value.job].tools.includes("ruler")
          ? " The tool “Scale” sets it from a length that you know."
          : " Check it against the scale bar."}
      </p>
      <Fold title="Position">
        {box("left")}
        {box("bottom")}
      </Fold>
    </>
  );
}

/** Moves a file to another slot. A file that was there takes this one's slot, so neither is dropped. */
function swapped(before: Project, file: HeldFile, slot: Slot): Project {
  const other = holdsMany(slot) ? undefined : fileIn(before, slot);
  const inSlot = (own: HeldFile, to: Slot): HeldFile => {
    const { id } = own.columns;
    return { ...own, slot: to, columns: id && POINT_SLOTS.includes(to) ? { id } : {} };
  };
  const moved = withFile(before, inSlot(file, slot));
  return other ? withFile(moved, inSlot(other, file.slot)) : moved;
}

/** What was left out of a table of places is easy to miss, and may be its names or its prices. */
function Unused({ account: { columns, unusedColumns, text } }: { account: Account }): VNode | null {
  if (unusedColumns.length === 0 || !(columns.x ?? columns.lon) || text.includes("from the shapes")) return null;
  const names = unusedColumns.slice(0, MOST_NAMED).join(", ") + (unusedColumns.length > MOST_NAMED ? " and more" : "");
  return columns.id ? (
    <p class="hint">Not used: {names}.</p>
  ) : (
    <p class="warning">
      No column was taken for the names, so the rows are numbered from 0. Not used: {names}. Choose columns below.
    </p>
  );
}

function FileRow({ file }: { file: HeldFile }): VNode {
  const { job, picture } = project.value;
  const account = isRead.value
    ? lastReading.value?.reading.accounts.findLast((own) => own.file === file.name)
    : undefined;
  const error = fault.value?.fileId === file.id ? fault.value : undefined;
  const isTable = !["picture", "ground", "scenario"].includes(file.slot);
  return (
    <div class="file">
      <div class="heading">
        <FileIcon size={15} />
        <span class="name">{file.name}</span>
        <IconButton
          icon={Trash2}
          label={`Remove ${file.name}`}
          onClick={(): void => change((before) => withoutFile(before, file))}
        />
      </div>
      {error && <p class="error">{error.text}</p>}
      {!file.isExample && warningsOf().map(({ text, fileId }) => fileId === file.id && <p class="warning">{text}</p>)}
      {account && !file.isExample && <Unused account={account} />}
      {file.slot === "picture" && picture && <PictureBoxes picture={picture} />}
      {(isTable || account) && (
        <Fold
          title={`${account && isTable && file.slot !== "area" ? `${counted(account.rows, "row")}: how` : "How"} it is read`}
          demandsAttention={isTable && error !== undefined}
        >
          {account && <p class="hint">{withoutJargon(account.text.replace(/^\w+: /, ""))}</p>}
          {isTable && (
            <>
              <label class="setting">
                <span>It holds</span>
                <select
                  value={file.slot}
                  onChange={({ currentTarget }): void =>
                    change((before) => swapped(before, file, currentTarget.value as Slot))
                  }
                >
                  {slotsOf(job).map(
                    (slot) =>
                      slot !== "picture" && slot !== "ground" && <option value={slot}>{slotLabel(job, slot)}</option>,
                  )}
                </select>
              </label>
              <Columns file={file} />
            </>
          )}
        </Fold>
      )}
    </div>
  );
}

function isDrawn(slot: Slot): boolean {
  const { edits } = project.value;
  const hasSensors = slot === "sensors" && edits.some((edit) => edit.type === "add" && edit.kind === "sensor");
  return hasSensors || drawingsIn(edits).some(({ shape }) => shape === SHAPE_OF[slot]);
}

function SlotRow({ slot }: { slot: Slot }): VNode {
  const { job, files } = project.value;
  const held = files.filter((file) => file.slot === slot);
  const label = slotLabel(job, slot);
  const adds = held.length === 0 || holdsMany(slot);
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    openFiles(event.dataTransfer?.files ?? [], slot);
  };
  return (
    <div class={`slot ${held.length === 0 ? "empty" : ""}`} data-slot={slot} onDrop={drop}>
      <div class="heading">
        <h3>{label}</h3>
        {slot === "area" && held.some((file) => !file.isExample) && (
          <FileButton kind="quiet" label={`Add to ${label}`} onFiles={openFiles}>
            <Plus size={15} />
            Add
          </FileButton>
        )}
        {slot !== "scenario" && (
          <FileButton
            kind="quiet"
            label={`${adds ? "Add" : "Replace"} ${label}`}
            onFiles={(chosen): void => openFiles(chosen, slot)}
          >
            {adds ? <Plus size={15} /> : <RefreshCw size={13} />}
            {adds ? "Add" : "Replace"}
          </FileButton>
        )}
      </div>
      {held.length === 0 && <p class="hint">{isDrawn(slot) ? "Drawn on the map" : SLOTS[slot].takes}</p>}
      {held.map((file) => (
        <FileRow key={file.id} file={file} />
      ))}
    </div>
  );
}

export function FilesPanel(): VNode {
  const { job, files, random } = project.value;
  const { mainSlots, slots, moreSlots, purpose } = JOBS[job];
  const isWhole = random !== undefined || files.some(({ slot }) => slot === "scenario");
  const first = [...new Set([...(isWhole ? [] : [...mainSlots, ...slots]), ...files.map(({ slot }) => slot)])];
  const rest = [...mainSlots, ...slots, ...moreSlots].filter((slot) => !first.includes(slot));
  return (
    <section aria-label="Files">
      <p class="purpose">{purpose}</p>
      <h2>Files {isExample(project.value) && !random && <span class="tag">example</span>}</h2>
      {first.map((slot) => (
        <SlotRow key={slot} slot={slot} />
      ))}
      {!isExample(project.value) && warningsOf().map(({ text, fileId }) => !fileId && <p class="warning">{text}</p>)}
      <Fold title="More files">
        {rest.map((slot) => (
          <SlotRow key={slot} slot={slot} />
        ))}
      </Fold>
      <Edits />
    </section>
  );
}

const ADDED_OUTLINE = "added-area";

/** Asks where files go, when their content does not tell or when they would replace another. */
export function PlacingDialog({ opened }: { opened: Opened[] }): VNode {
  const [choices, setChoices] = useState(opened);
  const open = project.value;
  const displaced = (slot: Slot | undefined): HeldFile | undefined =>
    open.files.find((file) => file.slot === slot && !holdsMany(slot) && !file.isExample);
  const slots = choices.flatMap(({ slot, isAdded }) => (slot && !holdsMany(slot) && !isAdded ? slot : []));
  const isDoubled = new Set(slots).size < slots.length;
  const choose = (file: Opened, value: string): void => {
    const isAdded = value === ADDED_OUTLINE;
    const slot = isAdded ? "area" : ((value || undefined) as Slot | undefined);
    setChoices(choices.map((own) => (own === file ? { ...own, slot, isAdded } : own)));
  };
  const place = (startsAnother: boolean): void => void placeOpened(choices, startsAnother).catch(showFailure);
  const field = site.value;
  const now = field ? `after ${timeIn(field, field.elapsed + (moment.value?.time ?? 0))}` : "now";
  const close = (): void => void (unplaced.value = undefined);
  return (
    <Dialog title={opened.length > 1 ? "What do these files hold?" : "What does this file hold?"} onClose={close}>
      {choices.map((file) => (
        <div class="arrival">
          <label class="setting">
            <strong>{file.name}</strong>
            <select
              value={file.isAdded ? ADDED_OUTLINE : (file.slot ?? "")}
              onChange={({ currentTarget }): void => choose(file, currentTarget.value)}
            >
              <option value="">Leave it out</option>
              {displaced("area") && file.preview?.shapes.includes("polygons") && (
                <option value={ADDED_OUTLINE}>
                  {slotLabel(open.job, "area")}, added to {displaced("area")?.name}
                </option>
              )}
              {slotsOf(open.job).map(
                (slot) =>
                  (slot === "picture") === (file.content === "picture") && (
                    <option value={slot}>
                      {slotLabel(open.job, slot)}
                      {displaced(slot) && `, in place of ${displaced(slot)?.name}`}
                    </option>
                  ),
              )}
            </select>
          </label>
          {file.isCurrent !== undefined &&
            file.slot === "sensors" &&
            [false, true].map((isCurrent) => (
              <label class="check">
                <input
                  type="radio"
                  checked={file.isCurrent === isCurrent}
                  onChange={(): void => setChoices(choices.map((own) => (own === file ? { ...own, isCurrent } : own)))}
                />
                {isCurrent
                  ? `Its batteries are new readings, taken ${now}.`
                  : "Its batteries are the old values. Subtract what the schedule has used since."}
              </label>
            ))}
          {file.preview && <Sample preview={file.preview} />}
          {file.problem && (
            <p class="error">
              {faultOf(open, file.problem).text} {open.job === "cameras" && "Save a floor plan as PNG or JPEG."}
            </p>
          )}
          {file.preview && !file.slot && (
            <p class="hint">
              “{JOBS[open.job].label}” may have no use for such a file. If it is for another job, choose that job first.
            </p>
          )}
        </div>
      ))}
      {isDoubled && (
        <p class="error">Two files are in one slot. Choose another slot for one of them, or leave it out.</p>
      )}
      <div class="buttons">
        <button
          type="button"
          class="primary"
          disabled={isDoubled || choices.every(({ slot }) => !slot)}
          onClick={(): void => place(false)}
        >
          Open
        </button>
        {!isExample(open) && (
          <button
            type="button"
            disabled={isDoubled || choices.every(({ slot }) => !slot)}
            onClick={(): void => place(true)}
          >
            Open in a new project
          </button>
        )}
        <button type="button" onClick={close}>
          Cancel
        </button>
      </div>
    </Dialog>
  );
}
