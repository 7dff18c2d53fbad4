// EncryptedData under 40-bit RC2, as OpenSSL's legacy provider writes it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchForTest } from '../../support/fixtures.ts';
import { runInProcess } from '../../support/in-process.ts';
import { succeed } from '../../support/programs.ts';

test.each([5, 8, 16, 24])('opens with a key of %i bytes', async (size) => {
  const scratch = scratchForTest();
  const key = Buffer.alloc(size, 'key').toString('hex');
  const encrypt = `cms -EncryptedData_encrypt -rc2-40 -provider legacy -provider default -binary -secretkey ${key} -out message`;
  await succeed('openssl', encrypt.split(' '), { cwd: scratch.folder, input: 'Pay 100.' });
  const decrypt = `cms -EncryptedData_decrypt -binary -secretkey ${key} -in message -out plain`;
  expect(await runInProcess(scratch.folder, decrypt.split(' '))).toEqual({ status: 0, stderr: '' });
  expect(readFileSync(scratch.path('plain'), 'utf8')).toBe('Pay 100.');
});
