import type { Definition } from "./definition.js";
import { EXPONENTIAL, type Exponential } from "./exponential.js";
import { FIXED, type Fixed } from "./fixed.js";
import { GAMMA, type Gamma } from "./gamma.js";
import { LOGLOGISTIC, type Loglogistic } from "./loglogistic.js";
import { LOGNORMAL, type Lognormal } from "./lognormal.js";
import { MIXTURE, type Mixture } from "./mixture.js";
import { NORMAL, type Normal } from "./normal.js";
import { WEIBULL, type Weibull } from "./weibull.js";

/** The distribution of a duration, as plain data: the form that models and fits hold. */
export type Distribution = Exponential | Weibull | Gamma | Lognormal | Fixed | Loglogistic | Normal | Mixture;

/** Every family, in the order that settles a tie between fits. */
export const DEFINITIONS: Record<Distribution["family"], Definition<Distribution>> = {
  exponential: EXPONENTIAL,
  weibull: WEIBULL,
  gamma: GAMMA,
  lognormal: LOGNORMAL,
  fixed: FIXED,
  loglogistic: LOGLOGISTIC,
  normal: NORMAL,
  mixture: MIXTURE,
};
