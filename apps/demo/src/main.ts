import { App } from "./app";
import { watchKeys } from "./map/keys";
import { watchPointer } from "./map/pointer";
import { byId, showStatus } from "./page";
import { watchControls } from "./panels/controls";
import { watchUploads } from "./panels/uploads";
import { settingsIn } from "./settings";

const app = new App(settingsIn(location.hash));
watchControls((change) => app.change(change));
watchPointer(app.view, app.tip, app);
watchKeys(app.view, app.tip, app);
watchUploads(
  () => ({ epsilon: app.settings.epsilon, radioRange: app.settings.radio }),
  (scenario) => app.load(scenario),
);
addEventListener("hashchange", () => app.change(settingsIn(location.hash)));

byId("share").onclick = async (): Promise<void> => {
  try {
    await navigator.clipboard.writeText(app.link);
    showStatus("Copied a link to this field.");
  } catch {
    showStatus(`The link to this field is ${app.link}`);
  }
};
