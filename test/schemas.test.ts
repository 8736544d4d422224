import { expect, test } from 'vitest';
import { schemaFiles } from '../scripts/schemas.ts';

test.each(schemaFiles())('%s is what the code generates (npm run schemas)', async (path, text) => {
  await expect(text).toMatchFileSnapshot(`../${path}`);
});
