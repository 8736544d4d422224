import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import initSqlJs, { type SqlJsStatic } from 'sql.js';
import { packagePath } from '../system/places.ts';

/** How much a WASM function may run before V8 optimises it: Node 20's own default, and nearly the most it takes. */
const USUAL_BUDGET = 1_800_000;
const PATIENT_BUDGET = 2_000_000_000;

let engine: Promise<SqlJsStatic> | undefined;

/**
 * Loads SQLite, once per process. Node does not exit until V8 has finished optimising it in the background, which
 * doubles the time of a short process, so it is optimised only when the first use is `heavy`.
 */
export function loadSqlite(heavy = true): Promise<SqlJsStatic> {
  engine ??= initSqlJs({
    instantiateWasm(imports, done) {
      done(new WebAssembly.Instance(compile(heavy ? USUAL_BUDGET : PATIENT_BUDGET), imports));
      return {};
    },
  });
  return engine;
}

/** The flag is put back at once, since V8's code caches and other modules depend on it. */
function compile(budget: number): WebAssembly.Module {
  // The build puts the WASM beside the bundled code that was made for it.
  const wasm = readFileSync(packagePath('dist', 'sql-wasm.wasm'));
  // The usual budget is only known for this version of V8.
  if (!process.versions.v8.startsWith('11.')) return new WebAssembly.Module(wasm);
  setFlagsFromString(`--wasm-tiering-budget=${budget}`);
  try {
    return new WebAssembly.Module(wasm);
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${USUAL_BUDGET}`);
  }
}
