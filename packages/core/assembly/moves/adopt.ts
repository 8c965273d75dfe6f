import { ASLEEP, RELAY, Roles, Selection, SENSE } from "../coverage/selection";

/**
 * Wakes the sensors of an earlier plan in the roles that they had there, as far as the group limits allow. Sensors that
 * already sense keep their views, and no sensor is put to sleep.
 */
export function adopt(selection: Selection, earlierRole: Roles): void {
  for (let node = 0; node < earlierRole.length; node++) {
    const role = earlierRole[node];
    if (
      role == ASLEEP ||
      selection.role[node] >= SENSE ||
      !selection.field.hasChoice(node) ||
      selection.isBlocked(node)
    )
      continue;
    selection.assign(node, role == RELAY ? selection.forwardingRole(node) : role);
  }
}
