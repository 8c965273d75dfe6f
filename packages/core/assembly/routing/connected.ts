import { Routing } from "./routing";

/**
 * The plain routing policy: each awake sensor needs one route. The moves themselves keep the network connected, so this
 * policy never has a violation to report.
 */
@final
export class Connected extends Routing {
  findLacking(): i32 {
    return -1;
  }

  findDependent(_sensor: i32): i32 {
    return -1;
  }

  findRelief(_vertex: i32, _limit: f64): bool {
    return false;
  }
}
