// The list of the edits that were made on the map.
import { X } from "lucide-preact";
import type { VNode } from "preact";
import { counted, listed } from "@wakeset/library/page";
import { describeEdit } from "../plan/wording";
import { withOriginals, withoutEdit, withoutEdits } from "../project/actions";
import { change, isRead, names, project, site } from "../state/store";
import { Fold, IconButton } from "./parts";

export function Edits(): VNode {
  const { edits, originals } = project.value;
  const idle = (isRead.value && site.value?.idleEdits) || [];
  const strangers = [...((isRead.value && site.value?.batteries.unmatched) || [])];
  return (
    <>
      {originals && (
        <p class="hint">
          This field is as an earlier version saved it. To choose other columns of{" "}
          {originals.files.map(({ name }) => name).join(", ")}, read the files again. That leaves out the edits made in
          that version, until you undo it.{" "}
          <button type="button" class="quiet" onClick={(): void => change(withOriginals)}>
            Read the files again
          </button>
        </p>
      )}
      {edits.length > 0 && (
        <Fold title={`${counted(edits.length, "edit")} on the map`}>
          {edits.map((edit, index) => (
            <p class="heading hint">
              <span class="name">
                {describeEdit(edit, site.value, names.value)}
                {idle.includes(edit) && " (no effect now)"}
              </span>
              <IconButton
                icon={X}
                // Later edits would slip to another day without the time that passed before them.
                disabled={edit.type === "advance" && index < edits.length - 1}
                label={`Take back: ${describeEdit(edit, site.value, names.value)}`}
                onClick={(): void => change((before) => withoutEdit(before, index))}
              />
            </p>
          ))}
          <button type="button" class="quiet" onClick={(): void => change(withoutEdits)}>
            Take back all
          </button>
        </Fold>
      )}
      {strangers.length > 0 && (
        <p class="warning">
          The schedule has drawn on {strangers.join(", ")}, which the list of sensors no longer has, by id or by place.
          If it has them under other names, their batteries count as unused, so give them their old ids.
        </p>
      )}
      {idle.length > 0 && (
        <p class="warning">
          {counted(idle.length, "edit")} {idle.length === 1 ? "has" : "have"} no effect now, as the files no longer have
          that place: {listed(idle, (edit) => `“${describeEdit(edit, site.value, names.value)}”`, 3)}. Edits are kept,
          and apply again if it comes back.
        </p>
      )}
    </>
  );
}
