import { readFileSync } from "node:fs";
import { errorsOf, launchChromium, serveFolder } from "@wakeset/harness/browser";
import { findProgram } from "@wakeset/harness/programs";
import { verify } from "@wakeset/library";
import { fromRoot } from "@wakeset/package/root";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";

export const chromium = findProgram("chromium");
export let server, page;
let browser, errors;

/** In a browser profile of its own. */
export async function openPage(options = {}) {
  await page?.context().close();
  errors = errorsOf((page = await (await browser.newContext(options)).newPage()));
  page.on("dialog", (dialog) => dialog.accept());
}

/** Gives each test a fresh page, and fails it on any error there. The server adds no policy to the page's own. */
export function usePage() {
  beforeAll(async () => {
    browser = await launchChromium(chromium);
    server = await serveFolder(fromRoot("apps/demo/build"), "img-src 'self' blob: data:");
  });
  afterAll(() => browser.close().finally(server.close));
  beforeEach(() => openPage());
  afterEach(() => expect(errors).toEqual([]));
}

export const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
export const click = (label) =>
  page
    .locator(`button:text-is("${label}"), button[aria-label="${label}"], button:has(> span:text-is("${label}"))`)
    .first()
    .click();
export const clickAt = (x, y) => page.click("#map", { position: { x, y } });

/** Waits until the project has its answer and is saved. */
export async function settled() {
  await page.locator("body:has(aside):has(#answer[aria-busy=false]):has(#saving.saved)").waitFor();
}

export async function open(hash = "#sensors=100") {
  await page.goto(server.url + hash);
  await settled();
}

export async function reload() {
  await settled();
  await page.reload();
  await settled();
}

export async function startEmpty(job) {
  await open();
  await click("Projects");
  await page.click(`dialog button:text-is("${job}")`);
  await shows("#answer", /Open a file|Draw the area/);
}

export async function set(option, value) {
  await page.fill(`[id="${option}"]`, String(value));
  await page.press(`[id="${option}"]`, "Enter");
}

export async function keys(...names) {
  for (const name of names) await page.press("#map", name);
}

export function upload(files, selector = ".open input") {
  const given = Object.entries(files).map(([name, data]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(data),
  }));
  return page.setInputFiles(selector, given);
}

export async function download(what) {
  await page.click(".downloads summary");
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`.downloads [value=${what}]`)]);
  return readFileSync(await saved.path(), "utf8");
}

export async function shownPlan() {
  const [scenario, plan] = [JSON.parse(await download("scenario")), JSON.parse(await download("json"))];
  expect(verify(scenario, plan).problems).toEqual([]);
  return { scenario, plan };
}
