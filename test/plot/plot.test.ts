import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterAll, expect, test } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import { InputError, plot, table } from "../../src/index.js";
import { bundleOf, frameOf, textsOf } from "./inspect.js";

const rows = [
  { name: "pump", cost: 3 },
  { name: "<valve> & co", cost: 5 },
];
const encoding = { y: { field: "name" }, x: { field: "cost", type: "quantitative" } };
const bars = plot({ title: "Costs", data: rows, mark: "bar", encoding });
const folder = mkdtempSync(join(tmpdir(), "meantime-plot-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("a bundle has the live plot, static images and text, and no HTML to outrank them", async () => {
  const bundle = await bundleOf(bars);
  expect(Object.keys(bundle)).toEqual(["application/vnd.vegalite.v5+json", "image/svg+xml", "image/png", "text/plain"]);
  expect(bundle["image/svg+xml"]).toContain("&lt;valve&gt; &amp; co");
  expect([bundle["text/plain"], inspect(bars)]).toEqual(["[Plot: Costs]", "[Plot: Costs]"]);
});

test("with many marks the only static image is the PNG", async () => {
  const data = Array.from({ length: 2000 }, (_, cost) => ({ cost }));
  expect(await bundleOf(plot({ data, mark: "point", encoding: { x: encoding.x } }))).not.toHaveProperty([
    "image/svg+xml",
  ]);
});

test("text stays dark under the theme that JupyterLab lays beneath a plot on a dark page", async () => {
  const white = { fill: "#fff" };
  const dark = { background: "#333", title: { color: "#fff" }, style: { "guide-label": white, "guide-title": white } };
  const coloured = bars.with({ encoding: { color: { field: "name" } } });
  const svg = await coloured.with({ config: dark }).with({ config: bars.spec.config }).toSVG();
  expect(svg).toContain("<text");
  expect(svg).not.toMatch(/fill="#(fff|333)"/);
});

test("data may be rows or a frame, in any layer", () => {
  const layered = plot({ layer: [{ data: frameOf(rows), mark: "bar", encoding }] });
  expect(layered.spec.layer[0].data).toEqual({ values: rows });
});

test("changes make a copy, by merging or by editing", async () => {
  const merged = bars.with({ encoding: { x: { title: "Euros" } } });
  const edited = bars.with((spec) => (spec.encoding.x.scale = { type: "sqrt" }));
  expect(await textsOf(merged)).toContain("Euros");
  expect(edited.spec.encoding.x).toEqual({ ...encoding.x, scale: { type: "sqrt" } });
  expect(bars.with((spec) => ({ ...spec, mark: "tick" })).spec.mark).toBe("tick");
  expect(bars.spec.encoding).toEqual(encoding);
});

test("a plot saves as SVG, PNG or JSON by its extension, and leaves nothing else behind", async () => {
  for (const name of ["a.svg", "a.PNG", "a.json"]) await bars.save(join(folder, name));
  const [svg, png] = [readFileSync(join(folder, "a.svg"), "utf8"), readFileSync(join(folder, "a.PNG"))];
  expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)?.[1]));
  expect(JSON.parse(readFileSync(join(folder, "a.json"), "utf8"))).toEqual(bars.spec);
  await expect(bars.toPNG({ scale: 1000 })).rejects.toThrow(/at most 100000000 pixels/);
  await expect(bars.save(join(folder, "a.pdf"))).rejects.toThrow(/\.svg, \.png or \.json/);
  await expect(bars.save(join(folder, "none", "a.svg"))).rejects.toThrow(/no such file or folder/);
  expect(readdirSync(folder).sort()).toEqual(["a.PNG", "a.json", "a.svg"]);
});

test("a spec that refers to a file is refused rather than drawn without it", async () => {
  const url = join(folder, "rows.json");
  writeFileSync(url, JSON.stringify(rows));
  await expect(plot({ data: { url }, mark: "bar", encoding }).toSVG()).rejects.toThrow(/plots fetch nothing/);
  const image = plot({ data: [{ url }], mark: "image", encoding: { url: { field: "url" } } });
  await expect(image.toPNG()).rejects.toThrow(/plots fetch nothing/);
});

test("a faulty spec gets an InputError", async () => {
  expect(() => plot({ data: rows })).toThrow(/needs one of mark/);
  await expect(plot({ data: rows, mark: "pie" }).toSVG()).rejects.toThrow(InputError);
  await expect(bars.with({ transform: [{ calculate: "datum.a.b.c", as: "d" }] }).toSVG()).rejects.toThrow(InputError);
});

test("a table takes a caption, columns, digits and a length, and is still its rows", () => {
  const thirds = Array.from({ length: 50 }, (_, index) => ({ index, third: 1 / 3, other: "x" }));
  const shown = table(frameOf(thirds), { caption: "T", columns: ["third"], digits: { third: 7 }, maxRows: Infinity });
  expect(summaryOf(shown).split("\n")).toEqual(["T", "    third", ...Array(50).fill("0.3333333")]);
  expect(shown).toEqual(thirds);
  expect(() => table(thirds, { columns: ["thrid"] })).toThrow(/one of index, third, other/);
  expect(() => table(thirds, { digits: 0 })).toThrow(/digits must be/);
});
