export { forEachPair } from "./field/sensing";
export { type Verdict, verify } from "./verify/verify";
