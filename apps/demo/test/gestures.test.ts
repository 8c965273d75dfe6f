import { describe, expect, test } from "vitest";
import { outline } from "./documents";
import {
  chromium,
  click,
  clickAt,
  download,
  keys,
  open,
  page,
  set,
  settled,
  shownPlan,
  shows,
  startEmpty,
  upload,
  usePage,
} from "./support";

/** Drops files on an element, as from a file manager. */
async function drop(selector: string, files: Record<string, string>): Promise<void> {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent(selector, "drop", { dataTransfer });
}

describe.skipIf(!chromium)("gestures in Chromium", () => {
  usePage();

  test("drop files, drag a target, type and take it back, play a schedule, and open a saved one", async () => {
    await startEmpty("Make batteries last");
    await drop("[data-slot=targets]", { "one.csv": "id,x,y\nt,0,0\n" });
    await shows("[data-slot=targets]", "one.csv");
    await drop("#map", { "two.csv": "id,x,y\na,-9,-9\nb,9,9\n" });
    await shows("#answer", "lasts 18 days");

    const { x, y, width, height } = await page.locator("#map").boundingBox();
    // The map's margins are uneven, so the site's middle is a little off the map's.
    const [across, down] = [x + width / 2 - 12, y + height / 2 - 13];
    await click("Move");
    await page.mouse.move(across, down);
    await page.mouse.down();
    await page.mouse.move(across + 60, down, { steps: 3 });
    await page.mouse.up();
    await shows("aside", "1 edit on the map");
    const { scenario, plan } = await shownPlan();
    expect([scenario.targets.x[0] > 1, Math.abs(scenario.targets.y[0]) < 0.5]).toEqual([true, true]);

    await page.locator("#range").pressSequentially("5");
    await page.keyboard.press("Control+z");
    expect(await page.inputValue("#range")).toBe("200");
    expect(await page.isDisabled("[aria-label=Redo]")).toBe(true);

    await page.getByLabel("Time").fill("16");
    await click("Play");
    await shows("#player", "After 0 days, shift 1 of 2");

    const reversed = { ...plan, shifts: plan.shifts.toReversed() };
    await drop("#map", { "saved.json": JSON.stringify(reversed) });
    await shows("#notices", "It passes every check");
    expect(JSON.parse(await download("json"))).toEqual(reversed);
    await page.getByLabel("Time").fill("3");
    await set("power.battery", 1300);
    await shows("#answer", "After 3 days, the network lasts another 5 days");
    await drop("#map", { "saved.json": JSON.stringify(plan) });
    await shows("#notices", "saved.json does not fit this project");
    await drop("#map", { "round.csv": "id,mAh\na,2880\nb,0\n" });
    await shows("#answer", "After 3 days, the network lasts another 10 days");
  });

  test("scale a floor plan by a length that is known", async () => {
    await startEmpty("Aim cameras");
    await drop("#map", { "floor.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="300" height="100"/>' });
    await click("Scale");
    for (const x of [200, 400]) await clickAt(x, 200);
    const now = Number(/is ([\d.]+) m now/.exec(await page.locator("label#tool-hint").innerText())[1]);
    await set("true-length", `${2 * now} m`);
    await settled();
    expect(Number(await page.getByLabel("True width").inputValue())).toBeCloseTo(60, 0);
  });

  test("the button that finishes a wall stays under the pointer after the keyboard was used", async () => {
    await startEmpty("Aim cameras");
    await click("Wall");
    await clickAt(200, 200);
    await clickAt(300, 200);
    await keys("ArrowLeft");
    await click("Finish");
    await shows("aside", /1 edit on the map/);
  });

  test("a second outline adds to the first, and a failure's preview stays for any device of a catalogue", async () => {
    await startEmpty("Cover an area");
    await upload({ "site.csv": outline(300, 200), "kit.csv": "name,cost,range\nsmall,200,40\nlarge,300,90\n" });
    await shows("#answer", /× large/);
    await upload({ "strip.csv": outline(400, 100) });
    await page.selectOption("dialog select", { label: "Outline, added to site.csv" });
    await page.click('dialog button:text-is("Open")');
    await page.getByText("The outline is added").waitFor();
    await settled();
    expect((await shownPlan()).scenario.areas).toHaveLength(2);
    await keys("s");
    await click("Preview its failure");
    await shows("#answer", /failed, the plan covers [\d.]+% of the area/);
    await shows("#dependents", /about [\d.]+% of the area would be lost. End the preview/);
  });

  test("a search that fails after its first plan keeps that plan, and says why it ended", async () => {
    // This worker gives each answer as a first plan, and then fails.
    await page.route("**/solver.js", async (route) => {
      const failing = `const post = postMessage;
        postMessage = (message) => message.value?.result
          ? (post({ news: { preview: message.value } }), post({ ticket: message.ticket, error: { code: "failed", parts: ["No memory is left."] } }))
          : post(message);`;
      await route.fulfill({ contentType: "text/javascript", body: failing + (await (await route.fetch()).text()) });
    });
    await open();
    await settled();
    await shows("#answer", /Keep \d+ of the 100 .*This is a first plan.*No memory is left/);
  });
});
