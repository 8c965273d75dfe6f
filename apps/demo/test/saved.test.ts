import type { Scenario } from "@wakeset/library";
import { formatScenario } from "@wakeset/library/files";
import { expect, test } from "vitest";
import { withOriginals } from "../src/project/actions";
import { fileIn, type Project } from "../src/project/project";
import { migrated } from "../src/saving/earlier";
import { readLink } from "../src/saving/link";
import { formatProject, parseProject } from "../src/saving/project-file";
import { projectOf, solved } from "./documents";
import { sample, unpackSample } from "./fixtures";

async function expectField(project: Project, scenario: Scenario): Promise<void> {
  expect(JSON.parse(formatScenario((await solved(project)).site.scenario))).toEqual(scenario);
}

async function open(name: string): Promise<{ project: Project; scenario: Scenario; link: string }> {
  const { stored, scenario, link } = unpackSample(sample(name));
  return { project: await migrated(Object.values(stored)[0] as never), scenario, link };
}

test.each([
  "storage-1-random",
  "storage-1-schedule",
  "storage-2-random",
  "storage-2-files",
  "storage-2-edited",
  "storage-2-drawn",
])("%s opens as the field that its release had", async (name) => {
  const { project, scenario } = await open(name);
  await expectField(await parseProject(name, formatProject(project)), scenario);
});

test.each(["storage-1-random", "storage-2-random"])(
  "the link of %s opens with its edits and its algorithm",
  async (name) => {
    const { link, scenario } = await open(name);
    await expectField(await readLink(link), scenario);
    expect((await readLink(link)).settings.algorithm).toBe("fast");
  },
);

test("stored files can be read again, with the choices that were made for them", async () => {
  const chosen = await solved(withOriginals((await open("storage-2-edited")).project));
  expect([...chosen.site.tables.sensor.cost]).toEqual([5, 1, 1, 2, 1]);
  const { project, scenario } = await open("storage-2-files");
  expect((await solved(withOriginals(project))).site.scenario).toMatchObject({
    sinks: scenario.sinks,
    battery: 1300,
    cost: 12,
  });
});

test("a project file of version 1 opens with its drawing and its picture", async () => {
  const { scenario, floorPlan } = JSON.parse(sample("project-1"));
  const project = await parseProject("old.json", sample("project-1"));
  await expectField({ ...project, settings: { ...project.settings, algorithm: "fast" } }, scenario);
  expect([project.job, project.picture.width]).toEqual(["cameras", 20]);
  expect(Buffer.from(fileIn(project, "picture").bytes).toString("base64")).toBe(floorPlan.image);
});

test("a damaged file or link is refused with its reason", async () => {
  const text = formatProject(projectOf("area", { area: "x" }, {}));
  await expect(parseProject("a.json", text.slice(0, 40))).rejects.toThrow(/^a.json cannot be opened.* cut short/);
  await expect(parseProject("a.json", text.replace('"edits":[]', '"edits":[{"type":"move"}]'))).rejects.toThrow(
    '"edits" is damaged',
  );
  await expect(parseProject("a.json", text.replace(":2,", ":3,"))).rejects.toThrow("later wakeset");
  for (const part of ["edits=%5B%7B", "plan=eJyr"])
    await expect(readLink(`#sensors=100&${part}`)).rejects.toThrow("cut short");
});
