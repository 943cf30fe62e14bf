import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { Row } from "../../display/report.js";
import { isRow } from "../../display/values.js";

type Step = string | number;

const MOST_NAMES_LISTED = 12;

/**
 * A function from a point to a copy of the model, in which each parameter's name is the path of what it sets, such as
 * `crews.count` or `pump.life.rate`. Every path, and the kind of every value, is checked first.
 */
export function varying(model: object, points: readonly Row[], paths: readonly string[]): (point: Row) => unknown {
  const places = paths.map((path) => ({ path, ...locate(model, path) }));
  for (const { path, steps, current } of places) {
    const rival = places.find((other) => other.path !== path && steps.every((step, i) => step === other.steps[i]));
    if (rival) throw new InputError(`${quote(path)} and ${quote(rival.path)} set the same part of the model`);
    const misfit = points.find((point) => point[path] !== undefined && typeof point[path] !== typeof current);
    // A gate's input may be a name or a gate.
    if (misfit && steps.at(-2) !== "of") {
      throw new InputError(`${path} is ${quote(current)} in the model, so it cannot be ${quote(misfit[path])}`);
    }
  }
  return (point) =>
    places.reduce<unknown>(
      (copy, { path, steps }) => (point[path] === undefined ? copy : replaced(copy, steps, point[path])),
      model,
    );
}

function replaced(owner: unknown, [step, ...rest]: Step[], value: unknown): unknown {
  if (step === undefined) return value;
  if (Array.isArray(owner)) return owner.with(step as number, replaced(owner[step as number], rest, value));
  return { ...(owner as Row), [step]: replaced((owner as Row)[step], rest, value) };
}

/** Names may hold dots, so a path is matched against the names that are there, and not split. */
function locate(model: object, path: string): { steps: Step[]; current: unknown } {
  const found: { steps: Step[]; current: unknown }[] = [];
  let furthest = { rest: path, owner: model as unknown };
  const follow = (owner: unknown, rest: string, steps: Step[]): void => {
    if (rest.length < furthest.rest.length) furthest = { rest, owner };
    if (rest === "" && steps.length > 0) found.push({ steps, current: owner });
    for (const [written, further, part] of partsOf(owner, steps.length === 0)) {
      const after = rest.slice(written.length);
      if (rest.startsWith(written) && /^($|[.[])/.test(after)) follow(part, after, [...steps, ...further]);
    }
  };
  follow(model, path, []);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new InputError(`the path ${quote(path)} matches two parts of the model; name a component as components[0]`);
  }
  const reached = path.slice(0, path.length - furthest.rest.length);
  const names = partsOf(furthest.owner, reached === "").map(([written]) => written.replace(/^\./, ""));
  const listed = [...names.slice(0, MOST_NAMES_LISTED), ...(names.length > MOST_NAMES_LISTED ? ["…"] : [])].join(", ");
  throw new InputError(
    `the path ${quote(path)} matches nothing in the model: ${reached || "it"} has ${listed || "no parts"}. ` +
      "Only what is written in the model can be varied.",
  );
}

/** Each part as a path writes it, with the steps to it. At the top, components also go by their names. */
function partsOf(owner: unknown, isTop: boolean): [written: string, steps: Step[], part: unknown][] {
  if (Array.isArray(owner)) return owner.map((part, i) => [`[${i}]`, [i], part]);
  if (!isRow(owner)) return [];
  const components = isTop && Array.isArray(owner.components) ? owner.components : [];
  const fields = Object.entries(owner).filter(([, part]) => part !== undefined);
  return [
    ...components.map((part, i): [string, Step[], unknown] => [part.name, ["components", i], part]),
    ...fields.map(([key, part]): [string, Step[], unknown] => [isTop ? key : `.${key}`, [key], part]),
  ];
}
