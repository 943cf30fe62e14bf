/** An output that can be replaced in place. */
export interface DisplayHandle {
  /** Shows another value where the first one is. */
  update(value: unknown): void;
}

export interface Display {
  (value: unknown): DisplayHandle;
  /**
   * Shows computed Markdown, with `$maths$`. Its handle's `update` takes Markdown too.
   *
   * @example
   * display.markdown(`The MTTF is **${(1234.5).toFixed(0)} hours**.`);
   */
  markdown(text: string): DisplayHandle;
  /**
   * Shows HTML as it is, so escape any text that you did not write.
   *
   * @example
   * display.html("<mark>Draft</mark>");
   */
  html(text: string): DisplayHandle;
  /**
   * Clears the cell's output. With `wait`, not until there is something new to show, which avoids flicker.
   *
   * @example
   * display.clear({ wait: true });
   */
  clear(options?: { wait?: boolean }): void;
}

/**
 * Shows a value from anywhere in a cell, as if it were the last expression.
 *
 * @example
 * const shown = display([{ step: 1 }]);
 * shown.update([{ step: 2 }]);
 */
export declare const display: Display;
