import "ol/ol.css";
import { render } from "preact";
import { openFiles, showFailure } from "./state/arrivals";
import { stepBack, stepForward } from "./state/editing";
import { keepProjects } from "./state/projects";
import { keepSolving } from "./state/solving";
import { App } from "./views/app";

/** While a box holds text that was not yet entered, Ctrl-Z belongs to that text. */
function isTyping(target: EventTarget | null): boolean {
  return (
    target instanceof HTMLTextAreaElement ||
    (target instanceof HTMLInputElement &&
      ["text", "search"].includes(target.type) &&
      target.value !== target.defaultValue)
  );
}

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (
    !(event.ctrlKey || event.metaKey) ||
    (key !== "z" && key !== "y") ||
    isTyping(event.target) ||
    document.querySelector("dialog[open]")
  )
    return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) stepForward();
  else stepBack();
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  openFiles(event.dataTransfer?.files ?? []);
});

document.body.replaceChildren();
render(<App />, document.body);
keepSolving();
keepProjects().catch(showFailure);
