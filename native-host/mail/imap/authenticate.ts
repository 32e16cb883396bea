import type { ImapFlow } from 'imapflow';
import { displayLine } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import { phrase } from '../../words/words.ts';
import { internalsOf } from './imapflow-adapter.ts';
import type { Login, PasswordMethod } from './login.ts';
import { isRefusal, mayBlamePassword } from './refusal.ts';

const TOKEN_MECHANISMS = ['OAUTHBEARER', 'XOAUTH2', 'XOAUTH'];

/** Has the client sign in by the methods chosen here. `onAccepted` hears which one worked. */
export function steerAuthentication(
  client: ImapFlow,
  login: Login,
  onAccepted: (method: PasswordMethod) => void,
): void {
  const internals = internalsOf(client);
  const authenticate = internals.authenticate.bind(client);

  async function tryMethod(method: PasswordMethod): Promise<void> {
    internals.options.auth.loginMethod = method;
    await authenticate();
    onAccepted(method);
  }

  /** Some servers offer AUTH=PLAIN, yet take only the LOGIN command. */
  async function signInWithPassword(): Promise<void> {
    const [first, fallback] = choosePasswordMethods(client, login);
    if (!first) {
      throw noCommonMechanism(client, login);
    }
    try {
      await tryMethod(first);
    } catch (error) {
      if (!fallback || !isRefusal(error) || !mayBlamePassword(error)) {
        throw isUnsupported(error, client) ? noCommonMechanism(client, login) : error;
      }
      await tryMethod(fallback).catch((second: unknown) => {
        throw isRefusal(second) && second.responseStatus === 'NO' ? second : error;
      });
    }
  }

  internals.authenticate = async () => {
    if (client.authenticated) {
      return;
    }
    if (login.token && !mechanismsOf(client).some((each) => TOKEN_MECHANISMS.includes(each))) {
      throw noCommonMechanism(client, login);
    }
    await (login.token ? authenticate() : signInWithPassword());
  };
}

function choosePasswordMethods(client: ImapFlow, { user, onlyMethod }: Login): PasswordMethod[] {
  const sasl = (['AUTH=PLAIN', 'AUTH=LOGIN'] as const).filter((name) =>
    client.capabilities.has(name),
  );
  const command = client.capabilities.has('LOGINDISABLED') ? [] : (['LOGIN'] as const);
  // Exchange takes a name like DOMAIN\user only in the LOGIN command.
  const needsCommand = /[\\/]/.test(user) && command.length > 0;
  const methods = [...(needsCommand ? [] : sasl.slice(0, 1)), ...command];
  return onlyMethod && methods.includes(onlyMethod) ? [onlyMethod] : methods;
}

/** A server that offers neither PLAIN nor LOGIN has refused the LOGIN command as such. */
function isUnsupported(error: unknown, client: ImapFlow): boolean {
  const offered = mechanismsOf(client);
  return (
    isRefusal(error) &&
    offered.length > 0 &&
    !offered.some((name) => name === 'PLAIN' || name === 'LOGIN') &&
    (error.responseStatus === 'BAD' ||
      /mechanism|support|disabled|not allowed|plain-? ?text|clear-? ?text/i.test(
        error.responseText ?? '',
      ))
  );
}

function mechanismsOf(client: ImapFlow): string[] {
  const names = [...client.capabilities.keys()];
  return names.filter((name) => name.startsWith('AUTH=')).map((name) => name.slice('AUTH='.length));
}

function noCommonMechanism(client: ImapFlow, { host, token }: Login): RulieError {
  const offered = mechanismsOf(client);
  const names = displayLine(offered.join(', '), 200);
  if (token) {
    const remedy = phrase('remedy_noOAuth');
    return new RulieError('SIGN_IN_REFUSED', phrase('error_noOAuth', host), { remedy });
  }
  const message = names
    ? phrase('error_otherMechanisms', host, names)
    : phrase('error_passwordsOff', host);
  const advice = offered.some((name) => TOKEN_MECHANISMS.includes(name))
    ? { remedy: phrase('remedy_useOAuth'), command: '--oauth' }
    : { remedy: phrase('remedy_allowPlain') };
  return new RulieError('SIGN_IN_REFUSED', message, advice);
}
