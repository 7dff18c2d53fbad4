// Verification and its report in one call.
import type { VerifyEvent } from '../../../api/commands/verify.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import type { Context } from '../context.ts';
import { planVerification, verifyPlanned, type Plan } from '../verify/run.ts';
import { chooseTarget, inputsOf, type ReportTarget } from './destination.ts';
import { withReportWriter } from './writer.ts';

type Input = CheckedInput<'report.run'>;

export async function checkReport(input: Input, context: Context): Promise<null> {
  await prepare(input, context);
  return null;
}

export async function verifyAndReport(
  input: Input,
  context: Context,
  emit: (event: VerifyEvent) => void,
): Promise<Result<'report.run'>> {
  const { plan, target } = await prepare(input, context);
  return withReportWriter({ ...input, ...target }, context, async (write) => {
    const report = await verifyPlanned(plan, context, (event) => emit(event));
    return { report, ...(await write(report)) };
  });
}

async function prepare(input: Input, context: Context): Promise<{ plan: Plan; target: ReportTarget }> {
  const plan = await planVerification({ ...input, include: [...input.include, 'hashes'] }, context);
  if (plan.jobs.length === 0) throw failure('nothing-to-verify');
  return { plan, target: chooseTarget(input, inputsOf(plan.jobs, input, context), context) };
}
