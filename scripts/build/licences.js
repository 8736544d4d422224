import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import glob from 'fast-glob';

/** `<package name>.txt` here has the text that a package leaves out: its own, or that of code that it has copied. */
const SUPPLEMENTS = 'scripts/licences';

const textOf = (file) => readFileSync(file, 'utf8').trim();

/** The folders of the packages that esbuild read. */
export function packagesIn(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  return inputs.flatMap((input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
}

/** A bundle is a copy, so its packages' licences and notices ship with it. */
export function writeLicences(folders) {
  const entries = new Set([...new Set(folders)].map(entryOf).sort());
  // Many Apache packages only link to the licence, which asks for a copy.
  entries.add(textOf(`${SUPPLEMENTS}/Apache-2.0.txt`));
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', `${[...entries].join('\n\n---\n\n')}\n`);
}

/** For the code that a site and a scaffolded chatbot carry to their own hosts. */
export function writeWebLicences(folders) {
  const entries = [`Sheaf\n\n${textOf('LICENSE')}`, ...[...new Set(folders)].map(entryOf).sort()];
  writeFileSync('dist/site/LICENSES.txt', `${entries.join('\n\n---\n\n')}\n`);
}

function entryOf(folder) {
  const { name, version, license = 'see below' } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const filesLike = (pattern) => glob.sync(pattern, { cwd: folder, caseSensitiveMatch: false, absolute: true }).sort();
  const licences = filesLike('{*licen[cs]e*,copying*}');
  const supplement = `${SUPPLEMENTS}/${name}.txt`;
  if (existsSync(supplement)) licences.push(supplement);
  if (licences.length === 0) throw new Error(`${name} is bundled but has no licence text. Put it in ${supplement}.`);
  const texts = [...licences, ...filesLike('*notice*')].map(textOf);
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}
