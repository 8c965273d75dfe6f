import { filled } from "../base/arrays";
import { Edges } from "../base/graph";
import { Subnet } from "./subnet";

/**
 * A few of a subnet's links that keep every second route: two scan-first forests, the second avoiding the links of
 * the first (Cheriyan, Kao and Thurimella, 1993). So however many links there are, at most two for each node are written out.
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
    // The sinks count as one node, all of whose links are in the first forest.
    if (forest == 1) flood.asked = flood.met.size;
    for (let unseen = 0; unseen < count || !flood.isOver;) {
      if (flood.isOver) {
        if (!radio.isClaimed(unseen)) flood.startAt(unseen);
        unseen++;
        continue;
      }
      const from = flood.oldest();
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
