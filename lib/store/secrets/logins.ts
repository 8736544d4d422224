import type { Range } from '../note/ranges.ts';
import type { Credential } from './credential.ts';
import { isRealLogin, isSecretValue } from './look-alikes.ts';
import { anyOf, lineBefore, matchAt } from './patterns.ts';
import { holdsSecret, isLong, valueAt } from './values.ts';

/** Reads what follows a marker that ends at `offset`. A value without a kind is no secret. */
type Reader = (text: string, offset: number) => (Range & { kind?: string }) | undefined;

const USER = '[^\\s:/?#"\'`<>[\\]]{0,100}';
/** A port, as in `localhost:3000?email=bob@mail.test`, is not the start of a password. */
const NOT_A_PORT = '(?!\\d{1,5}[/?#,)"\'])';
const HOST = '@(?=[\\w[$<{])';
// Passwords are pasted in unescaped, so one runs to the last @ before the path, or else through its slashes.
const PASSWORD = anyOf('[^\\s/"`]{3,200}', '[^\\s@"`]{3,200}');
const URL_LOGIN = new RegExp(`(${USER}):${NOT_A_PORT}(${PASSWORD})${HOST}`, 'y');

const LONGEST_LOGIN = 302;

const inUrl: Reader = (text, offset) => {
  if (!text.slice(offset, offset + LONGEST_LOGIN).includes('@')) return undefined;
  const [, user = '', password = ''] = matchAt(URL_LOGIN, text, offset) ?? [];
  if (!password) return undefined;
  // GitHub's older form has the token in the user's place.
  if (password === 'x-oauth-basic' && isSecretValue(user))
    return { kind: 'password', start: offset, end: offset + user.length };
  const isReal = password.includes('/') ? isSecretValue(password) : isRealLogin(user, password);
  const start = offset + user.length + 1;
  return isReal && password !== 'x-oauth-basic' ? { kind: 'password', start, end: start + password.length } : undefined;
};

function randomValue(kind: string): Reader {
  return (text, offset) => {
    const value = valueAt(text, offset);
    return holdsSecret(text, value) ? { kind, ...value } : value;
  };
}

const SCHEME = /["']?\]?[ :=,]{1,4}["'`]?(basic|bearer|token) {1,40}/iy;

const afterAuthorization: Reader = (text, offset) => {
  const scheme = matchAt(SCHEME, text, offset);
  const value = scheme ? randomValue('bearer token')(text, offset + scheme[0].length) : undefined;
  if (!value?.kind || isLong(value) || scheme?.[1]?.toLowerCase() !== 'basic') return value;
  // The Basic scheme is a login in base64.
  const login = Buffer.from(text.slice(value.start, value.end), 'base64').toString();
  const [, user, password = ''] = /^([ -9;-~]+):([ -~]+)$/.exec(login) ?? [];
  return user === undefined || isRealLogin(user, password) || isSecretValue(user) ? value : undefined;
};

/** A colon before a backslash is that of a Windows drive. */
const USER_AND_COLON = /[ =]?["']?[\w.@+$-]{0,100}:(?!\\)/y;

/** As in `curl -u admin:value`. */
const afterUserFlag: Reader = (text, offset) => {
  const user = matchAt(USER_AND_COLON, text, offset)?.[0];
  if (!user) return undefined;
  const start = offset + user.length;
  const value = /["']/.test(user)
    ? { start, end: valueAt(text, offset + user.search(/["']/)).end }
    : valueAt(text, start);
  return holdsSecret(text, value) ? { kind: 'password', ...value } : value;
};

/** Elsewhere, `-p` names a port, a project or a parent folder. */
const TAKES_PASSWORD = /\b(?:mysql\w*|mariadb|mongo\w*|sshpass|login)\b/;

const afterPasswordFlag: Reader = (text, offset) =>
  TAKES_PASSWORD.test(lineBefore(text, offset))
    ? randomValue('password')(text, text[offset] === ' ' ? offset + 1 : offset)
    : undefined;

const READERS: [marker: string, read: Reader][] = [
  ['://', inUrl],
  ['Bearer ', randomValue('bearer token')],
  // Either case of its first letter.
  ['uthorization', afterAuthorization],
  ['-u', afterUserFlag],
  ['--user', afterUserFlag],
  ['-p', afterPasswordFlag],
  ['IDENTIFIED BY ', randomValue('password')],
];

/** Passwords and tokens that are known by their place: in a URL, an HTTP header or a command. */
export function findLogins(text: string): Credential[] {
  const found: Credential[] = [];
  for (const [marker, read] of READERS) {
    let offset = 0;
    for (let at = text.indexOf(marker); at !== -1; at = text.indexOf(marker, offset)) {
      offset = at + marker.length;
      if (marker.startsWith('-') && text[at - 1] !== ' ') continue;
      while (marker.endsWith(' ') && text[offset] === ' ') offset++;
      const value = read(text, offset);
      if (value?.kind) found.push({ ...value, kind: value.kind });
      if (value && (value.kind || isLong(value))) offset = Math.max(offset, value.end);
    }
  }
  return found;
}
