// Loaded into Rulie's processes in place of the system's resolver, so that no look-up leaves the
// machine. TEST_NAMES is JSON: each host name with its addresses. Any other name is not found.
import dns from 'node:dns';
import { isIP } from 'node:net';

const names = { localhost: ['127.0.0.1'], ...JSON.parse(process.env.TEST_NAMES) };

// Questions for MX and SRV records go to a port on which nothing listens.
dns.setServers(['127.0.0.1:9']);

dns.lookup = (host, options, done = options) => {
  const addresses = isIP(host) ? [host] : names[host];
  const found = addresses?.map((address) => ({ address, family: isIP(address) }));
  const answer = found && (options.all ? [found] : [found[0].address, found[0].family]);
  const missing = Object.assign(new Error(`${host} was not found`), {
    code: 'ENOTFOUND',
    syscall: 'getaddrinfo',
  });
  setImmediate(() => (answer ? done(null, ...answer) : done(missing)));
};
