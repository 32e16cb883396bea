import { readCatalogue } from '../../scripts/locale-files.ts';

export function messagesOf(language) {
  return { ...readCatalogue(language, 'host'), ...readCatalogue(language, 'pages') };
}

export function formsOf(message) {
  return typeof message === 'string' ? [message] : Object.values(message);
}

/** The runs of words in English messages that the language does not have too. */
export function englishOnlyPhrases(language) {
  const textOf = (each) => Object.values(messagesOf(each)).flatMap(formsOf);
  const own = textOf(language).join('\n');
  const runs = textOf('en').flatMap((form) => form.split(/\$\d/).map((run) => run.trim()));
  return [...new Set(runs)].filter((run) => /[A-Za-z]{4}/.test(run) && !own.includes(run));
}
