import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { useScratch } from './support';

const { limber } = useScratch();
const PAGE = resolve(__dirname, '../../docs/cli.md');
const HEADING = '## All options\n';

/** The help of a command, or of each command or action that it lists. */
function helps(...words: string[]): string[] {
  const help = limber(...words, '--help').stdout.trim();
  const listed = [...help.matchAll(/^ {2}([a-z]+) /gm)].map(([, word]) => word);
  if (listed.length > 0) return listed.flatMap((word) => helps(...words, word));
  return [`### limber ${words.join(' ')}\n\n\`\`\`text\n${help}\n\`\`\`\n`];
}

test('the manual lists every command and option: `npm run manual` rewrites the list', async () => {
  const [prose] = readFileSync(PAGE, 'utf8').split(HEADING);
  const list = [HEADING, '`npm run manual` writes this list from the help of each command.\n', ...helps()];
  await expect(prose + list.join('\n')).toMatchFileSnapshot(PAGE);
});
