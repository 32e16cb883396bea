declare module 'hoodiecrow-imap' {
  import type { Server } from 'node:net';

  export interface Hoodiecrow {
    server: Server;
    appendMessage(folder: string, flags: string[], arrivedAt: Date, source: string): void;
  }

  export default function hoodiecrow(options: object): Hoodiecrow;
}
