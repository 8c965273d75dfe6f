export interface Box {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export function boxOf(groups: { x: Float64Array; y: Float64Array }[]): Box {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of groups) {
    for (let row = 0; row < x.length; row++) {
      if (x[row] < box.left) box.left = x[row];
      if (x[row] > box.right) box.right = x[row];
      if (y[row] < box.bottom) box.bottom = y[row];
      if (y[row] > box.top) box.top = y[row];
    }
  }
  return box;
}
