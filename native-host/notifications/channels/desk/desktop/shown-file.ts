import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { writePrivateFile } from '../../../../system/data-folder.ts';

const SHOWN_FILE = 'rulie.shown';

const shownSchema = z.object({
  /** The run of the notification service that gave the numbers out. */
  service: z.object({ id: z.string(), hasMarkup: z.boolean() }),
  /** The watcher's name on the bus. */
  watcher: z.string(),
  /** Each number, with the id of its notification. */
  numbers: z.array(z.tuple([z.number(), z.string()])),
});

/** What a watcher has on the desktop, kept for the next watcher. */
export type Shown = z.infer<typeof shownSchema>;

export function readShown(folder: string): Shown | undefined {
  try {
    return shownSchema.parse(JSON.parse(readFileSync(join(folder, SHOWN_FILE), 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeShown(folder: string, shown: Shown): void {
  try {
    writePrivateFile(folder, SHOWN_FILE, JSON.stringify(shown));
  } catch {
    // A full disk must not make a notification count as not shown.
  }
}
