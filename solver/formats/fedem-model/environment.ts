import type { Block } from './block';
import type { Context } from './context';

function holdsFluid(assembly: Block): boolean {
  if (assembly.kind === 'RISER') return assembly.flag('MUD_FILLED', true) && assembly.number('MUD_DENSITY', 0) > 0;
  return assembly.kind === 'SOIL_PILE' && assembly.flag('SOIL_FILLED', true) && assembly.number('SOIL_DENSITY', 0) > 0;
}

function checkWetBeam(context: Context, beam: Block, sea: Block | undefined): boolean {
  const section = context.model.optional(beam, 'PROPERTY', 'BEAM_PROPERTY', 'TURBINE_BLADE_PROPERTY');
  if (!section?.flag('HYDRO_TOGGLE')) return false;
  if (sea || context.model.ancestors(beam).some(holdsFluid)) {
    const cause = sea ? 'buoyancy, drag and added mass in the sea state' : 'an internal fluid';
    const message = `has hydrodynamics (${cause}), which Limber does not support. Switch HYDRO_TOGGLE off to run it dry.`;
    context.tell('error', section, message, 'HYDRO_TOGGLE');
  }
  return true;
}

/** Limber has no water and no wind. A sea state that acts on nothing is dropped. */
export function checkEnvironment(context: Context): void {
  const { model } = context;
  const sea = model.all('SEA_STATE').at(0);
  const wet = model.all('BEAM').filter((beam) => context.attempt(() => checkWetBeam(context, beam, sea)));
  if (sea && wet.length > 0) {
    context.tell('error', sea, `acts on ${wet.length} beam(s), but Limber has no hydrodynamics. Remove the sea state.`);
  } else if (sea) context.tell('note', sea, 'is left out: no beam has hydrodynamic properties.');
  context.each(['AIR_STATE'], (air) => {
    const windy = air.flag('USE_WIND_FILE') || air.number('WIND_SPEED', 10) !== 0;
    if (windy && model.all('TURBINE').length > 0) air.fail('blows on a turbine, but Limber has no aerodynamics.');
  });
}
