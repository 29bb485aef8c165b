import { InputError } from '../../base/errors';
import { dofLabel, isRotation, type DofName, type JointDof } from '../../model/dofs';
import type { DamperLaw, SpringLaw } from '../../model/laws';
import { DofLoad } from '../forces/applied-load';
import { damperCharacteristic } from '../forces/characteristic';
import type { Connector, Variable } from '../forces/connector';
import { CoupledSprings } from '../forces/coupled-springs';
import { Damper } from '../forces/damper';
import { Friction } from '../forces/friction';
import { elasticSetup, Failures, Spring } from '../forces/spring';
import { EndStops } from '../forces/stops';
import type { Builder, Owner } from './builder';

/** `modelled` is the variable's value as modelled. The spring joins `siblings`. */
export function makeSpring(
  builder: Builder,
  owner: Owner,
  variable: Variable,
  modelled: number,
  law: SpringLaw,
  siblings: Spring[],
): Spring {
  const { system } = builder;
  const spring = new Spring(
    {
      variable,
      ...elasticSetup(law, system.signals, (signal, fallback) => builder.cell(signal, fallback)),
      freeLength: (law.freeLength ?? modelled) - (law.initialDeflection ?? 0),
      freeLengthChange: builder.drive(law.freeLengthChange),
      siblings,
      ledger: system.outputsOf(owner.id).ledger,
      owner,
    },
    system.store,
  );
  siblings.push(spring);
  return spring;
}

export function makeDamper(
  builder: Builder,
  owner: Owner,
  variable: Variable,
  law: Omit<DamperLaw, 'followsSpring'>,
  followed?: Spring,
): Damper {
  const { system } = builder;
  const characteristic = damperCharacteristic(law, system.signals);
  return new Damper(
    variable,
    characteristic,
    builder.cell(law.scale, 1),
    followed,
    system.outputsOf(owner.id).ledger,
    system.store,
  );
}

/** One DOF of a joint or a global spring, and what acts on it. */
export interface DofSetup {
  name: DofName;
  settings: JointDof;
  variable: Variable;
  /** The variable's value as modelled. */
  modelled: number;
  /** What its position is reported from, and what friction acts on, where these differ from the variable. */
  shown?: Variable;
  slip?: Variable;
  /** The equivalent load of its friction. Absent: the force of the spring on Tx. */
  normalLoad?: () => number;
}

function addFriction(builder: Builder, owner: Owner, connector: Connector, dof: DofSetup, contact?: Spring): void {
  const { name, settings, variable, slip = variable } = dof;
  const { friction } = settings;
  if (!friction) return;
  const { system } = builder;
  const outputs = system.outputsOf(owner.id);
  const arm = isRotation(name) ? friction.radius : 1;
  if (arm === undefined && friction.coefficient > 0) {
    throw new InputError(`The friction on ${dofLabel(name)} of ${owner.name} needs the radius at which it acts.`, {
      object: owner.id,
    });
  }
  const given = friction.normalLoad === undefined ? undefined : builder.cell(friction.normalLoad, 0);
  const { variables } = connector.measure;
  const pressed = contact && {
    spring: contact,
    entry: variables.indexOf(slip) * variables.length + variables.indexOf(contact.setup.variable),
  };
  const normal = given ? (): number => given.value : (dof.normalLoad ?? pressed ?? ((): number => 0));
  const law = new Friction(slip, friction, arm ?? 0, normal, outputs.ledger, system.store);
  connector.laws.push(law);
  if (normal !== pressed) system.frictions.push(law);
  outputs.computed(`${name}.frictionForce`, () => law.force.value);
  outputs.computed(`${name}.frictionLoss`, () => law.loss);
}

function addOtherLaws(builder: Builder, owner: Owner, connector: Connector, dof: DofSetup, spring?: Spring): void {
  const { name, settings, variable, shown = variable } = dof;
  const { store } = builder.system;
  const outputs = builder.system.outputsOf(owner.id);
  outputs.computed(`${name}.position`, () => shown.position);
  outputs.computed(`${name}.velocity`, () => variable.velocity);
  outputs.computed(`${name}.acceleration`, () => variable.acceleration);
  if (settings.damper) {
    const damper = makeDamper(
      builder,
      owner,
      variable,
      settings.damper,
      settings.damper.followsSpring ? spring : undefined,
    );
    connector.laws.push(damper);
    outputs.computed(`${name}.damperForce`, () => damper.force.value);
  }
  if (settings.stops) {
    const stops = new EndStops(variable, settings.stops, outputs.ledger, store);
    connector.laws.push(stops);
    outputs.computed(`${name}.stopForce`, () => stops.force);
  }
  if (settings.load !== undefined) {
    const load = new DofLoad(variable, builder.load(settings.load, settings.excites), outputs.ledger, store);
    connector.laws.push(load);
    outputs.computed(`${name}.load`, () => load.force.value);
  }
}

function coupleSprings(
  builder: Builder,
  owner: Owner,
  connector: Connector,
  group: (Spring | undefined)[],
): CoupledSprings {
  const springs = group.filter((spring) => spring !== undefined);
  if (springs.length < group.length || springs.some(({ setup }) => setup.yield)) {
    throw new InputError(`Each interconnected DOF of ${owner.name} needs a spring, and none of them may yield.`, {
      object: owner.id,
    });
  }
  const { variables } = connector.measure;
  const places = springs.map(({ setup }) => variables.indexOf(setup.variable));
  return new CoupledSprings(
    springs,
    places,
    variables.length,
    builder.system.outputsOf(owner.id).ledger,
    builder.system.store,
  );
}

/** Gives a connector the laws of its DOFs, and their results. Each of `coupled` lists DOFs whose springs are one. */
export function addDofLaws(
  builder: Builder,
  owner: Owner,
  connector: Connector,
  dofs: DofSetup[],
  coupled: DofName[][] = [],
): void {
  const { step } = builder.system;
  const outputs = builder.system.outputsOf(owner.id);
  const siblings: Spring[] = [];
  const springs = new Map<DofName, Spring>();
  for (const dof of dofs) {
    const { name, settings, variable, modelled } = dof;
    const spring = settings.spring && makeSpring(builder, owner, variable, modelled, settings.spring, siblings);
    if (spring) {
      springs.set(name, spring);
      if (!coupled.flat().includes(name)) connector.laws.push(spring);
      outputs.computed(`${name}.springForce`, () => spring.force.value);
      outputs.computed(`${name}.springDeflection`, () => variable.position - spring.freeLength(step));
      outputs.computed(`${name}.springFreeLength`, () => spring.freeLength(step));
    }
    addOtherLaws(builder, owner, connector, dof, spring);
    addFriction(builder, owner, connector, dof, springs.get('tx'));
  }
  for (const names of coupled)
    connector.laws.push(
      coupleSprings(
        builder,
        owner,
        connector,
        names.map((name) => springs.get(name)),
      ),
    );
  if (siblings.length) connector.laws.push(new Failures(siblings));
}
