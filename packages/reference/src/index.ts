export { checkCertificate } from "./certificate/check";
export { prospectsOf } from "./field/prospects";
export { fewestHops, linkTest, neighbourFinder, routableSensors } from "./field/radio";
export { bearingOf, decayOf, forEachPair, gainsFrom, liveSensors, reachOf, rowsUpTo } from "./field/sensing";
export { distance, pointAt, Space } from "./field/space";
export { routeEnds } from "./verify/network";
export { aimedAs, checkRoles } from "./verify/sensors";
export { unbackable } from "./verify/survival";
export { type Verdict, verify } from "./verify/verify";
