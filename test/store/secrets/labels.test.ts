import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCredentials } from '../../../lib/store/secrets/credentials.ts';
import { PASSWORD_WORDS } from '../../../lib/store/secrets/password-words.ts';
import { stripSecrets, stripSecretsDeep } from '../../../lib/store/secrets/strip.ts';
import { BASE62, HEX, madeUp } from '../../support/credentials.ts';

const random = madeUp('labels');
const lines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.replaceAll('⏎', '\n').replaceAll('´', '`'));

/** § stands for the value, ⏎ for a line end and ´ for a backtick. */
const PLACES = lines(String.raw`
**Password:** §
**Password**: §
- Password: **§**
API key: §
API key (staging): §
The password for the router is §.
Password: ´§´
Use ´DB_PASS=§´ there
| Password | § |
| API key | ´§´ | staging |
| Host | Password |⏎| --- | --- |⏎| db | § |
DB_PASS=§
SECRET_KEY_BASE=§
export STRIPE_KEY="§"
API\_KEY=§
api_key   = §
PGPASSWORD=§ psql
Server=db;Uid=sa;Pwd=§;Database=shop
Server=x;Pwd=§;Db=y
Pwd=§;DB=y
Passwort: §
WLAN-Passwort: §
**Contraseña:** §
Пароль: §
数据库密码：§。
パスワード: §
비밀번호: §
Mot de passe : §
| Host | Senha |⏎| --- | --- |⏎| db | § |
AccountName=shop;AccountKey=§;EndpointSuffix=core.test
tool --password § --verbose
tool --api-key=§
curl -u admin:§ https://shop.test
curl --user "admin:§" https://shop.test
curl -H "X-Api-Key: §" https://shop.test
curl -H 'Authorization: Bearer §' https://shop.test
Authorization: token §
mysql -u root -p§ shop
redis://:§@cache.test:6379
postgres://app:§@db.test/shop
https://shop.test/?access_token=§&page=2
{"clientSecret":"§","port":1}
"{\"token\": \"§\"}"
db:⏎  password: §⏎  port: 5432
password: >-⏎  §
- name: DB_PASSWORD⏎  value: "§"
const apiKey: string = '§';
token := "§"
'password' => '§',
os.environ["API_TOKEN"] = "§"
connect(user=ada, password=§)
<password>§</password>
<add key="ApiKey" value="§" />
ENV API_TOKEN §
link.setPassword("§");
define('DB_PW', '§');
Password:⏎´´´⏎§⏎´´´
machine shop.test login ada password §
CREATE USER ada PASSWORD '§';
CREATE USER ada IDENTIFIED BY '§';
`);

const LOOK_ALIKES = lines(
  String.raw`
Reset your password often
password: required
const token = base64Encode(user);
token = getToken2(user)
token = b64(raw)
token: Uint8Array
token: std::vector<uint8_t>
secret: Arc<Vec<u8>>
Password: PBKDF2-HMAC-SHA256
password: PBKDF2WithHmacSHA512
secret: ECDHE-RSA-AES128-GCM-SHA256
Passwort: erforderlich
пароль: обязательно
密码：至少8位，最多16位
secret: Option<Vec<u8>>
password = os.environ["DB_PW_2"]
apiKey: process.env.S3_API_KEY_V2,
$token = $this->jwt2->get();
secret: tls-cert-2024
secret: k8s-db-pw-v2
http://localhost:3000?email=bob@mail.test
http://localhost:3000/users/@ada
curl -H "Authorization: Bearer ADMIN_ACCESS_TOKEN_FROM_STEP_2" https://example.com
postgres://user:password@db
postgres://postgres:postgres@db
postgres://app:#{DB_PASSWORD}@db
ftp://anonymous:whatever@files.test
password: <your-password-1>
token: #{{ secrets.GH_TOKEN_2 }}
DB_PASS=$DB_PW_V2
api_key: abc123def456
api_key: sk-xxxxxxxxxxxx1234
private_key: ~/.ssh/id_ed25519
PWD=/home/ada/x86_64/v2
password: [[1Password]]
secret: arn:aws:secretsmanager:eu-west-1:123456789012:secret:db-Ab12Cd
secret: op://vault/db2/pw
token_id: 7c9e6679-7425-40de-944b-e07fc1f90ae7
commit 9fceb02d0ae598e95dc970b74767f19372d61af8
cache key: 9fceb02d0ae598e95dc970b7
nextPageToken: CiAKGjBpNDd2Nmp2Zml2cXRwYjBpOXA
token: 2024-06-01T12:30:00Z
type=month|password|range|reset|search|tel|url
docker run -u 1000:1000 -p 8080:80 shop
python -u "c:\tools\x1\run_it.py"
Passwort zurücksetzen, password: Zugangsschlüssel
[REDACTED secret]: token: [REDACTED secret]
`.replaceAll('#{', '${'),
);

const filled = (place, value) => place.replace('§', () => value);
const withoutKinds = (text) => text.replace(/\[REDACTED [^\]]+\]/g, '§');

const randomValues = fc.tuple(fc.nat(), fc.integer({ min: 24, max: 64 })).chain(([seed, length]) => {
  const next = madeUp(seed);
  const withSymbols = next(3) + next(length, `${BASE62}$.@!%^*-_+=~`) + next(3);
  return fc.constantFrom(next(length), next(length, HEX), withSymbols, `${next(length, `${BASE62}+/`)}=`);
});

test.each(PLACES)('a random value is redacted whole in %j', (place) => {
  const holds = (value) => void expect(withoutKinds(stripSecrets(filled(place, value)))).toBe(place);
  fc.assert(fc.property(randomValues, holds), { seed: 1, numRuns: 40 });
});

test.each(LOOK_ALIKES)('leaves %j alone', (text) => expect(stripSecrets(text)).toBe(text));

test('ordinary text passes byte for byte', () => {
  const word = fc.constantFrom(
    ...'password token secret key API Bearer is the rotation naïve 鍵 🐘 2024 v2'.split(' '),
  );
  const gap = fc.constantFrom(' ', ': ', ' = ', '\n', '\r\n', '\t', ' | ', ', ', '. ', ' **', '` ');
  const piece = fc.oneof(
    fc.tuple(word, gap),
    fc.tuple(fc.lorem(), gap),
    fc.constantFrom(...LOOK_ALIKES).map((line) => ['\n\n', line, '\n\n']),
  );
  const texts = fc.array(piece, { maxLength: 40, size: 'max' }).map((pieces) => pieces.flat().join(''));
  fc.assert(
    fc.property(texts, (text) => stripSecrets(text) === text),
    { seed: 1, numRuns: 500 },
  );
});

test('redacted text has no new match', () => {
  const value = fc.oneof(randomValues, fc.constantFrom(`ghp_${random(36)}`, 'none', ''));
  const piece = fc.tuple(fc.constantFrom(...PLACES), value, fc.constantFrom('', ' ', '\n', '"', ';'));
  const texts = fc.array(piece).map((pieces) => pieces.map(([place, item, gap]) => filled(place, item) + gap).join(''));
  const holds = (text) => void expect(findCredentials(stripSecrets(text))).toEqual([]);
  fc.assert(fc.property(texts, holds), { seed: 1, numRuns: 500 });
});

test('a weak password counts in a login, where its place gives it away', () => {
  const login = ['ada', 'tulip7'].join(':');
  expect(stripSecrets(`https://${login}@shop.test`)).toBe('https://ada:[REDACTED password]@shop.test');
  expect(stripSecrets(`Authorization: Basic ${btoa(login)}`)).toBe('Authorization: Basic [REDACTED bearer token]');
  expect(findCredentials(`Authorization: Basic ${btoa('user:password')}`)).toEqual([]);
});

test.each(PASSWORD_WORDS)('%s labels a short password, also before a no-break space and as a key', (word) => {
  const value = ['Qw7zLp', '2Xk9Rv'].join('');
  expect(stripSecrets(`${word}\u00a0: ${value}`)).toBe(`${word}\u00a0: [REDACTED secret]`);
  expect(stripSecretsDeep({ [word]: value })).toEqual({ [word]: '[REDACTED secret]' });
});

test('a property is redacted by its key', () => {
  const value = { api_key: random(24), db: { pass: `${random(20)}.` }, id: 'a1B2c3D4e5', token: 'Uint8Array' };
  expect(stripSecretsDeep(value)).toEqual({
    ...value,
    api_key: '[REDACTED secret]',
    db: { pass: '[REDACTED secret]' },
  });
});

const HOSTILE = [
  'a',
  ' ',
  '|',
  '|-\n',
  'key',
  'token=',
  'token="',
  'token: ',
  'token=.',
  '://a:',
  '://a:@',
  'eyJ-',
  'sk-',
  'SG.',
  'ghs_1_',
].concat([
  ' -u a:',
  'Bearer ',
  'token=a;',
  '|key|\n|-|\n',
  '-----BEGIN ',
  ['-----BEGIN PRIVATE', 'KEY-----'].join(' '),
  random(999),
]);

test.each(HOSTILE.map((unit) => [unit.slice(0, 20), unit]))('time is linear on a run of %j', (_, unit) => {
  const before = process.cpuUsage();
  for (const start of ['', 'password: ']) findCredentials(start + unit.repeat(100_000 / unit.length));
  // Quadratic work on this much text takes many times as long.
  expect(process.cpuUsage(before).user).toBeLessThan(1_500_000);
});

test.each(['token=', 'sk-', 'Bearer '])('megabytes after %j are cut whole', (start) => {
  const text = start + random(1000).repeat(9000);
  expect(findCredentials(text).map(({ end }) => end)).toEqual([text.length]);
});
