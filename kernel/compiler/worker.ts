import { setFlagsFromString } from "node:v8";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { serve } from "../remote.js";
import { createCompiler } from "./compiler.js";

// V8 would spend half of the start-up's CPU time optimising a parser whose work is soon over. The flag holds for every
// thread, but no cell can run before it is set back.
setFlagsFromString("--no-turbofan");
const compiler = createCompiler(workerData);
setFlagsFromString("--turbofan");

serve(parentPort as MessagePort, compiler);
