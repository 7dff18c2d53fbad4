// From a batch's options to those of one of its files.
import type { FileRef } from '../../../api/command.ts';
import type { SignJob } from '../../../api/commands/sign.ts';

export function passwordFor({ pdfPasswords, pdfPassword }: SignJob, file: FileRef): string | undefined {
  return pdfPasswords?.find((one) => one.file.handle === file.handle)?.password ?? pdfPassword;
}

export function jobFor(job: SignJob, file: FileRef, isPdf: boolean): SignJob {
  if (isPdf || !job.adapt) return { ...job, pdfPassword: passwordFor(job, file) };
  const { certify, lock, field, ...forAnyFile } = job;
  return { ...forAnyFile, format: job.format === 'pades' ? undefined : job.format };
}
