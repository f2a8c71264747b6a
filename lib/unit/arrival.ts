let last = 0;

/** Numbers the messages of all units in the order in which they arrive. */
export const nextArrival = (): number => ++last;
