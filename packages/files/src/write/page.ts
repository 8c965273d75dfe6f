import { escapeXml } from "./marks";

/** Keeps a name readable among marks. */
export const HALO = ' stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"';

export function label(x: number, y: number, text: string, style = ""): string {
  return `<text x="${x}" y="${y}" fill="#1f2933"${style}>${escapeXml(text)}</text>`;
}

/** An estimate, since the viewer chooses the font. */
export function widthOf(text: string, fontSize: number): number {
  return Math.ceil(0.56 * fontSize * text.length);
}

/** A long name loses its middle, since its end is often the number that tells it from the others. */
export function shortened(text: string, most: number): string {
  const letters = [...text];
  const tail = Math.floor(most / 2);
  return letters.length <= most ? text : [...letters.slice(0, most - tail - 1), "…", ...letters.slice(-tail)].join("");
}

export function svgPage(width: number, height: number, title: string, layers: string[], hasHeading = true): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" fill="none" font-family="system-ui, sans-serif" font-size="15">`,
    `<title>${escapeXml(title)}</title><rect width="100%" height="100%" fill="#fff"/>`,
    ...(hasHeading ? [label(24, 30, title, ' font-size="19" font-weight="600"')] : []),
    ...layers,
    "</svg>\n",
  ].join("\n");
}

/** Round values from 0 up to the end. */
export function ticksTo(end: number): number[] {
  const power = 10 ** Math.floor(Math.log10(end / 8));
  const step = power * ([1, 2, 5].find((factor) => 8 * factor * power >= end) ?? 10);
  return end > 0
    ? Array.from({ length: Math.floor(end / step + 1e-9) + 1 }, (_, index) => Number((index * step).toPrecision(12)))
    : [0];
}
