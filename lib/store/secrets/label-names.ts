import { PASSWORD_WORDS } from './password-words.ts';

/** Every name of a secret holds one of these. */
export const KEYWORD: string = ['pass|pw|secret|token|key|credential|auth', ...PASSWORD_WORDS].join('|');

export const HAS_KEYWORD: RegExp = new RegExp(KEYWORD, 'i');

const words = (list: string): Set<string> => new Set(list.split(' '));

/** The word may end a compound or a name in emphasis, as in `WLAN-Passwort` and `**Senha**`. */
const FOREIGN_ENDING = new RegExp(`(?:${PASSWORD_WORDS.join('|')})[\\d*_]{0,4}$`, 'i');
const SECRET_ENDING = /(?:passw(?:or)?d|passphrase|pwd|secret|token|credentials?)$/;
/** These are also the ends of other words, such as "bypass". */
const SECRET_WORDS = words('pass pw auth');
/** Most keys are those of maps and keyboards, so a secret one needs one of these before it. */
const KINDS_OF_KEY = words(
  'api access account admin app application auth client consumer deploy encryption hmac jwt licence license master ' +
    'private recovery secret service session shared signing subscription webhook',
);
/** A token or key of these kinds opens nothing by itself. */
const HARMLESS_KINDS =
  /(?:csrf|xsrf)[a-z]*$|(?:page|next|continuation|sync|public|publishable|cache|idempotency|primary|foreign|partition|sort|site)$/;
/** These turn the name of a secret into that of a fact about it, as in `token_id`. */
const FACTS = words(
  'id ids name names file path dir url uri endpoint type hash sha sha256 md5 digest checksum fingerprint ref arn ' +
    'address version expiry expires at length pattern regex format prefix alg algorithm method header commit',
);

/** Whether `name`, such as `DB_PASS`, `clientSecret` or `API key`, says that its value is a secret. */
export function namesSecret(name: string): boolean {
  // The mark that a redaction leaves must not become a label itself.
  if (!HAS_KEYWORD.test(name) || name.includes('[REDACTED ')) return false;
  if (FOREIGN_ENDING.test(name)) return true;
  const parts = (name.match(/[A-Z]?[a-z]+\d*|[A-Z]+\d*(?![a-z])/g) ?? []).map((part) => part.toLowerCase());
  const isVariable = /[A-Z\d]_KEY(?:_|$)/.test(name);
  for (let at = parts.length - 1; at >= 0; at--) {
    const part = parts[at] ?? '';
    if (FACTS.has(part)) return false;
    const word = part.replace(/\d+$/, '');
    const previous = parts[at - 1] ?? '';
    if (SECRET_WORDS.has(word)) return true;
    const ending = SECRET_ENDING.exec(word) ?? /key$/.exec(word);
    if (!ending) continue;
    const kind = word.slice(0, ending.index) || previous;
    if (ending[0] !== 'key' && ending[0] !== 'token') return true;
    if (HARMLESS_KINDS.test(kind)) return false;
    return ending[0] === 'token' || isVariable || KINDS_OF_KEY.has(kind) || /(?:api|access|secret|account)$/.test(kind);
  }
  return false;
}
