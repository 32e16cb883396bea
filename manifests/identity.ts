import { PAGE_PATH } from '../native-host/api/routes.ts';

/** A public key only. Chrome derives the extension's id from it, so the id is the same everywhere. */
export const CHROME_KEY =
  'MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEA2Tj508E4MdSrlFNong5N43jaxh3UyWQMvzkmsAbiZhzb2zAds6SQYj0YnA7FXehYYJAMIxVnFX3uH8Sd28HRzhJkrSHAdQJuaPO5j/NQAcQ9NwbNJ3QTqJWBE8ddKaDgqX18Riu4jT+5DZIkoaFUeRoQXQNiy4/epRiLjUuFmqbrxVv72sUazvPPejeCWeVbIdDei1Ob9zfL+66tvrrjr1PGVCVyM9EBToB8XMq5MmfjoYHDBuf8rP6FbbAyCJIMnez6KoVTZNZcgmWMG4SGLCpNPhGPPOjnbnagcpRihnC/iXdRaFQEekJTV662tiQDtpp/8mJEOEKdFmhjA9L0eQIDAQAB';
export const CHROME_ID = 'nceboafpignmdkoahnfbhlmllcoecjma';
export const FIREFOX_ID = '{d5313ecd-be41-459a-8b2a-4c93ce1c1ecd}';

export const CHROME_PAGE_URL = `chrome-extension://${CHROME_ID}/${PAGE_PATH}`;

export type Family = 'chrome' | 'firefox';
