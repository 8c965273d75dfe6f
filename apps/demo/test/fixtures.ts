// What earlier releases left in a browser. Each sample in saved/ was made by using that release's page in Chromium, and
// holds its IndexedDB records, its link, and the scenario that it offered for download.
import { readFileSync } from "node:fs";

export function sample(name: string): string {
  return readFileSync(new URL(`saved/${name}.json`, import.meta.url), "utf8");
}

/** Restores the values that JSON cannot hold. It also runs in the browser, so it must use nothing from outside. */
export function unpackSample(json: string) {
  return JSON.parse(json, (_, value) => {
    if (value?.$map) return new Map(value.$map);
    if (value?.$float64) return Float64Array.from(value.$float64);
    return value?.base64
      ? new File([Uint8Array.from(atob(value.base64), (letter) => letter.charCodeAt(0))], value.$file)
      : value;
  });
}
