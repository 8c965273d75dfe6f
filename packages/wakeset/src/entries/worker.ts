import { answerQuestions } from "../base/helper";
import { type Job, runJob } from "../core/job";
import { type Chunk, solveChunk } from "../many/chunk";

answerQuestions((question: Chunk | Job) => ("parcel" in question ? runJob(question) : solveChunk(question)));
