import { anyOf } from './patterns.ts';
import { looksRandom, oddnessOf } from './randomness.ts';

/** The start of a value says enough, and this bounds the work on a huge one. */
export const JUDGED_LENGTH = 200;

const NAME = '[A-Za-z_][\\w.:-]*';
const SLOT = new RegExp(
  anyOf(
    // <token>, [token], {token} and %TOKEN%
    `^(?:<.*>|\\{.*\\}|\\[${NAME}\\]|%${NAME}%)$`,
    // ${TOKEN}, $(command), #{token}, {{ token }} and %(token)s
    `(?:^|[\\W_])(?:[$#]\\{|[$%]\\(|\\{\\{)${anyOf('$', '[A-Za-z_]{3}', `${NAME}[})]`)}`,
    `\\$\\{${NAME}\\}`,
  ),
);
const TELLING_WORD = /[Yy]our|YOUR|[Ee]xample|EXAMPLE|[Rr]edacted|REDACTED|[Pp]laceholder|PLACEHOLDER/;
const MASK = /xxxx|XXXX|\*{4}|\.{3}|…|•|^(.)\1+$/;
const VARIABLE = /^(?:\$(?:env:)?|[@:*&!])([A-Za-z_][\w.]*)$/;

/** As in `abc123` and `0123456789abcdef`. */
function isCounting(value: string): boolean {
  const codes = [...value.toLowerCase()].map((character) => character.charCodeAt(0));
  const steps = codes.filter((code, at) => codes[at - 1] === code - 1).length;
  return steps >= value.length * 0.6;
}

/** Whether `value` shows where a secret goes. */
export function isPlaceholder(value: string): boolean {
  if (SLOT.test(value) || TELLING_WORD.test(value) || MASK.test(value)) return true;
  const variable = VARIABLE.exec(value)?.[1];
  return variable !== undefined && /^(?:\$|.[a-z_]+$)/.test(value) && !looksRandom(variable);
}

function isReadable(name: string): boolean {
  return name.length >= 3 && oddnessOf(name) < name.length / 4;
}

/** A name, and then a call, an index, type arguments or a member. */
const EXPRESSION = /^(?:\[\])?[$@&*!(]*([A-Za-z_][\w.]*)(?:!?[([<]|\?\.|->|::)/;
/** The same with a name too short to judge, as in `b64(raw)`. */
const WHOLE_CALL = /^[a-z][\w.]*[([][\w.,'"()[\]]*[)\]]$/;

/** As in `std::vector` and `Arc<Vec<u8>>`, whose names are too short to judge as well. */
const IN_NAMESPACE = /^[&*]?[a-z][a-z_\d]+::[A-Za-z_]\w/;
const GENERIC_TYPE = /^&?[A-Za-z][a-z]+<[\w:,<>&*[\]]+>$/;

function isCode(value: string): boolean {
  if (IN_NAMESPACE.test(value) || GENERIC_TYPE.test(value)) return true;
  const name = EXPRESSION.exec(value)?.[1];
  return name !== undefined && (isReadable(name) || WHOLE_CALL.test(value));
}

const ADDRESS = /[a-z]{2}:\/\/|^(?:arn|urn):|^[\w.+-]+@[a-z\d.-]+\.[a-z]{2,}$/;
const LINK = /^\[\[|^\[[\w-]+\]\(/;
const PATH_START = /^(?:~|\.{1,2}|[A-Za-z]:|\$\w+)[/\\]/;
const FILE_ENDING = /\.(?:pem|key|crt|p8|p12|pfx|jks|pub|gpg|json|ya?ml|toml|txt|env|md|png|html?)$/;
/** Base64 has slashes too, so a path needs a folder that is a word. */
const FIRST_FOLDER = /^\/?([a-z][a-z_-]+)\//;

function isPath(value: string): boolean {
  if (ADDRESS.test(value) || LINK.test(value) || PATH_START.test(value) || FILE_ENDING.test(value)) return true;
  const folder = FIRST_FOLDER.exec(value)?.[1];
  return (
    folder !== undefined && isReadable(folder) && !/[+=]/.test(value) && (value[0] === '/' || !/[A-Z]/.test(value))
  );
}

/** The parts of names such as `PBKDF2-HMAC-SHA256` and `AES/GCM/NoPadding`. Of two that start alike, the longer is first. */
const ALGORITHMS =
  'pbkdf hkdf bcrypt scrypt argon2id argon2i argon2d hmac sha md5 blake2b blake2s blake scram aes gcm cbc ctr ccm xts ' +
  'siv xchacha chacha xsalsa salsa poly rsassa rsa oaep pss pkcs ecdsa ecdhe ecdh eddsa ed25519 x25519 tls with no padding';
const ALGORITHM_PART = new RegExp(`${anyOf(...ALGORITHMS.split(' '), '[-_/+]')}\\d{0,4}`, 'gi');

function namesAlgorithm(value: string): boolean {
  return value.replace(ALGORITHM_PART, '') === '';
}

const TIME = /^\d{4}-\d\d-\d\dT\d\d/;
/** As in `pa55w0rd`. */
const DISGUISED_WORD = /^p[a@4][s5$]{2}w[o0]rd\d*!?$/i;

/** Whether the value after a label is a secret: random, and neither code, a type, a path nor a placeholder. */
export function isSecretValue(whole: string): boolean {
  const value = whole.slice(0, JUDGED_LENGTH);
  if (!looksRandom(value) || isCounting(value) || TIME.test(value) || DISGUISED_WORD.test(value)) return false;
  return !isPlaceholder(value) && !isCode(value) && !isPath(value) && !namesAlgorithm(value);
}

/** What manuals write for a password. The last is from the specification of HTTP's Basic scheme. */
const STOCK_PASSWORD = new RegExp(
  `^(?:my|db|the|some)?[_-]?${anyOf('pass(?:word|wd)?', 'pwd?', 'secret', 'token', 'test', 'admin', 'bar', 'world', 'change_?me', 'open ?sesame')}\\d{0,4}$`,
  'i',
);
const NAME_OF_SECRET = /^[A-Z_]*(?:PASS|PWD|TOKEN|SECRET|KEY)[A-Z_]*$/;

/** In a login, the place alone says that this is a password, so a weak one counts too. */
export function isRealLogin(user: string, password: string): boolean {
  // The user "anonymous" takes any password, and "postgres:postgres" is a default.
  if (password.length < 3 || user === 'anonymous' || password === user)
    return looksRandom(password) && user !== password;
  return !isPlaceholder(password) && !STOCK_PASSWORD.test(password) && !NAME_OF_SECRET.test(password);
}
