/** The compiled module, as a bundler inlines it. */
declare const bytes: Uint8Array<ArrayBuffer>;
export default bytes;
