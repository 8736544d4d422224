/**
 * Puts a stub in the place of each of `packages`, which loads its bundle from dist/packages/. A stub always uses
 * `require`: the command line's script cannot `import`, and Node refuses to require a module while it is importing it.
 */
export function packageStubs(packages) {
  return {
    name: 'package-stubs',
    setup(bundler) {
      bundler.onResolve({ filter: /^#packages\// }, () => ({ external: true }));
      bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind, importer }) => {
        // An inlined package may depend on another version.
        if (!packages.has(path) || importer.includes('node_modules')) return undefined;
        return { path, namespace: kind === 'require-call' ? 'required' : 'imported' };
      });
      bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
        contents: `module.exports = ${loading(path, packages.get(path))};`,
      }));
      bundler.onLoad({ filter: /./, namespace: 'imported' }, ({ path }) => ({
        contents: moduleStub(path, packages.get(path)),
      }));
    },
  };
}

/** The bundle of a CommonJS package has `module.exports` as its default export. */
function loading(specifier, { isCommonJs }) {
  return `require('#packages/${specifier}')${isCommonJs ? '.default' : ''}`;
}

/** Each export is marked as pure, so that the unused ones are dropped. */
function moduleStub(specifier, { isCommonJs, names }) {
  const lines = [`const loaded = ${loading(specifier, { isCommonJs })};`];
  if (isCommonJs) lines.push('export default loaded;');
  for (const [at, name] of names.entries()) {
    if (isCommonJs && name === 'default') continue;
    const quoted = JSON.stringify(name);
    lines.push(`const export${at} = /* @__PURE__ */ Reflect.get(loaded, ${quoted});`);
    lines.push(`export { export${at} as ${quoted} };`);
  }
  return lines.join('\n');
}
