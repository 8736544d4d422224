export type FileKind = 'markdown' | 'mdx' | 'text' | 'html' | 'pdf' | 'docx' | 'attachment' | 'code';

const KINDS: [name: RegExp, kind: FileKind][] = [
  [/\.(?:md|markdown)$/i, 'markdown'],
  [/\.mdx$/i, 'mdx'],
  [/\.(?:txt|text|rst|adoc|org)$|^(?:readme|licen[cs]e|changelog|notice)$/i, 'text'],
  [/\.x?html?$/i, 'html'],
  [/\.pdf$/i, 'pdf'],
  [/\.docx$/i, 'docx'],
  [/\.(?:png|jpe?g|gif|webp|avif|svg|bmp|ico|tiff?|heic)$/i, 'attachment'],
  [/\.(?:mp[34]|m4a|wav|og[gv]|flac|webm|mov|mkv)$/i, 'attachment'],
  [/\.(?:xlsx?|pptx?|doc|od[tsp]|epub|canvas|excalidraw|drawio)$/i, 'attachment'],
];

const UNWANTED: [name: RegExp, reason: string][] = [
  [
    /(?:^|\.)env(?:\.(?![cm]?[jt]sx?$|d\.ts$)[\w.-]+)?$|^\.(?:envrc|npmrc|netrc)$|\.(?:pem|key|p12|pfx|tfvars|tfstate)$/i,
    'Files of this kind hold secrets.',
  ],
  [
    /^id_(?:rsa|dsa|ecdsa|ed25519)$|^(?:credentials|secrets?)(?:\.(?:json|ya?ml|toml))?$/i,
    'Files of this kind hold secrets.',
  ],
  [/\.lock(?:b|file)?$|-lock\.(?:json|ya?ml)$|^(?:go\.sum|npm-shrinkwrap\.json)$/i, 'It is a lock file.'],
  [/[.-]min\.\w+$|\.(?:[cm]?js|css)\.map$/i, 'It is minified.'],
];

const MINIFIED_LINE_LENGTH = 1000;

export function fileKindOf(name: string): FileKind {
  return KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? 'code';
}

/** Why a file that would count as code is left out. */
export function reasonAgainst(name: string): string | undefined {
  return UNWANTED.find(([pattern]) => pattern.test(name))?.[1];
}

export function isMinified(code: string): boolean {
  return code.length / code.trimEnd().split('\n').length > MINIFIED_LINE_LENGTH;
}
