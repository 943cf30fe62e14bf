import { printable } from "./printable.js";

/**
 * Bad input: a model, a file or an option. The message names the place and the cause.
 *
 * @example
 * try { weibull({ shape: -2, scale: 1 }); } catch (error) { if (error instanceof InputError) console.log(error.message); }
 */
export class InputError extends Error {
  override name = "InputError";

  constructor(message = "", options?: { cause?: unknown }) {
    // Messages quote users' names and cells.
    super(printable(message), options);
  }
}

/**
 * A method that does not apply to a model. The message names the feature in the way and a method that does apply.
 *
 * @example
 * await mttf(model, { method: "exact" }).catch((error) => error instanceof MethodError);
 */
export class MethodError extends InputError {
  override name = "MethodError";
}

/**
 * Work past a stated limit of size, nesting or effort. The message gives the limit and what to do instead.
 *
 * @example
 * await lifetimes(model, { maxEvents: 1000 }).catch((error) => error instanceof LimitError);
 */
export class LimitError extends InputError {
  override name = "LimitError";
}

/** The same error, with its message changed if it is an `InputError`. */
export function reworded(error: unknown, reword: (message: string) => string): unknown {
  if (!(error instanceof InputError)) return error;
  const message = printable(reword(error.message));
  // A notebook shows the stack, which holds its own copy of the message.
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}
