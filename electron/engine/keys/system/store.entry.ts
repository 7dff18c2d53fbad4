// The process that reads the Windows store, or uses one of its keys.
import { serve } from '../supervised/serve.ts';
import { windowsAddon } from './addon.ts';

serve(windowsAddon(), 'close');
