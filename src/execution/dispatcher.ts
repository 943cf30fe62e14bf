import { setMaxListeners } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { CrashError, type Hand, MOST_ITEMS_IN_ORDER, type Work, type Workforce } from "./orders.js";

const MOST_TEXT_IN_ORDER = 4e6;
/**
 * About what a hand waits between orders. Long orders save that, but the job waits for the last one, or has it done in
 * vain. The two losses balance when an order lasts the geometric mean of this and the job's time.
 */
const SECONDS_BETWEEN_ORDERS = 0.01;
const MOST_ORDER_SECONDS = 0.25;
/** How many rounds of orders may run ahead of the first result that is still missing. */
const ROUNDS_AHEAD = 4;
const MILLISECONDS_BETWEEN_LOOKS = 20;
const MILLISECONDS_BETWEEN_TURNS = 1;

interface Ticket<Piece> {
  number: number;
  piece: Piece;
  /** It was in an order that crashed, so it now goes alone. */
  isSuspect?: boolean;
}

/** Keeps the calling thread and every hired hand supplied with pieces, and gathers the results. */
export class Dispatcher<Piece, Item, Result> {
  private readonly started = performance.now();
  private readonly stopping = new AbortController();
  /** It is also what keeps the process alive while others work. */
  private readonly looks = setInterval(() => this.wake(), MILLISECONDS_BETWEEN_LOOKS);
  private readonly hands = new Set<Hand>();
  /** By the turn at which each is collected. */
  private readonly finished = new Map<number, [Piece, Result]>();
  /** Pieces that were ordered and came back undone, earliest first. */
  private returned: Ticket<Piece>[] = [];
  private sleepers: (() => void)[] = [];
  private issued = 0;
  private collected = 0;
  private longestOrder = 1;
  private isExhausted = false;
  private failure: { error: unknown } | undefined;
  private shared: string | undefined;

  constructor(
    private readonly work: Work<Piece, Item, Result>,
    private readonly workforce: Workforce,
  ) {
    setMaxListeners(0, this.stopping.signal);
  }

  get isDone(): boolean {
    return this.isExhausted && this.collected === this.issued;
  }

  collect(): [Piece, Result] | undefined {
    const next = this.finished.get(this.collected);
    if (!next && this.failure) throw this.failure.error;
    if (!next) return undefined;
    this.finished.delete(this.collected++);
    this.wake();
    return next;
  }

  /** Takes on what hands can be had, and waits for news. */
  wait(): Promise<void> {
    this.workforce.check?.();
    while (this.hasWork) {
      const hand = this.workforce.hire(this.seconds);
      if (!hand) break;
      this.watch(this.employ(hand));
    }
    this.work.whileWaiting?.();
    return this.news();
  }

  workHere(): void {
    const { signal } = this.stopping;
    const work = async () => {
      let lastTurn = 0;
      while (!signal.aborted) {
        const ticket = this.hasWork && this.hasRoom ? await this.take() : undefined;
        if (!ticket) {
          await this.news();
          continue;
        }
        const result = await this.work.doHere(ticket.piece, signal);
        if (result === undefined) return;
        this.finish(ticket, result);
        // The caller may now have enough, and threads may be waiting for orders.
        if (performance.now() - lastTurn < MILLISECONDS_BETWEEN_TURNS) continue;
        await nextTurn();
        lastTurn = performance.now();
      }
    };
    this.watch(work());
  }

  readonly stop = async (): Promise<void> => {
    clearInterval(this.looks);
    this.stopping.abort();
    for (const hand of this.hands) this.dismiss(hand);
    this.wake();
    await this.workforce.close?.();
  };

  private async employ(hand: Hand): Promise<void> {
    this.hands.add(hand);
    this.shared ??= this.work.shared();
    let length = 1;
    const isReady = await hand.getReady(this.shared);
    while (isReady && length > 0 && this.hasWork && !this.stopping.signal.aborted) {
      if (this.hasRoom) length = await this.order(hand, this.shared, length);
      else await this.news();
    }
    this.dismiss(hand);
  }

  /** Sees one order through, and returns how long the hand's next should be: 0 if it has died. */
  private async order(hand: Hand, shared: string, length: number): Promise<number> {
    const tickets: Ticket<Piece>[] = [];
    const items: Item[] = [];
    for (let text = 0; items.length < length && text < MOST_TEXT_IN_ORDER; ) {
      const ticket = await this.take();
      if (!ticket) break;
      if (ticket.isSuspect && tickets.length > 0) {
        this.takeBack([ticket]);
        break;
      }
      const item = this.work.itemOf(ticket.piece);
      if (typeof item === "string") text += item.length;
      tickets.push(ticket);
      items.push(item);
      if (ticket.isSuspect) break;
    }
    if (items.length === 0 || this.stopping.signal.aborted) return length;
    const balanced = Math.sqrt(SECONDS_BETWEEN_ORDERS * this.seconds);
    const aim = Math.max(hand.leastSeconds, Math.min(MOST_ORDER_SECONDS, balanced));
    const delivery = await hand
      .perform({ shared, items, seconds: 2 * aim })
      .catch((error) => this.recover(tickets, error));
    if (!delivery) return 0;
    const { results, seconds } = delivery;
    this.takeBack(tickets.slice(results.length));
    for (const [i, result] of results.entries()) this.finish(tickets[i], result as Result);
    const fitting = Math.round((results.length * aim) / seconds) || 1;
    const next = Math.min(fitting, 4 * length, MOST_ITEMS_IN_ORDER);
    this.longestOrder = Math.max(this.longestOrder, next);
    return next;
  }

  /** After a crash, finds the piece that caused it by trying each alone. */
  private recover(tickets: Ticket<Piece>[], error: unknown): undefined {
    if (!(error instanceof CrashError && this.work.resultOfCrash)) throw error;
    if (tickets.length === 1) this.finish(tickets[0], this.work.resultOfCrash(error));
    else this.takeBack(tickets.map((ticket) => ({ ...ticket, isSuspect: true })));
  }

  private takeBack(tickets: Ticket<Piece>[]): void {
    this.returned = [...this.returned, ...tickets].sort((a, b) => a.number - b.number);
    if (tickets.length > 0) this.wake();
  }

  private async take(): Promise<Ticket<Piece> | undefined> {
    if (this.returned.length > 0) return this.returned.shift();
    const next = await this.work.pieces.next();
    if (!next.done) return { number: this.issued++, piece: next.value };
    this.isExhausted = true;
    this.wake();
    return undefined;
  }

  private finish({ number, piece }: Ticket<Piece>, result: Result): void {
    this.finished.set(this.work.keepsOrder ? number : this.collected + this.finished.size, [piece, result]);
    this.wake();
  }

  private dismiss(hand: Hand): void {
    if (this.hands.delete(hand)) hand.release();
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private get hasWork(): boolean {
    return !this.isExhausted || this.returned.length > 0;
  }

  private get hasRoom(): boolean {
    const room = ROUNDS_AHEAD * (this.hands.size + 1) * this.longestOrder;
    return this.returned.length > 0 || this.issued - this.collected < room;
  }

  private watch(activity: Promise<void>): void {
    activity.catch((error) => {
      this.failure ??= { error };
      this.wake();
    });
  }

  private news(): Promise<void> {
    return new Promise((resume) => this.sleepers.push(resume));
  }

  private wake(): void {
    const { sleepers } = this;
    this.sleepers = [];
    for (const resume of sleepers) resume();
  }
}
