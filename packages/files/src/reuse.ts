/** For each kind of device: how many of those to install can be taken from sites that the plan no longer uses. */
export function reusedAmong<Device>(toInstall: readonly Device[], spare: readonly Device[]): Map<Device, number> {
  const countOf = (devices: readonly Device[], wanted: Device): number =>
    devices.filter((own) => own === wanted).length;
  const counts = [...new Set(spare)].map((device): [Device, number] => [
    device,
    Math.min(countOf(toInstall, device), countOf(spare, device)),
  ]);
  return new Map(counts.filter(([, count]) => count > 0));
}
