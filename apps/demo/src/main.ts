import { App } from "./app";
import { Editor } from "./editor";
import { watchKeys } from "./map/keys";
import { watchPointer } from "./map/pointer";
import { byId, showStatus } from "./page";
import { watchControls } from "./panels/controls";
import { Uploads } from "./panels/uploads";
import { recall } from "./project/history";
import { hashOf, readLink } from "./project/link";

const kept = await recall();
const isReload = kept && (location.hash === "" || location.hash === hashOf(kept.project, kept.algorithm));
const app = new App(isReload ? kept : readLink(location.hash));
const editor = new Editor(app);
const uploads = new Uploads(app);
watchControls(app, () => uploads.clear());
watchPointer(app.view, app.tip, editor);
watchKeys(app.view, app.tip, editor);
addEventListener("hashchange", () => {
  const { project, algorithm } = readLink(location.hash);
  app.algorithm = algorithm;
  app.open(project);
});

byId("share").onclick = async (): Promise<void> => {
  try {
    await navigator.clipboard.writeText(app.link);
    showStatus("Copied a link to this field.");
  } catch {
    showStatus(`The link to this field is ${app.link}`);
  }
};
