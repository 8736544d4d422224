import { readFileSync } from 'node:fs';

const DECLARATION = /^const (\w+) = createRequire\(import\.meta\.url\);$/m;
const DIRECT_CALL = /createRequire\(import\.meta\.url\)\('/g;

/**
 * The sources load a package late, yet synchronously, through `createRequire`. esbuild does not follow that, so the
 * package would be missing once Sheaf is installed. This turns each such call into a plain `require`.
 */
export const visibleRequires = {
  name: 'visible-requires',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!source.includes('createRequire(')) return undefined;
      const contents = withPlainRequires(source);
      if (!contents.includes('createRequire(')) return { contents, loader: 'ts' };
      const cure = "Write `const load = createRequire(import.meta.url);` at the top level, and call load('name').";
      return { errors: [{ text: `The build cannot tell which packages ${path} loads. ${cure}` }] };
    });
  },
};

function withPlainRequires(source) {
  const direct = source.replace(DIRECT_CALL, "require('");
  const [, name] = DECLARATION.exec(direct) ?? [];
  if (!name) return direct;
  return direct.replace(DECLARATION, '').replace(new RegExp(`(?<![\\w.])${name}\\('`, 'g'), "require('");
}
