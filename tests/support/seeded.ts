import fc from 'fast-check';

/** Checks a property on the same inputs in every run. FUZZ_SEED and FUZZ_RUNS explore others. */
export function holds(runs, ...arbitrariesAndCheck) {
  const seed = Number(process.env.FUZZ_SEED ?? 20_261_221);
  const check = arbitrariesAndCheck.pop();
  const property = fc.asyncProperty(...arbitrariesAndCheck, async (...values) => {
    await check(...values);
  });
  return fc.assert(property, { seed, numRuns: Number(process.env.FUZZ_RUNS ?? runs) });
}
