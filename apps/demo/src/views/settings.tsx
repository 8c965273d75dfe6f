import type { VNode } from "preact";
import { exampleFor } from "../project/examples";
import { isExample, withChoice } from "../project/actions";
import { CONTROLS, type Facts } from "../project/controls";
import { JOBS } from "../project/jobs";
import { fileIn, type Settings } from "../project/project";
import { isAsked, textOf, valueOf } from "../site/options";
import { fault } from "../state/solving";
import { change, changeOrCorrect, project, purchase, site } from "../state/store";
import { Fold, TextBox } from "./parts";

/** The settings that a sensor's own column overrides. */
const COLUMN_OF: Partial<Record<string, string>> = {
  "power.current": "cost",
  "power.relayCurrent": "relayCost",
  "power.battery": "battery",
  "ground.height": "height",
};

/** The same for a gateway's own column. */
const SINK_COLUMN_OF: Partial<Record<string, string>> = { sinkCost: "cost", sinkCapacity: "capacity" };

function factsOf(): Facts {
  const [open, field] = [project.value, site.value];
  const addsSink = open.edits.some((edit) => edit.type === "add" && edit.kind === "sink");
  return {
    project: open,
    hasSinks: Boolean((field ? field.count("sink") : addsSink) || fileIn(open, "sinks") || open.settings.sinkIds),
    hasGround: Boolean(fileIn(open, "ground") ?? field?.scenario.ground),
    isBarePlane: !field?.reading.isInDegrees && !field?.scenario.crs,
  };
}

function Input({ option, isAtFault }: { option: string; isAtFault: boolean }): VNode {
  const control = CONTROLS[option];
  const value = project.value.settings[option];
  const set = (next: Settings[string]): void =>
    changeOrCorrect(option, (before) => withChoice(before, option, next, purchase.value?.toPay));
  if (control.type === "flag")
    return (
      <input
        id={option}
        type="checkbox"
        checked={value === true}
        onChange={(): void => set(value === true ? undefined : true)}
      />
    );
  if (control.choices) {
    const isMeasured = option === "curve" && value === undefined && typeof site.value?.scenario.curve === "object";
    const choices = isMeasured ? [["", "As measured"], ...control.choices] : control.choices;
    return (
      <select
        id={option}
        aria-invalid={isAtFault}
        value={String(value ?? choices[0][0])}
        onChange={({ currentTarget }): void => set(choices[currentTarget.selectedIndex][0] || undefined)}
      >
        {choices.map(([own, label]) => (
          <option value={String(own)}>{label}</option>
        ))}
      </select>
    );
  }
  return (
    <span class="box">
      <TextBox
        id={option}
        aria-invalid={isAtFault}
        inputMode={control.type === "text" ? undefined : "decimal"}
        placeholder={option === "cost" && fileIn(project.value, "catalogue") ? "0" : control.blank}
        value={textOf(control, value)}
        onCommit={(text): void => set(valueOf(control, text))}
      />
      <span>{control.type === "length" ? "m" : control.unit}</span>
    </span>
  );
}

/** Whether the user's own site still has the example's value for a setting. */
export function isBorrowed(option: string): boolean {
  const { job, settings } = project.value;
  const value = settings[option];
  return !isExample(project.value) && typeof value === "number" && value === exampleFor(job).settings[option];
}

function hintFor(option: string): string | false {
  const reading = site.value?.reading;
  const hasCatalogue = Boolean(fileIn(project.value, "catalogue"));
  if (
    option === "question" &&
    reading?.scenario.areas?.length &&
    (project.value.settings.question ?? "cheapest") === "cheapest"
  )
    return "The last corners are often the dearest. “Cover a share”, such as 95%, may cost much less.";
  if (option === "spend")
    return "For new devices, on top of what is installed. It is emptied when the orders are marked as carried out.";
  if (option === "budget" && !hasCatalogue) return "Where no costs are given, this is a number of sensors.";
  if (option === "cost" && hasCatalogue) return "What each site costs on top of its device, such as for fitting.";
  if (option === "sinkCost" && hasCatalogue && project.value.job === "gateways")
    return "What a site costs, on top of its device, unless its file gives a cost.";
  const sinkColumn = reading?.accounts.find(({ table }) => table === "sinks")?.columns[SINK_COLUMN_OF[option] ?? ""];
  if (sinkColumn)
    return `Not used for sites that have a value under “${sinkColumn}” in their file.${option === "sinkCost" && project.value.job === "gateways" ? " To add a gateway's price to each site's cost, leave this empty, and open a “Catalogue” with its name and cost." : ""}`;
  if ((reading?.equipped ?? reading)?.tables.sensor[COLUMN_OF[option] ?? option] && !project.value.random)
    return "Only for those that have no value of their own in the file.";
  return isBorrowed(option) && "The same as in the example.";
}

function Setting({ option }: { option: string }): VNode {
  const isAtFault = fault.value?.option === option;
  const hint = hintFor(option);
  return (
    <div class="setting">
      <label for={option}>{CONTROLS[option].label}</label>
      <Input option={option} isAtFault={isAtFault} />
      {isAtFault ? <p class="error">{fault.value?.text}</p> : hint && <p class="hint">{hint}</p>}
    </div>
  );
}

function Installed(): VNode {
  const isInstalled = Boolean(project.value.isInstalled);
  return (
    <div class="setting">
      <label for="installed">The plan is installed</label>
      <input
        id="installed"
        type="checkbox"
        checked={isInstalled}
        onChange={(): void => change((before) => ({ ...before, isInstalled: !isInstalled }))}
      />
      <p class="hint">
        Once this is ticked, a change comes with orders for the technician
        {project.value.settings.question !== "schedule" && ", and keeps what stands wherever it can"}.
      </p>
    </div>
  );
}

/** A control is shown while it can have an effect, holds a value that counts, or is what an error points at. */
export function SettingsPanel(): VNode {
  const facts = factsOf();
  const { job, settings } = facts.project;
  const atFault = fault.value?.option ?? "";
  const shown = Object.keys(CONTROLS).filter(
    (option) =>
      option === atFault ||
      (!CONTROLS[option].isHidden?.(facts) &&
        (CONTROLS[option].matters(facts) || (settings[option] !== undefined && isAsked(settings, option)))),
  );
  const isFirst = (option: string): boolean =>
    JOBS[job].shows.includes(option) || Boolean(CONTROLS[option].isNeeded?.(facts));
  const list = (options: string[]): VNode[] => options.map((option) => <Setting key={option} option={option} />);
  const fold = (title: string, isOfReading: boolean): VNode => {
    const options = shown.filter((option) => !isFirst(option) && Boolean(CONTROLS[option].isOfReading) === isOfReading);
    return (
      <Fold title={title} demandsAttention={options.includes(atFault)}>
        {list(options)}
      </Fold>
    );
  };
  return (
    <section aria-label="Settings">
      <h2>Settings</h2>
      {list(shown.filter(isFirst))}
      {job !== "study" && facts.project.answer && <Installed />}
      {fold("More settings", false)}
      {fold("How files are read", true)}
    </section>
  );
}
