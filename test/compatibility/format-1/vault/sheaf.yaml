format: 1
review: open
synonyms:
  - [ledger, books]
publish:
  base: https://example.com/kb
