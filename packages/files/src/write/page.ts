import { escapeXml } from "./marks";

export function label(x: number, y: number, text: string, style = ""): string {
  return `<text x="${x}" y="${y}" fill="#1f2933"${style}>${escapeXml(text)}</text>`;
}

export function svgPage(width: number, height: number, title: string, layers: string[]): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" fill="none" font-family="system-ui, sans-serif" font-size="15">`,
    `<title>${escapeXml(title)}</title><rect width="100%" height="100%" fill="#fff"/>`,
    label(24, 30, title, ' font-size="19" font-weight="600"'),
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
