import { X } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { unplaced } from "../state/arrivals";
import { saving } from "../state/projects";
import { notice, opening, project } from "../state/store";
import { AnswerBar, Details } from "./answer";
import { Cards } from "./cards";
import { FilesPanel, PlacingDialog } from "./files";
import { Header } from "./header";
import { IconButton } from "./parts";
import { SettingsPanel } from "./settings";
import { Stage } from "./stage";
import { RandomPanel, StudyPanel } from "./study";

const NOTICE_MS = 7000;

function Notices(): VNode {
  const shown = notice.value;
  const dismiss = (): void => void (notice.value = undefined);
  useEffect(() => {
    // An error stays until it is dismissed, and so does a link that has to be copied by hand.
    const timer = shown && !shown.isError && !shown.text.includes("://") ? setTimeout(dismiss, NOTICE_MS) : undefined;
    return (): void => clearTimeout(timer);
  }, [shown]);
  return (
    <div id="notices" role="alert">
      {saving.value === "failed" && (
        <p class="card error">
          This browser cannot save the project. Its storage may be full or turned off. Use Download, then Project, to
          keep your work.
        </p>
      )}
      {shown && (
        <p class={`card ${shown.isError ? "error" : ""}`}>
          <span>{shown.text}</span>
          <IconButton icon={X} label="Dismiss" onClick={dismiss} />
        </p>
      )}
    </div>
  );
}

function Sidebar(): VNode {
  const { job, random } = project.value;
  return (
    <aside>
      <FilesPanel />
      {random && <RandomPanel random={random} />}
      <SettingsPanel />
      {job === "study" && <StudyPanel />}
      <Details />
      <p class="hint">Your files stay in this browser. You can drop them anywhere on the page.</p>
    </aside>
  );
}

export function App(): VNode {
  return (
    <>
      <Header />
      <main>
        <AnswerBar />
        <Stage />
      </main>
      <Cards />
      {opening.value > 0 && <Sidebar key={opening.value} />}
      {unplaced.value && <PlacingDialog key={unplaced.value} opened={unplaced.value} />}
      <Notices />
    </>
  );
}
