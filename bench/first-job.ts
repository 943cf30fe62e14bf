// Times twenty pumps to ±10% as the first job of a process, and again once its code has been compiled.
import { unavailability } from "meantime";
import { shortPipeline, timed } from "./support.js";

const options = { method: "simulation", precision: 0.1, threads: 1, seed: Number(process.argv[2]) } as const;
const run = () => timed(() => unavailability(shortPipeline(3), options));
const first = await run();
for (let i = 0; i < 5; i++) await run();
console.log(JSON.stringify([first.seconds, first.result.seconds, (await run()).seconds]));
