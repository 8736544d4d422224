import { SheafError } from '../../base/errors.ts';

/** Waits for the import of an optional peer. `packages` is what to install if it is missing. */
export async function peer<Module>(loading: Promise<Module>, packages: string): Promise<Module> {
  try {
    return await loading;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const missing =
      code === 'ERR_MODULE_NOT_FOUND' && packages.split(' ').find((name) => message.includes(`'${name}'`));
    if (!missing) throw error;
    // Nothing catches a failed import to print the hint, so the message has the cure too.
    const cure = `Run npm install ${packages}`;
    throw new SheafError('usage', `This adapter needs ${missing}. ${cure}`, cure);
  }
}
