import type { Order, Reply } from "../orders.js";

/** `shared` is left out when it is that of the order before, because a model can be large. */
export type OrderMessage = Omit<Order, "shared"> & { id: number; craftUrl: string; shared?: string };

export type ToThread = OrderMessage | "cancel";

export type FromThread = Reply & { id: number };
