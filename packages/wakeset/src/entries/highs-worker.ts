import { answerQuestions } from "../base/helper";
import { runMilp } from "../exact/highs";

answerQuestions(runMilp);
