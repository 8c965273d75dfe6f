import { answerQuestions } from "../many/helper";
import { runMilpHere } from "../platform/highs-node";

answerQuestions(runMilpHere);
