const SAMPLES = 10;

export class SilenceError extends Error {
  readonly code = 'ETIMEDOUT';
}

/** Calls back once no byte has come for `timeout`, so that a long answer is no fault. End it with `clearInterval`. */
export function startWatchdog(
  source: { readonly bytesRead: number },
  timeout: number,
  onSilence: (error: SilenceError) => void,
): NodeJS.Timeout {
  let { bytesRead } = source;
  let silentSamples = 0;
  return setInterval(() => {
    silentSamples = source.bytesRead === bytesRead ? silentSamples + 1 : 0;
    bytesRead = source.bytesRead;
    if (silentSamples >= SAMPLES) {
      onSilence(new SilenceError());
    }
  }, timeout / SAMPLES);
}
