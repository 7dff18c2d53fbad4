import './polyfills.ts';
import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import { mount } from 'svelte';
import { watchCriteria } from './common/criteria.ts';
import { loadPreferences } from './common/preferences.svelte.ts';
import { keepSetsFresh } from './common/trust-sets.svelte.ts';
import { recall } from './common/workspace.svelte.ts';
import App from './shell/App.svelte';

void Promise.all([loadPreferences(), recall()]).then(() => {
  mount(App, { target: document.body });
  keepSetsFresh();
});
watchCriteria();
