import { helpWithJobs } from "../image/job-runner.ts";
import { runtimeFileSystem } from "./runtime.ts";

const port = process.getBuiltinModule("node:worker_threads").parentPort;

port?.on("message", async (assignment) => port.postMessage(await helpWithJobs(runtimeFileSystem, assignment)));
port?.postMessage("ready");
