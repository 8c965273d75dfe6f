// GeoJSON geometries as RFC 7946 asks for them: rings closed and wound by the right-hand rule, and all cut at the
// antimeridian, or maps would draw them round the world.

type Position = number[];

/** Shifts longitudes by whole turns, so that no step is more than half of one. */
function unwrapped(points: Position[], near: number): Position[] {
  return points.map(([lon, ...rest]) => [(near = lon - 360 * Math.round((lon - near) / 360)), ...rest]);
}

/** Which copy of the world a longitude lies in; 0 from -180 to 180. */
function turnOf(lon: number): number {
  return Math.abs(lon) <= 180 ? 0 : Math.round(lon / 360);
}

function shifted(points: Position[], turn: number): Position[] {
  return points.map(([lon, ...rest]) => [lon - 360 * turn, ...rest]);
}

function crossing(from: Position, to: Position, lon: number): Position {
  const fraction = (lon - from[0]) / (to[0] - from[0]) || 0;
  return from.map((value, axis) => (axis === 0 ? lon : value + fraction * (to[axis] - value)));
}

export function pointAt(position: Position, isGeographic: boolean): object {
  return { type: "Point", coordinates: isGeographic ? shifted([position], turnOf(position[0]))[0] : position };
}

export function lineThrough(given: Position[], isGeographic: boolean): object {
  if (!isGeographic) return { type: "LineString", coordinates: given };
  const points = unwrapped(given, 0);
  const parts: Position[][] = [[]];
  points.forEach((point, i) => {
    const [before, turn] = [turnOf(points[Math.max(0, i - 1)][0]), turnOf(point[0])];
    if (turn !== before) {
      const edge = crossing(points[i - 1], point, 180 * (before + turn));
      parts[parts.length - 1].push(...shifted([edge], before));
      parts.push(shifted([edge], turn));
    }
    // The given longitude has lost no digits to the shifting.
    parts[parts.length - 1].push(...shifted([given[i]], turnOf(given[i][0])));
  });
  return parts.length > 1
    ? { type: "MultiLineString", coordinates: parts }
    : { type: "LineString", coordinates: parts[0] };
}

/** The part of a ring on one side of a meridian, by Sutherland and Hodgman's method. */
function clipped(ring: Position[], lon: number, side: number): Position[] {
  return ring.flatMap((point, i) => {
    const before = ring[(i + ring.length - 1) % ring.length];
    const [was, is] = [before, point].map(([at]) => side * (at - lon));
    return [...(was * is < 0 ? [crossing(before, point, lon)] : []), ...(is >= 0 ? [point] : [])];
  });
}

function signedArea(ring: Position[]): number {
  const [[x, y] = [0, 0]] = ring;
  return ring.slice(1).reduce((sum, to, i) => sum + (ring[i][0] - x) * (to[1] - y) - (to[0] - x) * (ring[i][1] - y), 0);
}

/** The outline goes anticlockwise, and the holes after it clockwise. */
function wound(rings: Position[][]): Position[][] {
  return rings.map((ring, index) => {
    const closed = `${ring[0]}` === `${ring.at(-1)}` ? ring : [...ring, ring[0]];
    return signedArea(closed) < 0 === (index === 0) ? [...closed].reverse() : closed;
  });
}

export function polygonOf(given: Position[][], isGeographic: boolean): object {
  const [[[first]]] = given;
  const rings = isGeographic ? given.map((ring) => unwrapped(ring, first - 360 * turnOf(first))) : given;
  const turns = isGeographic ? [...new Set(rings[0].map(([lon]) => turnOf(lon)))] : [];
  if (turns.length < 2) return { type: "Polygon", coordinates: wound(rings) };
  const parts = turns.map((turn) => rings.map((ring) => clipped(clipped(shifted(ring, turn), 180, -1), -180, 1)));
  const hasArea = (ring: Position[]): boolean => signedArea(ring) !== 0;
  return {
    type: "MultiPolygon",
    coordinates: parts.filter(([outline]) => hasArea(outline)).map((part) => wound(part.filter(hasArea))),
  };
}
