import { answerQuestions } from "../base/helper";
import { type Job, runJob } from "../core/job";
import { withCore } from "../core/modules";
import { answerRemote, type RemoteQuestion } from "../core/remote";
import { type Chunk, solveChunk } from "../many/chunk";

answerQuestions((question: Chunk | Job | RemoteQuestion) => {
  if ("remote" in question) return answerRemote(question);
  return "parcel" in question ? withCore(question.module, (core) => runJob(core, question)) : solveChunk(question);
});
