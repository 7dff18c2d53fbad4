// An anchor counts only for its purposes, and only while its source vouches for it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readCertificates } from '../../../electron/engine/pki/certificate.ts';
import { listedSource, type Anchor } from '../../../electron/engine/pki/path/trust-source.ts';
import { isTrusted, validateCertificate } from '../../../electron/engine/pki/path/validate.ts';
import { mergeValidationData } from '../../../electron/engine/pki/validation-data.ts';
import { scratchForTest } from '../../support/fixtures.ts';
import { Authority, daysFromNow } from '../../support/pki.ts';

test('a path ends at an anchor for its purpose and at its time, and names the source', async () => {
  const root = await Authority.root(scratchForTest().path('root'), 'Test Root');
  const issuer = await root.subordinate('Test Issuer');
  const identities = [root, issuer, await issuer.issue('Test Signer')];
  const [top, middle, leaf] = identities.flatMap(({ cert }) => readCertificates(readFileSync(cert)));
  const listed = listedSource('list', [top!], [middle!]);

  function validate(terms: Partial<Anchor>, moment = new Date()) {
    const trust = {
      ...listed,
      anchors: (query) => listed.anchors(query).map((anchor) => ({ ...anchor, ...terms })),
    };
    const context = {
      trust,
      validationData: mergeValidationData([]),
      at: moment,
      now: new Date(),
      revocation: 'off' as const,
    };
    return validateCertificate(leaf!, { moment }, context, 'signature');
  }

  expect([...(await validate({})).anchors.values()]).toEqual([{ certificate: top, source: 'list' }]);
  expect(isTrusted(await validate({ purposes: ['signature'] }))).toBe(true);
  expect(isTrusted(await validate({ purposes: ['timestamp'] }))).toBe(false);
  const withdrawn = { isGrantedAt: (moment: Date) => moment < daysFromNow(-5) };
  expect(isTrusted(await validate(withdrawn))).toBe(false);
  expect(isTrusted(await validate(withdrawn, daysFromNow(-10)))).toBe(true);
});
