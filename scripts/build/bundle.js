import esbuild from 'esbuild';

export const FOR_NODE = { platform: 'node', target: 'node20.19', minifyWhitespace: true, minifySyntax: true };

/** ES modules that share chunks. The CommonJS code inside them needs a `require`. */
export const AS_MODULES = {
  format: 'esm',
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
};

/** Gives esbuild's record of the inputs and outputs. */
export async function bundle(options) {
  const { metafile } = await esbuild.build({ bundle: true, metafile: true, logLevel: 'warning', ...options });
  return metafile;
}

/** `zod` for `zod/mini`. */
export function packageOf(specifier) {
  return /^(?:@[^/]+\/)?[^/]+/.exec(specifier)[0];
}
