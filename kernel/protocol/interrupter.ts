import { Session as Inspector } from "node:inspector";
import { setTimeout as sleep } from "node:timers/promises";
import type { Remote } from "../remote.js";
import type { MainThread } from "./threads.js";

/** Jobs return to the event loop far more often than this, and so end cleanly. */
const MILLISECONDS_OF_GRACE = 350;

/** Unwinds whatever JavaScript the main thread is running. Its heap, and so each variable, stays as it is. */
function terminateExecution(): Promise<void> {
  const inspector = new Inspector();
  inspector.connectToMainThread();
  return new Promise<void>((done) => inspector.post("Runtime.terminateExecution", () => done())).finally(() =>
    inspector.disconnect(),
  );
}

/** Asks the main thread to stop its cell, and forces it if it is too busy to hear. */
export class Interrupter {
  mayForce = false;
  private underWay: Promise<void> | undefined;

  constructor(private readonly main: Remote<MainThread>) {}

  interrupt(): Promise<void> {
    this.underWay ??= this.insist().finally(() => {
      this.underWay = undefined;
    });
    return this.underWay;
  }

  private async insist(): Promise<void> {
    for (;;) {
      const heard = this.main.call("interrupt").then(() => true);
      const isHeardInTime = () => Promise.race([heard, sleep(MILLISECONDS_OF_GRACE, false)]);
      if (!this.mayForce) return void (await heard);
      if (await isHeardInTime()) return;
      await terminateExecution();
      if (await isHeardInTime()) return;
    }
  }
}
