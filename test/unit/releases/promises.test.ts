// What worked with a release keeps working. The files beside this one were written by releases, and only grow.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { createProgram } from '../../../electron/cli/program.ts';
import { Terminal } from '../../../electron/cli/terminal.ts';
import { engineForTest, file, scratchForTest } from '../../support/fixtures.ts';
import { openssl } from '../../support/programs.ts';

const released = (name: string) => readFileSync(`${import.meta.dirname}/${name}`, 'utf8');

test('every released command still takes every released option', async () => {
  const program = await createProgram(new Terminal({}));
  for (const line of released('commands.txt').trim().split('\n')) {
    const { names = [], flags = [] } = Object.groupBy(line.split(' '), (word) =>
      word.startsWith('-') ? 'flags' : 'names',
    );
    let command: Command | undefined = program;
    for (const name of names) command = command?.commands.find((one) => one.name() === name);
    expect(
      command?.options.map(({ long }) => long),
      line,
    ).toEqual(expect.arrayContaining(flags));
  }
});

test('keys, trust, settings, profiles and the office authority of format 1 open whole', async () => {
  const scratch = scratchForTest();
  for (const [path, content] of Object.entries<string>(JSON.parse(released('data-folder-1.json')))) {
    mkdirSync(dirname(scratch.path('home', path)), { recursive: true });
    writeFileSync(scratch.path('home', path), Buffer.from(content, 'base64'));
  }
  const call = engineForTest(scratch.path('home'), () => new Date('2027-01-01'));
  expect(await call('settings.get', {})).toMatchObject({ offline: true, revocation: 'off' });
  expect(await call('ca.list', {})).toMatchObject({
    authorities: [{ certificate: { name: 'Test Authority' }, issued: [expect.anything()] }],
  });

  const [profile] = await call('sign.profiles', {});
  expect(profile).toMatchObject({ name: 'Letters', format: 'detached', encoding: 'pem' });
  const files = [file(scratch.write('letter.txt', 'Pay 100'))];
  await call('sign.run', { files, key: profile!.key!, pin: 'secret', format: 'detached' });
  const check = 'cms -verify -noverify -binary -inform DER -in letter.txt.sig -content letter.txt';
  expect((await openssl(check.split(' '), { cwd: scratch.folder })).stdout).toBe('Pay 100');

  expect((await call('verify.run', { files, revocation: 'require' })).files).toMatchObject([
    {
      verdict: 'valid',
      signatures: [{ signer: { name: 'Тестовый подписант' }, checks: { revocation: 'passed' } }],
    },
  ]);
});
