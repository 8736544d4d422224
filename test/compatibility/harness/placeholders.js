import { build, sandbox } from './stage.js';

const PLACES = { '{{sandbox}}': sandbox, '{{node}}': process.execPath, '{{package}}': build };

/** Takes this machine's paths, ports and keys out of a text. */
export function withPlaceholders(text) {
  let neutral = text;
  for (const [placeholder, path] of Object.entries(PLACES)) neutral = neutral.replaceAll(path, placeholder);
  return neutral.replace(/127\.0\.0\.1:\d+/g, '127.0.0.1:{{port}}').replace(/ssh-ed25519 [\w+/=]+/g, '{{public key}}');
}

/** Puts this run's paths into a stored file. */
export function withPaths(text) {
  let local = text;
  for (const [placeholder, path] of Object.entries(PLACES)) local = local.replaceAll(placeholder, path);
  return local;
}
