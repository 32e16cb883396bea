import { existsSync } from 'node:fs';
import { runProgram } from './run-program.ts';

const NOT_FOUND = 44;

/**
 * The macOS Keychain, through Apple's `security`. An item trusts the program that made it. Were that
 * Node, the Keychain would ask for the user's password again after each of Homebrew's upgrades.
 */
export class AppleKeychain {
  constructor(
    private readonly service: string,
    private readonly program = '/usr/bin/security',
  ) {}

  get isThere(): boolean {
    return existsSync(this.program);
  }

  read(name: string): Promise<string | null> {
    return this.run(['find-generic-password', '-s', this.service, '-a', name, '-w']);
  }

  /** `name` and `value` hold no spaces or quotes. Other users could read them as arguments. */
  async write(name: string, value: string): Promise<void> {
    await this.run(['-i'], `add-generic-password -U -s ${this.service} -a ${name} -w ${value}\n`);
    // The exit code does not tell whether a command from standard input worked.
    if ((await this.read(name)) !== value) {
      throw new Error('The Keychain did not keep the key.');
    }
  }

  erase(name: string): Promise<unknown> {
    return this.run(['delete-generic-password', '-s', this.service, '-a', name]);
  }

  private async run(args: string[], input = ''): Promise<string | null> {
    const { code, stdout } = await runProgram(this.program, args, { input });
    if (code !== 0 && code !== NOT_FOUND) {
      throw new Error(`security ended with code ${code}.`);
    }
    return code === 0 ? stdout.trim() : null;
  }
}
