import { parseArgs } from 'node:util';
import { InputError } from '../../solver/base/errors';

export type Command = (name: string, args: string[]) => Promise<void>;

export interface Option {
  /** What its value is called in the help. Without it, the option is a switch. */
  value?: string;
  help: string;
  required?: boolean;
  multiple?: boolean;
}

export type Values<Options extends Record<string, Option>> = {
  [Name in keyof Options]: Options[Name] extends { multiple: true }
    ? string[] | undefined
    : Options[Name] extends { required: true }
      ? string
      : Options[Name] extends { value: string }
        ? string | undefined
        : boolean | undefined;
};

interface Definition<Options extends Record<string, Option>> {
  /** Its one argument as the help shows it. In brackets, it may be left out, and is then empty. */
  argument: string;
  options: Options;
  run(argument: string, values: Values<Options>): void | Promise<void>;
}

export const JSON_OPTION = { json: { help: 'Print the result as JSON' } } as const;

function help(
  name: string,
  { argument, options }: Pick<Definition<Record<string, Option>>, 'argument' | 'options'>,
): string {
  const entries = Object.entries(options).map(([key, option]) => ({
    ...option,
    form: `--${key}${option.value ? ` ${option.value}` : ''}`,
  }));
  const required = entries.filter((entry) => entry.required).map(({ form }) => ` ${form}`);
  const width = Math.max(...entries.map(({ form }) => form.length)) + 2;
  const lines = entries.map(({ form, help: text }) => `  ${form.padEnd(width)}${text}`);
  return `Usage: limber ${name} ${argument}${required.join('')} [options]\n\n${lines.join('\n')}`;
}

/** Gives a command its parsing, its help and its refusal of wrong arguments. */
export function defineCommand<const Options extends Record<string, Option>>(definition: Definition<Options>): Command {
  return async (name, args) => {
    if (args.includes('--help') || args.includes('-h')) return console.log(help(name, definition));
    const refuse = (fault: string): never => {
      throw new InputError(`${fault}\n\n${help(name, definition)}`);
    };
    const entries = Object.entries<Option>(definition.options);
    const options = Object.fromEntries(
      entries.map(([key, { value, multiple = false }]) => [
        key,
        { type: value ? 'string' : 'boolean', multiple } as const,
      ]),
    );
    let parsed;
    try {
      parsed = parseArgs({ args, options, allowPositionals: true });
    } catch (error) {
      return refuse((error as Error).message.replace(/ To specify a positional.*/s, ''));
    }
    const { positionals, values } = parsed;
    if (positionals.length > 1)
      refuse(`"${positionals[1]}" is one argument too many. Put a path with spaces in quotes.`);
    if (!positionals[0] && !definition.argument.startsWith('[')) refuse(`${definition.argument} is missing.`);
    for (const [key, { required }] of entries) if (required && !values[key]) refuse(`--${key} is missing.`);
    await definition.run(positionals[0] ?? '', values as Values<Options>);
  };
}

export function numberOption(name: string, text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (!Number.isFinite(value)) throw new InputError(`--${name} needs a number, not "${text}".`);
  return value;
}

export function positiveOption(name: string, text: string): number {
  const value = numberOption(name, text);
  if (value <= 0) throw new InputError(`--${name} needs a positive number, not "${text}".`);
  return value;
}

export function countOption(name: string, text: string, least: number, most: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= least && value <= most) return value;
  throw new InputError(`--${name} needs a whole number from ${least} to ${most}, not "${text}".`);
}

export function choiceOption<const Choice extends string>(
  name: string,
  text: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
  if (choice === undefined) throw new InputError(`--${name} must be one of ${choices.join(', ')}, not "${text}".`);
  return choice;
}
