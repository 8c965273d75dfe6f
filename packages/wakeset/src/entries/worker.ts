import { answerQuestions } from "../base/helper";
import { type Job, runJob } from "../core/job";
import { withCore } from "../core/modules";
import { type Chunk, solveChunk } from "../many/chunk";

answerQuestions((question: Chunk | Job) =>
  "parcel" in question ? withCore(question.module, (core) => runJob(core, question)) : solveChunk(question),
);
