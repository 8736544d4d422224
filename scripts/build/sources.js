// Every source path that the build knows. An object's keys are the names of the built files.

export const LIBRARY = {
  library: 'lib/api/sheaf.ts',
  worker: 'lib/api/worker.ts',
  // These must share the library's chunks, or they would not know the vaults that it opens.
  'ai-sdk': 'lib/api/adapters/ai-sdk.ts',
  langchain: 'lib/api/adapters/langchain/index.ts',
  'openai-agents': 'lib/api/adapters/openai-agents.ts',
};

export const CLI = 'cli/main.ts';
export const LAUNCHER = 'cli/launch.ts';
export const READER = 'web/search/index.ts';
export const WARM_UP = { entry: 'web/warm-up/index.ts', notes: 'web/warm-up/notes' };
export const SITE = ['web/site/site.ts', 'web/site/redirect.ts', 'web/site/site.css', 'web/site/icon.svg'];

export const DASHBOARD = {
  index: 'web/app/index.html',
  app: 'web/app/main.tsx',
  style: 'web/app/styles/app.css',
  layout: 'web/app/graph/layout-worker.ts',
  icon: 'web/site/icon.svg',
};

/** The code that decides what the cache holds. A cache is only valid for the code that wrote it. */
export const CACHE_CODE = [
  'lib/{base,engine}/**/*.ts',
  'lib/store/{note,secrets,index,gate,links}/**/*.ts',
  'lib/publish/build/*.ts',
  'lib/store/settings/config*.ts',
  'package.json',
];
