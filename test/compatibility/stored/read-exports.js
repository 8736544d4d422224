import { join } from 'node:path';
import { call, library, open } from '../harness/library.js';
import { git, sandbox, writeFiles } from '../harness/stage.js';
import { bytesIn, files, original, stored } from './restored.js';

for (const file of ['export.jsonl', 'export.zip']) {
  await call(`${file}, imported`, async () => {
    const { path: folder } = await library.initVault(writeFiles(join(sandbox, `from-${file}`), { 'Other.md': '' }));
    const { added, attachments, skipped } = await (await open({}, folder)).import(stored(file));
    const imported = git(folder, 'ls-files', '-z').split('\0');
    const isSame = (path) => imported.includes(path) && bytesIn(folder, path) === original[path];
    return { added, attachments, skipped, sameBytes: files.filter((path) => !path.startsWith('.') && isSame(path)) };
  });
}
