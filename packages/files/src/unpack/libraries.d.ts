declare module "shpjs" {
  export function parseShp(shapes: ArrayBufferView): unknown[];
}

declare module "saxen" {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: "openTag",
      listener: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): void;
    on(event: "closeTag" | "cdata", listener: (nameOrText: string) => void): void;
    on(event: "text", listener: (text: string, decode: Decode) => void): void;
    parse(xml: string): void;
  }
}

declare module "sql.js/dist/sql-wasm-browser.js" {
  const start: typeof import("sql.js");
  export default start;
}

declare module "sql.js/dist/sql-wasm-browser.wasm" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "lerc" {
  const Lerc: {
    decode(
      blob: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: ArrayBufferView[]; mask?: Uint8Array | null };
  };
  export default Lerc;
}

declare module "jpeg-js/lib/decoder.js" {
  const decode: typeof import("jpeg-js").decode;
  export default decode;
}
