// The process that play.js starts for one script.
import { writeFileSync } from 'node:fs';
import { withPlaceholders } from './placeholders.js';
import { cleanUp, outcomes, sandbox, script } from './stage.js';

try {
  await import(`../${script}`);
} catch (cause) {
  const [name, outcome] = Object.entries(outcomes).at(-1) ?? [];
  throw new Error(`${script} stopped after "${name}", which gave ${JSON.stringify(outcome)}`, { cause });
} finally {
  await cleanUp();
}
writeFileSync(`${sandbox}/outcomes.json`, withPlaceholders(JSON.stringify(outcomes)));
