/** Bearings that are the angle apart to within rounding fit one view. */
const MARGIN = 1e-8;

/** The headings that matter: each is centred on a set of these bearings that fits the angle, and is part of no other. */
export function viewsOf(bearings: number[], fov: number): number[] {
  const sorted = bearings.filter(Number.isFinite).sort((a, b) => a - b);
  const count = sorted.length;
  const at = (index: number): number => sorted[index % count] + 360 * Math.floor(index / count);
  const lastFrom: number[] = [];
  for (let first = 0, last = 0; first < count; first++) {
    while (last + 1 < first + count && at(last + 1) - at(first) <= fov + MARGIN) last++;
    lastFrom.push(last);
    last = Math.max(last, first + 1);
  }
  const centre = (first: number): number =>
    Math.round((((at(first) + at(lastFrom[first])) / 2 + 720) % 360) * 1e9) / 1e9;
  const firsts = [...lastFrom.keys()];
  const whole = firsts.filter((first) => lastFrom[first] - first === count - 1);
  if (whole.length > 0)
    return [centre(whole.reduce((a, b) => (at(lastFrom[b]) - at(b) < at(lastFrom[a]) - at(a) ? b : a)))];
  const views = firsts.filter(
    (first) => lastFrom[first] > (first > 0 ? lastFrom[first - 1] : lastFrom[count - 1] - count),
  );
  return views.length > 0 ? views.map(centre) : [0];
}
