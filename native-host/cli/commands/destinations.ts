import { type Command, Option } from 'commander';
import type { DestinationView, TypedAddress } from '../../api/destination.ts';
import {
  DESTINATION_TYPES,
  type DestinationType,
  SHARES,
  type Share,
} from '../../api/destination-kinds.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { RulieError } from '../../base/errors.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { findDestination } from '../engine/look-up.ts';
import { destinationLines, SHARE_WORDS } from '../output/destination-lines.ts';
import { type OutputOptions, print, printIfEmpty, printRemark } from '../output/print.ts';
import { type AddressOptions, readAddress } from '../prompts/destination-questions.ts';

interface Options extends OutputOptions, AddressOptions {
  share?: Share;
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
    .description('give it a new URL and token, or with --share alone change what it gets')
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
    .option('--allow-http', 'accept plain http to a private address');
}

async function add(
  call: Call,
  name: string,
  options: Options & { type: DestinationType },
): Promise<void> {
  const { type, share } = options;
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
  const added = await call('destinations.create', { name, type, share, ...address });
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
  const keepsAddress = options.share && !options.urlStdin;
  const address = keepsAddress ? {} : await warnAndRead({ type, share }, options);
  const updated = await call('destinations.update', { id, share, ...address });
  print(options, updated, ...destinationLines(updated));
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
