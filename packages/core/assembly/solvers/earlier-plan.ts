// Reads a plan that the request supplies, and renumbers it from input rows to the field's nodes.
import { blank, filled, Ints } from "../base/arrays";
import { Roles, SENSE } from "../coverage/selection";
import { Field } from "../field/field";
import { Request } from "../field/request";
import { Input } from "../wire";

/** The roles that a column of the request gives. An aimed sensor takes the view that is nearest to its heading. */
export function rolesIn(request: Request, field: Field, roleColumn: Input, headingColumn: Input): Roles {
  const byRow = request.column(roleColumn);
  const headings = request.column(headingColumn);
  const roles = blank<u16>(field.nodeCount);
  for (let node = 0; node < field.nodeCount; node++) {
    const row = field.nodeRow[node];
    roles[node] = u16(byRow[row]);
    if (roles[node] == SENSE && field.isAimed(node)) roles[node] += u16(field.views!.nearestTo(node, headings[row]));
  }
  return roles;
}

/** The earlier plan's next hops. A hop that is no longer a radio link becomes -1. */
export function earlierHopsIn(request: Request, field: Field): Ints {
  const byRow = request.column(Input.startNext);
  const radio = field.radio;
  const nextHop = filled<i32>(field.nodeCount, -1);
  for (let node = 0; radio && node < field.nodeCount; node++) {
    const row = i32(byRow[field.nodeRow[node]]);
    for (let i = row < 0 ? -1 : radio.neighbours(node) - 1; i >= 0; i--)
      if (field.nodeRow[radio.found[i]] == row) nextHop[node] = radio.found[i];
  }
  return nextHop;
}
