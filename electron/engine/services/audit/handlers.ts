import { failure } from '../../../api/errors.ts';
import type { Handlers } from '../context.ts';
import { chooseTarget, inputsOf } from '../report/destination.ts';
import { withReportWriter } from '../report/writer.ts';
import { trustStateOf } from '../trust/state.ts';
import { copyRevision } from './revision.ts';
import { recheck, runAudit } from './run.ts';
import { AUDITS } from './cache.ts';

export const handlers: Handlers<'audit'> = {
  'audit.run': runAudit,

  'audit.file': ({ audit, key }, context) => context.use(AUDITS).get(audit).entry(key).report,

  'audit.recheck': (input, context) => recheck(context.use(AUDITS).get(input.audit), input, context),

  async 'audit.revision'({ key, size, out, replace, ...input }, context) {
    const cache = context.use(AUDITS);
    const audit = cache.get(input.audit);
    const destination = out
      ? { path: context.files.pathOf(out), replace, inputs: inputsOf(audit.jobs, audit.input, context) }
      : { path: cache.newViewPath(), private: true };
    await copyRevision(audit.entry(key), size, destination, context);
    return context.files.refer(destination.path);
  },

  'audit.report'(order, context) {
    const audit = context.use(AUDITS).get(order.audit);
    if (audit.trustState !== trustStateOf(context.home)) throw failure('audit-outdated');
    const report = audit.toReport();
    const target = chooseTarget(order, inputsOf(audit.jobs, audit.input, context), context);
    const { trust, pdfPassword } = audit.input;
    return withReportWriter({ ...order, ...target, trust, pdfPassword }, context, (write) => write(report));
  },

  'audit.close'({ audit }, context) {
    context.use(AUDITS).remove(audit);
    return null;
  },
};
