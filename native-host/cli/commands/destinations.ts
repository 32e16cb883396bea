import { type Command, Option } from 'commander';
import type { DestinationView, TypedAddress } from '../../api/destination.ts';
import {
  DESTINATION_TYPES,
  type DestinationType,
  SHARES,
  type Share,
} from '../../api/destination-kinds.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { parseDuration } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { findDestination } from '../engine/look-up.ts';
import { destinationLines, SHARE_WORDS } from '../output/destination-lines.ts';
import { type OutputOptions, print, printIfEmpty, printRemark } from '../output/print.ts';
import { type AddressOptions, readAddress } from '../prompts/destination-questions.ts';

interface Options extends OutputOptions, AddressOptions {
  share?: Share;
  watchdog?: string;
}

const READERS = {
  ntfy: "The ntfy server, and anyone who learns the topic's URL, can read",
  webhook: 'Whoever runs the webhook can read',
};

export function addDestinationsCommand(program: Command): void {
  const destinations = program
    .command('destinations')
    .description('send notifications to a phone (ntfy) or a webhook too');
  withAddressOptions(destinations.command('add'))
    .argument('<name>', 'what rules call it under "alsoSend"')
    .addOption(
      new Option('--type <type>', 'what is at the URL')
        .choices(DESTINATION_TYPES)
        .makeOptionMandatory(),
    )
    .description('add one; it asks for the URL and any token')
    .action(apiAction(add));
  withAddressOptions(destinations.command('update'))
    .argument('<name>')
    .description(
      'give it a new URL and token, or with --share or --watchdog alone change just that',
    )
    .action(apiAction(update));
  destinations.command('list').description('list them, with their state').action(list);
  destinations
    .command('test')
    .argument('<name>')
    .description('send it a test message')
    .action(apiAction(test));
  destinations
    .command('remove')
    .argument('<name>')
    .description('delete it, and what is waiting for it')
    .action(apiAction(remove));
}

function withAddressOptions(command: Command): Command {
  const share =
    'what it gets: sender and subject (the default), the sender, or the name of the rule';
  return command
    .option('--url-stdin', 'read the URL from standard input, and a token from a second line')
    .addOption(new Option('--share <level>', share).choices(SHARES))
    .option(
      '--watchdog <length>',
      'ntfy: tell the phone once Rulie has not watched for that long, or off',
    )
    .option('--allow-http', 'accept plain http to a private address');
}

async function add(
  call: Call,
  name: string,
  options: Options & { type: DestinationType },
): Promise<void> {
  const { type, share } = options;
  const watchdog = parseWatchdog(options.watchdog);
  const restored = await findDestination(call, name).catch(() => undefined);
  if (restored && restored.state !== 'awaitsSecret') {
    throw new RulieError(
      'DESTINATION_EXISTS',
      `There is a destination "${restored.name}" already.`,
    );
  }
  const address = await warnAndRead(
    { type, share: share ?? restored?.share ?? 'subject' },
    options,
  );
  const added = await call('destinations.create', { name, type, share, watchdog, ...address });
  warnOfSleep(watchdog);
  print(
    options,
    added,
    `Added "${added.name}". Try it with: rulie destinations test "${added.name}"`,
    `A rule sends there with "alsoSend": ${JSON.stringify([{ to: added.name }])}.`,
  );
}

async function update(call: Call, name: string, options: Options): Promise<void> {
  const { id, type, share: former } = await findDestination(call, name);
  const { share = former } = options;
  const watchdog = parseWatchdog(options.watchdog);
  const keepsAddress = (options.share || options.watchdog) && !options.urlStdin;
  const address = keepsAddress ? {} : await warnAndRead({ type, share }, options);
  const updated = await call('destinations.update', { id, share, watchdog, ...address });
  warnOfSleep(watchdog);
  print(options, updated, ...destinationLines(updated));
}

/** Gives null for "off". */
function parseWatchdog(typed: string | undefined): number | null | undefined {
  if (typed === undefined || typed.trim().toLowerCase() === 'off') {
    return typed === undefined ? undefined : null;
  }
  const length = parseDuration(typed);
  if (length === undefined) {
    throw new RulieError('BAD_REQUEST', `--watchdog "${typed}" is not a length of time.`, {
      remedy: 'Give one like 30m or 2h, or off.',
    });
  }
  return length;
}

function warnOfSleep(watchdog: number | null | undefined): void {
  if (watchdog) {
    printRemark('A computer that sleeps, is switched off or is offline sets the watchdog off too.');
  }
}

function warnAndRead(
  { type, share }: Pick<DestinationView, 'type' | 'share'>,
  options: Options,
): Promise<TypedAddress> {
  printRemark(`${READERS[type]} what is sent: ${SHARE_WORDS[share]}.`);
  printRemark('Nothing is sent unless this computer is awake and Rulie is running.');
  return readAddress(type, options);
}

async function list(options: OutputOptions): Promise<void> {
  const destinations = await withApi((call) => listAll(call, 'destinations.list', {}));
  printIfEmpty(options, destinations, 'No destinations. "rulie destinations add" adds one.');
  for (const destination of destinations) {
    print(options, destination, ...destinationLines(destination));
  }
}

async function test(call: Call, wanted: string, options: OutputOptions): Promise<void> {
  const { id, name } = await findDestination(call, wanted);
  await call('destinations.test', { id });
  print(options, { id, name }, `"${name}" has taken a test message.`);
}

async function remove(call: Call, wanted: string, options: OutputOptions): Promise<void> {
  const { id, name } = await findDestination(call, wanted);
  await call('destinations.delete', { id });
  print(options, { id, name }, `Removed "${name}". Rules that name it still notify at the desk.`);
}
