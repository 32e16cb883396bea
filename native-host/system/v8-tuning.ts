import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** V8 complains of a flag that it does not know. These are those of Node 20 to 24. */
const HAS_FLAGS = Number.parseInt(process.versions.v8, 10) <= 13;

/** Work on more mails or rules than this is worth the optimiser's memory. */
const LONG_WORK = 300;

/** The dead buffers that may pile up: this many bytes, or this share of a large heap, which is slow to go through. */
const GARBAGE = { bytes: 2 ** 20, share: 0.05 };

let isTuned = false;
let isOptimiserOff = false;
let collector: (() => void) | undefined;
let leastExternal = Number.POSITIVE_INFINITY;

/**
 * For a process that runs all day and mostly waits. V8's optimising compilers keep some 12 MB from their
 * first use on, and one burst would grow the space for young objects to 32 MB.
 */
export function favourMemory(): void {
  if (HAS_FLAGS) {
    setFlagsFromString(
      '--no-turbofan --no-maglev --semi-space-growth-factor=1 --optimize-for-size',
    );
    isTuned = true;
    isOptimiserOff = true;
  }
}

/** Switches the optimiser back on, for good, for long work that someone waits for. */
export function favourSpeed(): void {
  if (isOptimiserOff) {
    setFlagsFromString('--turbofan --semi-space-growth-factor=2 --no-optimize-for-size');
    // Left to itself, V8 lets the heap grow to four times what a week of mail takes.
    setFlagsFromString('--heap-growing-percent=25');
    isOptimiserOff = false;
  }
}

export function favourSpeedFor(count: number): void {
  if (count > LONG_WORK) {
    favourSpeed();
  }
}

/**
 * Call between batches of mail. Their buffers lie outside the heap and wait for a full collection, which V8
 * sees no need for. The C library would grow to hold them all, and never gives that memory back.
 */
export function freeDeadBuffers(): void {
  if (!isTuned) {
    return;
  }
  const { external_memory: external, used_heap_size: heap } = getHeapStatistics();
  leastExternal = Math.min(leastExternal, external);
  if (external - leastExternal > Math.max(GARBAGE.bytes, GARBAGE.share * heap)) {
    collectGarbage();
    leastExternal = Number.POSITIVE_INFINITY;
  }
}

/** A full collection, at once. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  collector ??= runInNewContext('gc');
  collector?.();
}
