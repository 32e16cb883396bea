import { setFlagsFromString } from 'node:v8';

/** V8 complains of a flag that it does not know. These are those of Node 20 to 24. */
const HAS_FLAGS = Number.parseInt(process.versions.v8, 10) <= 13;

const LONG_WORK = 300;

let isOptimiserOff = false;

/**
 * For a process that runs all day and mostly waits. V8's optimising compilers keep some 12 MB from their
 * first use on, and one burst would grow the space for young objects to 32 MB.
 */
export function favourMemory(): void {
  if (HAS_FLAGS) {
    setFlagsFromString('--no-turbofan --no-maglev --semi-space-growth-factor=1');
    isOptimiserOff = true;
  }
}

/** Switches the optimiser back on, for good, before work on many mails or rules. */
export function favourSpeedFor(count: number): void {
  if (isOptimiserOff && count > LONG_WORK) {
    setFlagsFromString('--turbofan --semi-space-growth-factor=2');
    isOptimiserOff = false;
  }
}
