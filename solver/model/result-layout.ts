/** The id under which results of the whole system are kept. */
export const SYSTEM = '';

/**
 * What each number in a row of results means: the fields of each block, block after block. The first block is the
 * system's, and its first field is `time`, which holds the value named by `axis`.
 */
export interface ResultLayout {
  axis: 'time' | 'loadFactor' | 'frequency';
  blocks: { object: string; fields: string[] }[];
  /**
   * In a frequency sweep, the row about which the mechanism vibrates (0 for no value). A derived quantity is then
   * linearised about it, from the amplitudes and the phases (radians, of cos(ωt + phase)) of the fields it reads.
   */
  about?: number[];
}

/** Finds columns by name. */
export class Columns {
  readonly width: number = 0;
  private readonly blocks = new Map<string, { start: number; fields: string[] }>();

  constructor(layout: ResultLayout) {
    for (const { object, fields } of layout.blocks) {
      this.blocks.set(object, { start: this.width, fields });
      this.width += fields.length;
    }
  }

  /** -1 if there is no such column. */
  find(object: string, field: string): number {
    const block = this.blocks.get(object);
    const index = block?.fields.indexOf(field) ?? -1;
    return block && index >= 0 ? block.start + index : -1;
  }
}
