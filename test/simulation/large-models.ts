import { exponential, functionsOf } from "../../src/index.js";

export { fleet, plant } from "../../bench/plants.js";

/** With exponential repairs, the long run depends on each life only through its mean. */
export const withExponentialLives = (model) => ({
  ...model,
  components: model.components.map((component) => ({
    ...component,
    life: exponential({ mean: functionsOf(component.life).mean }),
  })),
});
