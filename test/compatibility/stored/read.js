// Opens what a release stored. The release's own answers are recorded, and today's must have the same values, so these
// scripts keep only what follows from the files: nothing that the vault's ranking, wording or the date may change.
await import('./read-vault.js');
await import('./read-served.js');
await import('./resume-work.js');
await import('./read-home.js');
await import('./read-exports.js');
await import('./read-index.js');
