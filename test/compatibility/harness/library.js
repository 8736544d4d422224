import { atEnd, calledBy, keep, load, vaultFolder } from './stage.js';

export const library = await load('.');

export async function open(options = {}, folder = vaultFolder) {
  const vault = await library.openVault(folder, { watch: false, ...options });
  atEnd(() => vault.close());
  return vault;
}

/** Keeps what a function returns or throws, and gives what it returns. */
export async function call(name, work) {
  try {
    const result = await work();
    keep(name, { result });
    return result;
  } catch (error) {
    keep(name, { error: { name: error.name, code: error.code, message: error.message, hint: error.hint } });
  }
}

/** Gives a function that calls a member of `object` by its dotted name. */
export function membersOf(prefix, object) {
  return (name, ...args) =>
    call(`${prefix}.${name}`, () => {
      const [first, second] = calledBy(name).split('.');
      const [owner, key] = second ? [object[first], second] : [object, first];
      return typeof owner[key] === 'function' ? owner[key](...args) : owner[key];
    });
}
