import type { Command } from 'commander';
import { failure } from '../../../api/errors.ts';
import {
  COMMON_ATTRIBUTES,
  type AttributeDefinition,
  type DataType,
  type DocumentType,
} from '../../../api/record.ts';
import { columns } from '../../columns.ts';
import { collect } from '../../option-values.ts';
import type { Terminal } from '../../terminal.ts';

interface SaveOptions {
  label?: string;
  attribute?: string[];
  requisite?: string[];
}

export function registerTypes(archive: Command, terminal: Terminal): void {
  const group = archive.command('type').description(terminal.say('help-archive-type'));
  const print = (types: DocumentType[]): void =>
    terminal.printResult({ types }, () =>
      columns(
        types.map(({ name, label, attributes }) => [
          name,
          label[terminal.language],
          attributes.map((one) => `${one.name}${one.requisite ? '*' : ''}`).join(' '),
        ]),
      ),
    );

  group
    .command('list')
    .description(terminal.say('help-archive-type-list'))
    .action(async () => print(await terminal.call('archive.types', {})));
  group
    .command('save')
    .description(terminal.say('help-archive-type-save'))
    .argument('<NAME>')
    .option('--label <TEXT>', terminal.say('help-archive-label'))
    .option('--attribute <DEFINITION>', terminal.say('help-archive-attribute'), collect)
    .option('--requisite <NAME>', terminal.say('help-archive-requisite'), collect)
    .action(async (name: string, { label = name, ...options }: SaveOptions) => {
      const attributes = readAttributes(label, options);
      print(await terminal.call('archive.saveType', { name, label: { en: label, ru: label }, attributes }));
    });
  group
    .command('delete')
    .description(terminal.say('help-archive-type-delete'))
    .argument('<NAME>')
    .action(async (name: string) => print(await terminal.call('archive.deleteType', { name })));
}

function readAttributes(
  type: string,
  { attribute = [], requisite = [] }: SaveOptions,
): AttributeDefinition[] {
  const nameIn = (definition: string): string => definition.split(/[:=]/, 1)[0] ?? '';
  const common = COMMON_ATTRIBUTES.filter((name) => !attribute.map(nameIn).includes(name));
  const known = [...common, ...attribute.map(nameIn)];
  const unknown = requisite.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw failure('attribute-unknown', { type, name: unknown, label: unknown, known: known.join(', ') });

  return [...common, ...attribute].map((definition) => {
    const name = nameIn(definition);
    const [, dataType = 'text', format, label = name] =
      /^[^:=]*(?::([^:=]*)(?::([^=]+))?)?(?:=(.*))?$/s.exec(definition) ?? [];
    return {
      name,
      label: { en: label, ru: label },
      dataType: dataType as DataType,
      format,
      requisite: requisite.includes(name),
    };
  });
}
