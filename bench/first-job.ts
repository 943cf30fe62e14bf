// Prints the CPU time of twenty pumps to ±10%, as the first job of its process.
import { unavailability } from "meantime";
import { shortPipeline, timed } from "./support.js";

const options = { method: "simulation", precision: 0.1, threads: 1, seed: Number(process.argv[2]) } as const;
console.log((await timed(() => unavailability(shortPipeline(3), options))).seconds);
