import { runJava } from './install.ts';

const ARTIFACTS = [
  'dss-validation',
  'dss-asic-xades',
  'dss-asic-cades',
  'dss-service',
  'dss-token',
  'dss-crl-parser-stream',
  'dss-utils-apache-commons',
].map((artifact) => `eu.europa.ec.joinup.sd-dss:${artifact}:6.1`);

/** The lines that DssXml.java prints. */
export async function dssXml(...args: string[]) {
  return (await runJava('DssXml.java', ARTIFACTS, args)).stdout.trim().split('\n');
}
