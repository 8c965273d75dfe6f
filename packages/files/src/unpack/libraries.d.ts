declare module "shpjs" {
  export function parseShp(shapes: ArrayBufferView): unknown[];
  export function parseDbf(table: ArrayBufferView, codePage?: string): Record<string, unknown>[];
}
