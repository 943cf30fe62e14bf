// CPU time to ±10% on one thread, on systems of real size.
import { exponential, fixed, gamma, lifetimes, type Model, mttf, unavailability, weibull } from "meantime";
import { fleet, plant } from "./plants.js";
import { printTable, timed } from "./support.js";

const wearing = (scale: number) => weibull({ shape: 1.8, scale });
const threeDays = exponential({ mean: 72 });
const raid = fleet(12, 3, exponential({ rate: 2e-6 }), fixed({ value: 24 }), 1);
const fans = fleet(8, 5, gamma({ shape: 2, scale: 9000 }), exponential({ mean: 24 }), 1);
const neverYounger = fleet(4, 4, weibull({ shape: 2, scale: 5000 }), exponential({ rate: 20 }), 1, { improvement: 0 });
const ROWS: [string, Model, typeof mttf][] = [
  ["RAID 6 of 12 disks", raid, mttf],
  ["5 of 8 wearing fans", fans, mttf],
  ["4 pumps under minimal repair", neverYounger, mttf],
  ["Plant of 180 wearing units", plant(60, wearing), unavailability],
  ["Plant of 1,800 wearing units", plant(600, wearing), unavailability],
  ["25 of 80 turbines, 4 crews", fleet(80, 25, wearing(4000), threeDays, 4), unavailability],
  ["40 of 1,000 servers, 12 crews", fleet(1000, 40, wearing(9000), threeDays, 12), unavailability],
  ["110 of those servers", fleet(1000, 110, wearing(9000), threeDays, 12), unavailability],
];

const options = { precision: 0.1, seed: 1, threads: 1 };
const rows = [];
for (const [name, model, measure] of ROWS.filter(([name]) => new RegExp(process.argv[2] ?? "").test(name))) {
  const simulated = await timed(() => measure(model, { ...options, method: "simulation" }));
  const auto = await timed(() => measure(model, options));
  rows.push({
    System: name,
    Measure: simulated.result.measure,
    Value: simulated.result.converged ? simulated.result.value.toExponential(2) : "not converged",
    "`simulation` (s)": simulated.seconds.toFixed(2),
    "`auto` (s)": auto.seconds.toFixed(2),
    "Its method": auto.result.method,
  });
}
printTable(rows);

const drawn = [];
for (const [name, model] of ROWS.slice(0, 3)) {
  const { seconds } = await timed(() => lifetimes(model, { count: 1000, seed: 1, threads: 1 }));
  drawn.push({ "1,000 lifetimes of": name, "CPU (s)": seconds.toFixed(2) });
}
printTable(drawn);
