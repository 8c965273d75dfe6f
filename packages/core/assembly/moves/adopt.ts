import { ASLEEP, RELAY, Roles, Selection, SENSE } from "../coverage/selection";

/** Gives the sensors that are free to change their roles from an earlier plan, as far as the group limits allow. */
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
