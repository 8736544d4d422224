/** Whether a URL names this machine. It goes by the spelling alone, since a name may resolve elsewhere tomorrow. */
export function isLoopback(url: string): boolean {
  if (!URL.canParse(url)) return false;
  // The parser has already turned every other way to write an address into one of these.
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/.test(new URL(url).hostname);
}
