import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

export function render(options: Plot.PlotOptions): string {
  const svg = Plot.plot({ ...options, document: parseHTML("<html></html>").document });
  svg.querySelector("style")?.remove();
  svg.setAttribute("font-size", "13");
  svg.setAttribute("font-family", "Helvetica, Arial, sans-serif");
  return svg.outerHTML.replace(/(\d\.\d{2})\d+/g, "$1");
}
