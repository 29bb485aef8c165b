import type { Beam } from '../../model/bodies';
import type { StructuralDamping } from '../../model/laws';
import type { Block } from './block';
import { unless, unlessEmpty } from './context';
import type { Database } from './database';

const FRAME_OPTIONS = ['MODEL_DEFAULT', 'MAX_TRI_UNIT_OFFSET', 'MAX_TRI_LINK_SCALE_OFFSET', 'MASS_BASED_AVERAGE'];

/** The model's default is 2 for all bodies, 3 for beams only and 4 for parts only. The old setting 1 is now 3. */
function isMassWeighted({ analysis }: Database, body: Block): boolean {
  const own = body.choice('CS_POS_ALGORITHM', FRAME_OPTIONS);
  if (own !== 'MODEL_DEFAULT') return own === 'MASS_BASED_AVERAGE';
  const old = analysis.number('SHADOW_POS_ALGORITHM', -1);
  const setting = old < 0 ? analysis.number('COROTATIONAL_ALGORITHM', 1) : old <= 1 ? 3 : old;
  return setting === 2 || setting === (body.kind === 'BEAM' ? 3 : 4);
}

/** #Alpha1 and #Alpha2 list a factor for each component mode, the last one for all the rest. */
export function dampingOf(body: Block, modeCount = 0): StructuralDamping | undefined {
  const massFactor = unless(0, body.number('MASS_PROP_DAMP', 0));
  const stiffnessFactor = unless(0, body.number('STIF_PROP_DAMP', 0));
  const [masses, stiffnesses] = ['Alpha1', 'Alpha2'].map((name) => body.commandNumbers(name));
  const modes = Array.from({ length: masses || stiffnesses ? modeCount : 0 }, (_, mode) => ({
    massFactor: masses ? (masses[mode] ?? masses.at(-1)) : massFactor,
    stiffnessFactor: stiffnesses ? (stiffnesses[mode] ?? stiffnesses.at(-1)) : stiffnessFactor,
  }));
  return unlessEmpty({ massFactor, stiffnessFactor, modes: modes.length > 0 ? modes : undefined });
}

/** What beams and FE parts share. */
export function elasticSettings(
  model: Database,
  body: Block,
  modeCount?: number,
): Pick<Beam, 'damping' | 'massScale' | 'stiffnessScale' | 'frame'> {
  return {
    damping: dampingOf(body, modeCount),
    massScale: unless(1, body.number('MASS_SCALE', 1)),
    stiffnessScale: unless(1, body.number('STIFFNESS_SCALE', 1)),
    frame: isMassWeighted(model, body) ? 'massWeighted' : undefined,
  };
}
