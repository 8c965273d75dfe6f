import bytes from "@wakeset/core/questions.wasm";
import { Lender } from "./instance";

export const questionCores = new Lender(bytes);
