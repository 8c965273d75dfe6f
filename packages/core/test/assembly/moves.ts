// Opens each move and routing policy to moves.test.ts.
import { List, Marks } from "../../assembly/base/lists";
import { Random } from "../../assembly/base/random";
import { ASLEEP } from "../../assembly/coverage/selection";
import { complete } from "../../assembly/moves/complete";
import { exchange } from "../../assembly/moves/exchange";
import { Goal } from "../../assembly/moves/goal";
import { Regrow } from "../../assembly/moves/regrow";
import { Relink } from "../../assembly/moves/relink";
import { spend } from "../../assembly/moves/spend";
import { Swaps } from "../../assembly/moves/swaps";
import { Trade } from "../../assembly/moves/trade";
import { Trial } from "../../assembly/moves/trial";
import { trim } from "../../assembly/moves/trim";
import { Blocks } from "../../assembly/routing/blocks";
import { Forest } from "../../assembly/routing/forest";
import { Branches } from "../../assembly/subproblem/branches";
import { Cutter } from "../../assembly/subproblem/cutter";
import { Task } from "../../assembly/subproblem/parcel";
import { field, plan, roleOf, showRoles } from "./fixture";

function trialFor(task: Task, price: f64, funds: f64, stiffness: f64 = Infinity): Trial {
  const whole = plan();
  const sensors = new List(field!.nodeCount);
  for (let sensor = 0; sensor < field!.nodeCount - 1; sensor++) sensors.push(sensor);
  const window = new Cutter(field!).cut(whole, sensors);
  const goal = new Goal();
  window.links = field!.radio!.table;
  if (field!.hasTree) {
    const inWindow = new Marks(field!.nodeCount);
    for (let i = 0; i < sensors.size; i++) inWindow.add(i);
    new Forest(whole);
    new Branches(whole).attach(window, inWindow);
  }
  goal.task = task;
  goal.price = price;
  goal.stiffness = stiffness;
  goal.funds = funds;
  const trial = new Trial(window, goal, new Random(1));
  showRoles(trial.bestRole);
  return trial;
}

export function runExchange(): void {
  exchange(plan());
}

export function runSwaps(steps: i32): void {
  const swaps = new Swaps(trialFor(Task.cheapen, 0, Infinity), new Random(2));
  while (steps-- > 0) swaps.step();
}

export function runRelink(steps: i32): void {
  const trial = trialFor(Task.cheapen, 0, Infinity);
  const relink = new Relink(trial, trial.routing!, new Random(2));
  while (steps-- > 0) relink.step(0);
}

export function runRegrow(steps: i32): void {
  const trial = trialFor(Task.cheapen, 0, Infinity);
  const regrow = new Regrow(trial, new Random(2));
  while (steps-- > 0) regrow.step(0);
}

export function runTrade(steps: i32, price: f64, funds: f64, stiffness: f64): void {
  const trade = new Trade(trialFor(Task.trade, price, funds, stiffness), new Random(2), 0);
  while (steps-- > 0) trade.step(0);
}

/** Wakes a sensor by the policy, or lets it sleep. The roles are then the trial's. */
export function toggle(sensor: i32): bool {
  const trial = trialFor(Task.cheapen, 0, Infinity);
  showRoles(trial.plan.role);
  return roleOf(sensor) == ASLEEP ? trial.take(sensor) : !trial.isPinned(sensor) && trial.release(sensor);
}

export function runComplete(): bool {
  return complete(plan(), null);
}

export function runTrim(budget: f64): void {
  trim(plan(), budget);
}

export function runSpend(budget: f64): void {
  spend(plan(), budget, 1);
}

export function hasTwoRoutes(sensor: i32): bool {
  return Blocks.among(field!, plan().listAwake()).hasTwoRoutes(sensor);
}
