import { InputError, type Problem } from '../../base/errors';
import { baseName, findFile, folderOf, isAbsolutePath, joinPath, type FileSource, type FoundFile } from '../files';
import { quoted } from '../numbers';
import { decodeText } from '../text';
import { Block, MAX_ASSEMBLY_DEPTH, type Reference } from './block';
import { parseModelFile } from './syntax';

export const ASSEMBLY_KINDS = [
  ...['SUBASSEMBLY', 'STRUCT_ASSEMBLY', 'RISER', 'SOIL_PILE', 'JACKET', 'TURBINE', 'TOWER', 'NACELLE'],
  ...['GENERATOR', 'GEARBOX', 'SHAFT', 'ROTOR', 'BLADE', 'TURBINE_BLADE_DESIGN'],
];

/** Blocks of which Fedem keeps one, whatever their ids. */
const SETTINGS = /^(MECHANISM|ANALYSIS|GLOBAL_VIEW_SETTINGS|SEA_STATE|AIR_STATE|\w+OPTIONS)$/;

function keyOf(kind: string, path: number[], number: number): string {
  if (SETTINGS.test(kind)) return kind;
  return `${ASSEMBLY_KINDS.includes(kind) ? 'SUBASSEMBLY' : kind} ${path.join('.')} ${number}`;
}

/** The ground is the part with id −1. */
export function isGround(reference: Reference | undefined): boolean {
  return reference?.number === -1;
}

/** The objects of a model file and of its subassembly files. */
export class Database {
  readonly blocks: Block[] = [];
  readonly path: string;
  readonly mechanism: Block;
  readonly analysis: Block;
  private readonly version: number[];
  private readonly byKey = new Map<string, Block>();
  private readonly byKind = new Map<string, Block[]>();
  private readonly byBaseId = new Map<number, Block>();
  private readonly backwards = new Map<string, Map<Block | undefined, Block[]>>();
  private readonly loaded = new Set<string>();

  constructor(
    path: string,
    private readonly files: FileSource,
    private readonly doubts: Problem[],
  ) {
    const file = findFile(files, path);
    if (!file) throw new InputError('The file is not there. Check its path.', { file: path });
    this.path = file.path;
    this.version = this.load(file, 0);
    const start = { file: file.path, line: 1 };
    [this.mechanism] = this.all('MECHANISM');
    if (!this.mechanism)
      throw new InputError('The file has no MECHANISM, so it is only a piece of a model. Open the main file.', start);
    this.analysis = this.all('ANALYSIS').at(0) ?? new Block({ kind: 'ANALYSIS', ...start, fields: new Map() });
  }

  private load({ path, bytes }: FoundFile, depth: number): number[] {
    this.loaded.add(path);
    const { version, blocks } = parseModelFile(decodeText(bytes, path, this.doubts), path);
    for (const block of blocks.map((raw) => new Block(raw))) {
      this.add(block);
      if (ASSEMBLY_KINDS.includes(block.kind)) this.loadSubassembly(block, depth + 1);
    }
    return version;
  }

  private add(block: Block): void {
    const key = keyOf(block.kind, block.path, block.userId);
    const twin = this.byKey.get(key);
    if (twin) block.fail(`is also defined at line ${twin.location().line}. Remove one, or give it another ID.`);
    this.byKey.set(key, block);
    this.byBaseId.set(block.number('BASE_ID', NaN), block);
    this.blocks.push(block);
    if (!this.byKind.get(block.kind)?.push(block)) this.byKind.set(block.kind, [block]);
  }

  private loadSubassembly(block: Block, depth: number): void {
    const field = 'MODEL_FILE_NAME';
    const name = block.string(field);
    // The file of a blade design holds only what Limber refuses to use.
    if (name === '' || block.kind === 'TURBINE_BLADE_DESIGN') return;
    const file = this.findFile(name) ?? block.fail(`needs the file ${quoted(name)}. Put it beside the model.`, field);
    if (this.loaded.has(file.path)) block.fail(`includes ${quoted(name)}, which is already included.`, field);
    if (depth > MAX_ASSEMBLY_DEPTH) block.fail(`nests files past the limit of ${MAX_ASSEMBLY_DEPTH}.`, field);
    this.load(file, depth);
  }

  /** A file named in the model. One named by its absolute path on another computer may lie beside the model. */
  findFile(name: string): FoundFile | undefined {
    const folder = folderOf(this.path);
    const file = findFile(this.files, joinPath(folder, name));
    return file ?? (isAbsolutePath(name) ? findFile(this.files, joinPath(folder, baseName(name))) : undefined);
  }

  savedBefore(...version: number[]): boolean {
    const index = version.findIndex((number, place) => number !== this.version[place]);
    return index >= 0 && this.version[index] < version[index];
  }

  all(...kinds: string[]): Block[] {
    return kinds.flatMap((kind) => this.byKind.get(kind) ?? []);
  }

  /** `kinds` are those that the field may name; the first that exists is taken where the reference names none. */
  find({ kind, path, number }: Reference, kinds: readonly string[]): Block | undefined {
    const candidates = kind === undefined ? kinds : kinds.length === 0 || kinds.includes(kind) ? [kind] : [];
    return candidates.map((candidate) => this.byKey.get(keyOf(candidate, path, number))).find(Boolean);
  }

  resolve(block: Block, field: string, reference: Reference, kinds: readonly string[] = []): Block {
    const target = this.find(reference, kinds);
    return target ?? block.fail(`has ${field} = ${quoted(block.raw(field))}, but there is no such object.`, field);
  }

  list(block: Block, field: string, ...kinds: string[]): Block[] {
    return block
      .references(field)
      .flatMap((reference) => (reference ? this.resolve(block, field, reference, kinds) : []));
  }

  optional(block: Block, field: string, ...kinds: string[]): Block | undefined {
    return this.list(block, field, ...kinds).at(0);
  }

  required(block: Block, field: string, ...kinds: string[]): Block {
    return this.optional(block, field, ...kinds) ?? block.fail(`has no ${field}. Connect it in Fedem.`, field);
  }

  pair(block: Block, field: string): [Block, Block] {
    const triads = this.list(block, field, 'TRIAD');
    if (triads.length !== 2) block.fail(`has ${triads.length} triad(s) in ${field}, which takes 2.`, field);
    return [triads[0], triads[1]];
  }

  /** Commands and solver options name objects by base id. */
  withBaseId(baseId: number, kind?: string): Block | undefined {
    const block = this.byBaseId.get(baseId);
    return kind === undefined || block?.kind === kind ? block : undefined;
  }

  /** The blocks of a kind whose field begins with a reference to `target`. */
  referrers(kind: string, field: string, target: Block): Block[] {
    const key = `${kind} ${field}`;
    let index = this.backwards.get(key);
    if (!index) {
      index = new Map();
      for (const block of this.all(kind)) {
        const [reference] = block.references(field);
        const referred = reference && this.find(reference, []);
        if (!index.get(referred)?.push(block)) index.set(referred, [block]);
      }
      this.backwards.set(key, index);
    }
    return index.get(target) ?? [];
  }

  parent({ path }: Block): Block | undefined {
    return path.length === 0
      ? undefined
      : this.byKey.get(keyOf('SUBASSEMBLY', path.slice(0, -1), path[path.length - 1]));
  }

  /** The subassemblies that hold an object, outermost first. */
  ancestors(block: Block): Block[] {
    const parent = this.parent(block);
    return parent ? [...this.ancestors(parent), parent] : [];
  }
}
