declare module 'hoodiecrow-imap' {
  import type { Server } from 'node:net';

  type Handler = (connection: { processNotifications(): void }, ...rest: unknown[]) => void;

  export interface Hoodiecrow {
    getCommandHandler(command: string): Handler;
    setCommandHandler(command: string, handler: Handler): void;
    server: Server;
    appendMessage(folder: string, flags: string[], arrivedAt: Date, source: string): void;
  }

  export default function hoodiecrow(options: object): Hoodiecrow;
}
