/**
 * A share from 0 to 1 as the squared sine of an angle. The optimiser knows no bounds, and by way of the angle it sees a
 * maximum at either end as an ordinary peak.
 */
export function shareAt(angle: number): number {
  return Math.sin(angle) ** 2;
}

export function angleOf(share: number): number {
  return Math.asin(Math.sqrt(share));
}

/** The share at an end of an interval of angles: one that has passed 0 or a right angle stops there. */
export function shareWithin(angle: number): number {
  return shareAt(Math.max(0, Math.min(Math.PI / 2, angle)));
}

/** The same point, with the angle that is its last coordinate between 0 and a right angle. */
export function folded(point: readonly number[]): number[] {
  return point.with(-1, angleOf(shareAt(point[point.length - 1])));
}
