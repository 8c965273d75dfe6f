import { List } from "../base/lists";
import { Selection } from "../coverage/selection";
import { Field } from "../field/field";
import { ConnectedPolicy } from "./connected";
import { Policy } from "./policy";
import { SurvivingPolicy } from "./surviving";
import { TreePolicy } from "./tree";

export function policyOf(field: Field): Policy {
  if (QUESTIONS && field.hasTree) return new TreePolicy();
  if (QUESTIONS && field.survives) return new SurvivingPolicy();
  return new ConnectedPolicy();
}

/** Lists the awake sensors that lack the routes that their field asks for. */
export function listUnrouted(plan: Selection): List {
  return plan.field.radio ? policyOf(plan.field).listUnrouted(plan) : new List(0);
}
