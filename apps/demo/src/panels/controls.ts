import type { Algorithm, Ground, Scenario } from "@wakeset/library";
import type { App } from "../app";
import { type JobName, JOBS, MORE_EXAMPLES, USUAL_POWER } from "../jobs";
import { button, byId, showFailure } from "../page";
import { emptySite, type Project, type Recipe } from "../project/field";
import { generated, readLink, recipeFor } from "../project/link";
import { QUANTITIES, withGround, withSettings } from "./quantities";
import type { Uploads } from "../files/uploads";

export async function startJob(app: App, uploads: Uploads, job: JobName): Promise<void> {
  const { example } = JOBS[job];
  uploads.clear();
  if (example) await uploads.openExample({ ...example, job });
  else app.open(readLink("").project);
}

export function watchControls(app: App, uploads: Uploads): void {
  const watch = (id: string, event: string, act: (value: string) => unknown): void =>
    byId(id).addEventListener(event, () => act(byId(id).value));
  const open = (project: Project): void => {
    uploads.clear();
    app.open(project);
  };
  const regenerate = (change: Partial<Recipe>): void => {
    const { recipe, scenario } = app.field.project;
    if (recipe)
      open(generated({ ...recipe, edits: new Map(), ...change }, scenario.epsilon ?? 0.8, scenario.radioRange ?? 30));
  };
  watch("question", "change", (question) => {
    const budget = question === "budget" ? Math.ceil((app.planner.plan?.cost ?? 20) / 2) : undefined;
    const project = withSettings(app.field.project, { budget, survive: question === "survive" ? 1 : undefined });
    const isSchedule = question === "schedule";
    app.set({
      ...project,
      isSchedule,
      power: isSchedule && !project.scenario.timeUnit ? (project.power ?? USUAL_POWER) : undefined,
    });
  });
  watch("curve", "change", (curve) => {
    const { project } = app.field;
    const epsilon = project.scenario.epsilon ?? (curve === "disc" ? undefined : 0.8);
    app.set(
      withSettings(project, { curve: curve === "exponential" ? undefined : (curve as Scenario["curve"]), epsilon }),
    );
  });
  watch("blocks", "change", (blocks) => app.set(withGround(app.field.project, { blocks: blocks as Ground["blocks"] })));
  for (const [id, quantity] of Object.entries(QUANTITIES))
    watch(id, "change", (text) => {
      app.set(quantity.set(app.field.project, text === "" ? undefined : Number(text)));
      uploads.followSetting(id === "range");
    });
  watch("size", "change", (size) => regenerate(recipeFor(Number(size))));
  watch("shuffle", "click", () => regenerate({ seed: Math.floor(Math.random() * 1e6) }));
  for (const id of ["algorithm", "effort"]) watch(id, "change", () => app.choose(byId("algorithm").value as Algorithm));
  for (const form of document.forms) form.onsubmit = (event): void => event.preventDefault();

  for (const job of byId("jobs").querySelectorAll("button"))
    job.onclick = (): void => void startJob(app, uploads, job.value as JobName).catch(showFailure);
  byId("examples").append(
    button("A million sensors", () => open(generated({ ...recipeFor(1e6), seed: 1, edits: new Map() }, 0.8, 30))),
    ...Object.entries(MORE_EXAMPLES).map(([label, example]) =>
      button(label, () => void uploads.openExample(example).catch(showFailure)),
    ),
    button("Empty", () => open(emptySite("sensors"))),
  );
}
