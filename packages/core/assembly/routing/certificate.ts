import { filled } from "../base/arrays";
import { Edges } from "../base/graph";
import { Pause } from "../base/pauses";
import { Subnet } from "./subnet";

/**
 * Returns a sparse certificate of biconnectivity: a subset of the subnet's links in which every node that had a second
 * route still has one. The subset is the union of two scan-first search forests, where the second forest avoids the
 * links of the first (Cheriyan, Kao and Thurimella, 1993). It has at most two links per node, however dense the subnet.
 */
export function sparseCertificate(subnet: Subnet): Edges {
  const count = subnet.nodes.size;
  const radio = subnet.radio;
  const flood = subnet.flood;
  const links = new Edges(2 * count);
  const parent = filled<i32>(count, -1);
  for (let forest = 0; forest < 2; forest++) {
    flood.restart();
    subnet.startAtSinks();
    // The sinks count as one node. All its links are in the first forest, so the second does not scan the sinks.
    if (forest == 1) flood.expanded = flood.met.size;
    for (let unseen = 0; unseen < count || !flood.isOver;) {
      if (flood.isOver) {
        if (!radio.isClaimed(unseen)) flood.startAt(unseen);
        unseen++;
        continue;
      }
      Pause.after(50);
      const from = flood.takeOldest();
      for (let i = radio.findAround(from) - 1; i >= 0; i--) {
        const member = radio.found[i];
        if (forest == 0) parent[member] = from;
        else if (parent[member] == from || parent[from] == member) continue;
        flood.startAt(member);
        links.add(subnet.nodes.at(from), subnet.nodes.at(member));
      }
    }
  }
  return links;
}
