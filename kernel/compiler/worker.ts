import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { serve } from "../remote.js";
import { createCompiler } from "./compiler.js";

serve(parentPort as MessagePort, createCompiler(workerData));
