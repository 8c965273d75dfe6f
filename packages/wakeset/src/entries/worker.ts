import { solveChunk } from "../many/chunk";
import { answerQuestions } from "../many/helper";

answerQuestions(solveChunk);
