import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter, dirname } from "node:path";
import { type Browser, type Page, chromium as playwright } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { CLI, code, jupyterHome, LINE_PLOT, notebook, PAIR, scratchFolder } from "./scratch.js";
import { chromium, describeWith, pythonWith } from "./tools.js";

/** The address that JupyterLab prints, with its token. */
function addressOf(lab: ChildProcess): Promise<URL> {
  return new Promise((resolve, reject) => {
    let log = "";
    lab.stderr?.on("data", (text) => {
      log += text;
      const address = /http:\/\/127\.0\.0\.1:\d+\/lab\?token=\w+(?=\s)/.exec(log)?.[0];
      if (address) resolve(new URL(address));
    });
    lab.on("exit", () => reject(new Error(log)));
  });
}

describeWith(
  "meantime lab, in JupyterLab 4 and Chromium",
  [pythonWith("jupyterlab"), chromium()],
  (python, executablePath) => {
    const folder = scratchFolder({
      "visit.ipynb": notebook(
        code(`${PAIR}\npair`),
        code(LINE_PLOT),
        code(""),
        code('await mttf(pair, { method: "crude", precision: 1e-5, seed: 1 })'),
        code("pair.components[0].name"),
        code('console.log("before");\nawait mttf(pair, { method: "crude", precision: 1e-5, timeLimit: 2 });\n"after"'),
      ),
    });
    let lab: ChildProcess;
    let address: URL;
    let browser: Browser;
    let page: Page;

    const cell = (index: number) => page.locator(".jp-CodeCell").nth(index);
    const outputOf = (index: number) => cell(index).locator(".jp-OutputArea");
    async function run(index: number): Promise<void> {
      await cell(index).locator(".cm-content").click();
      await page.keyboard.press("Control+Enter");
    }

    beforeAll(async () => {
      const offline = [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
      ];
      lab = spawn(process.execPath, [CLI, "lab", folder, "--no-browser", "--allow-root", ...offline], {
        env: { ...process.env, ...jupyterHome(folder), PATH: dirname(python) + delimiter + process.env.PATH },
      });
      address = await addressOf(lab);
      browser = await playwright.launch({ executablePath });
      page = await browser.newPage({ viewport: { width: 1200, height: 1500 } });
      page.setDefaultTimeout(120_000);
      await page.goto(`${address.origin}/lab/tree/visit.ipynb${address.search}`);
      await page.getByText("Meantime (TypeScript) | Idle").waitFor();
    });

    afterAll(async () => {
      await browser?.close();
      if (lab.kill()) await once(lab, "exit");
    });

    it("keeps Jupyter's token on", async () => {
      expect((await fetch(`${address.origin}/api/kernels`)).status).toBe(403);
    });

    it("runs a cell and shows a model as a table", async () => {
      await run(0);
      expect(await outputOf(0).locator("table").last().innerText()).toContain("weibull");
    });

    it("draws a plot with its own Vega-Lite renderer", async () => {
      await run(1);
      const bluePixels = () =>
        outputOf(1)
          .locator(".jp-RenderedVegaLite canvas")
          .evaluate((canvas: HTMLCanvasElement) => {
            const bytes = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
            return bytes.filter((blue, i) => i % 4 === 2 && blue > bytes[i - 2] + 100).length;
          });
      await expect.poll(bluePixels, { timeout: 120_000 }).toBeGreaterThan(300);
    });

    it("completes a name", async () => {
      await cell(2).locator(".cm-content").click();
      await page.keyboard.type("unrelia");
      await page.keyboard.press("Tab");
      await page.locator(".jp-Completer-item", { hasText: "unreliability" }).first().waitFor();
      await page.keyboard.press("Enter");
      await expect.poll(() => cell(2).locator(".cm-content").innerText(), { timeout: 30_000 }).toBe("unreliability");
    });

    it("shows a simulation's progress, interrupts it, and keeps the variables", async () => {
      await run(3);
      await outputOf(3).locator("progress").waitFor();
      await page.locator('.jp-NotebookPanel-toolbar [data-command="notebook:interrupt-kernel"]').click();
      await outputOf(3).getByText("Interrupted").waitFor();
      expect(await outputOf(3).locator("progress").count()).toBe(0);
      await run(4);
      await outputOf(4).getByText("'pump'").waitFor();
    });

    it("leaves no output where a progress bar was", async () => {
      await run(5);
      await outputOf(5).getByText("after").waitFor();
      expect(await outputOf(5).locator(".jp-OutputArea-output").allInnerTexts()).toEqual(["before\n", "'after'"]);
    });
  },
);
