export { type AugmentingPath, augmentingPaths, detectorsOf, firstDifference } from "../explain";
