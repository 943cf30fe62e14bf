import * as v from "valibot";
import { InputError } from "../core/errors.js";

/** Data from another machine, if it has the shape. `what` names it in the error if not. */
export function checked<Schema extends v.GenericSchema>(
  what: string,
  schema: Schema,
  data: unknown,
): v.InferOutput<Schema> {
  const { issues } = v.safeParse(schema, data, { abortEarly: true });
  if (issues) throw new InputError(`${what} is malformed at ${v.getDotPath(issues[0])?.slice(0, 100) ?? "its top"}`);
  return data;
}
