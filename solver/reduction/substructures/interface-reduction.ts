// The reduced models of Wu (2018), chapter 2. The part's own interface nodes stay physical through every level, where Wu
// has supports.

import { bisect, partition, sharers, type Substructure } from '../../fe/partition';
import type { SubstructureSettings } from '../reduced-part';
import { condenseGroups, type CondensedLevel, type Level, type Setting, type System } from './level';
import { reduceLocally } from './local-level';

export interface InterfaceReduction {
  substructureCount: number;
  /** The primal assembly of the Craig-Bampton substructures, (2.18). */
  primal: CondensedLevel;
  /** The levels after it, if any. */
  levels: Level[];
  /** The last of them all. */
  system: System;
}

/** Wu's wing box has 4 subsets of 600 substructures, and his frame 3 of 9. */
function defaultSubsetCount(substructureCount: number): number {
  return Math.max(2, Math.round(Math.sqrt(substructureCount) / 2));
}

/** The one group of all the items, or -1. */
function commonGroup(items: number[], groupOf: (item: number) => number): number {
  return items.length > 0 && items.every((item) => groupOf(item) === groupOf(items[0])) ? groupOf(items[0]) : -1;
}

function subsetsOf(substructures: Substructure[], count = defaultSubsetCount(substructures.length)): Int32Array {
  const subsetOf = new Int32Array(substructures.length);
  const centres = substructures.map(({ centre }) => centre);
  bisect(centres, count).forEach((members, subset) => members.forEach((member) => (subsetOf[member] = subset)));
  return subsetOf;
}

export function reduceInterfaces(setting: Setting, settings: SubstructureSettings): InterfaceReduction {
  const { assembly } = setting;
  const { stiffness, mass, blockStarts } = assembly;
  const substructures = partition(assembly, settings.division);
  const shared = sharers(substructures, assembly.size);
  for (const equation of assembly.interfaceEquations) if (equation >= 0) shared[equation] = [];
  const whole = { stiffness, mass, blockStarts, origins: Int32Array.from(shared.keys()) };
  const interiors = whole.origins.map((equation) => commonGroup(shared[equation], (substructure) => substructure));
  const primal = condenseGroups('Reducing substructures', whole, interiors, setting);

  /** The characteristic constraint modes of (2.20) and (2.39). */
  const reduceRemainingInterface = (system: System): Level => {
    const groupOf = system.origins.map((origin) => (origin >= 0 && shared[origin].length > 0 ? 0 : -1));
    return condenseGroups('Reducing the interface', system, groupOf, setting);
  };
  /** (2.30) leaves the substructures' modes as they are; (2.32) merges them with the subset's inner interfaces. */
  const reduceSubsets = (merge: boolean): Level[] => {
    const subsetOf = subsetsOf(substructures, settings.subsets);
    const groupOf = primal.system.origins.map((origin) => {
      if (origin < 0) return merge ? subsetOf[-1 - origin] : -1;
      return commonGroup(shared[origin], (substructure) => subsetOf[substructure]);
    });
    const subsets = condenseGroups('Reducing subsets', primal.system, groupOf, setting);
    return [subsets, reduceRemainingInterface(subsets.system)];
  };
  const levels = {
    none: () => [],
    'system-level': () => [reduceRemainingInterface(primal.system)],
    'local-level': () => [reduceLocally(substructures, (equation) => shared[equation], primal, setting)],
    ml1: () => reduceSubsets(false),
    ml2: () => reduceSubsets(true),
  }[settings.interfaceReduction]();
  return { substructureCount: substructures.length, primal, levels, system: (levels.at(-1) ?? primal).system };
}
