import fc from "fast-check";
import { expect, test } from "vitest";
import { DISPLAY, summaryOf, tableBundle, withReport } from "../../src/display/displayable.js";
import { reportToHtml } from "../../src/display/html.js";
import { progressBundle } from "../../src/display/progress.js";
import { reportToText } from "../../src/display/text.js";
import { formatValue } from "../../src/display/values.js";

test("a report's text is aligned, with numbers to the right", () => {
  const text = reportToText({
    title: "Fit",
    facts: { selected: "weibull", margin: 0.25, unused: undefined, n: 20 },
    tables: [
      {
        caption: "Ranking",
        rows: [
          { family: "weibull", aic: 9.5 },
          { family: "泵", aic: 120, note: "poor" },
        ],
      },
    ],
    warnings: ["Few failures."],
    notes: ["Ranked by OIS."],
  });
  expect(text.split("\n")).toEqual([
    "Fit",
    "  selected  weibull",
    "  margin    0.25",
    "  n         20",
    "",
    "Ranking",
    "family     aic  note",
    "weibull    9.5",
    "泵       120.0  poor",
    "",
    "Warning: Few failures.",
    "Ranked by OIS.",
  ]);
});

test("a long table shows its first and last rows and says so", () => {
  const bundle = tableBundle(Array.from({ length: 100_000 }, (_, index) => ({ index })));
  const lines = String(bundle["text/plain"])
    .split("\n")
    .map((line) => line.trim());
  expect(lines.slice(30, 33)).toEqual(["29", "…", "99990"]);
  expect(lines.slice(-2)).toEqual(["99999", "Showing 40 of 100000 rows."]);
  expect(bundle["text/html"]).toContain("Showing 40 of 100000 rows.");
});

test("wide and empty tables say so too", () => {
  const wide = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`c${index}`, index]));
  expect(tableBundle([wide])["text/plain"]).toContain("Showing 40 of 50 columns.");
  expect(tableBundle([])["text/plain"]).toBe("No rows.");
});

test("nested values read as a person would write them", () => {
  const loop: Record<string, unknown> = {};
  loop.self = loop;
  expect(formatValue({ family: "weibull", shape: 2, scale: 1128.379 })).toBe("weibull(shape 2, scale 1128)");
  expect(formatValue({ value: 2e-6, lower: 1.5e-6, upper: 2.5e-6, seed: 1 })).toBe("2e-6 (1.5e-6 to 2.5e-6)");
  expect(formatValue([["a", "b"], ["c"]])).toBe("[a, b], [c]");
  expect(formatValue({ value: 0, lower: 0, upper: 3, converged: false })).toBe("0 (0 to 3, not converged)");
  expect(formatValue(new Float64Array(1000))).toMatch(/^0, 0, .* … 988 more$/);
  expect(formatValue(loop)).toBe("self {self {self …}}");
});

test("text adds no tag to the HTML and no control character to the terminal, wherever it stands", () => {
  const report = (text: string) => ({
    title: `t${text}`,
    facts: { [`f${text}`]: text },
    tables: [{ caption: text, rows: [{ [`c${text}`]: [text] }] }],
    warnings: [text],
    notes: [text],
  });
  const tags = (text: string) =>
    reportToHtml(report(text))
      .replaceAll(";white-space:nowrap", "")
      .match(/<[^>]*>/g);
  const texts = fc.string({ unit: fc.constantFrom("<b>", "</td>", "&", '"', "\x1b[2J", "\r", "\n", "a") });
  const property = fc.property(texts, (text) => {
    expect(tags(text)).toEqual(tags("plain"));
    expect(reportToText(report(text)).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });
  fc.assert(property, { seed: 1 });
});

test("a value with a report is still plain data", () => {
  const value = withReport({ count: 2 }, ({ count }) => ({ facts: { count } }));
  expect(value).toStrictEqual({ count: 2 });
  expect(summaryOf(value)).toBe("  count  2");
  expect(Object.keys(Reflect.get(value, DISPLAY)())).toEqual(["text/plain", "text/html"]);
});

test("progress shows its share, its time and its state", () => {
  const bundle = progressBundle({ label: "mttf", fraction: 0.427, detail: "< 3e-6", seconds: 75 });
  expect(bundle["text/plain"]).toBe("mttf 42% · 1 min 15 s · < 3e-6");
  expect(bundle["text/html"]).toMatch(/<progress max="100" value="42".*&lt; 3e-6/);
});
