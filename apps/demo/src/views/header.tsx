import { Download as DownloadIcon, FolderOpen, Redo2, Undo2, Upload } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { exampleFor } from "../project/examples";
import { JOBS } from "../project/jobs";
import type { JobName } from "../project/project";
import { openFiles, showFailure } from "../state/arrivals";
import { type Download, download, downloadOrders } from "../state/downloads";
import { stepBack, stepForward } from "../state/editing";
import { isUntouched, listed, resumeJob, saving, startExample } from "../state/projects";
import { answer, change, history, project, site } from "../state/store";
import { sketch } from "../state/view";
import { FileButton, IconButton, Menu, TextBox } from "./parts";
import { ProjectsDialog, StartDialog } from "./projects";

const DOWNLOADS: Record<Download, [label: string, purpose: string]> = {
  html: ["Report", "To print or send"],
  gpx: ["GPX waypoints", "For a GPS unit"],
  kml: ["KML", "For Google Earth"],
  csv: ["CSV table", "For a spreadsheet"],
  geojson: ["GeoJSON", "For a GIS"],
  svg: ["Picture", "As SVG"],
  json: ["Plan as JSON", "For programs"],
  scenario: ["Scenario", "The question, for the command"],
  project: ["Project", "All your work, to open here again"],
};
const SAVING = { saved: "Saved", saving: "Saving…", failed: "Not saved" };

function Downloads(): VNode {
  const [field, orders] = [site.value, answer.value?.orders];
  const isOnEarth = site.value?.reading.isInDegrees || site.value?.scenario.crs;
  const isOffered = (what: Download): boolean =>
    what === "gpx" || what === "kml"
      ? Boolean(isOnEarth)
      : what !== "geojson" || project.value.settings.question !== "schedule";
  return (
    <Menu icon={DownloadIcon} label="Download" kind="downloads">
      {field && orders && (
        <button type="button" class="item" value="orders" onClick={(): void => downloadOrders(field, orders)}>
          <strong>Orders</strong>
          <small>What to change, for the crew</small>
        </button>
      )}
      {(Object.keys(DOWNLOADS) as Download[]).filter(isOffered).map((what) => (
        <button
          type="button"
          class="item"
          key={what}
          value={what}
          onClick={(): void => void download(what).catch(showFailure)}
        >
          <strong>{DOWNLOADS[what][0]}</strong>
          <small>{DOWNLOADS[what][1]}</small>
        </button>
      ))}
    </Menu>
  );
}

/** A tab leads to the user's latest project for that job. An example never takes the place of their work unasked. */
function JobTabs(): VNode {
  const [asked, setAsked] = useState<JobName | undefined>(undefined);
  const open = project.value.job;
  useEffect(
    () => document.querySelector("nav [aria-current=true]")?.scrollIntoView({ block: "nearest", inline: "center" }),
    [open],
  );
  const go = async (job: JobName): Promise<void> => {
    if (job === open || (await resumeJob(job))) return;
    if (isUntouched()) await startExample(exampleFor(job));
    else setAsked(job);
  };
  return (
    <>
      <nav aria-label="Jobs">
        {(Object.keys(JOBS) as JobName[]).map((job) => {
          const latest = listed.value.find((entry) => entry.job === job);
          return (
            <button
              type="button"
              aria-current={job === open}
              class={latest ? "has-work" : ""}
              title={latest && job !== open ? `Opens your “${latest.name}”` : JOBS[job].purpose}
              onClick={(): void => void go(job).catch(showFailure)}
            >
              {JOBS[job].label}
            </button>
          );
        })}
      </nav>
      {asked && <StartDialog job={asked} onClose={(): void => setAsked(undefined)} />}
    </>
  );
}

export function Header(): VNode {
  const [listsProjects, setListsProjects] = useState(false);
  const { past, present, future } = history.value;
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" width="26" height="26" />
        <span>wakeset</span>
      </h1>
      <button type="button" id="list" aria-label="Projects" onClick={(): void => setListsProjects(true)}>
        <FolderOpen size={17} />
        <span>Projects</span>
      </button>
      <TextBox
        id="name"
        aria-label="Project name"
        value={present.name}
        onCommit={(name): void => void (name && change((before) => ({ ...before, name })))}
      />
      <span id="saving" class={saving.value}>
        {SAVING[saving.value]}
      </span>
      <IconButton icon={Undo2} label="Undo" disabled={past.length === 0 && !sketch.value} onClick={stepBack} />
      <IconButton
        icon={Redo2}
        label="Redo"
        disabled={future.length === 0 || sketch.value !== undefined}
        onClick={stepForward}
      />
      <FileButton kind="primary open" label="Open your files" onFiles={openFiles}>
        <Upload size={17} />
        Open files
      </FileButton>
      <Downloads />
      <JobTabs />
      {listsProjects && <ProjectsDialog onClose={(): void => setListsProjects(false)} />}
    </header>
  );
}
