export { type MarkovChain, markovChain } from "./written.js";
