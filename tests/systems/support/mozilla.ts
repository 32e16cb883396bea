import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A stand-in for as much of Mozilla's signing API as web-ext uses. It hands the upload back unsigned. */
export async function startMozilla() {
  const taken = {};
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const sent = new Response(await buffer(request), {
      headers: { 'content-type': headers['content-type'] ?? '' },
    });
    const bytesOf = async (file) => Buffer.from(await file.arrayBuffer());
    if (method === 'POST') {
      const form = await sent.formData();
      Object.assign(taken, {
        channel: form.get('channel'),
        addOn: await bytesOf(form.get('upload')),
      });
    } else if (method === 'PUT') {
      taken.metadata = await sent.json();
    } else if (method === 'PATCH') {
      taken.source = await bytesOf((await sent.formData()).get('source'));
    }
    const file = { status: 'public', url: `${origin}/signed.xpi` };
    const answer = { uuid: 'upload', processed: true, valid: true, version: { id: 1 }, file };
    response.end(url === '/signed.xpi' ? taken.addOn : JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const env = {
    WEB_EXT_AMO_BASE_URL: `${origin}/api/`,
    WEB_EXT_API_KEY: 'user:1:2',
    WEB_EXT_API_SECRET: 'secret',
  };
  return { env, taken };
}
