// The pump models of Villén-Altamirano (2010), and the figures printed in its Tables 1 to 4.
import { consecutive, exponential, lognormal, type Model, rayleigh, system } from "meantime";

export const repair = lognormal({ mu: 1.21, sigma: 0.8 });

const LOADS = [1, 1.2, 1.7, 2.1, 2.5, 2.9];
const RATES = { A: 1e-3, B: 3e-4, C: 1e-4, D: 1e-3, E: 3e-4, F: 1e-4 };
/** WL D alone does not have the mean lives of its EL twin, so its slopes are taken as printed. */
const SLOPES_OF_WL_D = [1.57e-5, 2.26e-5, 4.54e-5, 6.93e-5, 9.82e-5, 1.149e-4];

/** A model by its name in the paper, `EL A` to `WL F`. `WL A′` starts with old pumps, and `EL E ring` is circular. */
export function pipeline(name: string): Model {
  const letter = name[3] as keyof typeof RATES;
  const k = letter <= "C" ? 4 : 6;
  const circular = name.endsWith("ring");
  const slopes = name === "WL D" ? SLOPES_OF_WL_D : LOADS.map((load) => (Math.PI / 2) * (load * RATES[letter]) ** 2);
  const [life, factors] = name.startsWith("EL")
    ? [exponential({ rate: RATES[letter] }), LOADS]
    : [rayleigh({ slope: slopes[0] }), slopes.map((slope) => slope / slopes[0])];
  const load = { on: "precedingRun", factors: factors.slice(0, k), circular } as const;
  return system({
    name,
    components: [{ name: "pump", count: 60, life, age: name.endsWith("′") ? 640 : 0, repair, load }],
    failsWhen: consecutive(k, ["pump"], { circular }),
    crews: { count: 1, order: "risk" },
    whileDown: "suspend",
  });
}

/** Tables 1 and 3. `fVfO` is the product of the factors f_V and f_O. */
export const printedMissions = [
  { model: "EL A", k: 4, time: 25, unreliability: 3.4e-6, gain: 4.8e2, fT: 2.6, fVfO: 1.3 },
  { model: "EL A", k: 4, time: 5, unreliability: 3.8e-8, gain: 7.7e3, fT: 4.9, fVfO: 2.1 },
  { model: "EL A", k: 4, time: 1, unreliability: 1.2e-10, gain: 4.9e5, fT: 12.5, fVfO: 2.4 },
  { model: "WL A", k: 4, time: 25, unreliability: 8.6e-13, gain: 2.1e8, fT: 28.6, fVfO: 2.4 },
  { model: "WL A′", k: 4, time: 25, unreliability: 8.3e-6, gain: 1.6e1, fT: 2.4, fVfO: 2.0 },
  { model: "WL A′", k: 4, time: 1, unreliability: 2.0e-10, gain: 3.8e5, fT: 11.0, fVfO: 2.2 },
  { model: "EL D", k: 6, time: 25, unreliability: 1.8e-9, gain: 2.0e5, fT: 2.8, fVfO: 2.2 },
  { model: "EL D", k: 6, time: 5, unreliability: 1.6e-12, gain: 2.8e7, fT: 5.6, fVfO: 4.9 },
  { model: "WL D", k: 6, time: 25, unreliability: 3.4e-13, gain: 1.2e8, fT: 5.9, fVfO: 4.8 },
  { model: "WL D", k: 6, time: 12, unreliability: 2.1e-16, gain: 5.0e10, fT: 13.3, fVfO: 5.2 },
];

/** Tables 2 and 4, and the two rings of section 4.3, for which only the unavailability is printed. */
export const printedLongRuns = [
  { model: "EL A", k: 4, unavailability: 1.6e-5, mtbf: 5.8e5, gain: 3.8e1, fT: 2.6, fVfO: 4.4 },
  { model: "EL B", k: 4, unavailability: 4.6e-8, mtbf: 2.8e8, gain: 1.3e2, fT: 9.0, fVfO: 5.9 },
  { model: "EL C", k: 4, unavailability: 4.5e-10, mtbf: 1.7e10, gain: 1.4e4, fT: 34.9, fVfO: 8.6 },
  { model: "WL A", k: 4, unavailability: 2.2e-5, mtbf: 8.9e5, gain: 1.4e1, fT: 2.5, fVfO: 9.4 },
  { model: "WL B", k: 4, unavailability: 8.8e-8, mtbf: 1.4e8, gain: 2.6e2, fT: 8.2, fVfO: 5.9 },
  { model: "WL C", k: 4, unavailability: 5.8e-10, mtbf: 1.4e10, gain: 3.0e3, fT: 32.8, fVfO: 34.8 },
  { model: "EL E", k: 6, unavailability: 4.5e-11, mtbf: 2.3e11, gain: 9.7e5, fT: 5.2, fVfO: 7.1 },
  { model: "EL F", k: 6, unavailability: 4.6e-14, mtbf: 2.4e14, gain: 1.1e8, fT: 15.4, fVfO: 12.5 },
  { model: "WL E", k: 6, unavailability: 4.8e-11, mtbf: 3.3e11, gain: 1.4e5, fT: 5.4, fVfO: 44.0 },
  { model: "WL F", k: 6, unavailability: 3.4e-14, mtbf: 3.5e14, gain: 1.8e7, fT: 17.7, fVfO: 91.2 },
  { model: "EL E ring", k: 6, unavailability: 4.9e-11 },
  { model: "EL F ring", k: 6, unavailability: 5.0e-14 },
];
