let languages: Intl.DisplayNames | undefined;

function isLanguage(folder: string): boolean {
  const code = /^([a-z]{2})(?:[-_][A-Za-z]{2,4})?$/.exec(folder)?.[1];
  if (!code) return false;
  languages ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return languages.of(code) !== undefined;
}

/** The first folder of a path that is named for a language or a version, such as `fr-CA` or `v2`. */
export function editionOf(path: string): string | undefined {
  const folders = path.split('/').slice(0, -1);
  return folders.find((folder) => /^v\d+(?:\.\d+)*$/.test(folder) || isLanguage(folder));
}
