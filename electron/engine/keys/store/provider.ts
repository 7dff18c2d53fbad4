import type { KeyRef } from '../../../api/key.ts';
import type { KeyProvider } from '../provider.ts';
import { SoftwareStore } from './software-store.ts';

export const storedKeys: KeyProvider<Extract<KeyRef, { kind: 'stored' }>> = {
  discover: async ({ home }) => [new SoftwareStore(home)],
  locate: async (_, { home }) => new SoftwareStore(home),
};
