/** A sleep that another part of the program can end early. */
export class InterruptibleSleep {
  private wakeSleeper: (() => void) | undefined;

  sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = Number.isFinite(milliseconds)
        ? setTimeout(() => this.interrupt(), Math.max(0, milliseconds))
        : undefined;
      this.wakeSleeper = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  interrupt(): void {
    this.wakeSleeper?.();
    this.wakeSleeper = undefined;
  }
}
