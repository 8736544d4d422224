/** Model-written and model-labelled. A side is a body, or a title and a body. */
export const AT_ODDS = [
  ['The API listens on port 8080.', 'The API listens on port 9090.'],
  ['We use Postgres for billing.', 'We use MySQL for billing.'],
  ['Ada prefers tabs.', 'Ada prefers spaces.'],
  ['Deploy on Fridays.', 'Never deploy on Fridays.'],
  ['The cache is shared between workers.', "The cache isn't shared between workers."],
  ['The standup is at 9:30.', 'The standup is now at 10:15.'],
  ['The project uses Node 18.', 'The project uses Node 20.'],
  ['Backups are stored in Frankfurt.', 'Backups are stored in Dublin.'],
  ['The importer needs a token.', 'The importer no longer needs a token.'],
  ['Request timeout: 30 seconds', 'Request timeout: 60 seconds'],
  ['The default branch is `master`.', 'The default branch is `main`.'],
  ['Billing is owned by Ada.', 'Billing is owned by Grace.'],
  ['Always squash commits before merging.', 'Do not squash commits before merging.'],
  ['The staging host is stage1.example.com.', 'The staging host is stage2.example.com.'],
  ['Logs are kept for 30 days.', 'Logs are kept for 90 days.'],
  ['Grace lives in Lisbon.', 'Grace lives in Porto.'],
  [
    ['Database', 'The orders service uses Postgres.'],
    ['Migration done', 'The orders service uses SQLite now.'],
  ],
  [
    ['Staging', 'The port is 80. Ask Ada for access. It resets nightly.'],
    ['Staging', 'The port is 81.'],
  ],
  ['Telemetry is enabled by default.', 'Telemetry is disabled by default.'],
];

/** At odds too, but beyond the rules: a value of several words, another subject, another wording. */
export const MISSED = [
  ['The office is in New York.', 'The office is in San Francisco.'],
  ['Ada leads the platform team.', 'Grace leads the platform team.'],
  ['We install packages with npm.', 'We switched to pnpm for installing packages.'],
];

export const COMPATIBLE = [
  ['The API listens on port 8080.', 'The dashboard listens on port 9090.'],
  ['Never deploy on Friday.', 'Never deploy on Monday.'],
  ['We do not use MySQL.', 'We use Postgres.'],
  ['Ada prefers tabs.', 'Grace prefers tabs.'],
  ['The Berlin office opens at 9.', 'The Paris office opens at 9.'],
  ['Node 18 is supported.', 'Node 20 is supported.'],
  ['The exporter supports PDF.', 'The exporter supports HTML.'],
  ['We use Postgres for Billing.', 'We use Postgres for Search.'],
  ['We use Redis in staging.', 'We use Redis in production.'],
  ['Had lunch with Ada.', 'Had lunch with Grace.'],
  ['Deployed the API on Monday.', 'Deployed the API on Thursday.'],
  ['The parser depends on the lexer.', 'The lexer does not depend on the parser.'],
  ['Run migrations before the deploy.', 'Never run migrations after the deploy.'],
  ['Never merge without a review.', 'Merge with a review.'],
  ['Is the port 80?', 'The port is 81.'],
  ['The app also runs on Linux.', 'The app runs on Windows.'],
  ['Some tests need Docker.', 'Some tests do not need Docker.'],
  ['If the build is red, deploy on Monday.', 'If the build is red, you can deploy on Tuesday.'],
  [
    ['Staging', 'The port is 80.'],
    ['Production', 'The port is 443.'],
  ],
  [
    ['2025-03-01', 'My morning weight is 71 kg.'],
    ['2025-03-02', 'My morning weight is 72 kg.'],
  ],
  ['The plugin works with Firefox.', 'The plugin works with Chrome.'],
  ['Ticket 41 is assigned to Ada.', 'Ticket 42 is assigned to Ada.'],
];

export const claimant = (side) =>
  Array.isArray(side) ? { title: side[0], body: side[1] } : { title: side, body: side };
