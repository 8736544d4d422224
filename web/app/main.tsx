import { render } from 'preact';
import { App } from './app.tsx';
import { watchVault } from './core/live.ts';
import { startRouter } from './core/router.ts';
import { restoreTheme } from './parts/theme.tsx';

startRouter();
restoreTheme();
watchVault();
render(<App />, document.body);
