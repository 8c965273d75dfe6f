import { solveChunk } from "../many/chunk";
import { answerQuestions } from "../base/helper";

answerQuestions(solveChunk);
