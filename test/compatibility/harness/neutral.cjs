// Loaded into the release while it is recorded, since a git history and a token's hash cannot be edited afterwards.
const crypto = require('node:crypto');
const os = require('node:os');

os.hostname = () => 'laptop';

// The release issues the token, but from bytes that nobody could take for a secret: its name, then zeros.
const [command, action, name] = process.argv.slice(2);
if (command === 'token' && action === 'add') {
  crypto.randomBytes = (size) => Buffer.concat([Buffer.from(name)], size);
}

require('node:module').syncBuiltinESMExports();
