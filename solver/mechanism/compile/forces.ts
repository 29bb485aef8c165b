import { normalize, subtract, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import { DOF_NAMES, isRotation } from '../../model/dofs';
import type { Load, Spring as SpringSettings } from '../../model/forces';
import { AppliedLoad, type CarriedPoint, type Carrier } from '../forces/applied-load';
import { Characteristic } from '../forces/characteristic';
import { Connector, type Measure } from '../forces/connector';
import { Damper } from '../forces/damper';
import { AxialMeasure, GlobalMeasure } from '../forces/line-measures';
import { Failures, type Spring } from '../forces/spring';
import { known, ownerOf, type Builder } from './builder';
import { addDofLaws, makeDamper, makeSpring } from './laws';

/** A direction that turns with a carrier. */
export function lineOn(carrier: Carrier, direction: Vec3): [CarriedPoint, CarriedPoint] {
  const offset = transformBack(vec3(), carrier.pose.rotation, normalize(vec3(), direction));
  return [
    { carrier, offset: vec3() },
    { carrier, offset },
  ];
}

function addConnector(builder: Builder, measure: Measure): Connector {
  const { system } = builder;
  const connector = new Connector(measure);
  measure.update(system.step);
  system.forces.push(connector);
  system.stencils.push(measure.stencil);
  return connector;
}

function addAxialConnector(
  builder: Builder,
  { id, start, end }: { id: string; start: string; end: string },
): Connector {
  const variable = builder.variable(false);
  const outputs = builder.system.outputsOf(id);
  outputs.computed('length', () => variable.position);
  outputs.computed('velocity', () => variable.velocity);
  outputs.computed('force', () => variable.load);
  return addConnector(builder, new AxialMeasure([variable], builder.triad(start), builder.triad(end)));
}

function addAxialSpring(builder: Builder, settings: Extract<SpringSettings, { kind: 'axial' }>): Spring {
  const { step, store } = builder.system;
  const { laws, measure } = addAxialConnector(builder, settings);
  const [variable] = measure.variables;
  const spring = makeSpring(builder, ownerOf('spring', settings), variable, variable.position, settings, []);
  const outputs = builder.system.outputsOf(settings.id);
  laws.push(spring, new Failures([spring]));
  if (settings.stiffnessDamping) {
    const stiffness = {
      get value(): number {
        return spring.stiffness;
      },
    };
    laws.push(
      new Damper(variable, new Characteristic(settings.stiffnessDamping), stiffness, undefined, outputs.ledger, store),
    );
  }
  outputs.computed('force', () => spring.force.value);
  outputs.computed('deflection', () => variable.position - spring.freeLength(step));
  outputs.computed('freeLength', () => spring.freeLength(step));
  return spring;
}

function addGlobalSpring(builder: Builder, settings: Extract<SpringSettings, { kind: 'global' }>): void {
  const variables = DOF_NAMES.map((name) => builder.variable(isRotation(name)));
  const connector = addConnector(
    builder,
    new GlobalMeasure(variables, builder.triad(settings.start), builder.triad(settings.end)),
  );
  const dofs = DOF_NAMES.map((name, k) => ({
    name,
    settings: settings.dofs?.[name] ?? {},
    variable: variables[k],
    modelled: variables[k].position,
  }));
  addDofLaws(builder, ownerOf('spring', settings), connector, dofs);
}

function addLoad(builder: Builder, settings: Load): void {
  const { system, ground } = builder;
  const carrierOf = (id?: string): Carrier =>
    id === undefined ? { pose: ground, mover: ground } : known(builder.carriers, id);
  const carried = ({ point, on }: NonNullable<Load['line']>['from']): CarriedPoint => {
    const carrier = carrierOf(on);
    return {
      carrier,
      offset: transformBack(vec3(), carrier.pose.rotation, subtract(vec3(), vec3(point), carrier.pose.position)),
    };
  };
  const { line, direction, turnsWith, magnitude, excites } = settings;
  const ends = line ? ([carried(line.from), carried(line.to)] as const) : lineOn(carrierOf(turnsWith), vec3(direction));
  const outputs = system.outputsOf(settings.id);
  const load = new AppliedLoad(
    builder.triad(settings.triad),
    settings.kind === 'torque',
    builder.load(magnitude, excites),
    ends,
    outputs.ledger,
    system.store,
  );
  system.forces.push(load);
  system.stencils.push(load.stencil);
  outputs.computed('value', () => load.value);
  outputs.vector('vector', load.vector);
}

/** Adds the springs, dampers and loads. */
export function addForces(builder: Builder): void {
  const { springs, dampers, loads } = builder.project;
  const axialSprings = new Map<string | undefined, Spring>();
  for (const spring of springs) {
    if (spring.kind === 'axial') axialSprings.set(spring.id, addAxialSpring(builder, spring));
    else addGlobalSpring(builder, spring);
  }
  for (const damper of dampers) {
    const { laws, measure } = addAxialConnector(builder, damper);
    laws.push(
      makeDamper(
        builder,
        ownerOf('damper', damper),
        measure.variables[0],
        damper,
        axialSprings.get(damper.followsSpring),
      ),
    );
  }
  for (const load of loads) addLoad(builder, load);
}
