declare module "highs/runtime" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
