// Loaded into Rulie's processes so that what they ask of the internet reaches loopback stand-ins:
// https://host/path becomes TEST_WEB/host/path, and DNS questions go to TEST_DNS.
import dns from 'node:dns';

const realFetch = globalThis.fetch;
globalThis.fetch = (url, options) =>
  realFetch(`${process.env.TEST_WEB}/${String(url).replace(/^https:\/\//, '')}`, options);
dns.setServers([process.env.TEST_DNS]);
