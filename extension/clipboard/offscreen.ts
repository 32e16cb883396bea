import browser from 'webextension-polyfill';

// An offscreen page never has the focus that navigator.clipboard asks for.
browser.runtime.onMessage.addListener(async (message: unknown) => {
  const field = document.body.appendChild(document.createElement('textarea'));
  field.value = (message as { copy: string }).copy;
  field.select();
  return document.execCommand('copy');
});
