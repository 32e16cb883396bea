import jsQR from 'jsqr';
import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { openActivity, watchIn } from '../support/flows.ts';
import { rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { toPhone, Webhook } from '../support/webhook.ts';

const scenes = useDovecot();

/** Reads the code from a picture of it, as a phone does. */
async function scan(tab) {
  const picture = await (await tab.page.$('.qr-code')).screenshot({ encoding: 'base64' });
  const { pixels, width, height } = await tab.page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (each) => each.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    return { pixels: [...data], width: image.width, height: image.height };
  }, picture);
  return jsQR(Uint8ClampedArray.from(pixels), width, height).data;
}

test.each(FAMILIES)(
  'in %s, a phone is set up, tested, chosen in a rule and told of mail',
  async (family) => {
    const [browser, mailbox, server] = [
      await Browser.start(family),
      await scenes.mailbox(),
      await Webhook.start(),
    ];
    await watchIn(browser, mailbox, [rule('Family')]);
    const tab = await browser.fullPage('/settings');
    await tab.click('Add a phone');
    await tab.untilText('The ntfy server can read what is sent');
    expect(await tab.text()).toContain('This computer must be awake');
    const [, topic] = /https:\/\/ntfy\.sh\/(rulie-\w{24})/.exec(await tab.text());
    await tab.click('Use my own server or topic');
    await tab.type('ntfy server', `http://127.0.0.1:${server.port}/`);
    await tab.untilText(`${server.port}/${topic}`);
    if (family === 'chrome') {
      await audit(tab, 'On your phone');
      expect(await scan(tab)).toBe(`http://127.0.0.1:${server.port}/${topic}`);
      await tab.click('Make the code open ntfy’s Android app, not its web page');
      expect(await scan(tab)).toBe(`ntfy://127.0.0.1:${server.port}/${topic}?secure=false`);
    }
    await tab.choose('Send', 'The sender only');
    await tab.click('Send a test');
    await tab.untilText('The server has taken the test');
    expect(server.taken).toMatchObject([{ topic, title: 'Rulie works' }]);
    await tab.click('Save');
    await tab.untilText('Phone, through ntfy · The sender only');

    await tab.click('Rules');
    await tab.click('Family');
    await tab.choose('Also send to “phone”', 'at once');
    await tab.click('Save rule');
    await tab.untilText('notify at once; also send to “phone”');
    await mailbox.deliver({ subject: 'Dinner' });
    expect(await until(() => server.taken[1])).toMatchObject({
      title: 'Ada Lovelace · ada@family.example',
      message: 'Family',
    });
    await tab.click('Activity');
    await openActivity(tab, 'Dinner');
    await tab.untilText('Sent to “phone”');
    expect(await tab.page.evaluate(() => JSON.stringify(localStorage))).not.toContain(topic);
  },
);

test('a webhook is set up, shows its failure on the first screen, and is removed', async () => {
  const [browser, mailbox, webhook] = [
    await Browser.start('chrome'),
    await scenes.mailbox(),
    await Webhook.start(),
  ];
  await watchIn(browser, mailbox, [rule('Family', toPhone())]);
  const tab = await browser.fullPage('/rules');
  await tab.untilText('It sends nothing to “phone”');
  await tab.click('Settings');
  await tab.click('Add a webhook');
  await tab.type('Name', 'phone');
  await tab.type('URL', 'http://192.168.1.9/hook');
  await tab.click('Save');
  await audit(tab, 'others on your network');
  await tab.type('URL', webhook.url);
  await tab.click('Save');
  await tab.untilText('Webhook · Sender and subject');

  webhook.answer = () => 404;
  await mailbox.deliver({ subject: 'Dinner' });
  const popup = await browser.popup();
  await popup.untilText('HTTP 404');
  await popup.click('See the destination');
  await audit(popup, 'Its URL is stored like a password');
  await popup.click('Remove');
  await popup.click('Remove for good');
  await popup.untilText('Removed “phone”');
  expect(await browser.rulie.json(['destinations', 'list'])).toEqual([]);
});
