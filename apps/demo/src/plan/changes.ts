// What differs between the files and settings that an answer was made for and those of the project now.
import { CONTROLS } from "../project/controls";
import { slotLabel } from "../project/jobs";
import { fileIn, type Project, type Setup, setupOf, type Slot } from "../project/project";
import { textOf } from "../site/options";

/** A change to one of these asks for a new search. */
const ASK_ANEW = ["question", "algorithm", "effort"];

interface Changes {
  /** Each with its earlier value. */
  settings: Map<string, Project["settings"][string]>;
  slots: Slot[];
  isAnotherField: boolean;
}

/** Undefined where the project has no answer, or one that is marked as out of date. */
function changesIn(project: Project): Changes | undefined {
  if (!project.answer?.setup) return undefined;
  const [before, now] = [project.answer.setup, setupOf(project)].map((text) => JSON.parse(text) as Setup);
  const [[, oldField, oldFiles, oldSettings], [, field, files, settings]] = [before, now];
  const differing = <Row>(rows: Row[], others: Row[]): Row[] => {
    const texts = [rows, others].map((list) => new Set(list.map((row) => JSON.stringify(row))));
    return [...rows, ...others].filter((row) => texts.some((own) => !own.has(JSON.stringify(row))));
  };
  const earlier = new Map(oldSettings);
  return {
    settings: new Map(differing(oldSettings, settings).map(([option]) => [option, earlier.get(option)])),
    slots: [...new Set(differing(oldFiles, files).map(([, slot]) => slot))],
    isAnotherField: JSON.stringify(oldField) !== JSON.stringify(field),
  };
}

/** Whether the changes since the project's last answer allow a repair of it. Only an installed plan is repaired for another question or method. */
export function allowsRepair(project: Project): boolean {
  const changes = changesIn(project);
  if (!changes) return project.answer?.outdatedBy !== undefined;
  return (
    !changes.isAnotherField &&
    (Boolean(project.isInstalled) || !ASK_ANEW.some((option) => changes.settings.has(option)))
  );
}

function describeSetting(option: string, before: Project["settings"][string], { settings }: Project): string {
  const control = CONTROLS[option] as (typeof CONTROLS)[string] | undefined;
  if (!control) return "Changed a setting";
  const [from, to] = [before, settings[option]].map((value) => {
    if (control.type === "flag") return value ? "on" : "off";
    const choice = control.choices?.find(([own]) => own === value) ?? control.choices?.[0];
    return choice ? `“${choice[1]}”` : textOf(control, value) || "blank";
  });
  return `Changed “${control.label}” from ${from} to ${to}`;
}

/** One phrase for each setting and each file that has changed since the project's last answer. */
export function describeChanges(project: Project): string[] {
  const changes = changesIn(project);
  if (!changes) return [project.answer?.outdatedBy ?? "Planned afresh"];
  return [
    ...(changes.isAnotherField ? ["Chose another field"] : []),
    ...changes.slots.map(
      (slot) => `${fileIn(project, slot) ? "Changed" : "Removed"} the file of “${slotLabel(project.job, slot)}”`,
    ),
    ...[...changes.settings].map(([option, before]) => describeSetting(option, before, project)),
  ];
}
