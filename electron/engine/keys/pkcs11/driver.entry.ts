// The process that owns one PKCS #11 module.
import { serve } from '../supervised/serve.ts';
import { calls } from './module.ts';

serve(calls, 'unload');
